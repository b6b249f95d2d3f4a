// Polynomials in one variable with integer coefficients, and nets at points that are such polynomials.
#pragma once

#include <array>

#include "math/net.hpp"

namespace verisect::checker {

struct Univariate {
  Univariate() = default;
  /// From the constant term up.
  explicit Univariate(Column terms);

  [[nodiscard]] bool is_zero() const { return coefficients.empty(); }
  /// Holds the values over `x`, and is exact at a single point.
  [[nodiscard]] Interval operator()(const Interval& x) const;
  [[nodiscard]] Univariate derivative() const;

  /// The last is not zero.
  Column coefficients;
};

[[nodiscard]] Univariate operator+(const Univariate& a, const Univariate& b);
[[nodiscard]] Univariate operator-(const Univariate& a, const Univariate& b);
[[nodiscard]] Univariate operator*(const Univariate& a, const Univariate& b);
/// Requires a monic modulus, or zero, which leaves `a` as it is.
[[nodiscard]] Univariate operator%(Univariate a, const Univariate& modulus);

/// A numerator and a denominator.
using Ratio = std::array<Univariate, 2>;

/// A polynomial's value at `point`, times each coordinate's denominator to the power of its degree.
[[nodiscard]] Univariate value_at(const Column& column, const Degrees& degrees,
                                  const std::vector<Ratio>& point, const Univariate& modulus);

}  // namespace verisect::checker
