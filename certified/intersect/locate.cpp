#include "certified/intersect/locate.hpp"

#include <algorithm>
#include <climits>

#include "kernel/number/ladder.hpp"

namespace verisect::intersect {
namespace {

/// Both pieces give the same position, so take the cheaper.
int simpler_side(const Scene& scene, const Pair& pair) {
  const auto cost = [&](int side) {
    const Net* net = scene.piece(pair, side).net;
    return net == nullptr ? HUGE_VAL
                          : static_cast<double>(net->shape().count * (net->shape().rational ? 2 : 1));
  };
  return cost(1) < cost(0) ? 1 : 0;
}

/// The end of the span that `faces` puts a parameter on, or null.
const Rational* knot_at(const surface::Span& span, Mask faces, int axis) {
  if ((faces & trace::face_bit(axis, 0)) != 0) return &span.range.lo;
  return (faces & trace::face_bit(axis, 1)) != 0 ? &span.range.hi : nullptr;
}

std::array<Twofold, 3> twofold_position(const Scene& scene, const Pair& pair, const Site& site) {
  const auto at = [&](int j) {
    const Interval quick = site.quick(j);
    return site.traced() ? site.fine(j) : Twofold{quick.lo, 0, round_up(quick.width())};
  };
  if (const surface::Box3* space = space_of(scene, pair)) {
    const auto along = [&](int c) {
      return Twofold::enclosing((*space)[c].lo) + Twofold::enclosing((*space)[c].width()) * at(c);
    };
    return {along(0), along(1), along(2)};
  }
  const int side = simpler_side(scene, pair);
  const Net& net = *scene.piece(pair, side).net;
  const std::array where{at(2 * side), at(2 * side + 1)};
  TermJets<Twofold> value;
  net.evaluate(where.data(), false, value);
  if (net.shape().rational) divide_by_weight(net.shape(), 0, value);
  return {value(0, 0), value(0, 1), value(0, 2)};
}

bool locate_in_twofold(const Scene& scene, const Pair& pair, const Site& site, Mask faces, long bits,
                       Location& location) {
  if (!site.traced() || site.is_blurred() || bits > 60 || !scene.placement().is_identity ||
      site.traced()->is_beyond_twofold())
    return false;
  site.refine(56);
  const double allowed = std::ldexp(1.0, static_cast<int>(-bits - 3));
  const auto write = [&](const Twofold& value, RationalInterval& side) {
    return value.radius < allowed && write_on_grid(value, side);
  };
  for (int j = 0; j < 4; ++j) {
    const surface::Piece& piece = scene.piece(pair, j / 2);
    if (!piece.has_parameter(j % 2)) continue;
    const surface::Span& span = *piece.spans[j % 2];
    RationalInterval& side = location.parameters[j / 2][j % 2];
    if (const Rational* knot = knot_at(span, faces, j)) {
      side.lo = side.hi = *knot;
    } else if (!write(span.start + span.length * site.fine(j), side)) {
      return false;
    }
  }
  const std::array<Twofold, 3> xyz = twofold_position(scene, pair, site);
  return write(xyz[0], location.xyz[0]) && write(xyz[1], location.xyz[1]) && write(xyz[2], location.xyz[2]);
}

/// Rounds a side outward, by more than nothing, and returns how many bits it lacks.
long round_side(RationalInterval& side, long bits, long most) {
  const long known = std::min(most, side.lo == side.hi ? bits + 12 : -magnitude(side.width()));
  const Rational step = scaled(1, -known - 1);
  side = rounded_outward({side.lo - step, side.hi + step}, known + 1);
  return bits + 2 - known;
}

/// About the bits that it took to tell an exact site from its neighbours, within reason.
long needed_by(const Site& site) {
  long bits = 0;
  for (const contact::NumberPtr& x : *site.exact())
    bits = std::max(bits, x->is_point() ? bit_size(x->interval().lo.get_den()) + 16 : x->bits());
  return std::min(bits, 2048L);
}

std::optional<std::array<RationalInterval, 3>> position_at(const Scene& scene, const Pair& pair,
                                                           const Site& site, long bits) {
  if (const surface::Box3* space = space_of(scene, pair)) {
    const auto along = [&](int c) { return (*space)[c].part(site.side(c)); };
    return std::array{along(0), along(1), along(2)};
  }
  const int side = simpler_side(scene, pair);
  const Net& net = *scene.piece(pair, side).net;
  const long precision = rung_for(bits + 16);
  scene.budget().note_precision(precision);
  Vector<BigInterval> where;
  for (int j = 2 * side; j < 2 * side + 2; ++j)
    where.push_back({site.side(j).lo, site.side(j).hi, precision});
  TermJets<BigInterval> value;
  net_jets(net.shape(), net.at_precision(precision), where, 0, BigInterval(1, precision), value);
  if (net.shape().rational) {
    if (value(0, 3).sign() == 0) return std::nullopt;
    divide_by_weight(net.shape(), 0, value);
  }
  return std::array{value(0, 0).rational(), value(0, 1).rational(), value(0, 2).rational()};
}

long first_try(const Scene& scene, long bits) { return bits + std::max(scene.placement().exponent, 0L) + 7; }

/// Locates a site with `known` bits of it, and returns how many more `bits` would take.
long bits_lacking(const Scene& scene, const Pair& pair, const Site& site, Mask faces, long bits, long known,
                  Location& location) {
  const surface::Placement& placement = scene.placement();
  const long most = site.traced() ? LONG_MAX : known + std::max(-placement.exponent, 0L) + 8;
  const std::optional<std::array<RationalInterval, 3>> xyz = position_at(scene, pair, site, known);
  long lacking = xyz ? 0 : known;
  for (std::size_t c = 0; xyz && c < 3; ++c) {
    location.xyz[c] = {placement.origin[c] + scaled((*xyz)[c].lo, placement.exponent),
                       placement.origin[c] + scaled((*xyz)[c].hi, placement.exponent)};
    lacking = std::max(lacking, round_side(location.xyz[c], bits, most));
  }
  for (int j = 0; j < 4; ++j) {
    const surface::Piece& piece = scene.piece(pair, j / 2);
    if (!piece.has_parameter(j % 2)) continue;
    const surface::Span& span = *piece.spans[j % 2];
    RationalInterval& side = location.parameters[j / 2][j % 2];
    const RationalInterval unit = site.side(j, faces);
    side = span.range.part(unit);
    const bool is_exact = site.traced() ? knot_at(span, faces, j) != nullptr : unit.lo == unit.hi;
    if (!is_exact) lacking = std::max(lacking, round_side(side, bits, most));
  }
  return lacking;
}

}  // namespace

const surface::Box3* space_of(const Scene& scene, const Pair& pair) {
  const surface::SectionSpan* span = scene.piece(pair, 1).sections;
  return span != nullptr && scene.piece(pair, 0).net == nullptr ? &*span->space : nullptr;
}

std::array<Interval, 3> quick_position(const Scene& scene, const Pair& pair, const Site& site) {
  const std::array<Twofold, 3> xyz = twofold_position(scene, pair, site);
  return {xyz[0].interval(), xyz[1].interval(), xyz[2].interval()};
}

std::optional<std::array<RationalInterval, 3>> position(const Scene& scene, const Pair& pair,
                                                        const Site& site) {
  // A rational point is known to all bits.
  return position_at(scene, pair, site,
                     std::min(site.bits(), site.traced() ? LONG_MAX : 4 * scene.budget().max_depth()));
}

bool can_locate(const Scene& scene, const Pair& pair, const Site& site, long bits) {
  Location location;
  return bits_lacking(scene, pair, site, 0, bits, 2 * first_try(scene, bits), location) <= 0;
}

void locate(const Scene& scene, const Pair& pair, const Site& site, Mask faces, long bits,
            Location& location) {
  if (site.is_blurred()) {
    bits_lacking(scene, pair, site, faces, bits, 2 * first_try(scene, bits), location);
    return;
  }
  if (locate_in_twofold(scene, pair, site, faces, bits, location)) return;
  for (long wanted = first_try(scene, bits) + (site.traced() ? 1 : 0);;) {
    if (!site.traced()) wanted = std::max(wanted, needed_by(site));
    site.refine(wanted);
    const long known = site.traced() ? site.bits() : wanted;
    const long lacking = bits_lacking(scene, pair, site, faces, bits, known, location);
    if (lacking <= 0) return;
    wanted = known + lacking + 4;
  }
}

}  // namespace verisect::intersect
