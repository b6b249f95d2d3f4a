// The points of the curve f = 0 over one event (proofs/curve.md, "Fibres").
#pragma once

#include <vector>

#include "certified/curve/events.hpp"

namespace verisect::curve {

struct FibrePoint {
  /// A single number on the bottom or the top of the box, and otherwise wholly on one side of each.
  RationalInterval y;
  /// df/dy vanishes.
  bool is_multiple = false;
  /// df/dx vanishes. Decided only inside the box.
  bool is_level = false;
  bool on_horizontal_line = false;
};

struct Fibre {
  /// All real points, in the box or not, ascending. Where two intervals touch, that number is no root.
  std::vector<FibrePoint> points;
  /// The leading coefficient of f vanishes, so arcs may run off to infinity.
  bool loses_degree = false;
};

/// The intervals of the event and of each point end up at most 2^-bits wide.
[[nodiscard]] Fibre lift(Reduced& curve, Event& event, long bits);

/// -1 below a side, 0 in it, and 1 above. Requires an interval that straddles neither end.
[[nodiscard]] inline int side_of(const RationalInterval& y, const solve::Side& side) {
  const Rational middle = y.midpoint();
  return side.lo && middle < *side.lo ? -1 : static_cast<int>(side.hi && middle > *side.hi);
}

}  // namespace verisect::curve
