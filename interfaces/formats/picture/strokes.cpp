#include "interfaces/formats/picture/strokes.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <utility>

#include "interfaces/formats/picture/canvas.hpp"

namespace verisect::formats::picture {
namespace {

struct Look {
  std::string_view name;
  std::string_view style;
};

/// In the order of `Line`.
constexpr std::array<Look, 5> looks{{
    {"curve", style::curve},
    {"touching",
     R"(fill="none" stroke="#c026d3" stroke-width="3.2" stroke-linecap="round" stroke-linejoin="round")"},
    {"other tangent contact", R"(fill="none" stroke="#c026d3" stroke-width="2.4" stroke-dasharray="6 3")"},
    {"boundary of an overlap",
     R"(fill="none" stroke="#0f766e" stroke-width="3.6" stroke-linecap="round" stroke-linejoin="round")"},
    {"edge inside an overlap", R"(fill="none" stroke="#0f766e" stroke-width="1.4" stroke-dasharray="2 3")"},
}};

Line line_of(const intersect::Edge& edge) {
  if (edge.contact == intersect::Contact::overlap) return Line::overlap_boundary;
  if (edge.contact == intersect::Contact::touching) return Line::touching;
  return edge.tangent ? Line::tangent : Line::plain;
}

intersect::PolylinePoint centre_of(const intersect::Vertex& vertex, const intersect::ParameterBox& a,
                                   const intersect::ParameterBox& b) {
  return {{vertex.xyz[0].midpoint(), vertex.xyz[1].midpoint(), vertex.xyz[2].midpoint()},
          {{{a[0].midpoint(), a[1].midpoint()}, {b[0].midpoint(), b[1].midpoint()}}}};
}

Stroke stroke_of(const intersect::Result& result, const intersect::Cell& cell, Line line) {
  const intersect::Edge& edge = result.edges.at(cell.edge);
  const intersect::Vertex& from = result.vertices.at(edge.from);
  const intersect::Vertex& to = result.vertices.at(edge.to);
  const auto& [a, b] = cell.rectangles;
  Stroke stroke{cell.edge, {a.patch, b.patch}, edge.polyline, {from.kind, to.kind}, line};
  if (stroke.points.empty()) stroke.points = {centre_of(from, a.from, b.from), centre_of(to, a.to, b.to)};
  return stroke;
}

}  // namespace

std::vector<Line> lines_of(const intersect::Result& result) {
  std::vector<Line> lines(result.edges.size());
  std::ranges::transform(result.edges, lines.begin(), line_of);
  for (const intersect::Overlap& overlap : result.overlaps) {
    for (const std::size_t edge : overlap.inner) lines.at(edge) = Line::overlap_inner;
  }
  return lines;
}

std::string_view style_of(Line line) { return looks[static_cast<std::size_t>(line)].style; }

std::string_view label_of(Line line) { return looks[static_cast<std::size_t>(line)].name; }

std::span<const near::Tangency> tangencies_of(const intersect::Result& result) {
  if (!result.near_tangencies) return {};
  return result.near_tangencies->items;
}

std::vector<Strokes> components_of(const intersect::Result& result) {
  boost::disjoint_sets_with_storage<> sets(result.vertices.size());
  std::vector<bool> has_edge(result.vertices.size());
  for (const intersect::Edge& edge : result.edges) {
    sets.union_set(edge.from, edge.to);
    has_edge[edge.from] = has_edge[edge.to] = true;
  }
  const std::vector<Line> lines = lines_of(result);
  std::map<std::size_t, Strokes> by_root;
  for (const intersect::Cell& cell : result.cells) {
    by_root[sets.find_set(result.edges.at(cell.edge).from)].push_back(
        stroke_of(result, cell, lines[cell.edge]));
  }
  for (std::size_t i = 0; i < result.vertices.size(); ++i) {
    if (has_edge[i]) continue;
    const intersect::Vertex& vertex = result.vertices[i];
    by_root[i].push_back({0,
                          vertex.patches,
                          {centre_of(vertex, vertex.parameters[0], vertex.parameters[1])},
                          {vertex.kind, vertex.kind}});
  }
  std::vector<Strokes> components;
  components.reserve(by_root.size());
  for (auto& component : by_root) components.push_back(std::move(component.second));
  return components;
}

void add_to_bounds(const Strokes& strokes, Bounds<3>& bounds) {
  for (const Stroke& stroke : strokes) {
    for (const intersect::PolylinePoint& point : stroke.points) bounds.add(point.xyz);
  }
}

}  // namespace verisect::formats::picture
