// The invariants of the glued graph, and its overlaps.
#pragma once

#include "certified/intersect/graph.hpp"

namespace verisect::intersect {

/// Writes the summary and the overlaps. Requires the result's vertices, and one edge for each strand.
void summarize(const Graph& graph, const std::vector<std::size_t>& vertex_of, Result& result);

}  // namespace verisect::intersect
