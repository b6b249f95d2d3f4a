// Enclosures of a patch's point and derivatives, in doubles or in MPFR.
#pragma once

#include "certified/contact/patch.hpp"
#include "kernel/number/vector3.hpp"

namespace verisect::contact {

struct InDoubles {
  using T = Interval;
  [[nodiscard]] static T of(Number& x) { return x.quick(); }
  [[nodiscard]] static T between(int lo, int hi) {
    return {static_cast<double>(lo), static_cast<double>(hi)};
  }
  [[nodiscard]] static T middle(const T& x) { return Interval::point(x.mid()); }
  /// Wider by about the square root of the precision.
  [[nodiscard]] static T inflated(const T& x) { return x.widened(0x1p-32); }
};

struct InMpfr {
  using T = BigInterval;
  [[nodiscard]] T of(Number& x) const { return x.at_precision(bits); }
  [[nodiscard]] T between(int lo, int hi) const { return {lo, hi, bits + 32}; }
  [[nodiscard]] static T middle(const T& x) { return x.midpoint(); }
  [[nodiscard]] T inflated(const T& x) const { return x + BigInterval::within(-bits / 2); }

  long bits;
};

template <class T>
[[nodiscard]] Vector3<T> negated(const Vector3<T>& a) {
  return {-a[0], -a[1], -a[2]};
}

template <class T>
[[nodiscard]] bool is_not_zero(const Vector3<T>& a) {
  return a[0].sign() != 0 || a[1].sign() != 0 || a[2].sign() != 0;
}

/// The two parameters of one surface.
template <class Arithmetic>
[[nodiscard]] auto parameters_at(const Arithmetic& arithmetic, const Point& point, int surface) {
  return std::array{arithmetic.of(*point[2 * surface]), arithmetic.of(*point[2 * surface + 1])};
}

template <class T>
struct Jet {
  Vector3<T> position;
  std::array<Vector3<T>, 2> velocity;

  [[nodiscard]] Vector3<T> normal() const { return cross(velocity[0], velocity[1]); }
  /// The image of a direction in the domain.
  [[nodiscard]] Vector3<T> along(const T& first, const T& second) const {
    Vector3<T> result;
    for (int c = 0; c < 3; ++c) result[c] = first * velocity[0][c] + second * velocity[1][c];
    return result;
  }
};

/// Nothing if the weight may vanish over the box.
template <class T>
[[nodiscard]] std::optional<Jet<T>> jet_over(const Patch& patch, const std::array<T, 2>& box) {
  const Vector<T, 12> values = patch.jets().at(box);
  if (values[3].sign() == 0) return std::nullopt;
  const T inverse = reciprocal(values[3]);
  Jet<T> jet;
  for (int c = 0; c < 3; ++c) {
    jet.position[c] = values[c] * inverse;
    for (int axis = 0; axis < 2; ++axis)
      jet.velocity[axis][c] = (values[4 + 4 * axis + c] - jet.position[c] * values[7 + 4 * axis]) * inverse;
  }
  return jet;
}

/// A positive multiple of the gradient, over a box in space.
template <class Arithmetic, class T = typename Arithmetic::T>
[[nodiscard]] Vector3<T> gradient_over(const Arithmetic& arithmetic, const Implicit& implicit,
                                       const Vector3<T>& box) {
  const Vector<T, 12> values =
      implicit.gradient.at(std::array{box[0], box[1], box[2], arithmetic.between(1, 1)});
  return {values[0], values[1], values[2]};
}

}  // namespace verisect::contact
