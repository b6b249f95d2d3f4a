// The box cut into vertical strips that hold no border, turning or singular point, after Hass, Farouki, Han,
// Song and Sederberg, "Guaranteed consistency of surface intersections and trimmed surfaces using a coupled
// topology resolution and domain decomposition scheme".
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "certified/curve/events.hpp"

namespace verisect::curve {

/// An open strip, which disjoint arcs cross from side to side.
struct Strip {
  Rational sample;
  /// The heights over the sample of the arcs in the box, ascending. One along the border is a single number.
  std::vector<RealAlgebraic> arcs;
};

/// A vertical line between two strips.
struct Column {
  RealAlgebraic x;
  /// It is part of the curve.
  bool is_line = false;
  /// The points of the curve in the box, ascending, as yet without edges.
  std::vector<Vertex> points;
  /// For each arc of the strip on the left, and on the right, the index of the point in which it ends: -1 if
  /// it falls to infinity, and the number of points if it rises.
  std::array<std::vector<long>, 2> ends;
};

struct Sweep {
  std::vector<Column> columns;
  /// Strip i is left of column i, and there is one more. None lies beyond a side of the box.
  std::vector<std::optional<Strip>> strips;
  /// Also those that are no columns, because nothing happens over them in the box.
  std::vector<Event> events;
};

/// Enclosures are at most 2^-bits wide.
[[nodiscard]] Sweep sweep(Reduced& curve, long bits);

}  // namespace verisect::curve
