#include "kernel/algebra/univariate.hpp"

#include <stdexcept>

#include "kernel/algebra/flint.hpp"

namespace verisect {

using flint::IntegerPoly;

long bit_size(const IntPoly& p) {
  long bits = 0;
  for (const Integer& coefficient : p) bits = std::max(bits, bit_size(coefficient));
  return bits;
}

void trim(IntPoly& p) {
  while (!p.empty() && p.back() == 0) p.pop_back();
}

IntPoly without_denominators(const std::vector<Rational>& coefficients) {
  Integer denominator = 1;
  for (const Rational& x : coefficients) denominator = lcm(denominator, x.get_den());
  IntPoly result;
  result.reserve(coefficients.size());
  for (const Rational& x : coefficients) result.emplace_back(denominator / x.get_den() * x.get_num());
  trim(result);
  return result;
}

IntPoly derivative(const IntPoly& p) {
  IntPoly result;
  for (long i = 1; i <= degree(p); ++i) result.emplace_back(p[i] * i);
  return result;
}

IntPoly product(const IntPoly& a, const IntPoly& b) {
  IntegerPoly result;
  fmpz_poly_mul(result.get(), IntegerPoly(a).get(), IntegerPoly(b).get());
  return result.coefficients();
}

IntPoly exact_quotient(const IntPoly& a, const IntPoly& b) {
  if (b.size() == 1 && b[0] == 1) return a;
  IntegerPoly result;
  if (b.empty() || fmpz_poly_divides(result.get(), IntegerPoly(a).get(), IntegerPoly(b).get()) == 0) {
    throw std::domain_error("a division of polynomials leaves a remainder");
  }
  return result.coefficients();
}

IntPoly primitive_part(const IntPoly& p) {
  IntegerPoly result;
  fmpz_poly_primitive_part(result.get(), IntegerPoly(p).get());
  return result.coefficients();
}

IntPoly gcd(const IntPoly& a, const IntPoly& b) {
  if (a.size() == 1 || b.size() == 1) return {1};
  IntegerPoly common, result;
  fmpz_poly_gcd(common.get(), IntegerPoly(a).get(), IntegerPoly(b).get());
  fmpz_poly_primitive_part(result.get(), common.get());
  return result.coefficients();
}

IntPoly shifted(const IntPoly& p, const Integer& shift) {
  IntegerPoly result(p);
  fmpz_poly_taylor_shift(result.get(), result.get(), flint::Int(shift).get());
  return result.coefficients();
}

std::vector<Factor> square_free_factors(const IntPoly& p) {
  std::vector<Factor> result;
  if (degree(p) < 1) return result;
  flint::Factors factors;
  fmpz_poly_factor_squarefree(factors.get(), IntegerPoly(p).get());
  for (long i = 0; i < factors.get()->num; ++i) {
    result.push_back({flint::to_coefficients(factors.get()->p + i), static_cast<int>(factors.get()->exp[i])});
  }
  return result;
}

IntPoly square_free_part(const IntPoly& p) {
  if (p.empty()) return p;
  return primitive_part(exact_quotient(p, gcd(p, derivative(p))));
}

Integer homogeneous_value(const IntPoly& p, const Rational& x, long power) {
  Integer value = 0, scale;
  if (p.empty()) return value;
  mpz_pow_ui(scale.get_mpz_t(), x.get_den_mpz_t(), power - degree(p));
  for (long i = degree(p); i >= 0; --i) {
    value *= x.get_num();
    mpz_addmul(value.get_mpz_t(), p[i].get_mpz_t(), scale.get_mpz_t());
    if (i > 0) scale *= x.get_den();
  }
  return value;
}

int sign_at(const IntPoly& p, const Rational& x) { return sgn(homogeneous_value(p, x, degree(p))); }

BigInterval enclose(const IntPoly& p, const BigInterval& x) {
  BigInterval value(Rational(0), x.precision());
  Rational coefficient;
  for (long i = degree(p); i >= 0; --i) {
    coefficient = p[i];
    BigInterval next(coefficient, x.precision());
    next.add_product(value, x);
    swap(value, next);
  }
  return value;
}

}  // namespace verisect
