// Polylines that are proved to follow the edges (proofs/curve.md, "Polylines").
#pragma once

#include "certified/curve/graph.hpp"

namespace verisect::curve {

/// The accuracy that the vertices must have for a tolerance.
[[nodiscard]] inline long polyline_bits(const Rational& tolerance) {
  return std::max(1L, 8 - magnitude(tolerance));
}

/// Each point of an arc in the frame is within `tolerance` of its polyline, and the other way round.
void add_polylines(const Reduced& curve, const Sweep& sweep, const Rational& tolerance, Graph& graph);

}  // namespace verisect::curve
