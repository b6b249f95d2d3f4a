// From the glued graph to the result's vertices, edges, cells and summary.
#pragma once

#include "certified/intersect/graph.hpp"

namespace verisect::intersect {

/// Returns the vertex of each node.
std::vector<std::size_t> report(const Scene& scene, const Graph& graph, const Options& options,
                                Result& result);

}  // namespace verisect::intersect
