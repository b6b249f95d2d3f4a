// Exact integers and rationals, and closed intervals with rational ends.
#pragma once

#include <gmpxx.h>

#include <vector>

namespace verisect {

using Integer = mpz_class;
/// Always in lowest terms: make one with `fraction`, not with the two-argument constructor.
using Rational = mpq_class;

struct RationalInterval {
  Rational lo;
  Rational hi;

  [[nodiscard]] Rational width() const { return hi - lo; }
  [[nodiscard]] Rational midpoint() const { return (lo + hi) / 2; }
  /// What `unit` is of [0, 1].
  [[nodiscard]] Rational at(const Rational& unit) const { return lo + width() * unit; }
  [[nodiscard]] RationalInterval part(const RationalInterval& unit) const {
    return {lo + width() * unit.lo, lo + width() * unit.hi};
  }
  /// The part in [0, 1], which is inverted if there is none.
  [[nodiscard]] RationalInterval within_unit() const {
    return {lo < 0 ? Rational(0) : lo, hi > 1 ? Rational(1) : hi};
  }
  [[nodiscard]] bool contains(const Rational& x) const { return lo <= x && x <= hi; }
  [[nodiscard]] bool contains(const RationalInterval& other) const {
    return lo <= other.lo && other.hi <= hi;
  }
  [[nodiscard]] bool meets(const RationalInterval& other) const { return lo <= other.hi && other.lo <= hi; }
  friend bool operator==(const RationalInterval&, const RationalInterval&) = default;
};

using RationalBox = std::vector<RationalInterval>;

/// Throws std::domain_error on a zero denominator.
[[nodiscard]] Rational fraction(const Integer& numerator, const Integer& denominator);

/// x * 2^exponent.
[[nodiscard]] Rational scaled(const Rational& x, long exponent);

/// An e with 2^(e-2) < |x| < 2^e. Requires x != 0.
[[nodiscard]] long magnitude(const Rational& x);

/// The nearest double (ties to even); infinite beyond the range of doubles.
[[nodiscard]] double nearest_double(const Rational& x);

/// The smallest interval around `x` whose ends are multiples of 2^-bits; a single point stays as it is.
[[nodiscard]] RationalInterval rounded_outward(const RationalInterval& x, long bits);

/// The rational of least denominator in `x`.
[[nodiscard]] Rational simplest_in(const RationalInterval& x);

[[nodiscard]] Integer binomial(unsigned long n, unsigned long k);

[[nodiscard]] Integer floor_of(const Rational& x);

}  // namespace verisect
