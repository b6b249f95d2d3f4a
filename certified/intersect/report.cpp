#include "certified/intersect/report.hpp"

#include <algorithm>

#include "certified/intersect/polyline.hpp"
#include "certified/intersect/stars.hpp"
#include "certified/intersect/summary.hpp"

namespace verisect::intersect {
namespace {

constexpr std::size_t none = static_cast<std::size_t>(-1);

/// Calls `task(k)` for each k below `count`, in parallel, except that all with one owner go to one thread:
/// they share points, which refine themselves. Exact points share numbers across pairs, and have no owner.
template <class OwnerOf, class Task>
void for_each_by_owner(const Budget& budget, std::size_t count, OwnerOf owner_of, Task task) {
  std::vector<std::pair<std::uintptr_t, std::size_t>> order(count);
  for (std::size_t k = 0; k < count; ++k) order[k] = {reinterpret_cast<std::uintptr_t>(owner_of(k)), k};
  std::ranges::sort(order);
  std::vector<std::size_t> starts;
  for (std::size_t k = 0; k < count; ++k) {
    if (k == 0 || order[k].first != order[k - 1].first) starts.push_back(k);
  }
  starts.push_back(count);
  budget.for_each(starts.size() - 1, [&](std::size_t run) {
    for (std::size_t k = starts[run]; k < starts[run + 1]; ++k) task(order[k].second);
  });
}

VertexKind kind_of(const Node& node, Mask glued) {
  if ((node.faces & ~glued) != 0) return VertexKind::border;
  if (node.crosses) return VertexKind::self_crossing;
  if (node.turning != 0) return VertexKind::turning;
  return node.faces != 0 ? VertexKind::seam : VertexKind::regular;
}

int rank_of(VertexKind kind) {
  constexpr std::array order{VertexKind::border, VertexKind::self_crossing, VertexKind::turning,
                             VertexKind::seam};
  return static_cast<int>(std::ranges::find(order, kind) - order.begin());
}

class Reporter {
 public:
  Reporter(const Scene& scene, const Graph& graph, const Options& options, Result& result)
      : scene_(scene),
        graph_(graph),
        nodes_(graph.nodes),
        options_(options),
        result_(result),
        bits_(bits_to_report(options)) {}

  Numbering run() {
    number_vertices();
    locate_nodes();
    write_edges();
    write_vertices();
    summarize(graph_, numbering_.vertex_of, result_);
    write_stars();
    return std::move(numbering_);
  }

 private:
  [[nodiscard]] bool is_implicit(const Pair& pair, int side) const {
    return scene_.piece(pair, side).kind == surface::Piece::Kind::implicit;
  }
  [[nodiscard]] Location& location(std::size_t node) { return locations_[location_of_[node]]; }

  [[nodiscard]] VertexKind kind_at(std::size_t index) const {
    const Node& node = nodes_[index];
    Mask glued = node.glued;
    contact::each_face(node.faces, [&](int face) {
      const surface::Piece& piece = scene_.piece(*node.pair, contact::surface_of(face));
      if (piece.neighbours[contact::side_of(face)] != surface::Piece::outer) glued |= bit(face);
    });
    return kind_of(node, node.is_inside_pole() ? node.faces : glued);
  }

  /// A vertex is shown by the node that says most about it.
  void number_vertices() {
    const std::vector<std::size_t> same_point = classes_of(graph_, [](const Joint&) { return true; });
    auto& [vertex_of, shown] = numbering_;
    vertex_of.assign(nodes_.size(), none);
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      std::size_t& vertex = vertex_of[same_point[node]];
      if (vertex == none) {
        vertex = shown.size();
        shown.push_back(node);
      }
      vertex_of[node] = vertex;
      if (rank_of(kind_at(node)) < rank_of(kind_at(shown[vertex]))) shown[vertex] = node;
    }
  }

  /// Nodes that only knot lines divide share their numbers.
  void locate_nodes() {
    const std::vector<std::size_t> same_numbers =
        classes_of(graph_, [](const Joint& joint) { return joint.kind == Joint::Kind::knot_line; });
    std::vector<std::size_t> located;
    location_of_.assign(nodes_.size(), none);
    const auto want = [&](std::size_t node) {
      std::size_t& place = location_of_[same_numbers[node]];
      if (place == none) {
        place = located.size();
        located.push_back(same_numbers[node]);
      }
      location_of_[node] = place;
    };
    std::ranges::for_each(numbering_.shown, want);
    for (const Strand& strand : graph_.strands) {
      want(strand.from);
      want(strand.to);
    }
    locations_.resize(located.size());
    const auto owner_of = [&](std::size_t k) { return nodes_[located[k]].site.traced().get(); };
    for_each_by_owner(scene_.budget(), located.size(), owner_of, [&](std::size_t k) {
      scene_.budget().poll();
      const Node& node = nodes_[located[k]];
      locate(scene_, *node.pair, node.site, node.faces, bits_, locations_[k]);
    });
  }

  void write_edges() {
    result_.edges.resize(graph_.strands.size());
    result_.cells.resize(graph_.strands.size());
    const auto owner_of = [&](std::size_t k) {
      return graph_.strands[k].arc != nullptr ? nodes_[graph_.strands[k].from].pair : nullptr;
    };
    for_each_by_owner(scene_.budget(), graph_.strands.size(), owner_of, [&](std::size_t k) {
      const Strand& strand = graph_.strands[k];
      const Pair& pair = *nodes_[strand.from].pair;
      Edge& edge = result_.edges[k];
      edge.from = numbering_.vertex_of[strand.from];
      edge.to = numbering_.vertex_of[strand.to];
      edge.contact = contact_of(strand.label.kind);
      edge.tangent = strand.label.is_tangent;
      result_.cells[k].edge = k;
      for (int side = 0; side < 2; ++side) {
        result_.cells[k].rectangles[side] = {scene_.piece(pair, side).patch,
                                             location(strand.from).parameters[side],
                                             location(strand.to).parameters[side], is_implicit(pair, side)};
      }
      if (!options_.polyline_tolerance) return;
      // Edges that meet get the very same point in space.
      const auto end = [&](std::size_t node) {
        return rounded_point(location(numbering_.shown[numbering_.vertex_of[node]]).xyz,
                             location(node).parameters, bits_);
      };
      edge.polyline = inner_points(scene_, graph_, strand, *options_.polyline_tolerance, bits_);
      edge.polyline.insert(edge.polyline.begin(), end(strand.from));
      edge.polyline.push_back(end(strand.to));
    });
  }

  static Contact contact_of(contact::Label::Kind kind) {
    constexpr std::array contacts{Contact::crossing, Contact::touching, Contact::border, Contact::overlap,
                                  Contact::singular};
    return contacts[static_cast<std::size_t>(kind)];
  }

  void write_vertices() {
    result_.vertices.reserve(numbering_.shown.size());
    for (const std::size_t index : numbering_.shown) {
      const Node& node = nodes_[index];
      Vertex& vertex = result_.vertices.emplace_back();
      vertex.kind = kind_at(index);
      if (node.crosses) vertex.crosses = numbering_.vertex_of[*node.crosses];
      vertex.parameters = std::move(location(index).parameters);
      vertex.xyz = std::move(location(index).xyz);
      for (int side = 0; side < 2; ++side) {
        vertex.patches[side] = scene_.piece(*node.pair, side).patch;
        vertex.implicit[side] = is_implicit(*node.pair, side);
        for (int axis = 0; axis < 2 && !vertex.implicit[side]; ++axis)
          vertex.stationary[side][axis] = ((node.turning | node.flat) & bit(2 * side + axis)) != 0;
      }
    }
  }

  void write_stars() {
    const std::vector<std::size_t>& vertex_of = numbering_.vertex_of;
    std::vector<int> degrees(result_.vertices.size());
    std::vector<bool> in_overlap(degrees.size());
    for (const Edge& edge : result_.edges) {
      for (const std::size_t vertex : {edge.from, edge.to}) {
        ++degrees[vertex];
        if (edge.contact == Contact::overlap) in_overlap[vertex] = true;
      }
    }
    std::map<std::size_t, std::vector<std::size_t>> singular;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      const std::size_t vertex = vertex_of[node];
      const bool ends = degrees[vertex] < 2 && result_.vertices[vertex].kind != VertexKind::border;
      if (!in_overlap[vertex] &&
          (nodes_[node].is_singular || degrees[vertex] > 2 || (ends && result_.open_regions.empty())))
        singular[vertex];
    }
    if (singular.empty()) return;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (singular.contains(vertex_of[node])) singular[vertex_of[node]].push_back(node);
    }
    for (std::size_t k = 0; k < result_.edges.size(); ++k) {
      for (const bool is_start : {true, false}) {
        const std::size_t vertex = is_start ? result_.edges[k].from : result_.edges[k].to;
        if (singular.contains(vertex)) result_.vertices[vertex].star.push_back({k, is_start});
      }
    }
    for (const auto& [index, nodes] : singular) {
      Vertex& vertex = result_.vertices[index];
      vertex.kind = VertexKind::singular;
      vertex.star_is_ordered = !scene_.is_sweep() && sort_star(scene_, graph_, nodes, vertex.star);
    }
  }

  const Scene& scene_;
  const Graph& graph_;
  const std::vector<Node>& nodes_;
  const Options& options_;
  Result& result_;
  long bits_;
  Numbering numbering_;
  /// For the nodes that end a strand or show a vertex.
  std::vector<std::size_t> location_of_;
  std::vector<Location> locations_;
};

}  // namespace

long bits_to_report(const Options& options) {
  return std::max(options.bits, options.polyline_tolerance ? polyline_bits(*options.polyline_tolerance) : 0);
}

Numbering report(const Scene& scene, const Graph& graph, const Options& options, Result& result) {
  return Reporter(scene, graph, options, result).run();
}

}  // namespace verisect::intersect
