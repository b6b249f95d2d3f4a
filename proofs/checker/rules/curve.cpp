#include "rules/curve.hpp"

#include <algorithm>

#include "math/sweep.hpp"
#include "rules/cover.hpp"
#include "rules/spans.hpp"

namespace verisect::checker {
namespace {

/// What is kept of a chart once its part of the arc is checked.
struct Leg {
  std::size_t axis;
  Box box;
  /// Holds the chart's whole curve.
  Box core;
  /// Holds the part of the axis that the arc uses.
  Interval range;
  /// A value along the axis strictly between those of the leg's two ends.
  Dyadic middle;
};

/// A closed arc, with the point at which its last leg meets its first.
struct Loop {
  Point start;
  std::size_t first_leg;
  std::size_t last_leg;
};

/// 1 if the axis grows along the tangent whose coordinates are the signed minors of the Jacobian, else -1.
int orientation(const View& chart) {
  return sgn(determinant(chart.rows().factors)) * (*chart.axis() % 2 == 0 ? 1 : -1);
}

class Arcs {
 public:
  Arcs(const System& system, std::optional<std::size_t> watched) : system_(system), watched_(watched) {}

  void add(const Json& arc) {
    const std::vector<Json> steps = arc["legs"].items();
    if (steps.empty()) arc.refuse("expected at least one leg");
    const bool is_closed = arc["closed"].is_true();
    const std::size_t first_leg = legs_.size(), first_node = curve_.nodes.size(),
                      first_strand = curve_.strands.size();
    std::optional<Point> start, joint;
    std::vector<Box> joints;
    int sense = 0;
    for (const Json& step : steps) {
      const View chart = read_chart(system_, step);
      if (!start) start = joint = read_point(chart, arc["start"]);
      std::vector<Station> stations =
          read_stations(chart, step, is_closed && &step == &steps.back() ? &*start : nullptr);
      const int direction = follow(chart, *joint, stations, step) * orientation(chart);
      require(sense == 0 || direction == sense, Condition::orientation, step);
      sense = direction;
      joints.push_back(joint->enclosure);
      joint = std::move(stations.back().point);
    }
    if (is_closed) {
      require(curve_.nodes.size() > first_node, Condition::loop_has_vertex, arc);
      if (curve_.strands.size() > first_strand && curve_.strands.back()[1] == curve_.nodes.size())
        curve_.strands.back()[1] = first_node;
      if (curve_.strands.size() - first_strand == curve_.nodes.size() - first_node)
        curve_.rings.push_back({first_node, std::move(joints)});
      loops_.push_back({*start, first_leg, legs_.size() - 1});
    }
    for (const Point* end : {&*start, &*joint})
      require(is_closed || !meet(end->enclosure, system_.cube()), Condition::ends_outside, end->step);
    for (std::size_t k = first_leg; k < legs_.size(); ++k) {
      claims_.push_back(legs_[k].box);
      if (is_closed) continue;
      stop_claim_at(start->enclosure, k);
      stop_claim_at(joint->enclosure, k);
    }
  }

  Curve finish(const Json& cover) && {
    require_no_overlap();
    check_cover(system_, claims_, cover);
    return std::move(curve_);
  }

 private:
  /// The last is where the next leg starts, so it is never moved.
  [[nodiscard]] std::vector<Station> read_stations(const View& chart, const Json& leg,
                                                   const Point* closing) const {
    std::vector<Station> stations;
    for (const Json& step : leg["points"].items()) {
      const std::optional<Json> face = step.find("face");
      stations.push_back({read_point(chart, step), std::nullopt});
      if (face && !stations.back().point.exact)
        stations.back().crossing = face->natural(2 * system_.unknowns());
    }
    if (closing != nullptr) stations.push_back({*closing, std::nullopt});
    if (stations.empty()) leg["points"].refuse("expected at least one point");
    stations.back().crossing = std::nullopt;
    return stations;
  }

  /// Follows the chart's curve from `from` through the stations. Returns 1 if the axis grows on the way, else
  /// -1.
  int follow(const View& chart, const Point& from, std::vector<Station>& stations, const Json& step) {
    const std::size_t axis = *chart.axis();
    const Box& to = stations.back().point.enclosure;
    // A solution in the box lies on the chart's curve.
    require(contains(chart.box(), from.enclosure) && contains(chart.box(), to), Condition::joint_in_chart,
            step);
    const bool rises = from.enclosure[axis].lo < to[axis].lo;
    legs_.push_back({axis, chart.box(), chart.corridor(), hull(from.enclosure[axis], to[axis]),
                     (rises ? from.enclosure[axis].hi + to[axis].lo : from.enclosure[axis].lo + to[axis].hi) *
                         Dyadic(1, -1)});
    if (!rises) std::ranges::reverse(stations);
    check_spans(chart, legs_.back().range, stations, step["spans"]);
    if (watched_) {
      const Interval inner =
          rises ? Interval{from.enclosure[axis].hi, stations.back().point.enclosure[axis].lo}
                : Interval{stations.front().point.enclosure[axis].hi, from.enclosure[axis].lo};
      check_turns(chart, *watched_, legs_.back().range, inner, stations, step["turns"]);
    }
    if (!rises) std::ranges::reverse(stations);

    const Interval* before = &from.enclosure[axis];
    for (const Station& station : stations) {
      const Interval& here = station.point.enclosure[axis];
      require(rises ? before->hi < here.lo : before->lo > here.hi, Condition::points_ordered,
              station.point.step);
      before = &here;
      add_node(station, rises);
    }
    return rises ? 1 : -1;
  }

  /// A curve that goes on inside the cube cannot leave it before the next node, which is therefore still to
  /// come.
  void add_node(const Station& station, bool rises) {
    const Point& point = station.point;
    if (!point.step.find("vertex")) {
      require(!station.is_inside || !is_on_a_face(point.enclosure), Condition::face_point_is_vertex,
              point.step);
      return;
    }
    require(station.is_inside, Condition::vertex_inside, point.step);
    if (rises ? station.is_inside_above : station.is_inside_below)
      curve_.strands.push_back({curve_.nodes.size(), curve_.nodes.size() + 1});
    curve_.nodes.push_back({point.step, point.enclosure,
                            rises ? station.slopes : std::array{-station.slopes[1], -station.slopes[0]}});
  }

  static bool is_on_a_face(const Box& enclosure) {
    return std::ranges::any_of(enclosure,
                               [](const Interval& x) { return is_exactly(x, 0) || is_exactly(x, 1); });
  }

  /// Lemma 11: a chart's curve stays on the arc until it passes one of the arc's ends.
  void stop_claim_at(const Box& end, std::size_t k) {
    const Leg& leg = legs_[k];
    if (!meet(leg.core, end)) return;
    const Interval& at = end[leg.axis];
    Interval& claim = claims_[k][leg.axis];
    if (at.lo <= leg.middle) claim.lo = std::max(claim.lo, at.hi);
    if (at.hi >= leg.middle) claim.hi = std::min(claim.hi, at.lo);
  }

  /// Lemma 12: a part of the curve that is listed twice repeats a point on a face, or the start of a loop.
  void require_no_overlap() const {
    std::vector<Box> ends;
    std::vector<Json> steps;
    for (const Node& node : curve_.nodes) {
      if (!is_on_a_face(node.enclosure)) continue;
      ends.push_back(node.enclosure);
      steps.push_back(node.step);
    }
    for_each_meeting(ends, [&](std::size_t a, std::size_t b) {
      require(false, Condition::ends_distinct, steps[std::max(a, b)]);
    });
    for (const Loop& loop : loops_) {
      const Box& start = loop.start.enclosure;
      for (std::size_t k = 0; k < legs_.size(); ++k) {
        const Leg& leg = legs_[k];
        const bool is_own = k == loop.first_leg || k == loop.last_leg;
        require(is_own || !leg.range.meets(start[leg.axis]) || !meet(leg.core, start), Condition::loop_once,
                loop.start.step);
      }
    }
  }

  const System& system_;
  std::optional<std::size_t> watched_;
  std::vector<Leg> legs_;
  /// For each leg, a box whose solutions all lie on its arc.
  std::vector<Box> claims_;
  std::vector<Loop> loops_;
  Curve curve_;
};

}  // namespace

Curve check_curve(const System& system, const Json& proof, std::optional<std::size_t> watched) {
  Arcs arcs(system, watched);
  for (const Json& arc : proof["arcs"].items()) arcs.add(arc);
  return std::move(arcs).finish(proof["cover"]);
}

}  // namespace verisect::checker
