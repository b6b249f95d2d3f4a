// The straight-line graph of a sweep, with its faces and components (proofs/curve.md, "The graph").
#pragma once

#include <optional>
#include <vector>

#include "certified/curve/sweep.hpp"

namespace verisect::curve {

/// The arc of which an edge is the whole or one half.
struct Course {
  std::size_t strip = 0;
  std::size_t arc = 0;
};

struct Graph {
  /// All but the status, the polylines and the statistics.
  Result result;
  /// For each edge; none for a vertical one.
  std::vector<std::optional<Course>> courses;
};

/// The box, with a margin around the vertices where it is open.
[[nodiscard]] Rectangle frame_around(const std::vector<Vertex>& vertices,
                                     const std::array<solve::Side, 2>& box);

/// Enclosures are at most 2^-bits wide.
[[nodiscard]] Graph build_graph(const Reduced& curve, const Sweep& sweep, long bits);

}  // namespace verisect::curve
