#include "kernel/number/rational.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace verisect {
namespace {

long bit_length(const Integer& x) { return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 2)); }

}  // namespace

Integer floor_of(const Rational& x) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
  return result;
}

Rational fraction(const Integer& numerator, const Integer& denominator) {
  if (denominator == 0) throw std::domain_error("division by zero");
  Rational result(numerator, denominator);
  result.canonicalize();
  return result;
}

Rational scaled(const Rational& x, long exponent) {
  Rational result;
  if (exponent >= 0) {
    mpq_mul_2exp(result.get_mpq_t(), x.get_mpq_t(), exponent);
  } else {
    mpq_div_2exp(result.get_mpq_t(), x.get_mpq_t(), -exponent);
  }
  return result;
}

long magnitude(const Rational& x) { return bit_length(x.get_num()) - bit_length(x.get_den()) + 1; }

double nearest_double(const Rational& x) {
  if (x == 0) return 0;
  if (magnitude(x) > 1030) return sgn(x) * HUGE_VAL;
  // Round once, to the spacing of the doubles around x, so that subnormals are not rounded twice.
  long top = magnitude(x);
  if (abs(x) < scaled(1, top - 1)) --top;
  const long spacing = std::max(top - 53, -1074L);
  const Rational shifted = scaled(x, -spacing) + Rational(1, 2);
  Integer steps = floor_of(shifted);
  if (shifted.get_den() == 1 && mpz_odd_p(steps.get_mpz_t())) --steps;
  return std::ldexp(steps.get_d(), static_cast<int>(spacing));
}

RationalInterval rounded_outward(const RationalInterval& x, long bits) {
  if (x.lo == x.hi) return x;
  return {scaled(floor_of(scaled(x.lo, bits)), -bits), scaled(-floor_of(scaled(-x.hi, bits)), -bits)};
}

Rational simplest_in(const RationalInterval& x) {
  if (x.contains(Rational(0))) return 0;
  if (x.hi < 0) return -simplest_in({-x.hi, -x.lo});
  // The continued fraction that both ends share, closed by the first integer between them.
  Integer lo_top = x.lo.get_num(), lo_bottom = x.lo.get_den();
  Integer hi_top = x.hi.get_num(), hi_bottom = x.hi.get_den();
  Integer top = 1, bottom = 0, previous_top = 0, previous_bottom = 1;
  for (;;) {
    Integer whole = lo_top / lo_bottom;
    lo_top -= whole * lo_bottom;
    hi_top -= whole * hi_bottom;
    const bool last = lo_top == 0 || hi_top >= hi_bottom;
    if (last && lo_top != 0) ++whole;
    previous_top = std::exchange(top, Integer(whole * top + previous_top));
    previous_bottom = std::exchange(bottom, Integer(whole * bottom + previous_bottom));
    if (last) return fraction(top, bottom);
    lo_top.swap(hi_bottom);
    lo_bottom.swap(hi_top);
  }
}

Integer binomial(unsigned long n, unsigned long k) {
  Integer result;
  mpz_bin_uiui(result.get_mpz_t(), n, k);
  return result;
}

}  // namespace verisect
