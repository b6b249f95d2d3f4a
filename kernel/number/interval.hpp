// Intervals of doubles. Each operation's result contains the true value for every choice from its operands.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "kernel/number/rational.hpp"

namespace verisect {

/// The relative error of one operation, rounded to nearest.
inline constexpr double unit_roundoff = 0x1p-53;

/// Added to every error bound. It covers underflow, and keeps bounds out of the slow subnormal range.
inline constexpr double error_floor = 0x1p-500;

/// At least the real number that was rounded to `x` (proofs/arithmetic.md, lemma 1). Never NaN for a number.
[[nodiscard]] inline double round_up(double x) {
  const double above = x + (std::fabs(x) * 0x1p-52 + error_floor);
  return above > -std::numeric_limits<double>::max() ? above : -std::numeric_limits<double>::max();
}

[[nodiscard]] inline double round_down(double x) { return -round_up(-x); }

/// At least the true value of a sum of products of non-negative numbers that took under 2^20 roundings.
[[nodiscard]] inline double safe_bound(double x) { return x * (1 + 0x1p-30) + error_floor; }

/// Both ends of an interval in one register.
using Ends [[gnu::vector_size(16)]] = double;

/// The ends are never NaN; `lo` may be minus infinity and `hi` plus infinity.
struct Interval {
  double lo;
  double hi;

  [[nodiscard]] static Interval point(double x) { return {x, x}; }
  [[nodiscard]] static Interval whole() { return {-HUGE_VAL, HUGE_VAL}; }
  /// From minus the lower end and the upper end, each rounded to nearest: `round_up` on both at once.
  [[nodiscard]] static Interval outward(Ends reach) {
    using Bits [[gnu::vector_size(16)]] = long long;
    const Ends size = std::bit_cast<Ends>(std::bit_cast<Bits>(reach) & std::numeric_limits<long long>::max());
    const Ends above = reach + (size * 0x1p-52 + error_floor),
               lowest = -std::numeric_limits<double>::max() - Ends{};
    const Ends bound = above > lowest ? above : lowest;
    return {-bound[0], bound[1]};
  }
  /// The whole line unless both arguments are finite.
  [[nodiscard]] static Interval around(double center, double radius) {
    if (!(std::fabs(center) + radius < HUGE_VAL)) return whole();
    return outward(Ends{-center, center} + radius);
  }
  /// The tightest interval.
  [[nodiscard]] static Interval enclosing(const RationalInterval& x);

  // These two are rounded: they steer, and prove nothing.
  [[nodiscard]] double mid() const { return 0.5 * lo + 0.5 * hi; }
  [[nodiscard]] double width() const { return hi - lo; }

  [[nodiscard]] double magnitude() const { return std::max(-lo, hi); }
  /// 0 where the sign is not known.
  [[nodiscard]] int sign() const { return static_cast<int>(lo > 0) - static_cast<int>(hi < 0); }
  [[nodiscard]] bool contains(double x) const { return lo <= x && x <= hi; }
  [[nodiscard]] bool contains(const Interval& x) const { return lo <= x.lo && x.hi <= hi; }
  [[nodiscard]] bool surrounds(const Interval& x) const { return lo < x.lo && x.hi < hi; }
  [[nodiscard]] bool meets(const Interval& x) const { return lo <= x.hi && x.lo <= hi; }
  [[nodiscard]] Interval widened(double radius) const {
    if (!(radius < HUGE_VAL)) return whole();
    return outward(Ends{-lo, hi} + radius);
  }
};

[[nodiscard]] inline Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)};
}

/// Requires that they meet.
[[nodiscard]] inline Interval overlap(const Interval& a, const Interval& b) {
  return {std::max(a.lo, b.lo), std::min(a.hi, b.hi)};
}

inline Interval operator-(const Interval& a) { return {-a.hi, -a.lo}; }
inline Interval operator+(const Interval& a, const Interval& b) {
  return Interval::outward(Ends{-(a.lo + b.lo), a.hi + b.hi});
}
inline Interval operator-(const Interval& a, const Interval& b) { return a + -b; }

inline Interval operator*(double a, const Interval& b) {
  const double p = a * b.lo, q = a * b.hi;
  if (std::isnan(p + q)) return Interval::whole();
  return Interval::outward(Ends{-std::min(p, q), std::max(p, q)});
}

inline Interval operator*(const Interval& a, const Interval& b) {
  const Ends p = a.lo * Ends{b.lo, b.hi}, q = a.hi * Ends{b.lo, b.hi}, sum = p + q;
  if (std::isnan(sum[0] + sum[1])) return Interval::whole();
  const Ends least = p < q ? p : q, greatest = p > q ? p : q;
  const Ends first{-least[0], greatest[0]}, second{-least[1], greatest[1]};
  return Interval::outward(first > second ? first : second);
}

/// The whole line if `a` may be zero.
[[nodiscard]] inline Interval reciprocal(const Interval& a) {
  if (a.sign() == 0) return Interval::whole();
  return {round_down(1 / a.hi), round_up(1 / a.lo)};
}

inline Interval operator/(const Interval& a, const Interval& b) { return a * reciprocal(b); }

/// x * 2^exponent, for any exponent.
[[nodiscard]] Interval scaled(const Interval& x, long exponent);

/// Requires finite ends.
[[nodiscard]] inline RationalInterval to_rational(const Interval& x) {
  return {Rational(x.lo), Rational(x.hi)};
}

}  // namespace verisect
