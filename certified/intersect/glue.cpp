// Joins nodes across knot lines, seams and shared borders, and along sides that collapse
// (proofs/intersection.md, "Gluing").
#include <algorithm>
#include <set>

#include "certified/intersect/graph.hpp"
#include "certified/intersect/locate.hpp"

namespace verisect::intersect {
namespace {

using contact::along;
using contact::surface_of;
using surface::BorderMap;

/// Encloses the parameter of a node's partner along its side, better as the node gets sharper.
using Expected = std::function<std::optional<RationalInterval>()>;

/// A node on a side that is no knot line.
struct Outer {
  std::size_t node;
  int face;
  std::array<Interval, 3> xyz;
};

bool differ_on(const Node& a, const Node& b, int surface) {
  return apparent_order(a.site, b.site, 2 * surface) != 0 ||
         apparent_order(a.site, b.site, 2 * surface + 1) != 0;
}

void sharpen(const Node& a, const Node& b) {
  if (!sharpen_coarser(a.site, b.site)) throw Undecided("two borders may meet on the curve");
}

class Gluing {
 public:
  Gluing(const Scene& scene, Seams& seams, Graph& graph)
      : scene_(scene), seams_(seams), graph_(graph), linked_(graph.nodes.size()) {}

  void run() {
    std::vector<Outer> outers;
    for (std::size_t index = 0; index < graph_.nodes.size(); ++index) {
      const Node& node = graph_.nodes[index];
      if (node.pair->is_open() || node.faces == 0) continue;
      if (poles_at(index) != 0) join_along_poles(index);
      if (node.is_inside_pole()) continue;
      contact::each_face(node.faces, [&](int face) {
        if (seams_.is_outer({node.pair, face})) {
          outers.push_back({index, face, quick_position(scene_, *node.pair, node.site)});
        } else {
          cross_knot_line(index, face);
        }
      });
    }
    std::vector<std::array<Outer, 2>> traced;
    for (const auto& [first, second] : possible_meetings(std::move(outers))) {
      if (is_pole(first) || is_pole(second)) {
        join_equal_poles(first, second);
      } else if (graph_.nodes[first.node].site.exact() != nullptr) {
        join_exactly(first, port_of(second));
      } else if (graph_.nodes[second.node].site.exact() != nullptr) {
        join_exactly(second, port_of(first));
      } else {
        traced.push_back({first, second});
      }
    }
    for (const auto& [first, second] : traced) join_equal_borders(first, second);
    for (const auto& [first, second] : traced) settle(first, second);
  }

 private:
  [[nodiscard]] Port port_of(const Outer& outer) const { return {graph_.nodes[outer.node].pair, outer.face}; }
  [[nodiscard]] Mask poles_at(std::size_t index) const {
    const Node& node = graph_.nodes[index];
    return node.pair->exact ? node.faces & node.pair->exact->poles() : 0;
  }
  [[nodiscard]] bool is_pole(const Outer& outer) const {
    return (poles_at(outer.node) & bit(outer.face)) != 0;
  }

  void link(Joint joint) {
    for (int k = 0; k < 2; ++k) graph_.nodes[joint.nodes[k]].glued |= bit(joint.faces[k]);
    linked_.union_set(joint.nodes[0], joint.nodes[1]);
    graph_.joints.push_back(std::move(joint));
  }

  void join_along_poles(std::size_t index) {
    const Node& node = graph_.nodes[index];
    const contact::Node own{*node.site.exact(), node.faces};
    for (std::size_t other = index; other > 0 && graph_.nodes[other - 1].pair == node.pair;) {
      --other;
      const contact::Node theirs{*graph_.nodes[other].site.exact(), graph_.nodes[other].faces};
      if (!node.pair->exact->share_pole(own, theirs)) continue;
      const int face = std::countr_zero(poles_at(index) & poles_at(other));
      const std::array keeps{are_equal_on(0, own.point, theirs.point),
                             are_equal_on(1, own.point, theirs.point)};
      link({Joint::Kind::pole, {index, other}, {face, face}, keeps, 0, {}});
    }
  }

  void join_equal_poles(const Outer& a, const Outer& b) {
    if (!is_pole(a) || !is_pole(b) || port_of(a) == port_of(b)) return;
    const int rest = 1 - surface_of(a.face);
    const auto position = [&](const Outer& outer) {
      return surface::pole_of(seams_.piece_at(port_of(outer)), contact::side_of(outer.face));
    };
    if (position(a) == position(b) &&
        are_equal_on(rest, *graph_.nodes[a.node].site.exact(), *graph_.nodes[b.node].site.exact())) {
      link({Joint::Kind::pole, {a.node, b.node}, {a.face, b.face}, {rest == 0, rest == 1}, 0, {}});
    }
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
            first->xyz[2].meets(second->xyz[2]) &&
            !differ_on(graph_.nodes[first->node], graph_.nodes[second->node], 1 - surface_of(first->face))) {
          meetings.push_back({*first, *second});
        }
      }
    }
    return meetings;
  }

  /// The node at a port that is known to exist with the same parameters on the other surface, and with the
  /// expected one along its side. All nodes of a pair are distinct, so precision singles it out.
  std::size_t partner(std::size_t index, const Port& port, const Expected& expected) {
    const Node& node = graph_.nodes[index];
    const int rest = 1 - surface_of(port.face);
    std::vector<Node*> candidates;
    for (Node& other : std::ranges::equal_range(graph_.nodes, port.pair, {}, &Node::pair)) {
      const auto meets = [&](int j) { return node.site.quick(j).meets(other.site.quick(j)); };
      if ((other.faces & bit(port.face)) != 0 && meets(2 * rest) && meets(2 * rest + 1))
        candidates.push_back(&other);
    }
    while (candidates.size() > 1) {
      const std::optional<RationalInterval> image = expected();
      std::erase_if(candidates, [&](const Node* other) {
        return differ_on(node, *other, rest) || (image && !image->meets(other->site.side(along(port.face))));
      });
      if (candidates.size() < 2) break;
      bool is_sharper = node.site.sharpen();
      for (const Node* other : candidates) is_sharper = other->site.sharpen() || is_sharper;
      if (!is_sharper && expected() == image) throw Undecided("two borders may meet on the curve");
    }
    if (candidates.empty()) throw std::logic_error("an arc ends on a glued side and does not go on");
    return candidates[0] - graph_.nodes.data();
  }

  void join(std::size_t index, int face, const Port& port, const Expected& expected, Joint joint) {
    if (port.pair != nullptr && port.pair->is_open()) return;
    joint.nodes = {index, partner(index, port, expected)};
    joint.faces = {face, port.face};
    joint.keeps[1 - surface_of(face)] = true;
    link(std::move(joint));
  }

  [[nodiscard]] RationalInterval parameter_along(std::size_t index, int face) const {
    return graph_.nodes[index].site.side(along(face), graph_.nodes[index].faces);
  }

  void cross_knot_line(std::size_t index, int face) {
    const Node& node = graph_.nodes[index];
    if ((node.glued & bit(face)) != 0 && (poles_at(index) & bit(face)) == 0) return;
    join(index, face, seams_.across({node.pair, face}), [&] { return parameter_along(index, face); }, {});
  }

  void join_exactly(const Outer& from, const Port& to) {
    if (!joined_exactly_.emplace(from.node, from.face, to).second) return;
    const contact::Point& point = *graph_.nodes[from.node].site.exact();
    for (const Image& image : seams_.images(port_of(from), point[along(from.face)], to)) {
      long bits = 32;
      const auto expected = [&] {
        image.along->refine(bits = std::min(2 * bits, 4 * scene_.budget().max_depth()));
        return image.along->interval();
      };
      join(from.node, from.face, to, expected, {Joint::Kind::border, {}, {}, {}, image.direction, {}});
    }
  }

  void join_by(const Outer& a, const Outer& b, const BorderMap& map) {
    const int direction = map.direction_over(parameter_along(a.node, a.face));
    join(a.node, a.face, port_of(b), [&] { return map(parameter_along(a.node, a.face)); },
         {Joint::Kind::border, {}, {}, {}, direction, map});
  }

  void join_equal_borders(const Outer& a, const Outer& b) {
    const surface::Piece &first = seams_.piece_at(port_of(a)), &second = seams_.piece_at(port_of(b));
    if (&first == &second && a.face == b.face) return;
    if (seams_.ends_sections(port_of(a)) || seams_.ends_sections(port_of(b))) {
      if (const auto& map = seams_.relation(port_of(a), port_of(b)).forth) join_by(a, b, *map);
      return;
    }
    if (const auto map =
            surface::match_control_points(first, contact::side_of(a.face), second, contact::side_of(b.face)))
      join_by(a, b, *map);
  }

  /// Joins `a` to its image on the side of `b`, if the two sides provably share a stretch of curve there.
  /// Returns true if the map provably does not glue it to `b`.
  bool join_by_map(const Outer& a, const Outer& b, const BorderMap& map) {
    const RationalInterval own = parameter_along(a.node, a.face);
    const std::optional<RationalInterval> image = map(own);
    if (!image) return false;
    if (!image->meets(parameter_along(b.node, b.face))) return true;
    if (!RationalInterval{0, 1}.contains(*image)) return false;
    if (image->lo == 0 || image->hi == 1) {
      // Two sides that end here overlap only if they run on in the same direction.
      const auto inward = [](const RationalInterval& end) { return end.hi == 0 ? 1 : end.lo == 1 ? -1 : 0; };
      const int agreement = inward(own) * inward(*image) * map.direction_over(own);
      if (agreement <= 0) return agreement < 0;
    }
    join_by(a, b, map);
    return false;
  }

  [[nodiscard]] bool are_settled(const Outer& a, const Outer& b) {
    const Node &first = graph_.nodes[a.node], &second = graph_.nodes[b.node];
    // A sweep's tangent points depend on which faces stay free, even within one vertex.
    const bool are_glued = (first.glued & bit(a.face)) != 0 && (second.glued & bit(b.face)) != 0;
    if (linked_.find_set(a.node) == linked_.find_set(b.node) && (are_glued || !scene_.is_sweep()))
      return true;
    if (differ_on(first, second, 1 - surface_of(a.face))) return true;
    const auto here = position(scene_, *first.pair, first.site),
               there = position(scene_, *second.pair, second.site);
    return here && there &&
           !std::ranges::equal(*here, *there, [](const auto& x, const auto& y) { return x.meets(y); });
  }

  /// Ends with two traced nodes joined, or apart, or on sides that share no curve through them.
  void settle(const Outer& a, const Outer& b) {
    if (are_settled(a, b)) return;
    const surface::BorderRelation& relation = seams_.relation(port_of(a), port_of(b));
    while (relation.may_overlap) {
      if (relation.forth && join_by_map(a, b, *relation.forth)) return;
      if (relation.back && !are_settled(a, b) && join_by_map(b, a, *relation.back)) return;
      if (are_settled(a, b)) return;
      sharpen(graph_.nodes[a.node], graph_.nodes[b.node]);
    }
  }

  const Scene& scene_;
  Seams& seams_;
  Graph& graph_;
  boost::disjoint_sets_with_storage<> linked_;
  std::set<std::tuple<std::size_t, int, Port>> joined_exactly_;
};

}  // namespace

void glue(const Scene& scene, Seams& seams, Graph& graph) { Gluing(scene, seams, graph).run(); }

}  // namespace verisect::intersect
