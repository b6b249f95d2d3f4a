#include "certified/intersect/summary.hpp"

#include <algorithm>

namespace verisect::intersect {

void summarize(const Graph& graph, const std::vector<std::size_t>& vertex_of, Result& result) {
  const std::size_t vertices = result.vertices.size();
  boost::disjoint_sets_with_storage<> components(vertices), regions(vertices);
  for (const auto& [from, to] : graph.bridges) {
    components.union_set(vertex_of[from], vertex_of[to]);
    regions.union_set(vertex_of[from], vertex_of[to]);
  }
  std::vector<std::size_t> degrees(vertices);
  for (const Edge& edge : result.edges) {
    components.union_set(edge.from, edge.to);
    if (edge.contact == Contact::overlap) regions.union_set(edge.from, edge.to);
    ++degrees[edge.from];
    ++degrees[edge.to];
  }
  std::vector<bool> holds_overlap(vertices);
  std::map<std::size_t, std::size_t> overlap_of;
  for (std::size_t k = 0; k < result.edges.size(); ++k) {
    const Edge& edge = result.edges[k];
    if (edge.contact != Contact::overlap) continue;
    holds_overlap[components.find_set(edge.from)] = true;
    const auto [entry, is_new] = overlap_of.try_emplace(regions.find_set(edge.from), overlap_of.size());
    if (is_new) result.overlaps.emplace_back();
    Overlap& overlap = result.overlaps[entry->second];
    (graph.strands[k].overlapping_sides == 1 ? overlap.boundary : overlap.inner).push_back(k);
  }

  Summary& summary = result.summary;
  std::size_t counted = 0, ends = 0;
  for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
    if (holds_overlap[components.find_set(vertex)]) continue;
    ++counted;
    ends += degrees[vertex];
    summary.components += components.find_set(vertex) == vertex ? 1 : 0;
    summary.isolated_points += degrees[vertex] == 0 ? 1 : 0;
    summary.endpoints += degrees[vertex] == 1 ? 1 : 0;
    if (degrees[vertex] > 2) summary.branch_points.push_back(degrees[vertex]);
  }
  std::ranges::sort(summary.branch_points);
  summary.cycles = ends / 2 + summary.components - counted;
  summary.overlaps = result.overlaps.size();
}

}  // namespace verisect::intersect
