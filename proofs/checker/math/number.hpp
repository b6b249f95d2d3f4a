// Exact numbers, and intervals that round outward. Only `reciprocal`, `quotient` and `shortened` round at
// all.
#pragma once

#include <gmpxx.h>

#include <compare>
#include <stdexcept>
#include <vector>

namespace verisect::checker {

using Integer = mpz_class;
using Rational = mpq_class;

/// GMP aborts when memory runs out, so whatever input could make large is measured first.
class TooLarge : public std::runtime_error {
 public:
  TooLarge() : std::runtime_error("its numbers would pass the checker's limit of 1 GiB") {}
};

/// Throws TooLarge unless there is room for `count` integers of `bits` bits.
void require_room(std::size_t count, std::size_t bits);

[[nodiscard]] inline long bit_length(const Integer& x) {
  return static_cast<long>(mpz_sizeinbase(x.get_mpz_t(), 2));
}

[[nodiscard]] inline Integer binomial(std::size_t n, std::size_t k) {
  Integer result;
  mpz_bin_uiui(result.get_mpz_t(), n, k);
  return result;
}

/// mantissa * 2^exponent.
struct Dyadic {
  Dyadic() = default;
  Dyadic(long value) : mantissa(value) {}
  Dyadic(Integer integer, long power) : mantissa(std::move(integer)), exponent(power) {}

  [[nodiscard]] int sign() const { return sgn(mantissa); }
  /// The greatest integer that is at most this number times 2^bits.
  [[nodiscard]] Integer floor(long bits) const;

  Integer mantissa;
  long exponent = 0;
};

[[nodiscard]] inline Dyadic operator-(Dyadic a) {
  a.mantissa = -a.mantissa;
  return a;
}
[[nodiscard]] Dyadic operator+(const Dyadic& a, const Dyadic& b);
[[nodiscard]] Dyadic operator-(const Dyadic& a, const Dyadic& b);
[[nodiscard]] inline Dyadic operator*(const Dyadic& a, const Dyadic& b) {
  return {a.mantissa * b.mantissa, a.exponent + b.exponent};
}
[[nodiscard]] std::strong_ordering operator<=>(const Dyadic& a, const Dyadic& b);
[[nodiscard]] inline bool operator==(const Dyadic& a, const Dyadic& b) { return std::is_eq(a <=> b); }

/// Has a positive denominator, and is not reduced, which spares the gcd.
struct Fraction {
  Fraction() = default;
  Fraction(Integer numerator, Integer denominator)
      : top(std::move(numerator)), bottom(std::move(denominator)) {}
  explicit Fraction(const Rational& x) : top(x.get_num()), bottom(x.get_den()) {}
  explicit Fraction(const Dyadic& x);

  Integer top;
  Integer bottom = 1;
};

[[nodiscard]] inline Fraction operator+(const Fraction& a, const Fraction& b) {
  return {a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom};
}
[[nodiscard]] inline Fraction operator*(const Fraction& a, const Fraction& b) {
  return {a.top * b.top, a.bottom * b.bottom};
}
[[nodiscard]] std::strong_ordering compare_quotients(const Integer& a, const Integer& a_below,
                                                     const Integer& b, const Integer& b_below);
[[nodiscard]] inline std::strong_ordering operator<=>(const Fraction& a, const Fraction& b) {
  return compare_quotients(a.top, a.bottom, b.top, b.bottom);
}

template <class Number>
struct Closed {
  Number lo;
  Number hi;

  [[nodiscard]] bool contains(const Closed& x) const { return lo <= x.lo && x.hi <= hi; }
  [[nodiscard]] bool surrounds(const Closed& x) const { return lo < x.lo && x.hi < hi; }
  [[nodiscard]] bool meets(const Closed& x) const { return lo <= x.hi && x.lo <= hi; }
};

using Interval = Closed<Dyadic>;
using Range = Closed<Fraction>;
using Box = std::vector<Interval>;

/// Both take boxes of one dimension.
template <class Sides>
[[nodiscard]] bool contains(const Sides& outer, const Sides& inner) {
  for (std::size_t j = 0; j < outer.size(); ++j) {
    if (!outer[j].contains(inner[j])) return false;
  }
  return true;
}
template <class Sides>
[[nodiscard]] bool meet(const Sides& a, const Sides& b) {
  for (std::size_t j = 0; j < a.size(); ++j) {
    if (!a[j].meets(b[j])) return false;
  }
  return true;
}

[[nodiscard]] inline Interval exactly(const Dyadic& x) { return {x, x}; }
[[nodiscard]] inline bool is_exactly(const Interval& x, long value) { return x.lo == x.hi && x.lo == value; }
[[nodiscard]] inline Range as_range(const Interval& x) { return {Fraction(x.lo), Fraction(x.hi)}; }
/// 0 if the interval holds zero.
[[nodiscard]] inline int sign(const Interval& x) { return x.lo.sign() > 0 ? 1 : x.hi.sign() < 0 ? -1 : 0; }
[[nodiscard]] Interval hull(const Interval& a, const Interval& b);
/// Inverted if they do not meet.
[[nodiscard]] Interval overlap(const Interval& a, const Interval& b);

[[nodiscard]] inline Interval operator-(const Interval& a) { return {-a.hi, -a.lo}; }
[[nodiscard]] inline Interval operator+(const Interval& a, const Interval& b) {
  return {a.lo + b.lo, a.hi + b.hi};
}
[[nodiscard]] inline Interval operator-(const Interval& a, const Interval& b) {
  return {a.lo - b.hi, a.hi - b.lo};
}
[[nodiscard]] Interval operator*(const Dyadic& a, const Interval& b);
[[nodiscard]] Interval operator*(const Interval& a, const Interval& b);

/// Keeps about `bits` bits of the larger end.
[[nodiscard]] Interval shortened(Interval x, long bits = 32);
/// Requires an interval without zero.
[[nodiscard]] Interval reciprocal(const Interval& x);
/// Has ends on multiples of 2^-bits. Requires a positive divisor and bits >= 0.
[[nodiscard]] Interval quotient(const Interval& x, const Integer& divisor, long bits);

}  // namespace verisect::checker
