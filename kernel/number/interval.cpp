#include "kernel/number/interval.hpp"

#include <mpfr.h>

namespace verisect {

Interval Interval::enclosing(const RationalInterval& x) {
  const auto rounded = [](const Rational& value, mpfr_rnd_t direction) {
    MPFR_DECL_INIT(result, 53);
    mpfr_set_q(result, value.get_mpq_t(), direction);
    return mpfr_get_d(result, direction);
  };
  return {rounded(x.lo, MPFR_RNDD), rounded(x.hi, MPFR_RNDU)};
}

Interval scaled(const Interval& x, long exponent) {
  const int shift = static_cast<int>(std::clamp(exponent, -4000L, 4000L));
  return {round_down(std::ldexp(x.lo, shift)), round_up(std::ldexp(x.hi, shift))};
}

}  // namespace verisect
