#include "certified/curve/sweep.hpp"

#include <algorithm>

#include "certified/curve/connect.hpp"

namespace verisect::curve {
namespace {

/// A strip, with the counts of all its arcs and of those below the box.
struct WholeStrip {
  Strip strip;
  std::size_t arcs = 0;
  std::size_t below = 0;
};

WholeStrip sample_strip(const Reduced& curve, const Rational& sample) {
  const solve::Side& range = curve.box[1];
  WholeStrip whole{{sample, {}}};
  for (RealAlgebraic& y : simple_real_roots(at_x(curve.f, sample), curve.budget)) {
    ++whole.arcs;
    if (range.lo && y.compare(*range.lo) < 0) {
      ++whole.below;
    } else if (!range.hi || y.compare(*range.hi) <= 0) {
      whole.strip.arcs.push_back(std::move(y));
    }
  }
  return whole;
}

std::vector<std::optional<WholeStrip>> sample_strips(const Reduced& curve, const std::vector<Event>& events) {
  std::vector<std::optional<WholeStrip>> strips(events.size() + 1);
  for (std::size_t i = 0; i < strips.size(); ++i) {
    std::optional<Rational> lo, hi;
    if (i > 0) lo = events[i - 1].x.interval().hi;
    if (i < events.size()) hi = events[i].x.interval().lo;
    if ((lo || !curve.box[0].lo) && (hi || !curve.box[0].hi))
      strips[i] = sample_strip(curve, between(lo, hi));
  }
  return strips;
}

/// The event's interval with no more digits than it takes to stay clear of the samples beside it.
RationalInterval short_enclosure(const RationalInterval& x, long bits, const std::optional<WholeStrip>& left,
                                 const std::optional<WholeStrip>& right) {
  for (long digits = bits + 2;; digits += digits / 2) {
    RationalInterval rounded = rounded_outward(x, digits);
    if ((!left || left->strip.sample < rounded.lo) && (!right || rounded.hi < right->strip.sample))
      return rounded;
  }
}

Vertex vertex_at(const FibrePoint& point, const RationalInterval& x, const Causes& causes,
                 const solve::Side& range) {
  Vertex vertex;
  vertex.xy = {x, point.y};
  vertex.position = {x.midpoint(), point.y.midpoint()};
  vertex.on_border = causes.is_side || range.lo == vertex.position[1] || range.hi == vertex.position[1];
  if (causes.is_line || (point.is_multiple && point.is_level)) {
    vertex.kind = VertexKind::singular;
    return vertex;
  }
  vertex.vertical = point.is_multiple;
  vertex.horizontal = point.is_level && !point.on_horizontal_line;
  if (vertex.vertical || vertex.horizontal) vertex.kind = VertexKind::turning;
  if (vertex.on_border) vertex.kind = VertexKind::border;
  return vertex;
}

/// Gives a vertical line its ends on the border, and at least one finite point.
/// Returns how many points it has put below the others.
long complete_line(std::vector<Vertex>& points, const RationalInterval& x, const Causes& causes,
                   const solve::Side& range) {
  const auto plain = [&](const Rational& y) {
    return vertex_at({{y, y}}, x, {.is_side = causes.is_side}, range);
  };
  const bool needs_bottom = range.lo && (points.empty() || points.front().position[1] != *range.lo);
  if (needs_bottom) points.insert(points.begin(), plain(*range.lo));
  if (range.hi && (points.empty() || points.back().position[1] != *range.hi))
    points.push_back(plain(*range.hi));
  if (points.empty()) points.push_back(plain(0));
  return static_cast<long>(needs_bottom);
}

Column column_at(Reduced& curve, Event& event, const std::optional<WholeStrip>& left,
                 const std::optional<WholeStrip>& right, long bits) {
  const Fibre fibre = lift(curve, event, bits);
  const solve::Side& range = curve.box[1];
  const RationalInterval x = short_enclosure(event.x.interval(), bits, left, right);
  Column column{event.x, event.causes.is_line, {}, {}};
  long offset = 0;
  for (const FibrePoint& point : fibre.points) {
    const int side = side_of(point.y, range);
    if (side < 0) --offset;
    if (side == 0) column.points.push_back(vertex_at(point, x, event.causes, range));
  }
  if (column.is_line) offset += complete_line(column.points, x, event.causes, range);
  for (const int side : {0, 1}) {
    const std::optional<WholeStrip>& whole = side == 0 ? left : right;
    if (!whole || whole->strip.arcs.empty()) continue;
    const std::vector<long> ends = connect(curve, event, fibre, whole->strip.sample, whole->arcs);
    for (std::size_t arc = 0; arc < whole->strip.arcs.size(); ++arc) {
      const long end = ends[whole->below + arc];
      column.ends[side].push_back(end < 0                           ? -1
                                  : end == std::ssize(fibre.points) ? std::ssize(column.points)
                                                                    : end + offset);
    }
  }
  return column;
}

/// Whether all arcs in the box just pass through, because the event's cause is outside the box or not real.
bool is_idle(const Column& column) {
  const auto is_regular = [](const Vertex& point) { return point.kind == VertexKind::regular; };
  return !column.is_line && std::ranges::all_of(column.points, is_regular) &&
         column.ends[0].size() == column.points.size() && column.ends[1].size() == column.points.size();
}

}  // namespace

Sweep sweep(Reduced& curve, long bits) {
  std::vector<Event> events = find_events(curve);
  std::vector<std::optional<WholeStrip>> strips = sample_strips(curve, events);
  Sweep result;
  const auto keep = [&](std::optional<WholeStrip>& whole) {
    result.strips.push_back(whole ? std::optional(std::move(whole->strip)) : std::nullopt);
  };
  for (std::size_t i = 0; i < events.size(); ++i) {
    curve.budget.poll();
    Column column = column_at(curve, events[i], strips[i], strips[i + 1], bits);
    if (!events[i].causes.is_side && is_idle(column)) continue;
    result.columns.push_back(std::move(column));
    keep(strips[i]);
  }
  keep(strips.back());
  result.events = std::move(events);
  return result;
}

}  // namespace verisect::curve
