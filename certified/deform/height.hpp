// The height of one piece over the other at a common point, to second order (proofs/deform.md, "Kinds").
#pragma once

#include "certified/deform/encounter.hpp"
#include "kernel/algebra/family.hpp"

namespace verisect::deform {

/// Each member is known up to a positive factor, which those of one array share.
template <class T>
struct Height {
  [[nodiscard]] T determinant() const { return bend[0] * bend[2] - bend[1] * bend[1]; }
  [[nodiscard]] const T& bend_along(int axis) const { return bend[axis == 0 ? 0 : 2]; }

  /// Of the other surface.
  Vector3<T> normal;
  /// By the two parameters.
  std::array<T, 2> slope;
  /// By uu, uv and vv. One holds where the slopes in its parameters are zero.
  std::array<T, 3> bend;
  /// By the time.
  T rate;
};

/// Six vectors, which are `MovingPiece::jet` by u, v, uu, uv, vv and t; then W^2.
inline constexpr std::size_t jet_members = 19;
[[nodiscard]] std::vector<MultiPoly> jets_of(const MovingPiece& piece);

/// The members of a Height over an implicit equation, in their order.
[[nodiscard]] std::vector<MultiPoly> height_polynomials(const MovingPiece& piece, const MultiPoly& equation);

template <class T>
[[nodiscard]] Height<T> unpacked(std::span<const T> members) {
  return {{members[0], members[1], members[2]},
          {members[3], members[4]},
          {members[5], members[6], members[7]},
          members[8]};
}

/// From the values of `jets_of` for both pieces.
template <class T>
[[nodiscard]] Height<T> height_over(std::span<const T> own, std::span<const T> other) {
  const auto vector = [](std::span<const T> jets, std::size_t k) {
    return Vector3<T>{jets[3 * k], jets[3 * k + 1], jets[3 * k + 2]};
  };
  Height<T> height;
  height.normal = cross(vector(other, 0), vector(other, 1));
  const auto up = [&](std::span<const T> jets, std::size_t k) { return dot(height.normal, vector(jets, k)); };
  const T area = dot(height.normal, height.normal);
  // By Cramer's rule, the own tangents in the basis of the other's, times `area`.
  std::array<std::array<T, 2>, 2> basis;
  for (std::size_t i = 0; i < 2; ++i) {
    height.slope[i] = up(own, i);
    basis[i] = {dot(cross(vector(own, i), vector(other, 1)), height.normal),
                dot(cross(vector(other, 0), vector(own, i)), height.normal)};
  }
  const T &own_weight = own[jet_members - 1], &other_weight = other[jet_members - 1];
  for (std::size_t k = 0; k < 3; ++k) {
    const auto &x = basis[k / 2], &y = basis[(k + 1) / 2];
    const T below =
        x[0] * y[0] * up(other, 2) + (x[0] * y[1] + x[1] * y[0]) * up(other, 3) + x[1] * y[1] * up(other, 4);
    height.bend[k] = area * area * own_weight * up(own, 2 + k) - other_weight * below;
  }
  height.rate = other_weight * up(own, 5) - own_weight * up(other, 5);
  return height;
}

/// Encloses a point of a piece and a time.
using Cube = std::array<BigInterval, 3>;

/// Requires a piece that is not implicit. Throws Undecided if the cube is too wide for its weight.
[[nodiscard]] std::array<RationalInterval, 3> position_on(const MovingPiece& piece, const Cube& cube);

/// A point of each surface, at one time. The parameters of an implicit piece are ignored.
struct Spot {
  std::array<std::size_t, 2> pieces{};
  std::array<Cube, 2> cubes;
};

/// Keeps the polynomials that it needs. For one thread at a time.
class Gauge {
 public:
  explicit Gauge(const Stage& stage) : stage_(stage) {}

  /// Of the piece of surface `side`, which is not implicit. With `by_equation`, over the other's equation.
  [[nodiscard]] Height<BigInterval> height(const Spot& spot, int side, bool by_equation = false);
  /// The squared length of the normal, up to a positive factor.
  [[nodiscard]] BigInterval area(const Spot& spot, int side);
  /// At a tangency: the bends over the rate, roughly. With this form Q, the curve is Q = -2 dt.
  [[nodiscard]] std::array<double, 3> paraboloid(const Spot& spot, int side);
  /// How often the spokes of a pole pass through the plane with this normal. Nothing if that is not clear.
  [[nodiscard]] std::optional<int> crossings(const Spot& spot, int side, int pole,
                                             const Vector3<BigInterval>& normal);

 private:
  [[nodiscard]] Vector<BigInterval, 12> jets(const Spot& spot, int side);

  const Stage& stage_;
  std::map<std::pair<int, std::size_t>, Family> jets_;
  std::map<std::pair<int, std::array<std::size_t, 2>>, Family> heights_;
};

}  // namespace verisect::deform
