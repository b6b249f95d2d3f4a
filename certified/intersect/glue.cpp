// Joins the ends of arcs across knot lines, seams and shared borders (proofs/intersection.md, "Gluing").
#include <algorithm>
#include <map>
#include <tuple>

#include "certified/intersect/graph.hpp"
#include "certified/intersect/locate.hpp"

namespace verisect::intersect {
namespace {

using surface::BorderMap;
using trace::bit;

constexpr std::size_t no_node = static_cast<std::size_t>(-1);

int surface_of(int face) { return face / 4; }
/// The unknown that runs along a face's side.
int along(int face) { return (face / 2) ^ 1; }

void add_arc(Graph& graph, const Pair& pair, const trace::Arc& arc) {
  const std::size_t first_node = graph.nodes.size();
  for (std::size_t k = 0, previous = 0; k < arc.stations.size(); ++k) {
    const trace::Station& station = arc.stations[k];
    if (!station.is_event()) continue;
    const bool closes = arc.closed && k + 1 == arc.stations.size();
    if (k > 0)
      graph.strands.push_back(
          {graph.nodes.size() - 1, closes ? first_node : graph.nodes.size(), &arc, previous, k});
    if (!closes) graph.nodes.push_back({&pair, station.point, station.faces, station.turning, arc.flat});
    previous = k;
  }
}

/// A node on a side that is no knot line.
struct Outer {
  std::size_t node;
  int face;
  std::array<Interval, 3> xyz;
};

class Gluing {
 public:
  Gluing(const Scene& scene, Graph& graph) : scene_(scene), graph_(graph), linked_(graph.nodes.size()) {}

  void run() {
    std::vector<Outer> outers;
    for (std::size_t index = 0; index < graph_.nodes.size(); ++index) {
      for (int face = 0; face < 8; ++face) {
        if ((graph_.nodes[index].faces & bit(face)) == 0) continue;
        const int neighbour = piece_of(index, face).neighbours[face % 4];
        if (neighbour != surface::Piece::outer) {
          cross_knot_line(index, face, neighbour);
          continue;
        }
        const std::array<Twofold, 3> xyz = quick_position(*graph_.nodes[index].point);
        outers.push_back({index, face, {xyz[0].interval(), xyz[1].interval(), xyz[2].interval()}});
      }
    }
    const std::vector<std::array<Outer, 2>> meetings = possible_meetings(std::move(outers));
    for (const auto& [first, second] : meetings) join_equal_borders(first, second);
    for (const auto& [first, second] : meetings) settle(first, second);
  }

 private:
  [[nodiscard]] const surface::Piece& piece_of(std::size_t node, int face) const {
    return scene_.piece(*graph_.nodes[node].pair, surface_of(face));
  }

  /// Nodes that may be one point in space, on outer sides of one surface and on one piece of the other.
  [[nodiscard]] std::vector<std::array<Outer, 2>> possible_meetings(std::vector<Outer> outers) const {
    const auto group = [&](const Outer& outer) {
      return std::pair(surface_of(outer.face),
                       graph_.nodes[outer.node].pair->pieces[1 - surface_of(outer.face)]);
    };
    std::ranges::stable_sort(outers, {},
                             [&](const Outer& outer) { return std::pair(group(outer), outer.xyz[0].lo); });
    std::vector<std::array<Outer, 2>> meetings;
    for (auto first = outers.begin(); first != outers.end(); ++first) {
      scene_.budget().poll();
      for (auto second = first + 1;
           second != outers.end() && group(*second) == group(*first) && second->xyz[0].meets(first->xyz[0]);
           ++second) {
        if (first->node != second->node && first->xyz[1].meets(second->xyz[1]) &&
            first->xyz[2].meets(second->xyz[2])) {
          meetings.push_back({*first, *second});
        }
      }
    }
    return meetings;
  }

  /// The node of `pair` on `other_face` that is known to exist with the same parameters on the other surface,
  /// and with the image under `map` along its side. All nodes of a pair are distinct, so precision singles it
  /// out.
  std::size_t partner(std::size_t index, int face, const Pair& pair, int other_face, const BorderMap* map) {
    const Node& node = graph_.nodes[index];
    const int rest = 2 * (1 - surface_of(face));
    const auto nodes = std::ranges::equal_range(graph_.nodes, &pair, {}, &Node::pair);
    std::vector<Node*> candidates;
    for (Node& other : nodes) {
      const auto meets = [&](int j) {
        return node.point->fine(j).interval().meets(other.point->fine(j).interval());
      };
      if ((other.faces & bit(other_face)) != 0 && meets(rest) && meets(rest + 1) &&
          (map != nullptr || meets(along(face)))) {
        candidates.push_back(&other);
      }
    }
    while (candidates.size() > 1) {
      const RationalInterval own = unknown_of(*node.point, node.faces, along(face));
      const std::optional<RationalInterval> image = map != nullptr ? (*map)(own) : own;
      std::erase_if(candidates, [&](const Node* other) {
        return differ_on(node, *other, rest) ||
               (image && !image->meets(other->point->side(along(other_face))));
      });
      for (std::size_t k = 0; k < candidates.size() && candidates.size() > 1; ++k)
        sharpen(node, *candidates[k]);
    }
    return candidates.empty() ? no_node : candidates[0] - graph_.nodes.data();
  }

  [[nodiscard]] static bool differ_on(const Node& a, const Node& b, int first_unknown) {
    return solve::apparent_order(*a.point, first_unknown, *b.point, first_unknown) != 0 ||
           solve::apparent_order(*a.point, first_unknown + 1, *b.point, first_unknown + 1) != 0;
  }

  static void sharpen(const Node& a, const Node& b) {
    if (!solve::sharpen_coarser(*a.point, *b.point)) throw Undecided("two borders may meet on the curve");
  }

  void join(std::size_t index, int face, const Pair* pair, int other_face, std::optional<BorderMap> map) {
    if (pair != nullptr && pair->is_open()) return;
    const std::size_t other =
        pair == nullptr ? no_node : partner(index, face, *pair, other_face, map ? &*map : nullptr);
    if (other == no_node) throw std::logic_error("an arc ends on a glued side and does not go on");
    graph_.nodes[index].glued |= bit(face);
    graph_.nodes[other].glued |= bit(other_face);
    linked_.union_set(index, other);
    graph_.joints.push_back({{index, other}, {face, other_face}, std::move(map)});
  }

  void cross_knot_line(std::size_t index, int face, int neighbour) {
    if ((graph_.nodes[index].glued & bit(face)) != 0) return;
    std::array<std::size_t, 2> pieces = graph_.nodes[index].pair->pieces;
    pieces[surface_of(face)] = neighbour;
    join(index, face, scene_.find(pieces), face ^ 1, std::nullopt);
  }

  [[nodiscard]] bool is_one_side(const Outer& a, const Outer& b) const {
    return a.face == b.face && &piece_of(a.node, a.face) == &piece_of(b.node, b.face);
  }

  void join_equal_borders(const Outer& a, const Outer& b) {
    if (is_one_side(a, b)) return;
    const int direction = surface::compare_control_points(piece_of(a.node, a.face), a.face % 4,
                                                          piece_of(b.node, b.face), b.face % 4);
    if (direction == 0) return;
    join(a.node, a.face, graph_.nodes[b.node].pair, b.face,
         direction > 0 ? BorderMap::identity() : BorderMap::reversal());
  }

  /// Joins `a` to its image on the side of `b`, if the two sides provably share a stretch of curve there.
  /// Returns true if they provably share none, because both end here and run on in opposite directions.
  bool join_by_map(const Outer& a, const Outer& b, const BorderMap& map) {
    const Node& node = graph_.nodes[a.node];
    const RationalInterval own = unknown_of(*node.point, node.faces, along(a.face));
    const std::optional<RationalInterval> image = map(own);
    if (!image || !RationalInterval{0, 1}.contains(*image)) return false;
    if (image->lo == 0 || image->hi == 1) {
      // Two sides that end here overlap only if they run on in the same direction.
      const auto inward = [](const RationalInterval& end) { return end.hi == 0 ? 1 : end.lo == 1 ? -1 : 0; };
      const int agreement = inward(own) * inward(*image) * map.direction_at(own.lo);
      if (agreement <= 0) return agreement < 0;
    }
    join(a.node, a.face, graph_.nodes[b.node].pair, b.face, map);
    return false;
  }

  [[nodiscard]] bool are_settled(const Outer& a, const Outer& b) {
    const Node &first = graph_.nodes[a.node], &second = graph_.nodes[b.node];
    if (linked_.find_set(a.node) == linked_.find_set(b.node)) return true;
    if (differ_on(first, second, 2 * (1 - surface_of(a.face)))) return true;
    const auto here = position(*first.point), there = position(*second.point);
    return here && there &&
           !std::ranges::equal(*here, *there, [](const auto& x, const auto& y) { return x.meets(y); });
  }

  /// Ends with the two nodes joined, or apart, or on sides that share no curve.
  void settle(const Outer& a, const Outer& b) {
    if (are_settled(a, b)) return;
    const surface::Piece &first = piece_of(a.node, a.face), &second = piece_of(b.node, b.face);
    surface::BorderRelation forth{true, std::nullopt}, back = forth;
    if (!is_one_side(a, b)) {
      forth = surface::relate_borders(first, a.face % 4, second, b.face % 4);
      back = surface::relate_borders(second, b.face % 4, first, a.face % 4);
    }
    while (forth.may_overlap) {
      if (forth.map && join_by_map(a, b, *forth.map)) return;
      if (back.map && !are_settled(a, b)) join_by_map(b, a, *back.map);
      if (are_settled(a, b)) return;
      sharpen(graph_.nodes[a.node], graph_.nodes[b.node]);
    }
  }

  const Scene& scene_;
  Graph& graph_;
  boost::disjoint_sets_with_storage<> linked_;
};

}  // namespace

Graph glue(const Scene& scene) {
  Graph graph;
  for (const Pair& pair : scene.pairs()) {
    if (!pair.curve || pair.is_open()) continue;
    for (const trace::Arc& arc : pair.curve->arcs) add_arc(graph, pair, arc);
  }
  Gluing(scene, graph).run();
  return graph;
}

}  // namespace verisect::intersect
