// The events of two moving surfaces, and the spans between them (proofs/certificate.md, theorem 19).
#include <set>

#include "math/sweep.hpp"
#include "rules/chart.hpp"
#include "rules/cover.hpp"
#include "rules/encounter.hpp"
#include "rules/jobs.hpp"

namespace verisect::checker {
namespace {

struct Event {
  std::string_view kind;
  Spot spot;

  [[nodiscard]] const Interval& time() const { return spot.cubes[0][2]; }
};

/// A piece and a set of sides for each surface, and the chart.
using EncounterKey = std::array<std::size_t, 5>;

EncounterKey key_of(const Encounter& encounter, std::size_t chart) {
  const Part &a = encounter.strata[0]->parts[0], &b = encounter.strata[1]->parts[0];
  return {a.piece, a.faces, b.piece, b.faces, chart};
}

/// Lemma 1. Nothing for an implicit piece, or without positive weights.
std::vector<Range> bounds_over_time(const MovingPiece& piece, const Part& part) {
  if (piece.point.empty()) return {};
  Box face(3, {0, 1});
  for (std::size_t side = 0; side < 4; ++side) {
    if ((part.faces >> side & 1U) != 0) face[side / 2] = exactly(static_cast<long>(side % 2));
  }
  const Net net = restricted(net_of(piece.point, true, {0, 1, 2}, Domain(3, {0, 1})), {0, 1, 2}, face);
  if (!net.has_positive_weights()) return {};
  return {range_of(net, net.numerators[0]), range_of(net, net.numerators[1]),
          range_of(net, net.numerators[2])};
}

class EventFinder {
 public:
  EventFinder(const std::array<Strata, 2>& surfaces, const Json& list) : surfaces_(surfaces), list_(list) {
    for (const Json& step : list.items()) {
      const std::vector<Json> strata = step["strata"].items(2), a = strata[0].items(2),
                              b = strata[1].items(2);
      steps_.emplace(EncounterKey{a[0].natural(), a[1].natural(), b[0].natural(), b[1].natural(),
                                  step["chart"].natural()},
                     step);
    }
  }

  std::vector<Event> run() && {
    std::array<Matrix<Range>, 2> bounds;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Stratum& stratum : surfaces_[side].list)
        bounds[side].push_back(
            bounds_over_time(surfaces_[side].pieces[stratum.parts[0].piece], stratum.parts[0]));
    }
    for (std::size_t i = 0; i < bounds[0].size(); ++i) {
      for (std::size_t k = 0; k < bounds[1].size(); ++k) {
        const Stratum &a = surfaces_[0].list[i], &b = surfaces_[1].list[k];
        if (a.parts[0].dimension() + b.parts[0].dimension() >= 2 &&
            (bounds[0][i].empty() || bounds[1][k].empty() || meet(bounds[0][i], bounds[1][k])))
          check_encounter({{surfaces_.data(), &surfaces_[1]}, {&a, &b}});
      }
    }
    std::ranges::sort(events_, {}, [](const Event& event) { return event.time().lo; });
    return std::move(events_);
  }

 private:
  const Term& term_of(const Encounter& encounter, std::size_t side, std::size_t chart) {
    const bool is_implicit = encounter.piece(1 - side).point.empty();
    const auto [entry, is_new] =
        terms_.try_emplace({encounter.strata[side], is_implicit ? encounter.strata[1 - side] : nullptr,
                            encounter.parameters(1 - side), chart});
    if (is_new) entry->second = encounter.term(side, chart);
    return entry->second;
  }

  void check_encounter(const Encounter& encounter) {
    for (std::size_t chart = 0; chart < encounter.charts(); ++chart) {
      const auto step = steps_.find(key_of(encounter, chart));
      if (step == steps_.end() && (encounter.strata[0]->may_be_flat || encounter.strata[1]->may_be_flat))
        throw NoRule(list_.place() + ": there is no rule that shows a pole to be flat");
      require(step != steps_.end(), Condition::encounter_listed, list_);
      std::vector<Term> terms;
      for (std::size_t side = 0; side < 2; ++side) {
        if (!encounter.piece(side).point.empty()) terms.push_back(term_of(encounter, side, chart));
      }
      check_roots(encounter, System(std::move(terms), step->second["bases"]), step->second);
    }
  }

  void check_roots(const Encounter& encounter, const System& system, const Json& proof) {
    std::vector<Box> claims;
    for (const Json& step : proof["charts"].items()) {
      const View chart = read_chart(system, step);
      const Box root = read_point(chart, step["point"]).enclosure;
      claims.push_back(chart.box());
      if (!meet(root, system.cube())) continue;
      if (!std::ranges::all_of(root, [](const Interval& side) { return Interval{0, 1}.surrounds(side); }))
        throw NoRule(step.place() +
                     ": there is no rule for an event on a knot line, or at an end of the span");
      if (const std::optional<std::string_view> kind = encounter.kind(root, step))
        events_.push_back(
            {*kind, encounter.spot(root, {encounter.strata[0]->parts[0], encounter.strata[1]->parts[0]})});
    }
    check_cover(system, claims, proof["cover"]);
  }

  const std::array<Strata, 2>& surfaces_;
  Json list_;
  std::map<EncounterKey, Json> steps_;
  std::map<std::tuple<const Stratum*, const Stratum*, std::size_t, std::size_t>, Term> terms_;
  std::vector<Event> events_;
};

bool holds_place(const Json& claim, const Spot& spot) {
  bool holds = true;
  for (std::size_t side = 0; side < 2; ++side) {
    const MovingPiece& piece = *spot.pieces[side];
    const std::optional<Json> parameters = claim.find(side == 0 ? "a" : "b");
    holds = holds && claim["patches"].items(2)[side].natural() == piece.patch &&
            parameters.has_value() != piece.point.empty();
    if (!holds || piece.point.empty()) continue;
    const Interval &u = spot.cubes[side][0], &v = spot.cubes[side][1];
    holds = contains(read_enclosure(*parameters, 2),
                     piece.is_fan ? std::vector{as_range(u * v), as_range(u * (exactly(1) - v))}
                                  : std::vector{placed(u, piece.domain[0]), placed(v, piece.domain[1])});
  }
  const std::size_t side = spot.pieces[0]->point.empty() ? 1 : 0;
  const Net net = restricted(net_of(spot.pieces[side]->point, true, {0, 1, 2}, Domain(3, {0, 1})), {0, 1, 2},
                             spot.cubes[side]);
  return holds && net.has_positive_weights() &&
         contains(read_enclosure(claim["xyz"], 3),
                  std::vector{range_of(net, net.numerators[0]), range_of(net, net.numerators[1]),
                              range_of(net, net.numerators[2])});
}

/// Returns the number of components on each span.
std::vector<Integer> check_spans(const std::array<Strata, 2>& surfaces, const Closed<Rational>& time,
                                 const std::vector<Event>& events, const Json& list,
                                 std::vector<std::string>& unchecked) {
  const MayGlue stay_together = [&](std::size_t surface, const std::array<std::size_t, 4>& sides) {
    const auto& edge_of = surfaces[surface].edge_of;
    return edge_of[sides[0]][sides[1]] == edge_of[sides[2]][sides[3]] &&
           (sides[0] != sides[2] || sides[1] != sides[3]);
  };
  std::vector<Integer> components;
  for (const Json& span : list.items(events.size() + 1)) {
    const std::size_t k = components.size();
    const Rational sample = (read_number(span["sample"], Literals::exact) - time.lo) / (time.hi - time.lo);
    const Range between =
        as_range({k == 0 ? 0 : events[k - 1].time().hi, k == events.size() ? 1 : events[k].time().lo});
    require(between.surrounds({Fraction(sample), Fraction(sample)}), Condition::sample_in_span,
            span["sample"]);
    check_intersect({slice_of(surfaces[0].pieces, sample), slice_of(surfaces[1].pieces, sample)}, false,
                    span["slice"], unchecked, stay_together);
    components.push_back(read_integer(span["slice"]["summary"]["components"]));
  }
  return components;
}

}  // namespace

void check_deform(const Json& file, Literals literals, const Json& certificate,
                  std::vector<std::string>& unchecked) {
  file.allow_keys({"problem", "numbers", "a", "b", "c", "time"});
  certificate.allow_keys({"format", "problem", "summary", "events", "intervals", "proof"});
  const std::vector<Json> ends = file["time"].items(2);
  const Closed<Rational> time{read_number(ends[0], literals), read_number(ends[1], literals)};
  if (time.lo >= time.hi) file["time"].refuse("the span is empty");
  const std::array surfaces{Strata(read_moving(file["a"], literals, time)),
                            Strata(read_moving(file["b"], literals, time))};
  const auto is_implicit = [](const MovingPiece& piece) { return piece.point.empty(); };
  if (std::ranges::any_of(surfaces[0].pieces, is_implicit) &&
      std::ranges::any_of(surfaces[1].pieces, is_implicit))
    file.refuse("only one of the two surfaces may be implicit");

  const std::vector<Event> events = EventFinder(surfaces, certificate["proof"]["encounters"]).run();
  for (std::size_t k = 1; k < events.size(); ++k) {
    if (events[k - 1].time().meets(events[k].time()))
      throw NoRule(certificate["events"].place() + ": there is no rule for simultaneous events");
  }
  const std::vector<Json> claims = certificate["events"].items();
  require(claims.size() == events.size(), Condition::events, certificate["events"]);
  const std::vector<Integer> components =
      check_spans(surfaces, time, events, certificate["intervals"], unchecked);
  std::map<std::string_view, long> counts;
  for (std::size_t k = 0; k < events.size(); ++k) {
    const Json& claim = claims[k];
    claim.allow_keys({"time", "kind", "patches", "a", "b", "xyz"});
    const std::vector<Json> sides = claim["time"].items(2);
    const Range claimed{Fraction(read_number(sides[0], Literals::exact)),
                        Fraction(read_number(sides[1], Literals::exact))},
        proved = placed(events[k].time(), time);
    if (claimed.lo >= claimed.hi && proved.surrounds(claimed))
      throw NoRule(claim.place() + ": there is no rule for an exact time");
    require(claimed.contains(proved), Condition::event_time, claim["time"]);
    require(holds_place(claim, events[k].spot), Condition::event_place, claim);
    constexpr std::array<std::string_view, 3> saddles{"merge", "exchange", "split"};
    const std::string_view kind =
        events[k].kind == "saddle" ? saddles[1 + sgn(components[k + 1] - components[k])] : events[k].kind;
    require(claim["kind"].text() == kind, Condition::event_kind, claim["kind"]);
    ++counts[kind];
  }
  const std::initializer_list<std::string_view> kinds{"creation", "annihilation", "merge",     "split",
                                                      "exchange", "boundary",     "degenerate"};
  certificate["summary"].allow_keys(kinds);
  for (const std::string_view kind : kinds) require_summary(certificate["summary"][kind], counts[kind]);
  if (file.find("c")) throw NoRule(file["c"].place() + ": there is no rule for triple points");
}

}  // namespace verisect::checker
