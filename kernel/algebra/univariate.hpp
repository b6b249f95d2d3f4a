// Polynomials in one variable with integer coefficients.
#pragma once

#include <vector>

#include "kernel/number/big_interval.hpp"
#include "kernel/number/rational.hpp"

namespace verisect {

/// From the constant term up, with no leading zero: the zero polynomial is empty.
using IntPoly = std::vector<Integer>;

/// -1 for zero.
[[nodiscard]] inline long degree(const IntPoly& p) { return static_cast<long>(p.size()) - 1; }
[[nodiscard]] inline long bit_size(const Integer& x) {
  return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 2));
}
/// Of the largest coefficient.
[[nodiscard]] long bit_size(const IntPoly& p);

/// Its length in machine words, for estimates of work.
[[nodiscard]] inline double words(const Integer& x) { return static_cast<double>(mpz_size(x.get_mpz_t())); }

/// Drops leading zeros.
void trim(IntPoly& p);
/// A positive multiple of the polynomial with these coefficients.
[[nodiscard]] IntPoly without_denominators(const std::vector<Rational>& coefficients);

[[nodiscard]] IntPoly derivative(const IntPoly& p);
[[nodiscard]] IntPoly product(const IntPoly& a, const IntPoly& b);
/// Throws std::domain_error unless `b` divides `a` over the integers.
[[nodiscard]] IntPoly exact_quotient(const IntPoly& a, const IntPoly& b);
/// Its coefficients have no common factor, and the leading one is positive.
[[nodiscard]] IntPoly primitive_part(const IntPoly& p);
/// Primitive, so 1 for coprime polynomials; zero only if both are.
[[nodiscard]] IntPoly gcd(const IntPoly& a, const IntPoly& b);
/// p(x + shift).
[[nodiscard]] IntPoly shifted(const IntPoly& p, const Integer& shift);

struct Factor {
  IntPoly polynomial;
  int multiplicity = 1;
};

/// Primitive, square-free, pairwise coprime and of positive degree. None for a constant.
[[nodiscard]] std::vector<Factor> square_free_factors(const IntPoly& p);
/// Primitive, with each root of `p` once.
[[nodiscard]] IntPoly square_free_part(const IntPoly& p);

/// p(x) times the denominator of x to the power `power`, which is at least the degree.
[[nodiscard]] Integer homogeneous_value(const IntPoly& p, const Rational& x, long power);
[[nodiscard]] int sign_at(const IntPoly& p, const Rational& x);
/// Holds p(t) for every t in `x`, at the precision of `x`.
[[nodiscard]] BigInterval enclose(const IntPoly& p, const BigInterval& x);

}  // namespace verisect
