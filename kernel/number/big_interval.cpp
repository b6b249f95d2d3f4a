#include "kernel/number/big_interval.hpp"

#include <algorithm>
#include <stdexcept>

namespace verisect {
namespace {

long exponent_of(mpfr_srcptr x) { return mpfr_zero_p(x) ? BigInterval::zero_exponent : mpfr_get_exp(x); }

}  // namespace

BigInterval::BigInterval(long precision) {
  mpfr_init2(lo_, precision);
  mpfr_init2(hi_, precision);
  mpfr_set_zero(lo_, 1);
  mpfr_set_zero(hi_, 1);
}

BigInterval::BigInterval(const Rational& lo, const Rational& hi, long precision) : BigInterval(precision) {
  mpfr_set_q(lo_, lo.get_mpq_t(), MPFR_RNDD);
  mpfr_set_q(hi_, hi.get_mpq_t(), MPFR_RNDU);
}

BigInterval::BigInterval(const BigInterval& other) : BigInterval(other.precision()) { *this = other; }

BigInterval::BigInterval(BigInterval&& other) noexcept : BigInterval() { swap(*this, other); }

BigInterval& BigInterval::operator=(const BigInterval& other) {
  if (this == &other) return *this;
  mpfr_set_prec(lo_, other.precision());
  mpfr_set_prec(hi_, other.precision());
  mpfr_set(lo_, other.lo_, MPFR_RNDD);
  mpfr_set(hi_, other.hi_, MPFR_RNDU);
  return *this;
}

BigInterval& BigInterval::operator=(BigInterval&& other) noexcept {
  swap(*this, other);
  return *this;
}

BigInterval::~BigInterval() {
  mpfr_clear(lo_);
  mpfr_clear(hi_);
}

int BigInterval::sign() const {
  return static_cast<int>(mpfr_sgn(lo_) > 0) - static_cast<int>(mpfr_sgn(hi_) < 0);
}

bool BigInterval::surrounds(const BigInterval& other) const {
  return mpfr_less_p(lo_, other.lo_) != 0 && mpfr_less_p(other.hi_, hi_) != 0;
}

long BigInterval::exponent() const { return std::max(exponent_of(lo_), exponent_of(hi_)); }

long BigInterval::width_exponent() const {
  MPFR_DECL_INIT(width, 8);
  mpfr_sub(width, hi_, lo_, MPFR_RNDU);
  return exponent_of(width);
}

BigInterval BigInterval::midpoint(long precision) const {
  BigInterval result(precision);
  mpfr_add(result.lo_, lo_, hi_, MPFR_RNDN);
  mpfr_div_2ui(result.lo_, result.lo_, 1, MPFR_RNDN);
  mpfr_set(result.hi_, result.lo_, MPFR_RNDN);
  return result;
}

BigInterval BigInterval::within(long exponent) {
  BigInterval result;
  mpfr_set_si_2exp(result.lo_, -1, exponent, MPFR_RNDD);
  mpfr_set_si_2exp(result.hi_, 1, exponent, MPFR_RNDU);
  return result;
}

RationalInterval BigInterval::rational() const {
  if (mpfr_number_p(lo_) == 0 || mpfr_number_p(hi_) == 0) throw std::overflow_error("a number is too large");
  RationalInterval result;
  mpfr_get_q(result.lo.get_mpq_t(), lo_);
  mpfr_get_q(result.hi.get_mpq_t(), hi_);
  return result;
}

Interval BigInterval::interval() const { return {mpfr_get_d(lo_, MPFR_RNDD), mpfr_get_d(hi_, MPFR_RNDU)}; }

void BigInterval::raise_precision(long precision) {
  if (precision <= this->precision()) return;
  mpfr_prec_round(lo_, precision, MPFR_RNDD);
  mpfr_prec_round(hi_, precision, MPFR_RNDU);
}

BigInterval& BigInterval::operator+=(const BigInterval& other) {
  raise_precision(other.precision());
  mpfr_add(lo_, lo_, other.lo_, MPFR_RNDD);
  mpfr_add(hi_, hi_, other.hi_, MPFR_RNDU);
  return *this;
}

void BigInterval::set_product(const BigInterval& a, const BigInterval& b) {
  const auto straddles = [](const BigInterval& x) { return mpfr_sgn(x.lo_) < 0 && mpfr_sgn(x.hi_) > 0; };
  if (!straddles(a)) {
    // The sign of a tells which end of b gives each end of the product, and that end's sign tells which of a.
    const bool positive = mpfr_sgn(a.lo_) >= 0;
    mpfr_srcptr for_lo = positive ? b.lo_ : b.hi_, for_hi = positive ? b.hi_ : b.lo_;
    mpfr_mul(lo_, mpfr_sgn(for_lo) >= 0 ? a.lo_ : a.hi_, for_lo, MPFR_RNDD);
    mpfr_mul(hi_, mpfr_sgn(for_hi) >= 0 ? a.hi_ : a.lo_, for_hi, MPFR_RNDU);
  } else if (!straddles(b)) {
    set_product(b, a);  // NOLINT(readability-suspicious-call-argument)
  } else {
    BigInterval other(precision());
    mpfr_mul(lo_, a.lo_, b.hi_, MPFR_RNDD);
    mpfr_mul(other.lo_, a.hi_, b.lo_, MPFR_RNDD);
    mpfr_min(lo_, lo_, other.lo_, MPFR_RNDD);
    mpfr_mul(hi_, a.lo_, b.lo_, MPFR_RNDU);
    mpfr_mul(other.hi_, a.hi_, b.hi_, MPFR_RNDU);
    mpfr_max(hi_, hi_, other.hi_, MPFR_RNDU);
  }
}

void BigInterval::add_product(const BigInterval& a, const BigInterval& b) {
  thread_local BigInterval product;
  const long precision = std::max(a.precision(), b.precision());
  if (product.precision() != precision) product = BigInterval(precision);
  product.set_product(a, b);
  *this += product;
}

void BigInterval::scale(long exponent) {
  mpfr_mul_2si(lo_, lo_, exponent, MPFR_RNDD);
  mpfr_mul_2si(hi_, hi_, exponent, MPFR_RNDU);
}

BigInterval operator-(const BigInterval& a) {
  BigInterval result(a.precision());
  mpfr_neg(result.lo_, a.hi_, MPFR_RNDD);
  mpfr_neg(result.hi_, a.lo_, MPFR_RNDU);
  return result;
}

BigInterval operator-(const BigInterval& a, const BigInterval& b) {
  BigInterval result(std::max(a.precision(), b.precision()));
  mpfr_sub(result.lo_, a.lo_, b.hi_, MPFR_RNDD);
  mpfr_sub(result.hi_, a.hi_, b.lo_, MPFR_RNDU);
  return result;
}

BigInterval operator*(const BigInterval& a, const BigInterval& b) {
  BigInterval result(std::max(a.precision(), b.precision()));
  result.set_product(a, b);
  return result;
}

BigInterval operator*(const Integer& a, const BigInterval& b) {
  BigInterval result(b.precision());
  mpfr_mul_z(result.lo_, a >= 0 ? b.lo_ : b.hi_, a.get_mpz_t(), MPFR_RNDD);
  mpfr_mul_z(result.hi_, a >= 0 ? b.hi_ : b.lo_, a.get_mpz_t(), MPFR_RNDU);
  return result;
}

BigInterval reciprocal(const BigInterval& a) {
  if (a.sign() == 0) throw std::domain_error("division by an interval that may be zero");
  BigInterval result(a.precision());
  mpfr_ui_div(result.lo_, 1, a.hi_, MPFR_RNDD);
  mpfr_ui_div(result.hi_, 1, a.lo_, MPFR_RNDU);
  return result;
}

}  // namespace verisect
