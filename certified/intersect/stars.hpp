// The cyclic order of the half-branches around a vertex (proofs/intersection.md, "Stars").
#pragma once

#include "certified/intersect/graph.hpp"

namespace verisect::intersect {

/// Sorts the ends of strands at a vertex, given all its nodes. Returns false, and leaves them as they are, if
/// the surface is no disc or half-disc around it, or two of them cannot be told apart.
[[nodiscard]] bool sort_star(const Scene& scene, const Graph& graph, const std::vector<std::size_t>& nodes,
                             std::vector<HalfBranch>& star);

}  // namespace verisect::intersect
