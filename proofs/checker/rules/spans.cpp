#include "rules/spans.hpp"

#include <algorithm>
#include <memory>
#include <span>

namespace verisect::checker {
namespace {

void require_in_span(const Span& span, const Station& station) {
  require(span.range.contains(station.point.enclosure[*span.view->axis()]), Condition::point_in_span,
          station.point.step);
}

/// Lemma 8: one step of Newton's method along the curve, in intervals. It ends on the face if it stays in the
/// span.
void move_onto_face(Station& station, const View& view) {
  const std::size_t j = *station.crossing / 2;
  const Interval level = exactly(static_cast<long>(*station.crossing % 2));
  require(view.slope_sign(j) != 0, Condition::crossing_monotone, station.point.step);
  Box& box = station.point.enclosure;
  const Interval time = shortened((level - box[j]) * reciprocal(view.velocity(j)));
  for (std::size_t k = 0; k < box.size(); ++k)
    box[k] = k == j ? level : box[k] + shortened(time * view.velocity(k), 8);
}

/// Lemma 9: a strictly monotone unknown meets a face once, and so does a strictly convex one that is
/// stationary there. Clears the flags of the stations that lie beyond the face.
void account_for(std::size_t face, const View& view, std::span<Station> stations, const Json& step) {
  const auto zero = std::ranges::find_if(
      stations, [&](const Station& at) { return lies_on_face(at.point.enclosure, face); });
  require(zero != stations.end(), Condition::face_accounted, step);
  const std::size_t j = face / 2;
  int above = view.slope_sign(j), below = -above;
  if (above == 0) {
    const std::optional<AlgebraicPoint>& exact = zero->point.exact;
    require(exact && is_stationary(view.system(), *exact, j), Condition::meets_face_once, zero->point.step);
    above = below = view.bend_sign(j);
    require(above != 0, Condition::touch_convex, zero->point.step);
  }
  const int inward = face % 2 == 0 ? 1 : -1;
  for (auto at = stations.begin(); at != stations.end(); ++at) {
    at->is_inside_below &= (at <= zero ? below : above) == inward;
    at->is_inside_above &= (at < zero ? below : above) == inward;
    at->is_inside &= at == zero || (at < zero ? below : above) == inward;
  }
}

void settle(const Span& span, std::span<Station> stations, const Json& step) {
  const View& view = *span.view;
  const Box box = span.enclosure();
  if (!meet(box, view.system().cube())) return;
  for (Station& station : stations) {
    station.is_inside = station.is_inside_below = station.is_inside_above = true;
    if (!station.crossing) continue;
    move_onto_face(station, view);
    require_in_span(span, station);
  }
  for (std::size_t face = 0; face < 2 * box.size(); ++face) {
    if (box[face / 2].meets(exactly(static_cast<long>(face % 2)))) account_for(face, view, stations, step);
  }
}

}  // namespace

Box Span::enclosure() const {
  Box box = view->corridor(range);
  for (std::size_t j = 0; j < box.size(); ++j) box[j] = overlap(box[j], view->box()[j]);
  return box;
}

void check_spans(const View& chart, const Interval& range, std::vector<Station>& stations,
                 const Json& spans) {
  walk_spans(chart, range, stations, spans, settle);
}

void walk_spans(const View& chart, const Interval& range, std::vector<Station>& stations, const Json& spans,
                const Leaf& leaf) {
  const std::size_t axis = *chart.axis();
  // The last is the next, and the lowest along the axis. The chart is borrowed, not owned.
  std::vector<Span> pending{{range, {std::shared_ptr<void>(), &chart}}};
  auto next = stations.begin();
  const std::vector<Json> steps = spans.items();
  std::size_t taken = 0;
  for (; taken < steps.size() && !pending.empty(); ++taken) {
    const Json& step = steps[taken];
    Span& span = pending.back();
    if (step.is_object()) {
      auto finer = std::make_shared<const View>(View::read(chart.system(), axis, step));
      require(contains(finer->box(), span.enclosure()), Condition::zoom_holds_curve, step);
      finer->require_room_for(pending.size());
      span.view = std::move(finer);
    } else if (step.is_null()) {
      const auto is_later = [&](const Station& at) { return at.point.enclosure[axis].lo > span.range.hi; };
      const auto end = pending.size() == 1 ? stations.end() : std::find_if(next, stations.end(), is_later);
      for (const Station& station : std::span(next, end)) require_in_span(span, station);
      leaf(span, {next, end}, step);
      next = end;
      pending.pop_back();
    } else {
      const Dyadic cut = read_dyadic(step);
      require(span.range.surrounds(exactly(cut)), Condition::cut_inside, step);
      Span lower{{span.range.lo, cut}, span.view};
      span.range.lo = cut;
      pending.push_back(std::move(lower));
    }
  }
  require(pending.empty() && taken == steps.size(), Condition::spans_complete, spans);
}

}  // namespace verisect::checker
