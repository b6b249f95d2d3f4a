#include "certified/intersect/locate.hpp"

#include <algorithm>

#include "kernel/number/ladder.hpp"

namespace verisect::intersect {
namespace {

/// Both terms give the same position, so take the cheaper.
const Term& simpler_term(const System& system) {
  const auto cost = [](const Term& term) { return term.shape().count * (term.shape().rational ? 2 : 1); };
  return *std::ranges::min_element(system.terms(), {}, cost);
}

/// The end of the span that `faces` puts an unknown on, or null.
const Rational* knot_at(const surface::Span& span, trace::Mask faces, int axis) {
  if ((faces & trace::face_bit(axis, 0)) != 0) return &span.range.lo;
  return (faces & trace::face_bit(axis, 1)) != 0 ? &span.range.hi : nullptr;
}

bool locate_in_twofold(const Scene& scene, const Pair& pair, trace::Point& point, trace::Mask faces,
                       long bits, Location& location) {
  if (bits > 60 || !scene.placement().is_identity || point.is_beyond_twofold()) return false;
  point.refine(56);
  const double allowed = std::ldexp(1.0, static_cast<int>(-bits - 3));
  const auto write = [&](const Twofold& value, RationalInterval& side) {
    return value.radius < allowed && write_on_grid(value, side);
  };
  for (int j = 0; j < 4; ++j) {
    const surface::Span& span = *scene.piece(pair, j / 2).spans[j % 2];
    RationalInterval& side = location.parameters[j / 2][j % 2];
    if (const Rational* knot = knot_at(span, faces, j)) {
      side.lo = side.hi = *knot;
    } else if (!write(span.start + span.length * point.fine(j), side)) {
      return false;
    }
  }
  const std::array<Twofold, 3> xyz = quick_position(point);
  return write(xyz[0], location.xyz[0]) && write(xyz[1], location.xyz[1]) && write(xyz[2], location.xyz[2]);
}

/// Rounds a side outward, by more than nothing, and returns how many bits it lacks.
long round_side(RationalInterval& side, long bits) {
  const long known = side.lo == side.hi ? bits + 12 : -magnitude(side.width());
  const Rational step = scaled(1, -known - 1);
  side = rounded_outward({side.lo - step, side.hi + step}, known + 1);
  return bits + 2 - known;
}

}  // namespace

RationalInterval unknown_of(const trace::Point& point, trace::Mask faces, int axis) {
  for (int side = 0; side < 2; ++side) {
    if ((faces & trace::face_bit(axis, side)) != 0) return {side, side};
  }
  return point.side(axis);
}

std::array<Twofold, 3> quick_position(const trace::Point& point) {
  const Term& term = simpler_term(point.system());
  const std::array where{point.fine(term.unknowns[0]), point.fine(term.unknowns[1])};
  TermJets<Twofold> value;
  term.net->evaluate(where.data(), false, value);
  if (term.shape().rational) divide_by_weight(term.shape(), 0, value);
  return {value(0, 0), value(0, 1), value(0, 2)};
}

std::optional<std::array<RationalInterval, 3>> position(const trace::Point& point) {
  const Term& term = simpler_term(point.system());
  const long precision = rung_for(point.bits() + 16);
  point.system().budget().note_precision(precision);
  Vector<BigInterval> where;
  for (const int j : term.unknowns) where.push_back({point.side(j).lo, point.side(j).hi, precision});
  TermJets<BigInterval> value;
  net_jets(term.shape(), term.net->at_precision(precision), where, 0, BigInterval(1, precision), value);
  if (term.shape().rational) {
    if (value(0, 3).sign() == 0) return std::nullopt;
    divide_by_weight(term.shape(), 0, value);
  }
  return std::array{value(0, 0).rational(), value(0, 1).rational(), value(0, 2).rational()};
}

void locate(const Scene& scene, const Pair& pair, trace::Point& point, trace::Mask faces, long bits,
            Location& location) {
  if (locate_in_twofold(scene, pair, point, faces, bits, location)) return;
  const surface::Placement& placement = scene.placement();
  for (long wanted = bits + std::max(placement.exponent, 0L) + 8;;) {
    point.refine(wanted);
    const std::optional<std::array<RationalInterval, 3>> xyz = position(point);
    long lacking = xyz ? 0 : point.bits();
    for (std::size_t c = 0; xyz && c < 3; ++c) {
      location.xyz[c] = {placement.origin[c] + scaled((*xyz)[c].lo, placement.exponent),
                         placement.origin[c] + scaled((*xyz)[c].hi, placement.exponent)};
      lacking = std::max(lacking, round_side(location.xyz[c], bits));
    }
    for (int j = 0; j < 4; ++j) {
      const surface::Span& span = *scene.piece(pair, j / 2).spans[j % 2];
      RationalInterval& side = location.parameters[j / 2][j % 2];
      const RationalInterval unit = unknown_of(point, faces, j);
      side = {span.range.lo + span.range.width() * unit.lo, span.range.lo + span.range.width() * unit.hi};
      if (knot_at(span, faces, j) == nullptr) lacking = std::max(lacking, round_side(side, bits));
    }
    if (lacking <= 0) return;
    wanted = point.bits() + lacking + 4;
  }
}

}  // namespace verisect::intersect
