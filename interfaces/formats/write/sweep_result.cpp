// What `sweep` finds, as JSON and as a few lines for a person.
#include <algorithm>

#include "interfaces/formats/swept.hpp"
#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/json_text.hpp"

namespace verisect::formats {
namespace {

constexpr std::size_t shown_critical = 20;

std::string_view name_of(sweep::Critical::Kind kind) {
  return kind == sweep::Critical::Kind::tangent ? "tangent" : "boundary";
}

std::string_view name_of(sweep::Critical::Border border) {
  constexpr std::array<std::string_view, 5> names{"", "surface", "range", "time", "infinity"};
  return names[static_cast<std::size_t>(border)];
}

class SweepJson {
 public:
  explicit SweepJson(const sweep::Result& result)
      : graph_(result.graph), first_own_(result.has_parameter ? 0 : 1) {}

  [[nodiscard]] std::string vertex(const intersect::Vertex& vertex) const {
    if (vertex.kind == intersect::VertexKind::infinity) return R"({"kind": "infinity"})";
    return fmt::format(R"({{"kind": "{}", "patches": [{}, 0]{}, "b": {}, "xyz": {}}})",
                       formats::name_of(vertex.kind), vertex.patches[0],
                       vertex.implicit[0] ? "" : R"(, "a": )" + box_json(vertex.parameters[0]),
                       box_json(own(vertex.parameters[1])), box_json(vertex.xyz));
  }

  [[nodiscard]] std::string edge(const intersect::Cell& cell) const {
    const intersect::Edge& edge = graph_.edges[cell.edge];
    const auto point = [&](const intersect::PolylinePoint& at) {
      return fmt::format(R"({{"xyz": {}{}, "b": {}}})", decimals(at.xyz),
                         cell.rectangles[0].implicit ? "" : R"(, "a": )" + decimals(at.parameters[0]),
                         decimals(own(at.parameters[1])));
    };
    return fmt::format(
        R"({{"from": {}, "to": {}, "patch": {}, "tangent": {}{}}})", edge.from, edge.to,
        cell.rectangles[0].patch, json(edge.tangent),
        edge.polyline.empty() ? "" : R"(, "polyline": [)" + joined(edge.polyline, ", ", point) + ']');
  }

  [[nodiscard]] std::string region(const intersect::OpenRegion& region) const {
    const auto& [a, b] = region.parameters;
    return fmt::format(R"({{"patches": [{}, 0], "a": {}, "b": {}}})", region.patches[0],
                       a ? box_json(*a) : "null", b ? box_json(own(*b)) : "null");
  }

 private:
  template <class Item>
  [[nodiscard]] std::span<const Item> own(const std::array<Item, 2>& parameters) const {
    return std::span<const Item>(parameters).subspan(first_own_);
  }

  const intersect::Result& graph_;
  std::size_t first_own_;
};

std::string critical_json(const sweep::Critical& point) {
  const std::string more =
      point.kind == sweep::Critical::Kind::tangent    ? R"("isolated": )" + json(point.is_isolated)
      : point.border == sweep::Critical::Border::none ? R"("border": null)"
                                                      : R"("border": )" + quoted_json(name_of(point.border));
  return fmt::format(R"({{"time": {}, "kind": "{}", {}, "vertex": {}}})", json(point.time),
                     name_of(point.kind), more, point.vertex);
}

std::string span_json(const sweep::Span& span) {
  return fmt::format(R"({{"time": {}, "points": {}}})", json(span.time),
                     span.points ? json(*span.points) : "null");
}

std::string span_line(const sweep::Span& span) {
  return fmt::format("      {}\n", span.points ? counted(*span.points, "point") : "a whole curve");
}

std::string critical_line(const sweep::Critical& point, long digits) {
  constexpr std::array<std::string_view, 5> borders{"", " (the surface's border)", " (the end of a section)",
                                                    " (the first or last section)", " (at infinity)"};
  return fmt::format(
      "  {}  {}{}\n", coordinate("t", point.time, digits), name_of(point.kind),
      point.is_isolated ? borders[static_cast<std::size_t>(point.border)] : " (along a curve)");
}

}  // namespace

std::string claimed_summary(const sweep::Result& result) {
  const bool is_known = result.graph.status == Status::certified;
  return '{' + summary_members(result.graph.summary) +
         (is_known ? R"(, "tangent_sections": )" + json(result.tangent_sections) : "") + '}';
}

std::string result_json(const sweep::Result& result) {
  const intersect::Result& graph = result.graph;
  const SweepJson writer(result);
  ResultObject object("sweep", graph.status, graph.reason);
  object.add("summary", claimed_summary(result));
  object.add("critical", one_per_line(result.critical, critical_json));
  object.add("spans", one_per_line(result.spans, span_json));
  object.add("vertices",
             one_per_line(graph.vertices, [&](const auto& vertex) { return writer.vertex(vertex); }));
  object.add("edges", one_per_line(graph.cells, [&](const auto& cell) { return writer.edge(cell); }));
  object.add("overlaps", overlaps_json(graph.overlaps));
  object.add("open_regions",
             one_per_line(graph.open_regions, [&](const auto& region) { return writer.region(region); }));
  return std::move(object).finish(graph.stats);
}

std::string report(const sweep::Result& result, long bits) {
  const intersect::Result& graph = result.graph;
  if (graph.status != Status::certified) {
    return fmt::format("undecided: {}\nproved so far: {}, outside {}; --json lists them\n",
                       printable(graph.reason), counted(graph.edges.size(), "edge"),
                       counted(graph.open_regions.size(), "open region")) +
           stats_line(graph.stats);
  }
  std::string text = fmt::format("certified: {}\n", describe(result));
  if (!graph.vertices.empty())
    text += "the critical sections, and what each section between them shares with the surface:\n";
  auto span = result.spans.begin();
  for (std::size_t k = 0; k < std::min(result.critical.size(), shown_critical); ++k) {
    for (; span != result.spans.end() && span->time.hi <= result.critical[k].time.lo; ++span)
      text += span_line(*span);
    text += critical_line(result.critical[k], digits_for(bits));
  }
  for (; span != result.spans.end() && result.critical.size() <= shown_critical && !graph.vertices.empty();
       ++span)
    text += span_line(*span);
  return text + remainder_line(result.critical.size(), shown_critical) + stats_line(graph.stats);
}

}  // namespace verisect::formats
