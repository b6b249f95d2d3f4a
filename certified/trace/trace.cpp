// Follows each component of the curve from chart to chart (proofs/tracing.md, "Arcs").
#include "certified/trace/trace.hpp"

#include <algorithm>
#include <bit>

#include "certified/trace/stride.hpp"
#include "certified/trace/survey.hpp"

namespace verisect::trace {
namespace {

using solve::Chart;
using solve::Condition;

/// Steps aim for this part of the largest chart that could be proved.
constexpr double target_load = 0.75;

/// A chart and what lies on its curve.
struct Lap {
  std::unique_ptr<Chart> chart;
  Sample end;
  std::vector<Stop> stops;
  /// The stops inside the cube, which are consecutive.
  std::size_t first_inside = 0;
  std::size_t last_inside = 0;
  bool closes = false;
};

/// Where an arc leaves the cube for good.
struct Exit {
  Chart* chart;
  /// The direction along the chart's axis in which it leaves.
  int side;
  PointPtr last_inside;
  Sample outside;
};

/// Finds the first run of stops inside the cube. False if there is none.
bool find_run(Lap& lap) {
  const auto first = std::ranges::find_if(lap.stops, &Stop::is_inside);
  if (first == lap.stops.end()) return false;
  auto last = first;
  while (last->goes_on_inside && last + 1 != lap.stops.end()) ++last;
  lap.first_inside = first - lap.stops.begin();
  lap.last_inside = last - lap.stops.begin();
  return true;
}

/// If the curve comes back into the cube, ends the lap at a sample before that. False if there is none that
/// the chart's frame tells apart from the end of the run.
bool drop_later_runs(Lap& lap, int direction) {
  const auto after = lap.stops.begin() + static_cast<std::ptrdiff_t>(lap.last_inside) + 1;
  const auto back = std::find_if(after, lap.stops.end(), [](const Stop& stop) { return stop.is_inside; });
  if (back == lap.stops.end()) return true;
  const auto sample = std::find_if(after, back, [](const Stop& stop) { return !stop.station.is_event(); });
  if (sample == back) return false;
  const auto along = [&](const Stop& stop) {
    return stop.station.point->in(*lap.chart->place.frame)[lap.chart->axis];
  };
  if ((along(*sample) - along(*(after - 1))).sign() != direction) return false;
  // A checker knows the end of a lap only to a part of the chart, which must not reach the next run.
  const double clearance = (along(*back) - along(*sample)).magnitude();
  if (clearance < 0x1p-10 * lap.chart->place.box[lap.chart->axis].width()) return false;
  lap.end = {sample->station.point};
  lap.closes = false;
  lap.stops.erase(sample + 1, lap.stops.end());
  lap.stops.back().station.onward = nullptr;
  return true;
}

/// Turns stations into the same curve backwards.
void reverse(std::vector<Station>& stations) {
  std::ranges::reverse(stations);
  for (std::size_t k = 0; k + 1 < stations.size(); ++k) {
    if (!stations[k + 1].onward) {
      stations[k].onward = nullptr;
      continue;
    }
    Piece piece = *stations[k + 1].onward;
    piece.direction = -piece.direction;
    stations[k].onward = std::make_shared<const Piece>(std::move(piece));
  }
  stations.back().onward = nullptr;
}

/// Appends stations whose first is the last of `stations`.
void extend(std::vector<Station>& stations, std::vector<Station> more) {
  if (!stations.empty()) stations.pop_back();
  std::ranges::move(more, std::back_inserter(stations));
}

/// While it lives, work on the points of a system is paid from a share.
class Metering {
 public:
  Metering(const System& system, solve::Share& share) : system_(system) {
    system.set_meter([&share](double work) {
      share.pay(work);
      if (share.is_spent()) throw Undecided("the tracer has used up its share of the work");
    });
  }
  Metering(const Metering&) = delete;
  Metering& operator=(const Metering&) = delete;
  ~Metering() { system_.set_meter(nullptr); }

 private:
  const System& system_;
};

class Tracer {
 public:
  Tracer(Curve& curve, const Implies& implies, bool record, Mask watched)
      : curve_(curve), context_{implies, lens_}, record_(record), watched_(watched) {}

  bool discover(const Place& near, const solve::State& guess, int axis) {
    const PointPtr seed = Point::find(near, guess, Condition::level(axis));
    if (!seed || !is_fresh(*seed)) return false;
    context_.last = seed;
    if (!find_flat_unknowns(*seed)) return false;
    // A loop needs an event.
    context_.watched = (watched_ & ~context_.flat) == 0 ? all_unknowns : watched_;
    const Vector<double> tangent = approximate_tangent(*seed, *near.frame, axis);
    double length = HUGE_VAL;
    for (int j = 0; j < tangent.size(); ++j)
      length = std::min(length, near.box[j].width() / std::fabs(tangent[j]));
    length *= 0.6371;
    for (int tries = 0; tries < 3; ++tries) {
      if (start_arc(seed, *near.frame, axis, length)) return true;
      length *= std::min(advice_, 0.6);
    }
    return false;
  }

  [[nodiscard]] RationalBox last_place() const {
    return context_.last ? context_.last->box() : RationalBox();
  }

 private:
  /// The first fence whose inner box passes `test` with each side of the point's enclosure.
  template <class Test>
  [[nodiscard]] int fence_at(const Point& point, Test test) const {
    const std::vector<solve::Fence>& fences = curve_.atlas.fences();
    for (int k = 0; k < std::ssize(fences); ++k) {
      if (std::ranges::equal(fences[k].inner, point.box(), test)) return k;
    }
    return no_fence;
  }

  [[nodiscard]] bool is_fresh(Point& point) {
    return curve_.atlas.locate(point) == solve::Atlas::Verdict::fresh &&
           fence_at(point, &RationalInterval::meets) == no_fence;
  }

  /// An unknown that is constant near one point of a regular analytic curve is so on its whole component.
  /// False if the curve lies in a face, but here outside the cube.
  bool find_flat_unknowns(Point& seed) {
    const int n = seed.system().unknowns();
    Mask& flat = context_.flat = 0;
    for (int round = 0; round < n; ++round) {
      for (int j = 0; j < n; ++j) {
        if ((flat & bit(j)) == 0 && seed.tangent()[j].sign() == 0 &&
            context_.implies(seed, {flat, 0}, Condition::turning(j, seed.condition().axis)))
          flat |= bit(j);
      }
      if (flat == 0) return true;
    }
    for (int face = 0; face < 2 * n; ++face) {
      if ((flat & bit(face / 2)) == 0 || seed.compare_with_face(face / 2, face % 2) != 0) continue;
      for (int j = 0; j < n; ++j) {
        if (!seed.fine(j).interval().meets({0, 1})) return false;
      }
      throw Undecided("the curve runs along a border");
    }
    return true;
  }

  [[nodiscard]] std::optional<Sample> sample_after(Stride& stride) const {
    stride.stop_outside();
    const Place place = stride.settle();
    const PointPtr point = Point::find(place, stride.end(), Condition::level(stride.axis()));
    if (!point) return std::nullopt;
    stride.move_to(point->frame());
    return sample_at(point, context_);
  }

  /// Proves a chart that holds both samples. Sets `advice_`, the factor for the length of the next try.
  std::unique_ptr<Chart> prove_chart(const Stride& stride, const Sample& from, const Sample& to) {
    Place place{&stride.frame(), stride.chart_box(*from.point, *to.point)};
    bool aimed = false;
    with_enough_precision(place, [&](const Place& here) {
      aimed = lens_.aim(here, stride.axis());
      return !lens_.is_noisy();
    });
    advice_ = 0.4;
    if (!aimed) return nullptr;
    for (const solve::Fence& fence : curve_.atlas.fences()) {
      if (meet(place.frame->local(fence.center), place.box)) return nullptr;
    }
    const bool is_regular = lens_.differentiate(1);
    double load = lens_.strain();
    for (int j = 0; j < place.box.size(); ++j) {
      const double room = 1 - std::fabs(lens_.corridor().slope[j]);
      load = std::max(load, room > 0             ? lens_.corridor().offset[j].width() / room
                            : j == stride.axis() ? 0
                                                 : 2);
    }
    advice_ = std::clamp(target_load / load, 0.2, 2.5);
    // The chart theorem (proofs/charts.md): one arc, which holds both samples as the box does.
    if (!is_regular || !lens_.is_corridor_inside()) return nullptr;
    return std::make_unique<Chart>(place, lens_);
  }

  /// The chart from `from` to `to`, or on to `goal` if that lies ahead in it. Nothing unless it meets the
  /// cube in one run, and `to` is exactly a level of its frame.
  std::optional<Lap> run_lap(const Stride& stride, const Sample& from, const Sample& to, const Sample* goal) {
    Lap lap{prove_chart(stride, from, to), to, {}};
    if (!lap.chart) return std::nullopt;
    const Place& place = lap.chart->place;
    const int axis = stride.axis(), direction = stride.direction();
    const Interval start = from.point->in(*place.frame)[axis], end = to.point->in(*place.frame)[axis];
    const double hope = advice_;
    advice_ = std::min(advice_, 0.55);
    if (end.lo != end.hi || (direction * (end - start)).sign() <= 0) return std::nullopt;
    if (goal != nullptr && meet(lap.chart->core, goal->point->in(*place.frame))) {
      const Box there = goal->point->in(*place.frame);
      const int ahead = (direction * (there[axis] - start)).sign();
      if (ahead == 0 || (ahead > 0 && !contains(place.box, there))) return std::nullopt;
      lap.closes = ahead > 0;
      if (lap.closes) lap.end = *goal;
    }
    const Outline outline(place, lens_, 1);
    lap.stops = survey(*lap.chart, outline, direction, from, lap.end, context_);
    if (!find_run(lap) || !drop_later_runs(lap, direction)) return std::nullopt;
    advice_ = hope;
    return lap;
  }

  /// Ends a chart's claim on the side of `side` at a sample, or before it if that is not one of its levels.
  static void end_claim(Chart& chart, int side, const Sample& sample) {
    const Interval at = sample.point->in(*chart.place.frame)[chart.axis];
    if (side > 0) chart.claimed.hi = std::min(chart.claimed.hi, at.lo);
    if (side < 0) chart.claimed.lo = std::max(chart.claimed.lo, at.hi);
  }

  /// Lets a claim overlap the neighbouring chart's past `joint`, but not past `limit`, that chart's other
  /// end: the curve beyond has not been surveyed.
  static void overlap_claim(Chart& chart, int side, const Sample& joint, const Sample& limit) {
    const Box there = limit.point->in(*chart.place.frame);
    const Interval at = joint.point->in(*chart.place.frame)[chart.axis];
    if (meet(chart.core, there) && (side * (there[chart.axis] - at)).sign() >= 0)
      end_claim(chart, side, limit);
    if (side > 0 ? chart.claimed.hi <= at.hi : chart.claimed.lo >= at.lo)
      throw Undecided("the curve cannot be followed");
  }

  /// Where the two ends of an arc pass each other outside the cube, each claim stops at the first of them, as
  /// a checker's does.
  void part_exits() const {
    for (std::size_t k = 0; k < exits_.size(); ++k) {
      const Exit& exit = exits_[k];
      const Sample& other = exits_[exits_.size() - 1 - k].outside;
      const Frame& frame = *exit.chart->place.frame;
      const Box there = other.point->in(frame);
      const int axis = exit.chart->axis;
      if (meet(exit.chart->core, there) &&
          (there[axis] - exit.last_inside->in(frame)[axis]).sign() == exit.side) {
        end_claim(*exit.chart, exit.side, other);
      }
    }
  }

  /// Hands the chart to the atlas, and returns its stations inside the cube.
  std::vector<Station> keep(Lap& lap, int direction, std::vector<Leg>& legs) {
    const auto note_exit = [&](int side, std::size_t inside, const Stop& end) {
      if (!end.is_inside)
        exits_.push_back({lap.chart.get(), side, lap.stops[inside].station.point, {end.station.point}});
    };
    note_exit(-direction, lap.first_inside, lap.stops.front());
    note_exit(direction, lap.last_inside, lap.stops.back());
    if (record_) {
      legs.push_back({static_cast<int>(curve_.atlas.charts().size()), {}});
      for (const Stop& stop : lap.stops) legs.back().stations.push_back(stop.station);
    }
    curve_.atlas.add(std::move(lap.chart));
    std::vector<Station> stations;
    stations.reserve(lap.last_inside - lap.first_inside + 1);
    for (std::size_t k = lap.first_inside; k <= lap.last_inside; ++k)
      stations.push_back(std::move(lap.stops[k].station));
    return stations;
  }

  /// Follows the curve from `from`, away from `behind`, until it leaves the cube, enters a fence, or comes
  /// back to `goal`, whose chart has `beyond_goal` as its other end. Returns whether it came back.
  bool march(Stride stride, Sample behind, Sample from, const Sample* goal, const Sample& beyond_goal,
             Arc& part) {
    for (;;) {
      from.point->system().budget().poll();
      const auto holds = [](const RationalInterval& outer, const RationalInterval& side) {
        return outer.contains(side);
      };
      if (const int fence = fence_at(*from.point, holds); fence != no_fence) {
        if (part.stations.empty()) part.stations.push_back({from.point, 0, 0, nullptr});
        part.stations.push_back({nullptr, 0, 0, nullptr, fence});
        return false;
      }
      context_.last = from.point;
      advice_ = 0.4;
      const std::optional<Sample> to = sample_after(stride);
      std::optional<Lap> lap = to ? run_lap(stride, from, *to, goal) : std::nullopt;
      if (!lap) {
        stride.scale(std::min(advice_, 0.7));
        continue;
      }
      overlap_claim(*lap->chart, -stride.direction(), from, behind);
      if (lap->closes) {
        overlap_claim(*lap->chart, stride.direction(), lap->end, beyond_goal);
      } else {
        end_claim(*lap->chart, stride.direction(), lap->end);
      }
      const bool leaves = lap->last_inside + 1 < lap->stops.size();
      extend(part.stations, keep(*lap, stride.direction(), part.legs));
      if (leaves || lap->closes) return !leaves;
      behind = std::exchange(from, lap->end);
      stride = Stride(from.point, stride.frame(), stride.axis(), stride.length() * advice_);
    }
  }

  bool start_arc(const PointPtr& seed, const Frame& frame, int axis, double length) {
    advice_ = 0.4;
    // Seeds lie midway between the ends of earlier steps, so equal steps could land on a symmetric curve's
    // turn.
    Stride backward(seed, frame, axis, -0.9137 * length), forward(seed, frame, axis, length);
    const std::optional<Sample> first = sample_after(backward);
    const std::optional<Sample> last = first ? sample_after(forward) : std::nullopt;
    if (!first || !last) return false;
    std::optional<Lap> lap = run_lap(forward, *first, *last, nullptr);
    // What is flat was shown at the seed, so it must be on this arc.
    if (!lap || !lap->chart->holds(seed->region())) return false;
    // Outside the fences components are traced whole, so one fresh point there makes the whole run fresh.
    Point& inside = *lap->stops[lap->first_inside].station.point;
    const Interval start = first->point->in(*lap->chart->place.frame)[forward.axis()];
    if (start.lo != start.hi || !is_fresh(inside)) return false;
    end_claim(*lap->chart, -forward.direction(), *first);
    end_claim(*lap->chart, forward.direction(), lap->end);

    const Frame& own = *lap->chart->place.frame;
    const double next = advice_ * (last->point->in(own)[forward.axis()].mid() - start.mid());
    const bool goes_back = lap->first_inside == 0, goes_on = lap->last_inside + 1 == lap->stops.size();
    Arc arc;
    arc.flat = context_.flat;
    exits_.clear();
    arc.stations = keep(*lap, forward.direction(), arc.legs);
    if (goes_on) {
      const Stride stride(last->point, own, forward.axis(), next);
      arc.closed = march(stride, *first, *last, goes_back ? &*first : nullptr, *last, arc);
    }
    if (arc.closed) {
      // A closed curve turns somewhere: start there.
      arc.stations.pop_back();
      std::ranges::rotate(arc.stations, std::ranges::find_if(arc.stations, &Station::is_event));
      arc.stations.push_back(arc.stations.front());
    } else if (goes_back) {
      Arc before;
      march(Stride(first->point, own, forward.axis(), -next), lap->end, *first, nullptr, lap->end, before);
      reverse(before.stations);
      extend(before.stations, std::move(arc.stations));
      arc.stations = std::move(before.stations);
      for (Leg& leg : before.legs) reverse(leg.stations);
      arc.legs.insert(arc.legs.begin(), before.legs.rbegin(), before.legs.rend());
    }
    part_exits();
    curve_.arcs.push_back(std::move(arc));
    return true;
  }

  Curve& curve_;
  solve::Lens lens_;
  SurveyContext context_;
  bool record_;
  Mask watched_;
  double advice_ = 1;
  /// Of the arc being traced. No view of the atlas is made meanwhile, so their claims may still shrink.
  std::vector<Exit> exits_;
};

}  // namespace

std::unique_ptr<Curve> trace(const System& system, const Implies& implies, bool record, solve::Share& share,
                             std::vector<solve::Fence> fences, Mask watched) {
  auto curve = std::make_unique<Curve>();
  curve->atlas.set_fences(std::move(fences));
  std::optional<Tracer> tracer;
  const solve::Discover discover = [&](const Place& near, const solve::State& guess, int axis) {
    if (!tracer) tracer.emplace(*curve, implies, record, watched);
    const Metering metering(system, share);
    return tracer->discover(near, guess, axis);
  };
  curve->cover = solve::cover(system, curve->atlas, discover, record, share);
  if (tracer && !curve->cover.open.empty()) curve->stall = tracer->last_place();
  return curve;
}

}  // namespace verisect::trace
