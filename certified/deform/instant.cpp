#include "certified/deform/instant.hpp"

#include <algorithm>
#include <set>

#include "certified/deform/node_height.hpp"

namespace verisect::deform {
namespace {

using contact::surface_of;
using intersect::Node;
using trace::bit;
using trace::Mask;

/// What the nodes of one vertex have together.
struct Surroundings {
  std::vector<const Node*> nodes;
  int degree = 0;
  /// For each surface: the least dimension of a stratum that holds the point.
  std::array<int, 2> dimensions{2, 2};
  std::array<bool, 2> is_on_border{};
  std::array<const SharedVertex*, 2> vertices{};
  bool is_corner = false;
  bool has_fork = false;
  bool is_on_critical_strand = false;
};

class InstantReader {
 public:
  InstantReader(const Stage& stage, const intersect::Analysis& analysis, Rational time, long bits)
      : stage_(stage),
        analysis_(analysis),
        time_(std::move(time)),
        bits_(bits),
        gauge_(stage),
        around_(analysis.result.vertices.size()),
        contacts_(around_.size()) {}

  Instant run() {
    const intersect::Graph& graph = analysis_.graph;
    const std::vector<std::size_t>& vertex_of = analysis_.numbering.vertex_of;
    for (std::size_t k = 0; k < graph.nodes.size(); ++k) add_node(graph.nodes[k], around_[vertex_of[k]]);
    instant_.junctions.vertices = around_.size();
    for (const intersect::Strand& strand : graph.strands) {
      const std::array ends{vertex_of[strand.from], vertex_of[strand.to]};
      instant_.junctions.edges.push_back(ends);
      for (const std::size_t vertex : ends) ++around_[vertex].degree;
      if (is_critical(strand)) connect(ends[0], ends[1]);
    }
    for (const auto& [from, to] : graph.bridges) connect(vertex_of[from], vertex_of[to]);
    for (std::size_t vertex = 0; vertex < around_.size(); ++vertex) {
      stage_.budget.poll();
      if (!around_[vertex].is_on_critical_strand) {
        examine(vertex);
      } else if (contacts_.find_set(vertex) == vertex) {
        report(vertex, Kind::degenerate, std::nullopt, Junction::Rule::unknown);
      }
    }
    return std::move(instant_);
  }

 private:
  [[nodiscard]] const SharedEdge* rough_edge(const intersect::Pair& pair, int face) const {
    const Strata& strata = stage_.bodies[surface_of(face)].strata();
    const std::size_t edge = strata.edge_of[pair.pieces[surface_of(face)]][contact::side_of(face)];
    return edge == Strata::none || strata.edges[edge].kind == SharedEdge::Kind::smooth ? nullptr
                                                                                       : &strata.edges[edge];
  }

  void add_node(const Node& node, Surroundings& around) const {
    around.nodes.push_back(&node);
    contact::each_face(node.faces, [&](int face) {
      const SharedEdge* edge = rough_edge(*node.pair, face);
      if (edge == nullptr) return;
      const int side = surface_of(face);
      around.dimensions[side] = std::min(around.dimensions[side], 1);
      around.is_on_border[side] = around.is_on_border[side] || edge->kind == SharedEdge::Kind::border;
      around.has_fork = around.has_fork || edge->kind == SharedEdge::Kind::fork;
    });
    for (int side = 0; side < 2; ++side) {
      const Mask faces = node.faces >> (4U * side) & 15U;
      if (std::popcount(faces) < 2) continue;
      const Strata& strata = stage_.bodies[side].strata();
      const SharedVertex& vertex =
          strata.vertices[strata.vertex_of[node.pair->pieces[side]][(faces >> 1U & 1U) + (faces >> 2U & 2U)]];
      if (!vertex.is_plain) around.dimensions[side] = 0;
      around.is_corner = around.is_corner || vertex.is_corner;
      around.has_fork = around.has_fork || vertex.has_fork;
      if (const SharedVertex* known = std::exchange(around.vertices[side], &vertex);
          known != nullptr && known != &vertex)
        throw Undecided("two corners that are not glued lie on the other surface at one point");
    }
  }

  [[nodiscard]] bool is_critical(const intersect::Strand& strand) const {
    using Label = contact::Label::Kind;
    if (strand.label.is_tangent || strand.label.kind != Label::crossing) return true;
    std::array<bool, 2> is_on_crease{};
    bool is_on_border = false;
    contact::each_face(strand.faces, [&](int face) {
      const SharedEdge* edge = rough_edge(*analysis_.graph.nodes[strand.from].pair, face);
      if (edge != nullptr)
        (edge->kind == SharedEdge::Kind::crease ? is_on_crease[surface_of(face)] : is_on_border) = true;
    });
    return is_on_border || (is_on_crease[0] && is_on_crease[1]);
  }

  void connect(std::size_t from, std::size_t to) {
    contacts_.union_set(from, to);
    around_[from].is_on_critical_strand = around_[to].is_on_critical_strand = true;
  }

  [[nodiscard]] NodeHeight& height_at(const Node& node) {
    return heights_.try_emplace(&node, stage_, gauge_, node, time_).first->second;
  }

  void report(std::size_t vertex, std::optional<Kind> kind, std::optional<int> branches,
              Junction::Rule rule) {
    instant_.findings.push_back(
        {kind, branches, [spot = spot_at(*around_[vertex].nodes[0], time_, bits_)](long) { return spot; }});
    const intersect::Vertex& shown = analysis_.result.vertices[vertex];
    instant_.junctions.list.push_back(
        {vertex, rule, shown.star_is_ordered ? shown.star : std::vector<intersect::HalfBranch>()});
  }

  /// Whether each surface has one tangent plane at the point, and does not fold back there.
  bool is_smooth_tangency(const Surroundings& around) {
    if (around.dimensions[0] == 2 && around.dimensions[1] == 2) return true;
    if (around.has_fork || around.is_on_border[0] || around.is_on_border[1]) return false;
    std::map<const SharedEdge*, std::array<std::optional<Vector3<BigInterval>>, 2>> senses;
    for (const Node* node : around.nodes) {
      NodeHeight& height = height_at(*node);
      if (!height.is_tangent() || !height.has_level_spokes()) return false;
      contact::each_face(node->faces, [&](int face) {
        const SharedEdge* edge = rough_edge(*node->pair, face);
        if (edge == nullptr) return;
        const bool is_first = edge->sides[0].piece == node->pair->pieces[surface_of(face)] &&
                              edge->sides[0].side == contact::side_of(face);
        senses[edge][is_first ? 0 : 1] = height.sense(face, !is_first && edge->sides[1].is_reversed);
      });
    }
    return std::ranges::all_of(senses, [](const auto& entry) {
      const auto& [first, second] = entry.second;
      return first && second && dot(*first, *second).sign() < 0;
    });
  }

  void examine(std::size_t vertex) {
    const Surroundings& around = around_[vertex];
    if (std::ranges::any_of(around.nodes, [&](const Node* node) { return height_at(*node).is_tangent(); }))
      return is_smooth_tangency(around)
                 ? tangency(vertex)
                 : report(vertex, Kind::degenerate, around.degree, Junction::Rule::unknown);
    const int borders = (around.is_on_border[0] ? 1 : 0) + (around.is_on_border[1] ? 1 : 0);
    // The edges that are tangent to the other surface.
    int tangent_borders = 0, tangent_creases = 0;
    bool is_quadratic = true, moves_on = true;
    // For each tangent crease and piece of the other surface: the signs of the slopes that leave it.
    std::map<std::pair<const SharedEdge*, std::size_t>, std::set<int>> slopes;
    for (const Node* node : around.nodes) {
      contact::each_face(node->faces, [&](int face) {
        const SharedEdge* edge = rough_edge(*node->pair, face);
        if (edge == nullptr) return;
        NodeHeight& height = height_at(*node);
        if (!height.is_tangent_along(face)) return;
        ++(edge->kind == SharedEdge::Kind::border ? tangent_borders : tangent_creases);
        if (edge->kind == SharedEdge::Kind::crease)
          slopes[{edge, node->pair->pieces[1 - surface_of(face)]}].insert(height.slope_into(face));
        is_quadratic = is_quadratic && height.bends_along(face);
        moves_on = moves_on && height.moves(surface_of(face));
      });
    }
    const int depth = 4 - around.dimensions[0] - around.dimensions[1];
    if (around.is_corner || borders == 2 || tangent_borders > 0) {
      const bool is_transversal =
                     tangent_borders + tangent_creases == 0 && around.degree < 2 && around.nodes.size() == 1,
                 is_fold = depth == 1 && is_quadratic;
      return report(vertex, Kind::boundary, around.degree,
                    is_fold && moves_on         ? Junction::Rule::flips
                    : is_fold || is_transversal ? Junction::Rule::either
                                                : Junction::Rule::unknown);
    }
    const bool is_monotone =
        std::max(around.dimensions[0], around.dimensions[1]) == 2 &&
        std::ranges::all_of(slopes, [](const auto& entry) { return entry.second == std::set{-1, 1}; });
    const bool is_usual = around.has_fork
                              ? depth == 1 && tangent_creases == 0
                              : around.degree == 2 - borders && (tangent_creases == 0 || is_monotone);
    if (!is_usual) return report(vertex, Kind::degenerate, around.degree, Junction::Rule::unknown);
    for (const Node* node : around.nodes) {
      if (depth > 1 && !height_at(*node).crosses_spokes())
        throw Undecided("a spoke of a pole may be tangent to the other surface");
    }
  }

  /// Morse's lemma, on each piece around the point.
  void tangency(std::size_t vertex) {
    const Surroundings& around = around_[vertex];
    std::set<std::optional<Kind>> found;
    std::set<int> spoke_signs;
    if (around.degree != 0 && around.degree != 4) found.insert(Kind::degenerate);
    for (const Node* node : around.nodes) {
      if (found.contains(Kind::degenerate)) break;
      NodeHeight& height = height_at(*node);
      if (!height.is_on_pole()) {
        found.insert(height.kind());
      } else if (around.degree == 0) {
        found.insert(height.kind_at_pole());
      } else {
        found.insert(height.moves_at_pole() ? std::nullopt : std::optional(Kind::degenerate));
        spoke_signs.merge(height.spoke_signs());
      }
    }
    const bool is_saddle = found.size() == 1 && !*found.begin();
    if (found.size() > 1 || found.contains(Kind::degenerate) || is_saddle != (around.degree == 4))
      return report(vertex, Kind::degenerate, around.degree, Junction::Rule::unknown);
    if (!spoke_signs.empty() && !(spoke_signs.contains(1) && spoke_signs.contains(-1)))
      throw Undecided("a tangency at a pole may be flat");
    report(vertex, *found.begin(), around.degree,
           is_saddle                          ? Junction::Rule::saddle
           : *found.begin() == Kind::creation ? Junction::Rule::is_born
                                              : Junction::Rule::dies);
  }

  const Stage& stage_;
  const intersect::Analysis& analysis_;
  Rational time_;
  long bits_;
  Gauge gauge_;
  std::map<const Node*, NodeHeight> heights_;
  std::vector<Surroundings> around_;
  boost::disjoint_sets_with_storage<> contacts_;
  Instant instant_;
};

}  // namespace

Instant examine_instant(const Stage& stage, const Rational& time, long bits) {
  Instant instant;
  intersect::Options options;
  options.bits = 8;
  slice(stage, time, options, [&](const intersect::Analysis& analysis) {
    instant = InstantReader(stage, analysis, time, bits).run();
  });
  return instant;
}

bool is_in_contact(const Stage& stage, const Rational& time) {
  try {
    return !examine_instant(stage, time, 8).findings.empty();
  } catch (const Undecided&) {
    stage.budget.require_unspent();
    return false;
  }
}

}  // namespace verisect::deform
