#include "certified/deform/node_height.hpp"

#include <algorithm>

#include "kernel/number/ladder.hpp"

namespace verisect::deform {

Spot spot_at(const intersect::Node& node, const Rational& time, long bits) {
  node.site.refine(bits);
  const long precision = rung_for(bits + 32);
  Spot spot{node.pair->pieces, {}};
  for (int j = 0; j < 4; ++j) {
    const RationalInterval side = node.site.side(j, node.faces);
    spot.cubes[j / 2][j % 2] = {side.lo, side.hi, precision};
  }
  for (Cube& cube : spot.cubes) cube[clock_axis] = {time, precision};
  return spot;
}

bool NodeHeight::needs_equation(int side) const {
  if (poles_on(1 - side) == 0) return piece(1 - side).is_implicit();
  if (stage_.bodies[1 - side].equation(node_.pair->pieces[1 - side]).is_zero())
    throw Undecided("a pole lies on a pole or an edge of the other surface");
  return true;
}

void NodeHeight::put_at_node(std::span<MultiPoly> polynomials, int side, int free) const {
  set_variable(polynomials, clock_axis, time_);
  for (int axis = 0; axis < 2; ++axis) {
    if (const std::optional<Rational> value = node_.site.rational(2 * side + axis);
        value && 2 * side + axis != free)
      set_variable(polynomials, axis, *value);
  }
  for (MultiPoly& f : polynomials) f = contact::on_surface(side, f);
}

Height<MultiPoly> NodeHeight::height_with(int side, int free) const {
  if (needs_equation(side)) {
    std::vector<MultiPoly> members =
        height_polynomials(piece(side), stage_.bodies[1 - side].equation(node_.pair->pieces[1 - side]));
    put_at_node(members, side, free);
    return unpacked<MultiPoly>(members);
  }
  std::array jets{jets_of(piece(0)), jets_of(piece(1))};
  for (int k = 0; k < 2; ++k) put_at_node(jets[k], k, free);
  return height_over<MultiPoly>(jets[side], jets[1 - side]);
}

const Height<MultiPoly>& NodeHeight::exact_height(int side) {
  stage_.budget.poll();
  if (!exact_[side]) exact_[side] = height_with(side, -1);
  return *exact_[side];
}

template <class Pick>
int NodeHeight::sign_of(int side, Pick pick) {
  for (long bits = 64; bits <= (node_.site.exact() != nullptr ? 128 : 1024); bits *= 2) {
    if (const int sign = pick(gauge_.height(spot_at(node_, time_, bits), side, needs_equation(side))).sign())
      return sign;
  }
  if (node_.site.exact() == nullptr) throw Undecided("a border may touch the other surface and retreat");
  return contact::sign_at(pick(exact_height(side)), *node_.site.exact());
}

bool NodeHeight::is_tangent() {
  // The tracer has shown that the curve is regular.
  if (node_.site.exact() == nullptr) return false;
  if (!is_on_pole()) {
    const int side = piece(0).is_implicit() ? 1 : 0;
    const auto is_level = [&](int own) {
      return sign_of(own, [](const auto& height) { return height.slope[0]; }) == 0 &&
             sign_of(own, [](const auto& height) { return height.slope[1]; }) == 0;
    };
    return is_level(side) && (piece(1 - side).is_implicit() || is_level(1 - side));
  }
  const int side = pole_side();
  std::vector<MultiPoly> tangents;
  for (int axis = 0; axis < 2; ++axis)
    std::ranges::copy(piece(side).tangent(axis), std::back_inserter(tangents));
  put_at_node(tangents, side);
  const Vector3<MultiPoly>& normal = exact_height(side).normal;
  return contact::sign_at(dot(normal, {tangents[0], tangents[1], tangents[2]}), *node_.site.exact()) == 0 &&
         contact::sign_at(dot(normal, {tangents[3], tangents[4], tangents[5]}), *node_.site.exact()) == 0;
}

bool NodeHeight::is_tangent_along(int face) {
  // The tracer has found every point at which a parameter is stationary.
  if (node_.site.exact() == nullptr) return ((node_.turning | node_.flat) & trace::bit(face / 2)) != 0;
  return sign_of(contact::surface_of(face),
                 [&](const auto& height) { return height.slope[contact::along(face) % 2]; }) == 0;
}

bool NodeHeight::bends_along(int face) {
  return sign_of(contact::surface_of(face),
                 [&](const auto& height) { return height.bend_along(contact::along(face) % 2); }) != 0;
}

int NodeHeight::slope_into(int face) {
  const int sign =
      sign_of(contact::surface_of(face), [&](const auto& height) { return height.slope[face % 4 / 2]; });
  return face % 2 == 0 ? sign : -sign;
}

Vector3<BigInterval> NodeHeight::sense(int face, bool is_reversed) const {
  const int side = contact::surface_of(face), across = face % 4 / 2;
  const auto values = Family(cross(piece(side).tangent(1 - across), piece(side).tangent(across)))
                          .at(spot_at(node_, time_, 128).cubes[side]);
  const Integer sign = (face % 2 == 1) == is_reversed ? 1 : -1;
  return {sign * values[0], sign * values[1], sign * values[2]};
}

bool NodeHeight::has_level_spokes() {
  if (!is_on_pole()) return true;
  const int side = pole_side(), across = std::countr_zero(poles_on(side)) / 2, along = 2 * side + 1 - across;
  const MultiPoly slope = height_with(side, along).slope[across];
  for (long k = 0; k <= slope.degree(along); ++k) {
    if (contact::sign_at(slope.coefficient(along, k), *node_.site.exact()) != 0) return false;
  }
  return true;
}

bool NodeHeight::moves(int side) {
  return sign_of(side, [](const auto& height) { return height.rate; }) != 0;
}

std::optional<Kind> NodeHeight::kind() {
  const int side = piece(0).is_implicit() ? 1 : 0;
  const auto has_normal = [&](int own) {
    return sign_of(own, [](const auto& height) { return dot(height.normal, height.normal); }) != 0;
  };
  Vector3<MultiPoly> normal = cross(piece(side).jet({0}), piece(side).jet({1}));
  put_at_node(normal, side);
  if (!has_normal(side) || contact::sign_at(dot(normal, normal), *node_.site.exact()) == 0)
    return Kind::degenerate;
  const int rate = sign_of(side, [](const auto& height) { return height.rate; });
  const int determinant =
      rate == 0 ? 0 : sign_of(side, [](const auto& height) { return height.determinant(); });
  if (determinant == 0) return Kind::degenerate;
  return kind_by_signs(
      determinant,
      determinant < 0 ? 0 : sign_of(side, [](const auto& height) { return height.bend[0]; }), rate);
}

bool NodeHeight::crosses_spokes() {
  const int side = pole_side();
  if (!is_on_pole() || piece(side).is_fan) return true;
  const Spot spot = spot_at(node_, time_, 128);
  const Vector3<BigInterval> normal = gauge_.height(spot, side, needs_equation(side)).normal;
  return gauge_.crossings(spot, side, std::countr_zero(poles_on(side)), normal).has_value();
}

int NodeHeight::bend_sign_over(const RationalInterval& spokes) {
  const int side = pole_side(), across = std::countr_zero(poles_on(side)) / 2;
  Spot spot = spot_at(node_, time_, 128);
  spot.cubes[side][1 - across] = {spokes.lo, spokes.hi, spot.cubes[side][clock_axis].precision()};
  return gauge_.height(spot, side, needs_equation(side)).bend_along(across).sign();
}

bool NodeHeight::moves_at_pole() {
  return moves(pole_side()) &&
         sign_of(pole_side(), [](const auto& height) { return dot(height.normal, height.normal); }) != 0;
}

Kind NodeHeight::kind_at_pole() {
  if (!moves_at_pole()) return Kind::degenerate;
  const int side = pole_side(), across = std::countr_zero(poles_on(side)) / 2;
  const int bend = sign_of(side, [&](const auto& height) { return height.bend_along(across); });
  if (bend == 0) return Kind::degenerate;
  const int along = 2 * side + 1 - across;
  const MultiPoly bends = height_with(side, along).bend_along(across);
  const bool is_univariate =
      std::ranges::all_of(std::array{0, 1, 2, 3}, [&](int j) { return j == along || bends.degree(j) == 0; });
  if (is_univariate && !real_roots(bends.univariate(along), stage_.budget, 0, 1).empty())
    return Kind::degenerate;
  int steps = 0;
  for (std::vector<RationalInterval> pending{{0, 1}}; !is_univariate && !pending.empty();) {
    stage_.budget.poll();
    const RationalInterval part = pending.back();
    pending.pop_back();
    if (bend_sign_over(part) == bend) continue;
    if (++steps > 5000) throw Undecided("a tangency at a pole may be flat");
    pending.insert(pending.end(), {{part.lo, part.midpoint()}, {part.midpoint(), part.hi}});
  }
  return kind_by_signs(1, bend, sign_of(side, [](const auto& height) { return height.rate; })).value();
}

std::set<int> NodeHeight::spoke_signs() {
  const int rate = sign_of(pole_side(), [](const auto& height) { return height.rate; });
  std::set<int> signs;
  for (int k = 0; k <= 32; ++k) signs.insert(rate * bend_sign_over({fraction(k, 32), fraction(k, 32)}));
  return signs;
}

}  // namespace verisect::deform
