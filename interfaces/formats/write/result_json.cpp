// Results as JSON, with one line for each root, vertex, edge and cell.
//
// The text is written directly: a JSON library would round the polylines' decimals to doubles.
#include <fmt/core.h>

#include <algorithm>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/json_text.hpp"

namespace verisect::formats {
namespace {

using formats::json;
std::string json(const solve::Side& side);
std::string json(const solve::Value& value);
std::string json(const solve::Root& root);
std::string json(const intersect::Vertex& vertex);
std::string json(const intersect::HalfBranch& end);
std::string json(const intersect::Overlap& overlap);
std::string json(const intersect::Cell& cell);
std::string json(const intersect::OpenRegion& region);
std::string json(const near::Tangency& tangency);
std::string json(const curve::Vertex& vertex);
std::string json(const curve::Edge& edge);
std::string json(const curve::Face& face);
std::string json(const curve::Component& component);
template <class Item, std::size_t size>
std::string json(const std::array<Item, size>& items);
template <class Item>
std::string json(const std::vector<Item>& items);

template <class Item>
std::string json(const std::optional<Item>& item) {
  return item ? json(*item) : "null";
}

constexpr auto item_json = [](const auto& item) { return json(item); };

template <class Item, std::size_t size>
std::string json(const std::array<Item, size>& items) {
  return '[' + joined(items, ", ", item_json) + ']';
}

template <class Item>
std::string json(const std::vector<Item>& items) {
  return '[' + joined(items, ", ", item_json) + ']';
}

using formats::one_per_line;
template <class Item>
std::string one_per_line(const std::vector<Item>& items) {
  return one_per_line(items, item_json);
}

std::string json(const solve::Side& side) { return fmt::format("[{}, {}]", json(side.lo), json(side.hi)); }

std::string json(const solve::Value& value) {
  return fmt::format(R"({{"sign": {}, "enclosure": {}}})", value.sign, json(value.enclosure));
}

std::string json(const solve::Root& root) {
  std::string asked;
  if (!root.minimal_polynomials.empty())
    asked += R"(, "minimal_polynomials": )" + json(root.minimal_polynomials);
  if (!root.values.empty()) asked += R"(, "values": )" + json(root.values);
  return fmt::format(R"({{"box": {}, "multiplicity": {}{}}})", json(root.box),
                     root.multiplicity ? std::to_string(*root.multiplicity) : "null", asked);
}

using Sides = std::array<bool, 2>;

/// `, "a": ..., "b": ...`, without an implicit surface.
template <class Write>
std::string on_sides(const Sides& implicit, Write write) {
  std::string text;
  for (std::size_t side = 0; side < 2; ++side) {
    if (!implicit[side]) text += fmt::format(R"(, "{}": {})", "ab"[side], write(side));
  }
  return text;
}

std::string json(const intersect::HalfBranch& end) {
  return fmt::format(R"({{"edge": {}, "end": "{}"}})", end.edge, end.is_start ? "from" : "to");
}

std::string json(const intersect::Vertex& vertex) {
  std::string more = vertex.crosses ? R"(, "crosses": )" + json(*vertex.crosses) : "";
  if (vertex.kind == intersect::VertexKind::singular)
    more += fmt::format(R"(, "star": {}, "star_is_ordered": {})", json(vertex.star),
                        json(vertex.star_is_ordered));
  return fmt::format(
      R"({{"kind": "{}", "patches": {}{}, "xyz": {}, "stationary": {{{}}}{}}})", name_of(vertex.kind),
      json(vertex.patches),
      on_sides(vertex.implicit, [&](std::size_t side) { return json(vertex.parameters[side]); }),
      json(vertex.xyz),
      on_sides(vertex.implicit, [&](std::size_t side) { return json(vertex.stationary[side]); }).substr(2),
      more);
}

std::string edge_json(const intersect::Edge& edge, const Sides& implicit) {
  const auto point_json = [&](const intersect::PolylinePoint& point) {
    return fmt::format(R"({{"xyz": {}{}}})", decimals(point.xyz), on_sides(implicit, [&](std::size_t side) {
                         return decimals(point.parameters[side]);
                       }));
  };
  return fmt::format(
      R"({{"from": {}, "to": {}, "contact": "{}", "tangent": {}{}}})", edge.from, edge.to,
      name_of(edge.contact), json(edge.tangent),
      edge.polyline.empty() ? "" : R"(, "polyline": [)" + joined(edge.polyline, ", ", point_json) + ']');
}

std::string json(const intersect::Overlap& overlap) {
  return fmt::format(R"({{"boundary": {}, "inner": {}}})", json(overlap.boundary), json(overlap.inner));
}

std::string json(const intersect::Rectangle& rectangle) {
  return fmt::format(R"({{"patch": {}, "from": {}, "to": {}}})", rectangle.patch, json(rectangle.from),
                     json(rectangle.to));
}

std::string json(const intersect::Cell& cell) {
  return fmt::format(R"({{"edge": {}{}}})", cell.edge,
                     on_sides({cell.rectangles[0].implicit, cell.rectangles[1].implicit},
                              [&](std::size_t side) { return json(cell.rectangles[side]); }));
}

std::string json(const intersect::OpenRegion& region) {
  return fmt::format(R"({{"patches": {}, "a": {}, "b": {}}})", json(region.patches),
                     json(region.parameters[0]), json(region.parameters[1]));
}

std::string json(const near::Tangency& tangency) {
  return fmt::format(R"({{"kind": "{}", "gap": {}, "patches": {}{}, "xyz_a": {}, "xyz_b": {}}})",
                     name_of(tangency.kind), json(tangency.gap), json(tangency.patches),
                     on_sides({!tangency.parameters[0], !tangency.parameters[1]},
                              [&](std::size_t side) { return json(tangency.parameters[side]); }),
                     json(tangency.xyz[0]), json(tangency.xyz[1]));
}

std::string json(const intersect::Summary& summary) { return '{' + summary_members(summary) + '}'; }

std::string summary_json(const solve::Result& result) {
  if (result.status != Status::certified)
    return fmt::format(R"({{"proved_roots": {}}})", result.roots.size());
  if (result.dimension > 0) return fmt::format(R"({{"dimension": {}}})", result.dimension);
  const auto singular =
      std::ranges::count_if(result.roots, [](const auto& root) { return root.multiplicity != 1; });
  return fmt::format(R"({{"dimension": {}, "roots": {}, "singular_roots": {}}})",
                     result.roots.empty() ? -1 : 0, result.roots.size(), singular);
}

std::string json(const curve::Vertex& vertex) {
  std::string text = fmt::format(R"({{"kind": "{}")", name_of(vertex.kind));
  if (vertex.kind != curve::VertexKind::infinity) text += R"(, "xy": )" + json(vertex.xy);
  if (vertex.on_border) text += R"(, "on_border": true)";
  if (vertex.horizontal) text += R"(, "tangent": "horizontal")";
  if (vertex.vertical) text += R"(, "tangent": "vertical")";
  return text + fmt::format(R"(, "position": {}, "edges": {}, "component": {}}})", json(vertex.position),
                            json(vertex.edges), vertex.component);
}

std::string json(const curve::Edge& edge) {
  const std::string points = joined(edge.polyline, ", ", decimals);
  return fmt::format(R"({{"from": {}, "to": {}, "left": {}, "right": {}{}}})", edge.from, edge.to,
                     json(edge.left), json(edge.right),
                     points.empty() ? "" : R"(, "polyline": [)" + points + ']');
}

std::string json(const curve::Face& face) {
  return fmt::format(R"({{"sign": {}, "sample": {}, "inside": {}}})", face.sign, json(face.sample),
                     json(face.inside));
}

std::string json(const curve::Component& component) {
  return fmt::format(R"({{"inside": {}}})", json(component.inside));
}

std::string json(const curve::Summary& summary) {
  return fmt::format(R"({{"components": {}, "cycles": {}, "endpoints": {}, "isolated_points": {}, )"
                     R"("branch_points": {}, "singular_points": {}, "nesting": {}, "faces": {}{}}})",
                     summary.components, summary.cycles, summary.endpoints, summary.isolated_points,
                     json(summary.branch_points), summary.singular_points, summary.nesting, summary.faces,
                     summary.whole_domain ? R"(, "whole_domain": true)" : "");
}

}  // namespace

std::string claimed_summary(const solve::Result& result) { return summary_json(result); }
std::string claimed_summary(const curve::Result& result) {
  return result.status == Status::certified ? json(result.summary) : "{}";
}
std::string claimed_summary(const intersect::Result& result) { return json(result.summary); }

std::string summary_members(const intersect::Summary& summary) {
  return fmt::format(R"("components": {}, "cycles": {}, "endpoints": {}, "isolated_points": {}, )"
                     R"("branch_points": {}, "overlaps": {})",
                     summary.components, summary.cycles, summary.endpoints, summary.isolated_points,
                     json(summary.branch_points), summary.overlaps);
}

std::string decimals(std::span<const Rational> point) {
  const auto digits = [](const Rational& x) {
    const std::optional<std::string> text = finite_decimal(x);
    return text ? *text : json(x);
  };
  return '[' + joined(point, ", ", digits) + ']';
}

std::string overlaps_json(const std::vector<intersect::Overlap>& overlaps) { return one_per_line(overlaps); }

std::string quoted_json(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : printable(text)) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

std::string result_json(const solve::Result& result) {
  ResultObject object("solve", result.status, result.reason);
  object.add("summary", summary_json(result));
  if (!result.witness.empty()) object.add("witness", json(result.witness));
  object.add("roots", one_per_line(result.roots));
  object.add("open_regions", one_per_line(result.open_regions, [](const std::vector<solve::Side>& box) {
               return fmt::format(R"({{"box": {}}})", json(box));
             }));
  return std::move(object).finish(result.stats);
}

void add_graph(ResultObject& object, const intersect::Result& result) {
  object.add("summary", json(result.summary));
  object.add("vertices", one_per_line(result.vertices));
  object.add("edges", one_per_line(result.edges, [&](const intersect::Edge& edge) {
               return edge_json(edge, result.vertices.at(edge.from).implicit);
             }));
  object.add("overlaps", overlaps_json(result.overlaps));
  object.add("cells", one_per_line(result.cells));
  object.add("cells_disjoint", json(result.cells_disjoint));
  object.add("open_regions", one_per_line(result.open_regions));
}

std::string result_json(const intersect::Result& result) {
  ResultObject object("intersect", result.status, result.reason);
  add_graph(object, result);
  if (const auto& tangencies = result.near_tangencies) {
    object.add("near_tangencies", one_per_line(tangencies->items));
    object.add("near_tangencies_complete", json(tangencies->incomplete.empty()));
    if (!tangencies->incomplete.empty())
      object.add("near_tangencies_reason", quoted_json(tangencies->incomplete));
  }
  return std::move(object).finish(result.stats);
}

std::string result_json(const curve::Result& result) {
  ResultObject object("curve", result.status, result.reason);
  object.add("summary", claimed_summary(result));
  object.add("vertices", one_per_line(result.vertices));
  object.add("edges", one_per_line(result.edges));
  object.add("faces", one_per_line(result.faces));
  object.add("components", one_per_line(result.components));
  object.add("frame", json(result.frame));
  object.add("open_regions", one_per_line(result.open_regions, [](const std::array<solve::Side, 2>& box) {
               return fmt::format(R"({{"box": {}}})", json(box));
             }));
  return std::move(object).finish(result.stats);
}

}  // namespace verisect::formats
