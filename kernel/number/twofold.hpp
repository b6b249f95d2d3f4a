// Balls whose centre is a sum of two doubles: the rung of the precision ladder between doubles and MPFR.
#pragma once

#include <cmath>

#include "kernel/number/interval.hpp"
#include "kernel/number/rational.hpp"

namespace verisect {

/// The numbers within `radius` of hi + lo, where |lo| <= 2^-53 |hi|. A part that is not finite means
/// "unknown". The error terms of the operations are derived in proofs/arithmetic.md, lemma 2.
struct Twofold {
  double hi;
  double lo;
  double radius;

  static constexpr long precision_bits = 106;

  [[nodiscard]] static Twofold point(double x) { return {x, 0, 0}; }
  /// Knuth's error-free sum.
  [[nodiscard]] static Twofold sum(double a, double b, double radius) {
    const double total = a + b, part = total - a;
    return {total, (a - (total - part)) + (b - part), radius};
  }
  /// center + offset.
  [[nodiscard]] static Twofold around(double center, const Interval& offset) {
    const double mid = offset.mid();
    return sum(center, mid, safe_bound(std::max(offset.hi - mid, mid - offset.lo)));
  }
  [[nodiscard]] static Twofold enclosing(const Rational& x);
  [[nodiscard]] static Twofold enclosing(const RationalInterval& x);

  [[nodiscard]] Interval interval() const { return Interval::around(hi, safe_bound(std::fabs(lo) + radius)); }
};

inline Twofold operator-(const Twofold& a) { return {-a.hi, -a.lo, a.radius}; }

inline Twofold operator+(const Twofold& a, const Twofold& b) {
  const Twofold lead = Twofold::sum(a.hi, b.hi, 0);
  const double rounding = 0x1p-103 * (std::fabs(a.hi) + std::fabs(b.hi));
  return Twofold::sum(lead.hi, lead.lo + (a.lo + b.lo), safe_bound(a.radius + b.radius + rounding));
}

inline Twofold operator-(const Twofold& a, const Twofold& b) { return a + -b; }

inline Twofold operator*(const Twofold& a, const Twofold& b) {
  const double lead = a.hi * b.hi;
  const double rest = std::fma(a.hi, b.hi, -lead) + (a.hi * b.lo + a.lo * b.hi);
  const double spread = std::fabs(a.hi) * b.radius + a.radius * (std::fabs(b.hi) + b.radius);
  return Twofold::sum(lead, rest, safe_bound(spread + 0x1p-102 * std::fabs(lead)));
}

/// Unknown if `a` may be zero.
[[nodiscard]] inline Twofold reciprocal(const Twofold& a) {
  // For any r: 1/a = r + (1 - a r) / a. The last term is small, so double intervals suffice for it.
  const double r = 1 / a.hi;
  return Twofold::around(r, (Twofold::point(1) - a * Twofold::point(r)).interval() / a.interval());
}

/// Writes an interval around `x` with ends on multiples of 2^-64. False unless `x` is finite and below 2^60.
[[nodiscard]] bool write_on_grid(const Twofold& x, RationalInterval& result);

/// Requires finite parts.
[[nodiscard]] RationalInterval to_rational(const Twofold& x);

}  // namespace verisect
