// Exact bounding boxes, which bring coordinates of any size and offset into the range of doubles.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "kernel/number/rational.hpp"

namespace verisect::formats::picture {

template <std::size_t dimension>
class Bounds {
 public:
  using Point = std::array<Rational, dimension>;

  void add(const Point& point) {
    for (std::size_t i = 0; i < dimension; ++i) {
      if (empty_ || point[i] < sides_[i].lo) sides_[i].lo = point[i];
      if (empty_ || point[i] > sides_[i].hi) sides_[i].hi = point[i];
    }
    empty_ = false;
  }

  [[nodiscard]] const std::array<RationalInterval, dimension>& sides() const { return sides_; }

  /// The longest side; 0 without two different points.
  [[nodiscard]] Rational size() const {
    Rational longest;
    for (const RationalInterval& side : sides_) longest = std::max(longest, side.width());
    return longest;
  }

  /// The cube with the same centre and `factor` times the size, or of size 1 around a single point.
  [[nodiscard]] std::array<RationalInterval, dimension> cube(const Rational& factor) const {
    const Rational radius = (size() == 0 ? Rational(1) : Rational(size() * factor)) / 2;
    std::array<RationalInterval, dimension> result;
    for (std::size_t i = 0; i < dimension; ++i) {
      result[i] = {sides_[i].midpoint() - radius, sides_[i].midpoint() + radius};
    }
    return result;
  }

 private:
  std::array<RationalInterval, dimension> sides_;
  bool empty_ = true;
};

/// 0 at the lower end of `range` and 1 at the upper. Far beyond them it stays finite.
[[nodiscard]] inline double share(const Rational& x, const RationalInterval& range) {
  constexpr double far = 1e100;
  return std::clamp(nearest_double((x - range.lo) / range.width()), -far, far);
}

}  // namespace verisect::formats::picture
