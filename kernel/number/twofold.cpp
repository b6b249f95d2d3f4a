#include "kernel/number/twofold.hpp"

#include <bit>
#include <cstdint>

namespace verisect {
namespace {

using Wide = __int128;

/// Sets `result` to steps * 2^-64, without the temporaries and the gcd of general rational arithmetic.
void set_from_grid(Rational& result, Wide steps) {
  if (steps == 0) {
    result = 0;
    return;
  }
  auto size = static_cast<unsigned __int128>(steps < 0 ? -steps : steps);
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(size));
  size >>= zeros;
  mp_limb_t* limbs = mpz_limbs_write(result.get_num_mpz_t(), 2);
  limbs[0] = static_cast<mp_limb_t>(size);
  limbs[1] = static_cast<mp_limb_t>(size >> 64);
  mpz_limbs_finish(result.get_num_mpz_t(), steps < 0 ? -2 : 2);
  if (zeros > 0) {
    mpz_set_ui(result.get_den_mpz_t(), 1UL << (64 - zeros));
  } else {
    limbs = mpz_limbs_write(result.get_den_mpz_t(), 2);
    limbs[0] = 0;
    limbs[1] = 1;
    mpz_limbs_finish(result.get_den_mpz_t(), 2);
  }
}

bool fits_double(const Integer& x) {
  return mpz_size(x.get_mpz_t()) <= 1 && mpz_getlimbn(x.get_mpz_t(), 0) >> 53 == 0;
}

double to_double(const Integer& x) { return sgn(x) * static_cast<double>(mpz_getlimbn(x.get_mpz_t(), 0)); }

}  // namespace

static_assert(GMP_NUMB_BITS == 64);

Twofold Twofold::enclosing(const Rational& x) {
  if (fits_double(x.get_num()) && fits_double(x.get_den())) {
    // The remainder of a rounded division is itself a double, so only `rest` is rounded.
    const double top = to_double(x.get_num()), bottom = to_double(x.get_den());
    const double lead = top / bottom, rest = std::fma(-lead, bottom, top) / bottom;
    return sum(lead, rest, std::fabs(rest) * 0x1p-52);
  }
  const long size = magnitude(x);
  if (size > 1000) return {0, 0, HUGE_VAL};
  if (size < -600) return {0, 0, error_floor};
  // The integer part of x 2^shift has 126 to 128 bits; its conversions truncate.
  const int shift = 127 - static_cast<int>(size);
  Integer steps =
      shift >= 0 ? Integer((x.get_num() << shift) / x.get_den()) : x.get_num() / (x.get_den() << -shift);
  const double lead = steps.get_d();
  steps -= Integer(lead);
  return sum(std::ldexp(lead, -shift), std::ldexp(steps.get_d(), -shift),
             std::ldexp(std::fabs(lead), -shift - 102));
}

Twofold Twofold::enclosing(const RationalInterval& x) {
  Twofold result = enclosing(x.midpoint());
  const Rational half = x.width() / 2;
  result.radius = safe_bound(result.radius + Interval::enclosing({half, half}).hi);
  return result;
}

bool write_on_grid(const Twofold& x, RationalInterval& result) {
  if (!(std::fabs(x.hi) + std::fabs(x.lo) + x.radius < 0x1p60)) return false;
  // Each of the three conversions truncates by less than one step.
  const Wide center = static_cast<Wide>(x.hi * 0x1p64) + static_cast<Wide>(x.lo * 0x1p64);
  const Wide radius = static_cast<Wide>(x.radius * 0x1p64) + 3;
  set_from_grid(result.lo, center - radius);
  set_from_grid(result.hi, center + radius);
  return true;
}

RationalInterval to_rational(const Twofold& x) {
  const Rational center = Rational(x.hi) + Rational(x.lo), radius(x.radius);
  return {center - radius, center + radius};
}

}  // namespace verisect
