#include "certified/intersect/graph.hpp"

#include "certified/intersect/overlay.hpp"

namespace verisect::intersect {
namespace {

/// The parameters of implicit pieces, which count as constant.
Mask absent_in(const Scene& scene, const Pair& pair) {
  Mask absent = 0;
  for (int side = 0; side < 2; ++side) {
    if (scene.piece(pair, side).kind == surface::Piece::Kind::implicit)
      absent |= contact::parameters_on(side);
  }
  return absent;
}

void add_exact_nodes(Graph& graph, const Pair& pair, const std::vector<contact::Node>& nodes, Mask poles) {
  for (const contact::Node& node : nodes)
    graph.nodes.push_back(
        {&pair, Site(node.point), node.faces, node.turning, 0, node.faces & poles, node.is_singular});
}

void add_arc(Graph& graph, const Pair& pair, const trace::Arc& arc, Mask absent, std::size_t first_center) {
  const Layout& layout = pair.system->layout();
  const Mask flat = layout.parameters_in(arc.flat) | absent;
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
    if (k > 0) graph.strands.push_back({previous_node, node, flat, &arc, previous, k, nullptr, {}, 0, {}});
    previous = k;
    previous_node = node;
  }
}

}  // namespace

bool Node::is_inside_pole() const {
  bool inside = false;
  contact::each_face(pair->exact ? faces & pair->exact->poles() : 0, [&](int face) {
    inside = inside || (faces & contact::faces_on(contact::surface_of(face))) == bit(face);
  });
  return inside;
}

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
      for (const trace::Arc& arc : pair.curve->arcs) add_arc(graph, pair, arc, absent_in(scene, pair), first);
    }
  }
  for (const Bundle& bundle : bundles) {
    std::optional<std::size_t> twins;
    if (bundle.members.size() > 1) {
      twins = graph.twins.size();
      graph.twins.emplace_back();
    }
    for (const auto& [pair, index] : bundle.members) {
      const contact::Strand& own = pair->exact->strands[index];
      const std::size_t first = first_nodes[pair - scene.pairs().data()];
      const bool stands_for_all = pair == bundle.pair && index == bundle.strand;
      (stands_for_all ? graph.strands : graph.twins.back())
          .push_back({first + own.from, first + own.to, own.flat, nullptr, 0, 0, own.branch.get(),
                      bundle.label, bundle.overlapping_sides, twins});
      graph.nodes[first + own.from].flat |= own.flat;
      graph.nodes[first + own.to].flat |= own.flat;
    }
  }
  return graph;
}

std::optional<std::array<Strand, 2>> split(Graph& graph, const Strand& strand) {
  const Node &from = graph.nodes[strand.from], &to = graph.nodes[strand.to];
  Node middle{from.pair, {}, 0, 0, strand.flat};
  std::array parts{strand, strand};
  parts[0].to = parts[1].from = graph.nodes.size();
  if (strand.branch != nullptr) {
    const contact::Point point = strand.branch->between(*from.site.exact(), *to.site.exact());
    middle.site = Site(point);
    middle.faces = from.pair->exact->faces_at(point).value();
    middle.glued = middle.faces & (from.glued | to.glued) & (strand.twins ? ~0U : 0U);
  } else {
    const std::size_t station = (strand.first + strand.last) / 2;
    const trace::Station& at = strand.arc->stations[station];
    if (station > strand.first) {
      middle.site = {at.point, from.pair->system->layout()};
      parts[0].last = parts[1].first = station;
    } else if (at.onward) {
      middle.site = {trace::point_between(*at.onward, *from.site.traced(), *to.site.traced(), 0.5),
                     from.pair->system->layout()};
    } else {
      return std::nullopt;
    }
  }
  graph.nodes.push_back(std::move(middle));
  return parts;
}

Mask falling_along(const Graph& graph, const Strand& strand) {
  const Site &from = graph.nodes[strand.from].site, &to = graph.nodes[strand.to].site;
  Mask falling = 0;
  for (int j = 0; j < 4; ++j) {
    if ((strand.flat & bit(j)) != 0) continue;
    int order = 0;
    while ((order = apparent_order(from, to, j)) == 0) {
      if (!sharpen_coarser(from, to)) throw Undecided("an edge is too short to tell its direction");
    }
    if (order > 0) falling |= bit(j);
  }
  return falling;
}

}  // namespace verisect::intersect
