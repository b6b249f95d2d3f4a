// Isolates and narrows the real roots of a polynomial that is known exactly, or only to within a radius
// (proofs/curve.md, "Real roots").
#pragma once

#include <optional>
#include <vector>

#include "kernel/algebra/univariate.hpp"
#include "kernel/limits/budget.hpp"

namespace verisect {

/// The polynomials whose coefficient i is within radius[i] of center[i]. Without radii, only the center.
/// It refers to both, and owns neither.
struct PolyBall {
  const IntPoly& center;
  const std::vector<Integer>* radius = nullptr;
};

/// Holds exactly one root. Either a single point, or the polynomial has opposite signs at the ends.
struct Bracket {
  RationalInterval interval;
  /// The sign at the lower end.
  int sign_below = 0;
};

/// Brackets in ascending order, with disjoint interiors, that hold for every member of the ball. They hold
/// every root in [lo, hi], where a missing end is unbounded, and perhaps some outside it.
/// An exact polynomial must be square-free and not zero, and always has an answer. A ball has none if it is
/// too wide, or if a member vanishes at one of the fractions at which the line is cut, such as 0, 1 or 1/2.
[[nodiscard]] std::optional<std::vector<Bracket>> isolate(const PolyBall& ball, const Budget& budget,
                                                          const std::optional<Rational>& lo = {},
                                                          const std::optional<Rational>& hi = {});

/// Shrinks a bracket to a width of at most 2^-bits, doubling the correct digits at each step.
/// False if the ball is too wide for that; the bracket is still valid.
[[nodiscard]] bool narrow(const PolyBall& ball, Bracket& bracket, long bits, const Budget& budget);

/// The sign that every member has at numerator / 2^bits, if that can be shown. Requires bits >= 0.
[[nodiscard]] std::optional<int> sign_at_dyadic(const PolyBall& ball, const Integer& numerator, long bits);

}  // namespace verisect
