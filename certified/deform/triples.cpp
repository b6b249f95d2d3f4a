#include "certified/deform/triples.hpp"

#include <algorithm>

#include "certified/deform/report.hpp"
#include "certified/deform/trio.hpp"

namespace verisect::deform {
namespace {

using Pieces3 = std::array<std::size_t, 3>;

/// Stations that agree to this many more bits than asked for are listed as one.
constexpr long extra_bits = 128;
constexpr double work_for_trio = 2e9;

std::vector<Pieces3> meeting_pieces(const Stage& stage) {
  std::array<std::vector<std::array<Interval, 3>>, 3> bounds;
  for (int k = 0; k < 3; ++k) {
    for (std::size_t piece = 0; piece < stage.bodies[k].pieces().size(); ++piece)
      bounds[k].push_back(stage.bodies[k].bounds(piece));
  }
  const auto meet = [](const auto& a, const auto& b) {
    return std::ranges::equal(a, b, [](const Interval& x, const Interval& y) { return x.meets(y); });
  };
  std::vector<Pieces3> found;
  for (std::size_t a = 0; a < bounds[0].size(); ++a) {
    stage.budget.poll();
    for (std::size_t b = 0; b < bounds[1].size(); ++b) {
      for (std::size_t c = 0; c < bounds[2].size() && meet(bounds[0][a], bounds[1][b]); ++c) {
        if (meet(bounds[0][a], bounds[2][c]) && meet(bounds[1][b], bounds[2][c])) found.push_back({a, b, c});
      }
    }
  }
  return found;
}

/// A station, or several that are one point.
struct Halt {
  TripleEvent event;
  /// The curve just goes on.
  bool is_plain = true;
};

/// The stations of one trio, with times in [0, 1]. Nothing if it has no point at any time.
std::optional<std::vector<Halt>> halts_of(const Stage& stage, const Pieces3& pieces, long bits) {
  const Trio trio(stage, pieces, std::nullopt);
  const int clock = trio.time_unknown();
  solve::Share share(work_for_trio);
  const auto nothing_implied = [](solve::Point&, trace::Facts, const solve::Condition&) { return false; };
  const auto curve = trace::trace(trio.system(), nothing_implied, false, share, {}, trace::bit(clock));
  if (!curve->cover.open.empty())
    throw Undecided("the triple points are not regular: " + curve->cover.reason);
  if (curve->arcs.empty()) return std::nullopt;
  std::vector<Halt> halts;
  for (const trace::Arc& arc : curve->arcs) {
    if ((arc.flat & trace::bit(clock)) != 0) throw Undecided("the three surfaces share a curve for a moment");
    const std::size_t first = halts.size();
    solve::Point* before = nullptr;
    for (const trace::Station& station : arc.stations) {
      if (!station.is_event()) continue;
      station.point->refine(bits + extra_bits);
      RationalInterval time = station.point->side(clock);
      for (const int end : {0, 1}) {
        if ((station.faces & trace::face_bit(clock, end)) != 0) time = {end, end};
      }
      halts.push_back({{time, 0, trio.locate(*station.point, bits + extra_bits)},
                       station.turning == 0 && trio.is_smooth(station.faces)});
      int order = 0;
      while (before != nullptr && (order = apparent_order(*station.point, clock, *before, clock)) == 0) {
        if (!sharpen_coarser(*station.point, *before)) throw Undecided("a triple point lives too briefly");
      }
      halts.back().event.change -= order;
      if (halts.size() > first + 1) halts[halts.size() - 2].event.change += order;
      before = station.point.get();
    }
  }
  return halts;
}

/// In order of time, and without the plain ones.
std::vector<TripleEvent> merged(std::vector<Halt> halts) {
  std::ranges::stable_sort(halts,
                           [](const Halt& a, const Halt& b) { return a.event.time.lo < b.event.time.lo; });
  std::vector<Halt> distinct;
  for (Halt& halt : halts) {
    auto same = distinct.rbegin();
    const auto is_then = [&] { return same != distinct.rend() && same->event.time.meets(halt.event.time); };
    while (is_then() &&
           !std::ranges::equal(same->event.point.xyz, halt.event.point.xyz, &RationalInterval::meets))
      ++same;
    if (!is_then()) {
      distinct.push_back(std::move(halt));
      continue;
    }
    same->event.time.hi = std::max(same->event.time.hi, halt.event.time.hi);
    same->event.change += halt.event.change;
    same->is_plain = same->is_plain && halt.is_plain;
  }
  std::vector<TripleEvent> events;
  for (Halt& halt : distinct) {
    if (!halt.is_plain) events.push_back(std::move(halt.event));
  }
  return events;
}

/// Nothing if one lies on a side, where it would be found twice.
std::optional<std::vector<TriplePoint>> points_at(const Stage& stage, const std::vector<Pieces3>& trios,
                                                  const Rational& time, long bits) {
  std::vector<TriplePoint> points;
  for (const Pieces3& pieces : trios) {
    const Trio trio(stage, pieces, time);
    const solve::Roots roots = solve::find_roots(trio.system(), false);
    if (!roots.cover.open.empty())
      throw Undecided("the triple points are not regular: " + roots.cover.reason);
    for (const solve::PointPtr& root : roots.points) {
      int margin = 1;
      for (int j = 0; j < trio.time_unknown() && margin >= 0; ++j)
        margin = std::min({margin, root->compare_with_face(j, 0), -root->compare_with_face(j, 1)});
      if (margin == 0) return std::nullopt;
      if (margin > 0) points.push_back(trio.locate(*root, bits));
    }
  }
  return points;
}

TripleSpan span_over(const Stage& stage, const std::vector<Pieces3>& trios, const RationalInterval& time,
                     long bits) {
  for (int attempt = 0; attempt < 4; ++attempt) {
    const Rational sample = sample_in(time, attempt);
    if (std::optional<std::vector<TriplePoint>> points = points_at(stage, trios, sample, bits))
      return {stage.time.part(time), stage.time.at(sample), std::move(*points)};
  }
  throw Undecided("a triple point stays on a side");
}

}  // namespace

Triples find_triples(const Stage& stage, long bits) {
  const std::vector<Pieces3> candidates = meeting_pieces(stage);
  std::vector<std::optional<std::vector<Halt>>> found(candidates.size());
  stage.budget.for_each(candidates.size(), [&](std::size_t k) {
    found[k] = halts_of(stage, candidates[k], std::max(bits, bits_of_time(stage, bits)));
  });
  std::vector<Pieces3> trios;
  std::vector<Halt> halts;
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (!found[k]) continue;
    trios.push_back(candidates[k]);
    std::ranges::move(*found[k], std::back_inserter(halts));
  }
  Triples triples{merged(std::move(halts)), {}};
  Rational start = 0;
  for (TripleEvent& event : triples.events) {
    if (start < event.time.lo) triples.spans.push_back(span_over(stage, trios, {start, event.time.lo}, bits));
    start = std::max(start, event.time.hi);
    event.time = stage.time.part(event.time);
  }
  if (start < 1) triples.spans.push_back(span_over(stage, trios, {start, 1}, bits));
  return triples;
}

}  // namespace verisect::deform
