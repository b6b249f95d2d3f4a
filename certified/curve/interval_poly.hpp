// Polynomials in y whose coefficients are intervals: a polynomial in x and y over an algebraic x.
#pragma once

#include <optional>
#include <vector>

#include "kernel/algebra/bivariate.hpp"
#include "kernel/algebra/univariate_roots.hpp"

namespace verisect::curve {

/// From the constant term up. Each function's result holds its value for every member of its arguments.
using IntervalPoly = std::vector<BigInterval>;

/// The terms of f(x, .) up to y^top.
[[nodiscard]] IntervalPoly over(const BivariatePoly& f, long top, const BigInterval& x);
[[nodiscard]] IntervalPoly derivative(const IntervalPoly& p);
using verisect::derivative;
[[nodiscard]] BigInterval value_at(const IntervalPoly& p, const BigInterval& y);
/// The quotient of long division. Nothing if the leading coefficient of `divisor` may be zero.
[[nodiscard]] std::optional<IntervalPoly> quotient(IntervalPoly p, const IntervalPoly& divisor);

/// One interval around each real root, ascending, with disjoint interiors and none wider than 2^-bits.
/// Nothing if the coefficients are too wide; for a square-free polynomial, narrow enough ones succeed.
[[nodiscard]] std::optional<std::vector<RationalInterval>> enclose_roots(const IntervalPoly& p, long bits,
                                                                         const Budget& budget);

}  // namespace verisect::curve
