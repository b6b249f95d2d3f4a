// The values of x at which something may happen to the curve (proofs/curve.md, "Events").
#pragma once

#include <array>
#include <vector>

#include "certified/curve/reduced.hpp"

namespace verisect::curve {

/// What is known of a value of x from the polynomials that it is a root of.
struct Causes {
  /// Its multiplicity in the resultant of f and df/dy.
  int vertical_order = 0;
  /// Its multiplicity in the resultant of g and dg/dx, where g is f without its horizontal lines.
  int horizontal_order = 0;
  bool is_line = false;
  /// It is the left or the right side of the box.
  bool is_side = false;
  /// f vanishes here on the bottom, and on the top, of the box.
  std::array<bool, 2> meets_border{};
};

struct Event {
  RealAlgebraic x;
  Causes causes;
};

/// All events in the box, ascending, with closed intervals that are disjoint.
[[nodiscard]] std::vector<Event> find_events(Reduced& curve);

/// A short dyadic number in the middle half of [lo, hi], or a little beyond the only end that is given.
[[nodiscard]] Rational between(const std::optional<Rational>& lo, const std::optional<Rational>& hi);

/// Narrows two distinct numbers, in ascending order, until the gap between them is wider than both intervals.
void set_apart(RealAlgebraic& lower, RealAlgebraic& upper, const Budget& budget);

}  // namespace verisect::curve
