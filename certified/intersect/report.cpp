#include "certified/intersect/report.hpp"

#include <algorithm>

#include "certified/intersect/polyline.hpp"

namespace verisect::intersect {
namespace {

constexpr std::size_t none = static_cast<std::size_t>(-1);

/// Calls `task(k)` for each k below `count`, in parallel, except that all with one pair go to one thread:
/// they share points, which refine themselves. Requires that they are consecutive.
template <class PairOf, class Task>
void for_each_by_pair(const Budget& budget, std::size_t count, PairOf pair_of, Task task) {
  std::vector<std::size_t> starts;
  for (std::size_t k = 0; k < count; ++k) {
    if (k == 0 || pair_of(k) != pair_of(k - 1)) starts.push_back(k);
  }
  starts.push_back(count);
  budget.for_each(starts.size() - 1, [&](std::size_t run) {
    for (std::size_t k = starts[run]; k < starts[run + 1]; ++k) task(k);
  });
}

Summary summarize(std::size_t vertices, const std::vector<Edge>& edges) {
  boost::disjoint_sets_with_storage<> components(vertices);
  std::vector<std::size_t> degrees(vertices);
  for (const Edge& edge : edges) {
    components.union_set(edge.from, edge.to);
    ++degrees[edge.from];
    ++degrees[edge.to];
  }
  Summary summary;
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    summary.components += components.find_set(vertex) == vertex ? 1 : 0;
    summary.isolated_points += degrees[vertex] == 0 ? 1 : 0;
    summary.endpoints += degrees[vertex] == 1 ? 1 : 0;
    if (degrees[vertex] > 2) summary.branch_points.push_back(degrees[vertex]);
  }
  std::ranges::sort(summary.branch_points);
  summary.cycles = edges.size() + summary.components - vertices;
  return summary;
}

VertexKind kind_of(const Node& node) {
  if ((node.faces & ~node.glued) != 0) return VertexKind::border;
  if (node.turning != 0) return VertexKind::turning;
  return node.faces != 0 ? VertexKind::seam : VertexKind::regular;
}

}  // namespace

Numbering report(const Scene& scene, const Graph& graph, const Options& options, Result& result) {
  const std::vector<Node>& nodes = graph.nodes;
  const long bits =
      std::max(options.bits, options.polyline_tolerance ? polyline_bits(*options.polyline_tolerance) : 0);

  // A vertex is shown by the node that says most about it. Nodes that only knot lines divide share their
  // numbers.
  const std::vector<std::size_t> same_point = classes_of(graph, [](const Joint&) { return true; });
  const std::vector<std::size_t> same_numbers =
      classes_of(graph, [](const Joint& joint) { return !joint.map; });
  std::vector<std::size_t> vertex_of(nodes.size(), none), shown, located;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    std::size_t& vertex = vertex_of[same_point[node]];
    if (vertex == none) {
      vertex = shown.size();
      shown.push_back(node);
    }
    vertex_of[node] = vertex;
    if (kind_of(nodes[node]) < kind_of(nodes[shown[vertex]])) shown[vertex] = node;
  }
  std::vector<std::size_t> location_of(nodes.size());
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (same_numbers[node] != node) continue;
    location_of[node] = located.size();
    located.push_back(node);
  }
  std::vector<Location> locations(located.size());
  scene.budget().for_each(located.size(), [&](std::size_t k) {
    scene.budget().poll();
    const Node& node = nodes[located[k]];
    locate(scene, *node.pair, *node.point, node.faces, bits, locations[k]);
  });
  const auto location = [&](std::size_t node) -> Location& {
    return locations[location_of[same_numbers[node]]];
  };

  result.edges.resize(graph.strands.size());
  result.cells.resize(graph.strands.size());
  const auto pair_of = [&](std::size_t k) { return nodes[graph.strands[k].from].pair; };
  for_each_by_pair(scene.budget(), graph.strands.size(), pair_of, [&](std::size_t k) {
    const Strand& strand = graph.strands[k];
    Edge& edge = result.edges[k];
    edge.from = vertex_of[strand.from];
    edge.to = vertex_of[strand.to];
    result.cells[k].edge = k;
    for (int side = 0; side < 2; ++side) {
      Rectangle& rectangle = result.cells[k].rectangles[side];
      rectangle.patch = scene.piece(*pair_of(k), side).patch;
      rectangle.from = location(strand.from).parameters[side];
      rectangle.to = location(strand.to).parameters[side];
    }
    if (!options.polyline_tolerance) return;
    // Edges that meet get the very same point in space.
    const auto end = [&](std::size_t node) {
      return rounded_point(location(shown[vertex_of[node]]).xyz, location(node).parameters);
    };
    edge.polyline = inner_points(scene, graph, strand, *options.polyline_tolerance, bits);
    edge.polyline.insert(edge.polyline.begin(), end(strand.from));
    edge.polyline.push_back(end(strand.to));
  });

  result.vertices.reserve(shown.size());
  for (const std::size_t index : shown) {
    const Node& node = nodes[index];
    const auto is_stationary = [&](int j) { return ((node.turning | node.flat) & trace::bit(j)) != 0; };
    result.vertices.emplace_back(
        kind_of(node), std::array{scene.piece(*node.pair, 0).patch, scene.piece(*node.pair, 1).patch},
        std::move(location(index).parameters), std::move(location(index).xyz),
        std::array{std::array{is_stationary(0), is_stationary(1)},
                   std::array{is_stationary(2), is_stationary(3)}});
  }
  result.summary = summarize(result.vertices.size(), result.edges);
  return {std::move(vertex_of), std::move(shown)};
}

}  // namespace verisect::intersect
