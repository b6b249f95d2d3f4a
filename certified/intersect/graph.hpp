// The solutions of all pairs, glued into one graph.
#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <vector>

#include "certified/contact/contact.hpp"
#include "certified/intersect/seams.hpp"

namespace verisect::intersect {

/// A point of one pair's solutions. Gluing makes several of them one vertex.
struct Node {
  const Pair* pair = nullptr;
  Site site;
  Mask faces = 0;
  Mask turning = 0;
  Mask flat = 0;
  /// The faces across which it has a partner, or that collapse.
  Mask glued = 0;
  bool is_singular = false;
  /// Another node that has the same parameters on one surface.
  std::optional<std::size_t> crosses{};

  [[nodiscard]] bool is_inside_pole() const { return pair->exact && pair->exact->is_inside_pole(faces); }
};

/// A curve along which every parameter, or in a sweep the time, is strictly monotone or constant. It is part
/// of an arc or of a branch.
struct Strand {
  std::size_t from = 0;
  std::size_t to = 0;
  Mask flat = 0;
  const trace::Arc* arc = nullptr;
  /// The strand starts at station `first` or after it, before the next. It ends at station `last` or before
  /// it, after the previous.
  std::size_t first = 0;
  std::size_t last = 0;
  const contact::Branch* branch = nullptr;
  contact::Label label;
  /// Of its two sides in a domain, how many belong to an overlap.
  int overlapping_sides = 0;
  /// The faces that it lies in, and whether it stands for strands of other pairs too.
  Mask faces = 0;
  bool has_twins = false;

  /// Whether its first step has the center of a fence at an end.
  [[nodiscard]] bool is_fenced() const { return arc != nullptr && !arc->stations[first].onward; }
};

/// Two nodes that are one point, because a side of one's piece is a side of the other's, or collapses.
struct Joint {
  enum class Kind { knot_line, border, pole };

  Kind kind = Kind::knot_line;
  std::array<std::size_t, 2> nodes{};
  std::array<int, 2> faces{};
  /// For each surface, whether the nodes have the same piece and parameters on it.
  std::array<bool, 2> keeps{};
  /// As in an Image.
  int direction = 1;
  /// From the first side to the second, for a border between two traced nodes.
  std::optional<surface::BorderMap> map;
};

struct Graph {
  /// The events of the pairs, pair by pair; then the points that only keep cells apart.
  std::vector<Node> nodes;
  std::vector<Strand> strands;
  std::vector<Joint> joints;
  /// Nodes that are connected through the inside of an overlap.
  std::vector<std::array<std::size_t, 2>> bridges;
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

/// The nodes and strands of all pairs, without joints. Of an open pair it has the arcs that are complete.
[[nodiscard]] Graph gather(const Scene& scene, Seams& seams);

/// Adds the joints. Throws Undecided if it stays unknown whether two borders are glued at a node.
void glue(const Scene& scene, Seams& seams, Graph& graph);

/// A point of a strand between two others, `share` of the way up to about a part `leeway` of that. Requires a
/// strand without stations inside, and outside all fences.
[[nodiscard]] Site site_between(const Pair& pair, const Strand& strand, const Site& from, const Site& to,
                                double share, double leeway);

/// Adds a node at a site of a strand without stations inside, and returns the two parts.
[[nodiscard]] std::array<Strand, 2> split_at(Graph& graph, const Strand& strand, Site site);

/// The same near the middle of any strand. Nothing if it lies in a fence, or is no longer than its ends'
/// blur.
[[nodiscard]] std::optional<std::array<Strand, 2>> split(Graph& graph, const Strand& strand);

/// The parameters that fall along a strand, among some that are monotone. Throws Undecided if its ends cannot
/// be told apart.
[[nodiscard]] Mask falling_along(const Graph& graph, const Strand& strand, Mask among = trace::all_unknowns);

/// Splits strands where they cross in a domain, and until their rectangles have disjoint interiors in both.
/// Returns whether they have; if not, only the crossings stay, which are located to `bits`.
[[nodiscard]] bool separate_cells(const Scene& scene, Graph& graph, std::size_t max_cells, long bits);

}  // namespace verisect::intersect
