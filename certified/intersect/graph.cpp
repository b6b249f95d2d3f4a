#include "certified/intersect/graph.hpp"

#include <algorithm>

#include "certified/intersect/overlay.hpp"

namespace verisect::intersect {
namespace {

/// The parameters that the pieces lack, which count as constant.
Mask absent_in(const Layout& layout) { return 0xFU & ~layout.parameters_in(trace::all_unknowns); }

void add_exact_nodes(Graph& graph, const Pair& pair, const std::vector<contact::Node>& nodes, Mask poles) {
  for (const contact::Node& node : nodes)
    graph.nodes.push_back(
        {&pair, Site(node.point), node.faces, node.turning, 0, node.faces & poles, node.is_singular});
}

void add_arc(Graph& graph, const Pair& pair, const trace::Arc& arc, std::size_t first_center) {
  const Layout& layout = pair.system->layout();
  const Mask flat = layout.parameters_in(arc.flat) | absent_in(layout);
  const std::size_t first_node = graph.nodes.size();
  for (std::size_t k = 0, previous = 0, previous_node = 0; k < arc.stations.size(); ++k) {
    const trace::Station& station = arc.stations[k];
    if (!station.is_event()) continue;
    std::size_t node = graph.nodes.size();
    if (station.fence != trace::no_fence) {
      node = first_center + station.fence;
    } else if (arc.closed && k + 1 == arc.stations.size()) {
      node = first_node;
    } else {
      graph.nodes.push_back({&pair,
                             {station.point, layout},
                             layout.faces_in(station.faces),
                             layout.parameters_in(station.turning),
                             flat});
    }
    if (k > 0) graph.strands.push_back({previous_node, node, flat, &arc, previous, k, nullptr, {}});
    previous = k;
    previous_node = node;
  }
}

}  // namespace

Graph gather(const Scene& scene, Seams& seams) {
  const std::vector<Bundle> bundles = overlay(scene, seams);
  Graph graph;
  std::vector<std::size_t> first_nodes;
  for (const Pair& pair : scene.pairs()) {
    const std::size_t first = first_nodes.emplace_back(graph.nodes.size());
    if (pair.exact) {
      add_exact_nodes(graph, pair, pair.exact->nodes, pair.exact->poles());
      for (const auto& [from, to] : pair.exact->bridges) graph.bridges.push_back({first + from, first + to});
    } else if (pair.curve) {
      add_exact_nodes(graph, pair, pair.centers, 0);
      for (const trace::Arc& arc : pair.curve->arcs) add_arc(graph, pair, arc, first);
    }
  }
  for (const Bundle& bundle : bundles) {
    for (const auto& [pair, index] : bundle.members) {
      const contact::Strand& own = pair->exact->strands[index];
      const std::size_t first = first_nodes[pair - scene.pairs().data()];
      if (pair == bundle.pair && index == bundle.strand) {
        graph.strands.push_back({first + own.from, first + own.to, own.flat, nullptr, 0, 0, own.branch.get(),
                                 bundle.label, bundle.overlapping_sides, own.faces,
                                 bundle.members.size() > 1});
      }
      graph.nodes[first + own.from].flat |= own.flat;
      graph.nodes[first + own.to].flat |= own.flat;
    }
  }
  return graph;
}

Site site_between(const Pair& pair, const Strand& strand, const Site& from, const Site& to, double share,
                  double leeway) {
  if (strand.branch != nullptr)
    return Site(strand.branch->between(*from.exact(), *to.exact(), share, leeway));
  return {
      trace::point_between(*strand.arc->stations[strand.first].onward, *from.traced(), *to.traced(), share),
      pair.system->layout()};
}

std::array<Strand, 2> split_at(Graph& graph, const Strand& strand, Site site) {
  Node middle{graph.nodes[strand.from].pair, std::move(site), strand.faces, 0, strand.flat};
  middle.glued = strand.label.kind == contact::Label::Kind::border || !strand.has_twins ? 0 : strand.faces;
  std::array parts{strand, strand};
  parts[0].to = parts[1].from = graph.nodes.size();
  graph.nodes.push_back(std::move(middle));
  return parts;
}

std::optional<std::array<Strand, 2>> split(Graph& graph, const Strand& strand) {
  const Node &from = graph.nodes[strand.from], &to = graph.nodes[strand.to];
  if (const std::size_t station = (strand.first + strand.last) / 2; station > strand.first) {
    std::array parts =
        split_at(graph, strand, {strand.arc->stations[station].point, from.pair->system->layout()});
    parts[0].last = parts[1].first = station;
    return parts;
  }
  if (strand.is_fenced()) return std::nullopt;
  Site middle = site_between(*from.pair, strand, from.site, to.site, 0.5, 1.0 / 16);
  const auto is_clear_of = [&](const Site& end) {
    return !end.is_blurred() || std::ranges::any_of(std::array{0, 1, 2, 3}, [&](int j) {
      return apparent_order(middle, end, j) != 0;
    });
  };
  if (!is_clear_of(from.site) || !is_clear_of(to.site)) return std::nullopt;
  return split_at(graph, strand, std::move(middle));
}

Mask falling_along(const Graph& graph, const Strand& strand, Mask among) {
  const Site &from = graph.nodes[strand.from].site, &to = graph.nodes[strand.to].site;
  Mask falling = 0;
  for (int j = 0; j < 4; ++j) {
    if ((among & ~strand.flat & bit(j)) == 0) continue;
    int order = 0;
    while ((order = apparent_order(from, to, j)) == 0) {
      if (!sharpen_coarser(from, to)) throw Undecided("an edge is too short to tell its direction");
    }
    if (order > 0) falling |= bit(j);
  }
  return falling;
}

}  // namespace verisect::intersect
