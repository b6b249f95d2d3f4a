#include "certified/deform/track/tracker.hpp"

#include <algorithm>
#include <numeric>

#include "certified/deform/track/kinship.hpp"
#include "certified/deform/track/paraboloid.hpp"

namespace verisect::deform {
namespace {

/// Doubles cannot step through less of the unit of time.
constexpr double shortest_step = 1e-12;
constexpr double longest_step = 1.0 / 16;

double default_tolerance(const Stage& stage) {
  double size = HUGE_VAL;
  for (int side = 0; side < 2; ++side) {
    const Body& body = stage.bodies[side];
    Arrow low{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high = plus({}, -1, low);
    for (std::size_t piece = 0; piece < body.pieces().size(); ++piece) {
      const std::array<Interval, 3> bounds = body.bounds(piece, trace::face_bit(clock_axis, 0));
      for (int c = 0; c < 3; ++c) {
        low[c] = std::min(low[c], bounds[c].lo);
        high[c] = std::max(high[c], bounds[c].hi);
      }
    }
    if (distance(low, high) > 0) size = std::min(size, distance(low, high));
  }
  return (size < HUGE_VAL ? size : 1) / 2000;
}

class Tracker {
 public:
  Tracker(const Stage& stage, const Timeline& line, const Options& options, Result& result)
      : stage_(stage),
        line_(line),
        result_(result),
        mover_(stage),
        tolerance_(options.polyline_tolerance
                       ? nearest_double(scaled(*options.polyline_tolerance, -stage.placement.exponent))
                       : default_tolerance(stage)) {
    for (const Rational& time : options.frames)
      wanted_.emplace_back((time - stage.time.lo) / stage.time.width());
    std::ranges::sort(wanted_, std::greater());
    wanted_.erase(std::ranges::unique(wanted_).begin(), wanted_.end());
  }

  void run() {
    Threads threads = seed_threads(mover_, entry_of(0), tolerance_);
    fresh_name_ = threads.names().size();
    if (const Moment* first = moment_at(line_.interludes[0].time.lo)) frames_at(*first, threads.list);
    for (;; ++span_) {
      result_.spans[span_].components = threads.names();
      frames_in_span(threads);
      const Moment* moment = moment_at(range().hi);
      if (moment == nullptr) break;
      advance(threads, range().hi - margin_at(span_ + 1));
      if (span_ + 1 == line_.interludes.size()) {
        frames_at(*moment, threads.list);
        break;
      }
      Threads next = pass(threads, *moment);
      std::ranges::copy(next.list, std::back_inserter(threads.list));
      frames_at(*moment, threads.list);
      threads = std::move(next);
    }
    result_.history = std::move(history_);
  }

 private:
  [[nodiscard]] const RationalInterval& range() const { return line_.interludes[span_].time; }

  [[nodiscard]] const Moment* moment_at(const Rational& end) const {
    const auto moment =
        std::ranges::partition_point(line_.moments, [&](const Moment& other) { return other.time.hi < end; });
    return moment != line_.moments.end() && moment->time.contains(end) ? &*moment : nullptr;
  }

  /// How far from the start of span k the threads are compared with those before it.
  [[nodiscard]] Rational margin_at(std::size_t k) const {
    Rational shortest = fraction(1, 8);
    for (std::size_t j = std::max<std::size_t>(k, 1) - 1; j <= k && j < line_.interludes.size(); ++j)
      shortest = std::min(shortest, line_.interludes[j].time.width());
    return scaled(3, magnitude(shortest) - 10);
  }
  [[nodiscard]] Rational entry_of(std::size_t k) const { return line_.interludes[k].time.lo + margin_at(k); }

  /// The field is unbounded at an event, so steps shrink with the distance from one.
  [[nodiscard]] double safe_step(const Rational& time, bool is_forward) const {
    double step = longest_step;
    if (moment_at(range().lo) != nullptr)
      step = std::min(step, nearest_double(time - range().lo) * (is_forward ? 1 : 0.4));
    if (moment_at(range().hi) != nullptr)
      step = std::min(step, nearest_double(range().hi - time) * (is_forward ? 0.4 : 1));
    return step;
  }

  bool try_step(Threads& threads, const Rational& target, double step) {
    const Rational left = target - threads.time;
    Threads moved = threads;
    if (!step_threads(mover_, moved, abs(left) <= step ? target : Rational(threads.time + sgn(left) * step),
                      tolerance_))
      return false;
    threads = std::move(moved);
    return true;
  }

  /// Where the beads cannot be moved, a certified intersection a little further on takes over their names.
  void advance(Threads& threads, const Rational& target) {
    const Rational stride = abs(target - threads.time) / 4;
    for (double share = 1; threads.time != target;) {
      stage_.budget.poll();
      const double step = share * std::min(safe_step(threads.time, target > threads.time),
                                           nearest_double(abs(target - threads.time)) * 1.01);
      const bool is_hopeless = !threads.can_move || step < shortest_step || share < 1e-2;
      if (!is_hopeless) {
        share = try_step(threads, target, step) ? std::min(2 * share, 1.0) : share / 2;
        continue;
      }
      const bool is_near = abs(target - threads.time) <= stride || range().width() < 1e-6;
      Threads fresh = seed_threads(
          mover_,
          is_near ? target : sample_in({std::min(threads.time, target), std::max(threads.time, target)}, 0),
          tolerance_);
      rename_after(stage_, threads.list, true, fresh);
      threads = std::move(fresh);
      share = 1;
    }
  }

  void add_frame(const Threads& threads, std::optional<std::size_t> span) {
    Frame& frame =
        result_.frames.emplace_back(Frame{stage_.time.at(threads.time), span, threads.has_moved, {}});
    for (const Thread& thread : threads.list) {
      TrackedCurve& curve = frame.curves.emplace_back(TrackedCurve{thread.name, thread.is_closed, {}});
      curve.points.reserve(thread.beads.size() + 1);
      for (const Bead& bead : thread.beads) curve.points.push_back(mover_.reported(bead));
      if (thread.is_closed) curve.points.push_back(curve.points.front());
    }
    std::ranges::stable_sort(frame.curves, {}, &TrackedCurve::component);
    wanted_.pop_back();
  }

  void frames_in_span(Threads& threads) {
    const Rational entry = threads.time, exit = range().hi - margin_at(span_ + 1);
    while (!wanted_.empty() && (wanted_.back() < range().hi ||
                                (wanted_.back() == 1 && moment_at(1) == nullptr && range().hi == 1))) {
      const Rational time = wanted_.back();
      advance(threads, std::clamp(time, entry, exit));
      if (threads.time == time) {
        add_frame(threads, span_);
        continue;
      }
      Threads closer = threads;
      advance(closer, time);
      add_frame(closer, span_);
    }
  }

  void frames_at(const Moment& moment, const std::vector<Thread>& around) {
    while (!wanted_.empty() && wanted_.back() <= moment.time.hi) {
      Threads exact = seed_threads(mover_, wanted_.back(), tolerance_);
      rename_after(stage_, around, false, exact);
      add_frame(exact, std::nullopt);
    }
  }

  [[nodiscard]] std::vector<std::size_t> events_of(const Moment& moment) const {
    std::size_t first = 0;
    for (const Moment* earlier = line_.moments.data(); earlier != &moment; ++earlier)
      first += earlier->findings.size();
    std::vector<std::size_t> events(moment.findings.size());
    std::iota(events.begin(), events.end(), first);
    return events;
  }

  [[nodiscard]] Arrow place_of(std::size_t event) const {
    const auto& [x, y, z] = result_.events[event].xyz;
    return mover_.placed({x.lo, y.lo, z.lo});
  }

  /// The threads at the entry of the next span.
  Threads pass(const Threads& before, const Moment& moment) {
    const Rational entry = entry_of(span_ + 1);
    const Finding& finding = moment.findings[0];
    if (moment.findings.size() == 1 && !moment.junctions && finding.kind < Kind::boundary &&
        before.can_move && margin_at(span_ + 1) > shortest_step) {
      Threads after = before;
      const intersect::Summary& summary = line_.interludes[span_ + 1].slice.summary;
      if (pass_tangency(mover_, after, finding, entry, tolerance_) &&
          after.list.size() == summary.components &&
          std::cmp_equal(std::ranges::count(after.list, true, &Thread::is_closed), summary.cycles)) {
        name_touched(before, after, events_of(moment));
        return after;
      }
    }
    Threads after = seed_threads(mover_, entry, tolerance_);
    name_by_kinship(before, after, moment);
    return after;
  }

  void name_touched(const Threads& before, Threads& after, std::vector<std::size_t> events) {
    Change change{std::move(events), {}, {}};
    std::ranges::set_difference(before.names(), after.names(), std::back_inserter(change.before));
    if (change.before.size() == 1 && before.list.size() == after.list.size()) {
      std::ranges::find(after.list, unnamed, &Thread::name)->name = change.before[0];
      return;
    }
    for (Thread& thread : after.list) {
      if (thread.name == unnamed) change.after.push_back(thread.name = fresh_name_++);
    }
    history_.push_back(std::move(change));
  }

  void name_by_kinship(const Threads& before, Threads& after, const Moment& moment) {
    const std::vector<std::size_t> events = events_of(moment);
    std::vector<Arrow> births;
    for (std::size_t k = 0; k < events.size(); ++k) {
      const Finding& finding = moment.findings[k];
      if (finding.branches == 0 &&
          (finding.kind != Kind::degenerate || before.names().size() != after.names().size()))
        births.push_back(place_of(events[k]));
    }
    std::map<std::size_t, std::size_t> names;
    std::vector<Kin> changed;
    for (Kin& kin : kinship(stage_, before, after, births)) {
      if (kin.before.size() == 1 && kin.after.size() == 1)
        names[kin.after[0]] = kin.before[0];
      else
        changed.push_back(std::move(kin));
    }
    std::vector<Change> changes(changed.size());
    for (std::size_t k = 0; k < events.size() && !changed.empty(); ++k) {
      const auto gap = [&](const Kin& kin) {
        return std::min(distance_to(before, kin.before, place_of(events[k])),
                        distance_to(after, kin.after, place_of(events[k])));
      };
      changes[std::ranges::min_element(changed, {}, gap) - changed.begin()].events.push_back(events[k]);
    }
    for (std::size_t k = 0; k < changed.size(); ++k) {
      if (changes[k].events.empty()) changes[k].events = events;
      changes[k].before = changed[k].before;
      for (const std::size_t name : changed[k].after) changes[k].after.push_back(names[name] = fresh_name_++);
      history_.push_back(std::move(changes[k]));
    }
    for (Thread& thread : after.list) thread.name = names.at(thread.name);
  }

  const Stage& stage_;
  const Timeline& line_;
  Result& result_;
  Mover mover_;
  double tolerance_;
  /// The times of the frames that are still to come, the next one last.
  std::vector<Rational> wanted_;
  std::size_t span_ = 0;
  std::size_t fresh_name_ = 0;
  std::vector<Change> history_;
};

}  // namespace

void track(const Stage& stage, const Timeline& line, const Options& options, Result& result) {
  Tracker(stage, line, options, result).run();
}

}  // namespace verisect::deform
