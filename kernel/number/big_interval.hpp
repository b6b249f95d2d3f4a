// Intervals with MPFR ends, rounded outward. Precision travels with each value and is never ambient.
#pragma once

#include <mpfr.h>

#include "kernel/number/interval.hpp"
#include "kernel/number/rational.hpp"

namespace verisect {

/// Always bounded. A result has the larger of its operands' precisions.
class BigInterval {
 public:
  /// Zero.
  BigInterval() : BigInterval(MPFR_PREC_MIN) {}
  BigInterval(const Rational& x, long precision) : BigInterval(x, x, precision) {}
  BigInterval(const Rational& lo, const Rational& hi, long precision);
  BigInterval(const BigInterval& other);
  BigInterval(BigInterval&& other) noexcept;
  BigInterval& operator=(const BigInterval& other);
  BigInterval& operator=(BigInterval&& other) noexcept;
  ~BigInterval();

  [[nodiscard]] long precision() const { return mpfr_get_prec(lo_); }
  /// 0 where the sign is not known.
  [[nodiscard]] int sign() const;
  [[nodiscard]] bool surrounds(const BigInterval& other) const;
  /// The least e with |x| < 2^e for every member; `zero_exponent` for [0, 0].
  [[nodiscard]] long exponent() const;
  /// An e with width < 2^e.
  [[nodiscard]] long width_exponent() const;
  /// A single number near the middle, at the given precision.
  [[nodiscard]] BigInterval midpoint(long precision) const;
  [[nodiscard]] BigInterval midpoint() const { return midpoint(precision()); }
  /// [-2^exponent, 2^exponent].
  [[nodiscard]] static BigInterval within(long exponent);
  [[nodiscard]] RationalInterval rational() const;
  [[nodiscard]] Interval interval() const;

  BigInterval& operator+=(const BigInterval& other);
  /// Adds a * b in place.
  void add_product(const BigInterval& a, const BigInterval& b);
  /// Multiplies by 2^exponent.
  void scale(long exponent);

  friend void swap(BigInterval& a, BigInterval& b) noexcept {
    mpfr_swap(a.lo_, b.lo_);
    mpfr_swap(a.hi_, b.hi_);
  }
  friend BigInterval operator-(const BigInterval& a);
  friend BigInterval operator+(BigInterval a, const BigInterval& b) { return std::move(a += b); }
  friend BigInterval operator-(const BigInterval& a, const BigInterval& b);
  friend BigInterval operator*(const BigInterval& a, const BigInterval& b);
  friend BigInterval operator*(const Integer& a, const BigInterval& b);
  /// Throws std::domain_error if `a` may be zero.
  friend BigInterval reciprocal(const BigInterval& a);

  static constexpr long zero_exponent = -(1L << 40);

 private:
  explicit BigInterval(long precision);
  void raise_precision(long precision);
  void set_product(const BigInterval& a, const BigInterval& b);

  mpfr_t lo_;
  mpfr_t hi_;
};

}  // namespace verisect
