#include "certified/deform/report.hpp"

#include <algorithm>

#include "certified/deform/zeros.hpp"

namespace verisect::deform {
namespace {

Event event_of(const Stage& stage, const Finding& finding, long bits) {
  Event event{{}, finding.kind.value(), {}, {}};
  for (long wanted = bits + 16; wanted < 8 * bits + 4096; wanted *= 2) {
    const Spot spot = finding.spot(wanted);
    bool is_sharp = true;
    for (int side = 0; side < 2; ++side) {
      const auto unit = [&](int axis) { return spot.cubes[side][axis].rational().within_unit(); };
      event.feet[side] = stage.piece(side, spot.pieces[side]).foot({unit(0), unit(1)});
      is_sharp = round_for_report(event.feet[side], bits) && is_sharp;
    }
    const int own = event.feet[0].parameters ? 0 : 1;
    event.xyz = position_on(stage.piece(own, spot.pieces[own]), spot.cubes[own]);
    for (RationalInterval& side : event.xyz) is_sharp = round_for_report(side, bits) && is_sharp;
    if (is_sharp) return event;
  }
  throw Undecided("an event cannot be located as closely as asked");
}

}  // namespace

long bits_of_time(const Stage& stage, long bits) {
  return std::max(bits + magnitude(stage.time.width()) + 1, 8L);
}

RationalInterval padded(const RationalInterval& side, long bits) {
  const Rational margin = scaled(1, -bits - 3);
  return side.width() == 0 ? side : rounded_outward({side.lo - margin, side.hi + margin}, bits + 3);
}

bool round_for_report(RationalInterval& side, long bits) {
  const bool is_sharp = side.width() <= scaled(1, -bits - 3);
  side = padded(side, bits);
  return is_sharp;
}

bool round_for_report(Foot& foot, long bits) {
  if (!foot.parameters) return true;
  const bool is_sharp = round_for_report((*foot.parameters)[0], bits);
  return round_for_report((*foot.parameters)[1], bits) && is_sharp;
}

void report(const Stage& stage, const Timeline& line, long bits, Result& result) {
  for (const Moment& moment : line.moments) {
    for (const Finding& finding : moment.findings) {
      result.events.push_back(event_of(stage, finding, bits));
      result.events.back().time = stage.time.part(moment.time);
    }
  }
  for (const Interlude& interlude : line.interludes)
    result.spans.push_back(
        {stage.time.part(interlude.time), stage.time.at(interlude.sample), interlude.slice.summary});
  for (const OpenSpan& open : line.open) {
    result.open_spans.push_back({stage.time.part(open.time), open.reason});
    if (open.contact) result.open_spans.back().contact = stage.time.at(*open.contact);
  }
  for (int side = 0; side < 2; ++side) {
    const Body& body = stage.bodies[side];
    for (std::size_t k = 0; k < body.pieces().size(); ++k) {
      if (body.irregular(k).empty()) continue;
      const RationalBox box = hull_of(body.irregular(k));
      const Foot foot = body.pieces()[k].foot({box[0], box[1]});
      result.irregular.push_back(
          {side, foot.patch, foot.parameters.value(), stage.time.part(box[clock_axis])});
    }
  }
  result.status = line.open.empty() ? Status::certified : Status::undecided;
  if (!line.open.empty()) result.reason = line.open[0].reason;
}

Proof certify(const Stage& stage, const Encounters& encounters, const Timeline& line) {
  Proof proof;
  const auto is_open = [](const Encounter& encounter) {
    return !encounter.roots.cover.open.empty() || encounter.system->unknowns() != encounter.unknowns();
  };
  if (!line.is_regular || std::ranges::any_of(encounters.all, is_open))
    return {"an event is degenerate, or too nearly so for the checker's rules", {}, {}};
  proof.encounters.resize(encounters.all.size());
  stage.budget.for_each(encounters.all.size(), [&](std::size_t k) {
    const Encounter& encounter = encounters.all[k];
    std::vector<solve::ReportedRoot> roots;
    // Whatever the signs, the order and the report needed of a root, it now has.
    for (const solve::PointPtr& point : encounter.roots.points) {
      bool is_inside = true, is_on_face = false;
      for (int j = 0; j < encounter.system->unknowns(); ++j) {
        is_inside = is_inside && point->side(j).meets({0, 1});
        is_on_face =
            is_on_face || point->side(j).contains(Rational(0)) || point->side(j).contains(Rational(1));
      }
      if (is_inside)
        roots.push_back({point.get(), is_on_face && point->exact() != nullptr, point->bits() + 8});
    }
    const auto& [a, b] = encounter.strata;
    proof.encounters[k] = {{{{a.piece, a.faces}, {b.piece, b.faces}}},
                           encounter.chart,
                           solve::certify(encounter.roots, encounter.exponents, roots)};
  });
  for (const EncounterProof& encounter : proof.encounters) {
    if (!encounter.roots.unchecked.empty()) return {encounter.roots.unchecked, {}, {}};
  }
  for (const Interlude& interlude : line.interludes)
    proof.slices.push_back({stage.time.at(interlude.sample), interlude.slice});
  return proof;
}

}  // namespace verisect::deform
