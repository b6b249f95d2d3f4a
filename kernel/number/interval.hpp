// Intervals of doubles. Each operation's result contains the true value for every choice from its operands.
#pragma once

#include <algorithm>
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

/// The ends are never NaN; `lo` may be minus infinity and `hi` plus infinity.
struct Interval {
  double lo;
  double hi;

  [[nodiscard]] static Interval point(double x) { return {x, x}; }
  [[nodiscard]] static Interval whole() { return {-HUGE_VAL, HUGE_VAL}; }
  /// The whole line unless both arguments are finite.
  [[nodiscard]] static Interval around(double center, double radius) {
    if (!(std::fabs(center) + radius < HUGE_VAL)) return whole();
    return {round_down(center - radius), round_up(center + radius)};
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
    return {round_down(lo - radius), round_up(hi + radius)};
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
  return {round_down(a.lo + b.lo), round_up(a.hi + b.hi)};
}
inline Interval operator-(const Interval& a, const Interval& b) { return a + -b; }

inline Interval operator*(double a, const Interval& b) {
  const double p = a * b.lo, q = a * b.hi;
  if (std::isnan(p + q)) return Interval::whole();
  return {round_down(std::min(p, q)), round_up(std::max(p, q))};
}

inline Interval operator*(const Interval& a, const Interval& b) {
  const double p = a.lo * b.lo, q = a.lo * b.hi, r = a.hi * b.lo, s = a.hi * b.hi;
  if (std::isnan((p + q) + (r + s))) return Interval::whole();
  return {round_down(std::min(std::min(p, q), std::min(r, s))),
          round_up(std::max(std::max(p, q), std::max(r, s)))};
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
