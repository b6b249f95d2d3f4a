// From the glued graph to the result's vertices, edges, cells and summary.
#pragma once

#include "certified/intersect/graph.hpp"

namespace verisect::intersect {

struct Numbering {
  /// For each node.
  std::vector<std::size_t> vertex_of;
  /// For each vertex, the node whose patches and parameters it has.
  std::vector<std::size_t> shown;
};

/// To which every node is located.
[[nodiscard]] long bits_to_report(const Options& options);

Numbering report(const Scene& scene, const Graph& graph, const Options& options, Result& result);

}  // namespace verisect::intersect
