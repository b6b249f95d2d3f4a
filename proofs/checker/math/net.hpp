// Rational functions over the unit cube, as exact integer Bernstein coefficients (proofs/certificate.md,
// "Nets").
#pragma once

#include "math/linear.hpp"

namespace verisect::checker {

/// The coefficients of one polynomial, with the last axis running fastest.
using Column = std::vector<Integer>;
using Degrees = std::vector<std::size_t>;

/// Function c is the polynomial numerators[c] over the polynomial `weights`.
struct Net {
  Degrees degrees;
  std::vector<Column> numerators;
  /// Only one if the denominator is constant.
  Column weights;

  [[nodiscard]] std::size_t size() const { return numerators[0].size(); }
  [[nodiscard]] bool is_rational() const { return weights.size() > 1; }
  [[nodiscard]] const Integer& weight(std::size_t i) const { return weights[is_rational() ? i : 0]; }
  [[nodiscard]] bool has_positive_weights() const;
  /// The length of the longest coefficient.
  [[nodiscard]] std::size_t bits() const;
};

/// The distance between neighbours along an axis.
[[nodiscard]] std::size_t stride(const Degrees& degrees, std::size_t axis);

/// A change of basis along one axis: rows / scale.
struct Blend {
  Matrix<Integer> rows;
  Integer scale;
};

[[nodiscard]] Net blended(const Net& net, std::size_t axis, const Blend& blend);

/// From the coefficients of the powers to the Bernstein coefficients over [lo, hi].
[[nodiscard]] Blend from_powers(std::size_t degree, const Rational& lo, const Rational& hi);

/// The net over `box`, whose side `unknowns[k]` belongs to axis k. A side of no width leaves degree 0.
[[nodiscard]] Net restricted(const Net& net, const std::vector<std::size_t>& unknowns, const Box& box);

/// Reuses the storage of the halves.
void halve(const Net& net, std::size_t axis, Net& lower, Net& upper);

/// Sets `result` to the sum of factors[c] * numerators[c].
void combine(const Net& net, const std::vector<Integer>& factors, Column& result);

/// Holds the values of `numerators` over the net's weights, which must be positive (lemma 1).
[[nodiscard]] Range range_of(const Net& net, const Column& numerators);
/// Holds the values of a polynomial. An empty column is zero.
[[nodiscard]] Interval range_of(const Column& column);

/// The coefficients of the derivative. Lowers `degrees`; from degree 0 the result is empty.
[[nodiscard]] Column derivative(const Column& column, Degrees& degrees, std::size_t axis);

}  // namespace verisect::checker
