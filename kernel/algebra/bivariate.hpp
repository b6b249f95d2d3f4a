// Polynomials in x and y with integer coefficients, their resultants and their subresultants.
#pragma once

#include <vector>

#include "kernel/algebra/univariate.hpp"
#include "kernel/limits/budget.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect {

/// Entry j is the coefficient of y^j, a polynomial in x. The last is not zero: the zero polynomial is empty.
using BivariatePoly = std::vector<IntPoly>;

/// -1 for zero.
[[nodiscard]] inline long degree_in_y(const BivariatePoly& f) { return static_cast<long>(f.size()) - 1; }
[[nodiscard]] long degree_in_x(const BivariatePoly& f);

/// Drops leading zeros.
void trim(BivariatePoly& f);
/// A positive multiple of a polynomial in two variables, of which x is the first.
[[nodiscard]] BivariatePoly to_bivariate(const Polynomial& polynomial);
[[nodiscard]] Polynomial to_polynomial(const BivariatePoly& f);
/// f(y, x).
[[nodiscard]] BivariatePoly transposed(const BivariatePoly& f);
[[nodiscard]] BivariatePoly derivative_in_x(const BivariatePoly& f);
[[nodiscard]] BivariatePoly derivative_in_y(const BivariatePoly& f);

/// A positive multiple of f(x, .), a polynomial in y.
[[nodiscard]] IntPoly at_x(const BivariatePoly& f, const Rational& x);
/// A positive multiple of f(., y), a polynomial in x.
[[nodiscard]] IntPoly at_y(const BivariatePoly& f, const Rational& y);

/// The largest primitive factor that depends on x alone.
[[nodiscard]] IntPoly content_in_x(const BivariatePoly& f);
/// These two throw std::domain_error unless the division is exact over the integers.
[[nodiscard]] BivariatePoly exact_quotient(const BivariatePoly& f, const IntPoly& divisor_in_x);
[[nodiscard]] BivariatePoly exact_quotient(const BivariatePoly& f, const BivariatePoly& divisor);
/// Its integer coefficients have no common factor.
[[nodiscard]] BivariatePoly gcd(const BivariatePoly& f, const BivariatePoly& g);
/// Each irreducible factor once. Requires f != 0.
[[nodiscard]] BivariatePoly square_free_part(const BivariatePoly& f, const Budget& budget);

/// The coefficient of y^power in the subresultant of index `level`.
struct SubresultantEntry {
  long level = 0;
  long power = 0;
};

/// The wanted minors of Sylvester's matrix in y, by evaluation and interpolation modulo enough primes for
/// Hadamard's bound (proofs/curve.md, "Subresultants"). Asking for many at once is far cheaper than in turn.
/// Requires 0 <= power <= level < degree of g <= degree of f; throws std::invalid_argument otherwise.
[[nodiscard]] std::vector<IntPoly> subresultant_entries(const BivariatePoly& f, const BivariatePoly& g,
                                                        const std::vector<SubresultantEntry>& wanted,
                                                        const Budget& budget);

/// The resultant with respect to y, a polynomial in x. Zero if either is zero.
[[nodiscard]] IntPoly resultant(const BivariatePoly& f, const BivariatePoly& g, const Budget& budget);

}  // namespace verisect
