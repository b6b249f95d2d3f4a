// The arcs of all pairs, glued into one graph.
#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <vector>

#include "certified/intersect/pairs.hpp"
#include "certified/surface/border.hpp"

namespace verisect::intersect {

/// A point of one pair's curve. Gluing makes several of them one vertex.
struct Node {
  const Pair* pair = nullptr;
  trace::PointPtr point;
  trace::Mask faces = 0;
  trace::Mask turning = 0;
  trace::Mask flat = 0;
  /// The faces across which it has a partner.
  trace::Mask glued = 0;
};

/// A part of an arc along which every parameter is monotone.
struct Strand {
  std::size_t from = 0;
  std::size_t to = 0;
  const trace::Arc* arc = nullptr;
  /// The strand starts at station `first` or after it, before the next. It ends at station `last` or before
  /// it, after the previous.
  std::size_t first = 0;
  std::size_t last = 0;
};

/// Two nodes that are one point, because a side of one's piece is a side of the other's.
struct Joint {
  std::array<std::size_t, 2> nodes{};
  std::array<int, 2> faces{};
  /// From the first side to the second. Nothing across a knot line.
  std::optional<surface::BorderMap> map;
};

struct Graph {
  /// The events of the pairs that are not open, pair by pair; then the points that only keep cells apart.
  std::vector<Node> nodes;
  std::vector<Strand> strands;
  std::vector<Joint> joints;
};

/// The classes of nodes under the joints for which `counts(joint)`, each named by one of its members.
template <class Counts>
std::vector<std::size_t> classes_of(const Graph& graph, Counts counts) {
  boost::disjoint_sets_with_storage<> sets(graph.nodes.size());
  for (const Joint& joint : graph.joints) {
    if (counts(joint)) sets.union_set(joint.nodes[0], joint.nodes[1]);
  }
  std::vector<std::size_t> names(graph.nodes.size());
  for (std::size_t node = 0; node < names.size(); ++node) names[node] = sets.find_set(node);
  return names;
}

/// Throws Undecided if it stays unknown whether two borders are glued at a node.
[[nodiscard]] Graph glue(const Scene& scene);

/// Splits strands until their rectangles have disjoint interiors in both domains, where that is possible, and
/// returns whether it was everywhere. Past `max_cells` it leaves the graph as it was.
[[nodiscard]] bool separate_cells(const Scene& scene, Graph& graph, std::size_t max_cells);

}  // namespace verisect::intersect
