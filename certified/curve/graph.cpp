#include "certified/curve/graph.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "certified/curve/events.hpp"
#include "certified/curve/regions.hpp"

namespace verisect::curve {
namespace {

class Builder {
 public:
  Builder(const Reduced& curve, const Sweep& sweep, long bits)
      : curve_(curve), sweep_(sweep), regions_(curve, sweep), bits_(bits) {}

  Graph build() && {
    add_finite_vertices();
    result().frame = frame_around(result().vertices, curve_.box);
    for (std::size_t s = 0; s < sweep_.strips.size(); ++s) {
      curve_.budget.poll();
      first_edges_.emplace_back();
      for (std::size_t arc = 0; sweep_.strips[s] && arc < sweep_.strips[s]->arcs.size(); ++arc)
        add_arc(s, arc);
      if (s < sweep_.columns.size() && sweep_.columns[s].is_line) add_line(s);
    }
    order_half_branches();
    find_components();
    summarize();
    return std::move(graph_);
  }

 private:
  Result& result() { return graph_.result; }

  /// The point of the column on one side of a strip in which an arc ends; none at infinity.
  [[nodiscard]] std::optional<std::size_t> end_of(std::size_t s, std::size_t arc, int side) const {
    if (side == 0 ? s == 0 : s == sweep_.columns.size()) return std::nullopt;
    const Column& column = sweep_.columns[s + side - 1];
    const long end = column.ends[1 - side][arc];
    return end < 0 || end == std::ssize(column.points) ? std::nullopt : std::optional<std::size_t>(end);
  }

  /// One segment will do, unless the arc is unbounded or would fall on its neighbour's segment.
  [[nodiscard]] bool needs_inner_vertex(std::size_t s, std::size_t arc) const {
    const auto ends = [&](std::size_t other) { return std::pair(end_of(s, other, 0), end_of(s, other, 1)); };
    const auto own = ends(arc);
    return !own.first || !own.second || (arc + 1 < sweep_.strips[s]->arcs.size() && own == ends(arc + 1));
  }

  void add_inner_vertices(std::size_t s) {
    const Strip& strip = *sweep_.strips[s];
    bool needed = false;
    for (std::size_t arc = 0; arc < strip.arcs.size(); ++arc) needed = needed || needs_inner_vertex(s, arc);
    if (!needed) return;
    // All arcs of the strip get one, so that all segments are in order at both of their ends.
    first_inner_[s] = result().vertices.size();
    for (RealAlgebraic y : strip.arcs) {
      y.refine(bits_, curve_.budget);
      Vertex& vertex = result().vertices.emplace_back();
      vertex.xy = {RationalInterval{strip.sample, strip.sample}, y.interval()};
      vertex.position = {strip.sample, y.interval().midpoint()};
      vertex.on_border = curve_.box[1].lo == vertex.position[1] || curve_.box[1].hi == vertex.position[1];
      if (vertex.on_border) vertex.kind = VertexKind::border;
    }
  }

  /// From left to right, and upward over each x.
  void add_finite_vertices() {
    std::vector<Vertex>& vertices = result().vertices;
    first_inner_.resize(sweep_.strips.size());
    for (std::size_t s = 0; s < sweep_.strips.size(); ++s) {
      curve_.budget.poll();
      if (sweep_.strips[s]) add_inner_vertices(s);
      if (s == sweep_.columns.size()) break;
      first_point_.push_back(vertices.size());
      vertices.insert(vertices.end(), sweep_.columns[s].points.begin(), sweep_.columns[s].points.end());
    }
  }

  std::size_t add_infinity(const Position& position) {
    Vertex& vertex = result().vertices.emplace_back();
    vertex.kind = VertexKind::infinity;
    vertex.position = position;
    return result().vertices.size() - 1;
  }

  std::size_t end_vertex(std::size_t s, std::size_t arc, int side) {
    if (const auto point = end_of(s, arc, side)) return first_point_[s + side - 1] + *point;
    const Position inner = result().vertices[*first_inner_[s] + arc].position;
    const Rectangle& frame = result().frame;
    if (side == 0 ? s == 0 : s == sweep_.columns.size()) {
      return add_infinity({side == 0 ? frame[0].lo : frame[0].hi, inner[1]});
    }
    // Along a vertical asymptote, the outermost arc meets the frame first.
    const Column& column = sweep_.columns[s + side - 1];
    const bool falls = column.ends[1 - side][arc] < 0;
    const std::size_t arcs = sweep_.strips[s]->arcs.size();
    const Rational reach = (side == 0 ? column.x.interval().hi : column.x.interval().lo) - inner[0];
    const RationalInterval rough = rounded_outward({abs(reach) / 2, abs(reach)}, 4 - magnitude(reach));
    const Rational share = fraction(falls ? arc + 1 : arcs - arc, arcs + 1);
    return add_infinity({inner[0] + sgn(reach) * rough.lo * share, falls ? frame[1].lo : frame[1].hi});
  }

  void add_arc(std::size_t s, std::size_t arc) {
    const auto add = [&](std::size_t from, std::size_t to) {
      result().edges.push_back(
          {from, to, regions_.face_of_sector(s, arc + 1), regions_.face_of_sector(s, arc), {}});
      graph_.courses.emplace_back(Course{s, arc});
    };
    first_edges_.back().push_back(result().edges.size());
    const std::size_t from = end_vertex(s, arc, 0), to = end_vertex(s, arc, 1);
    if (first_inner_[s]) add(from, *first_inner_[s] + arc);
    add(first_inner_[s] ? *first_inner_[s] + arc : from, to);
  }

  void add_line(std::size_t c) {
    const Column& column = sweep_.columns[c];
    const Rational& x = column.points.front().position[0];
    const std::size_t count = column.points.size(), first = first_point_[c];
    for (std::size_t gap = curve_.box[1].lo ? 1 : 0; gap < count + (curve_.box[1].hi ? 0 : 1); ++gap) {
      const auto face = [&](int side) {
        return sweep_.strips[c + side] ? regions_.face_of_sector(c + side, sector_beside(column, side, gap))
                                       : std::nullopt;
      };
      const std::size_t from = gap > 0 ? first + gap - 1 : add_infinity({x, result().frame[1].lo});
      const std::size_t to = gap < count ? first + gap : add_infinity({x, result().frame[1].hi});
      result().edges.push_back({from, to, face(0), face(1), {}});
      graph_.courses.emplace_back();
    }
  }

  /// Down, the arcs to the right from the bottom, up, and the arcs to the left from the top.
  void order_half_branches() {
    const std::vector<Edge>& edges = result().edges;
    const auto attach = [&](std::size_t e, bool vertical, std::size_t Edge::* end) {
      if (graph_.courses[e].has_value() != vertical) result().vertices[edges[e].*end].edges.push_back(e);
    };
    for (std::size_t e = 0; e < edges.size(); ++e) attach(e, true, &Edge::to);
    for (std::size_t e = 0; e < edges.size(); ++e) attach(e, false, &Edge::from);
    for (std::size_t e = 0; e < edges.size(); ++e) attach(e, true, &Edge::from);
    for (std::size_t e = edges.size(); e-- > 0;) attach(e, false, &Edge::to);
  }

  [[nodiscard]] std::optional<std::size_t> owner(const std::optional<Regions::Rim>& rim) {
    if (!rim) return std::nullopt;
    return result().vertices[result().edges[first_edges_[rim->strip][rim->arc]].from].component;
  }

  void find_components() {
    std::vector<Vertex>& vertices = result().vertices;
    boost::disjoint_sets_with_storage<> sets(vertices.size());
    for (const Edge& edge : result().edges) sets.union_set(edge.from, edge.to);
    std::vector<std::optional<std::size_t>> component_of_set(vertices.size());
    std::vector<std::size_t> first_vertices;
    for (std::size_t v = 0; v < vertices.size(); ++v) {
      std::optional<std::size_t>& component = component_of_set[sets.find_set(v)];
      if (!component) {
        component = first_vertices.size();
        first_vertices.push_back(v);
      }
      vertices[v].component = *component;
    }
    // A component that begins inside a strip is unbounded. Any other is surrounded by what lies below its
    // first point.
    for (const std::size_t v : first_vertices) {
      Component& component = result().components.emplace_back();
      const long c = std::ranges::upper_bound(first_point_, v) - first_point_.begin() - 1;
      if (c < 0 || v - first_point_[c] >= sweep_.columns[c].points.size()) continue;
      component.inside = owner(regions_.rim_around_gap(c, v - first_point_[c]));
    }
    result().faces = regions_.faces();
    for (std::size_t f = 0; f < result().faces.size(); ++f) {
      result().faces[f].inside = owner(regions_.rim_around_face(f));
    }
  }

  void summarize() {
    Summary& summary = result().summary;
    summary.components = result().components.size();
    summary.cycles = result().edges.size() + summary.components - result().vertices.size();
    summary.faces = result().faces.size();
    for (const Vertex& vertex : result().vertices) {
      if (vertex.edges.empty()) ++summary.isolated_points;
      if (vertex.edges.size() == 1) ++summary.endpoints;
      if (vertex.edges.size() > 2) summary.branch_points.push_back(vertex.edges.size());
      if (vertex.kind == VertexKind::singular) ++summary.singular_points;
    }
    std::ranges::sort(summary.branch_points);
    std::vector<std::size_t> depths;
    for (const Component& component : result().components) {
      depths.push_back(component.inside ? depths.at(*component.inside) + 1 : 1);
      summary.nesting = std::max(summary.nesting, depths.back());
    }
  }

  const Reduced& curve_;
  const Sweep& sweep_;
  Regions regions_;
  long bits_;
  Graph graph_;
  /// The first vertex of each column, and of each strip that has any.
  std::vector<std::size_t> first_point_;
  std::vector<std::optional<std::size_t>> first_inner_;
  /// For each arc of each strip.
  std::vector<std::vector<std::size_t>> first_edges_;
};

}  // namespace

Rectangle frame_around(const std::vector<Vertex>& vertices, const std::array<solve::Side, 2>& box) {
  Rectangle hull;
  for (const int axis : {0, 1}) {
    std::vector<Rational> values;
    for (const Vertex& vertex : vertices)
      values.insert(values.end(), {vertex.xy[axis].lo, vertex.xy[axis].hi});
    for (const auto& end : {box[axis].lo, box[axis].hi}) {
      if (end) values.push_back(*end);
    }
    if (!values.empty()) hull[axis] = {std::ranges::min(values), std::ranges::max(values)};
  }
  const Rational size = std::max(hull[0].width(), hull[1].width());
  for (const int axis : {0, 1}) {
    // A tall curve must not make the frame so wide that it shows as a line.
    const Rational ample = std::max(hull[axis].width(), Rational(1));
    const Rational margin = size == 0 ? ample : std::min(ample, Rational(size / 8));
    const RationalInterval wide =
        rounded_outward({hull[axis].lo - margin, hull[axis].hi + margin}, 3 - magnitude(margin));
    hull[axis] = {box[axis].lo.value_or(wide.lo), box[axis].hi.value_or(wide.hi)};
  }
  return hull;
}

Graph build_graph(const Reduced& curve, const Sweep& sweep, long bits) {
  return Builder(curve, sweep, bits).build();
}

}  // namespace verisect::curve
