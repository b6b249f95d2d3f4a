// A polynomial in two variables in Bernstein form, with intervals of doubles as coefficients.
#pragma once

#include "kernel/algebra/multi_poly.hpp"
#include "kernel/number/interval.hpp"

namespace verisect {

class SquareNet {
 public:
  /// The polynomial times 2^-exponent over the unit square of `axes`, in at least its own degrees.
  SquareNet(const MultiPoly& polynomial, std::array<int, 2> axes, std::array<long, 2> degrees, long exponent);

  /// Over a part of the square. Requires sides in [0, 1].
  [[nodiscard]] SquareNet restricted(const std::array<Interval, 2>& box) const;
  [[nodiscard]] std::array<SquareNet, 2> halves(int axis) const;
  /// The values lie in their hull. The second axis runs fastest.
  [[nodiscard]] const std::vector<Interval>& coefficients() const { return coefficients_; }
  [[nodiscard]] Interval range() const;
  [[nodiscard]] long degree(int axis) const { return degrees_[axis]; }

 private:
  /// De Casteljau's algorithm: keeps the part after `t`, and returns the part before.
  SquareNet cut(int axis, const Interval& t);

  std::array<long, 2> degrees_;
  std::vector<Interval> coefficients_;
};

/// The exact Bernstein coefficients over the unit square, times the factorials of both degrees.
[[nodiscard]] std::vector<Integer> bernstein_numerators(const MultiPoly& polynomial, std::array<int, 2> axes,
                                                        std::array<long, 2> degrees);

/// True only if the polynomial has no zero in the closed unit square of `axes`. Gives up after `most_boxes`.
[[nodiscard]] bool has_no_zero(const MultiPoly& polynomial, std::array<int, 2> axes, int most_boxes = 64);

}  // namespace verisect
