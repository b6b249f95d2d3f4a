#include "certified/deform/height.hpp"

namespace verisect::deform {

std::vector<MultiPoly> jets_of(const MovingPiece& piece) {
  std::vector<MultiPoly> members;
  for (const Vector3<MultiPoly>& jet : {piece.jet({0}), piece.jet({1}), piece.jet({0, 0}), piece.jet({0, 1}),
                                        piece.jet({1, 1}), piece.jet({clock_axis})})
    members.insert(members.end(), jet.begin(), jet.end());
  members.push_back(piece.point[3].power(2));
  return members;
}

std::vector<MultiPoly> height_polynomials(const MovingPiece& piece, const MultiPoly& equation) {
  const MultiPoly gap = at_point(equation, piece.point), by_u = gap.derivative(0), by_v = gap.derivative(1);
  const auto normal = [&](int c) { return at_point(equation.derivative(c), piece.point); };
  return {normal(0),
          normal(1),
          normal(2),
          by_u,
          by_v,
          by_u.derivative(0),
          by_u.derivative(1),
          by_v.derivative(1),
          gap.derivative(clock_axis)};
}

Vector<BigInterval, 12> Gauge::jets(const Spot& spot, int side) {
  const auto [entry, is_new] = jets_.try_emplace({side, spot.pieces[side]});
  if (is_new) entry->second = Family(jets_of(stage_.piece(side, spot.pieces[side])));
  return entry->second.at(spot.cubes[side]);
}

Height<BigInterval> Gauge::height(const Spot& spot, int side, bool by_equation) {
  const auto view = [](const Vector<BigInterval, 12>& values) {
    return std::span<const BigInterval>(values.data(), values.size());
  };
  if (!by_equation && !stage_.piece(1 - side, spot.pieces[1 - side]).is_implicit())
    return height_over(view(jets(spot, side)), view(jets(spot, 1 - side)));
  const auto [entry, is_new] = heights_.try_emplace({side, spot.pieces});
  if (is_new) {
    entry->second = Family(height_polynomials(stage_.piece(side, spot.pieces[side]),
                                              stage_.bodies[1 - side].equation(spot.pieces[1 - side])));
  }
  return unpacked(view(entry->second.at(spot.cubes[side])));
}

BigInterval Gauge::area(const Spot& spot, int side) {
  const Vector<BigInterval, 12> values = jets(spot, side);
  const Vector3<BigInterval> normal =
      cross<BigInterval>({values[0], values[1], values[2]}, {values[3], values[4], values[5]});
  return dot(normal, normal);
}

std::array<double, 3> Gauge::paraboloid(const Spot& spot, int side) {
  const Height<BigInterval> own = height(spot, side);
  BigInterval below = own.rate;
  if (!stage_.piece(1 - side, spot.pieces[1 - side]).is_implicit()) {
    const BigInterval size = dot(own.normal, own.normal);
    below = below * size * size * jets(spot, side)[jet_members - 1] *
            reciprocal(jets(spot, 1 - side)[jet_members - 1]);
  }
  if (below.sign() == 0) return {NAN, NAN, NAN};
  const auto ratio = [&](int k) { return (own.bend[k] * reciprocal(below)).interval().mid(); };
  return {ratio(0), ratio(1), ratio(2)};
}

std::array<RationalInterval, 3> position_on(const MovingPiece& piece, const Cube& cube) {
  const Vector<BigInterval, 12> values = Family(piece.point).at(cube);
  if (values[3].sign() == 0) throw Undecided("a weight is too close to zero");
  const BigInterval scale = reciprocal(values[3]);
  return {(values[0] * scale).rational(), (values[1] * scale).rational(), (values[2] * scale).rational()};
}

std::optional<int> Gauge::crossings(const Spot& spot, int side, int pole,
                                    const Vector3<BigInterval>& normal) {
  Vector3<MultiPoly> spoke = stage_.piece(side, spot.pieces[side]).jet({pole / 2});
  put_on_side(spoke, pole);
  const Family family{
      spoke[0], spoke[1], spoke[2], spoke[0].derivative(0), spoke[1].derivative(0), spoke[2].derivative(0)};
  Cube cube = spot.cubes[side];
  const auto signs_over = [&](const Rational& lo, const Rational& hi) {
    cube[0] = BigInterval(lo, hi, cube[clock_axis].precision());
    const Vector<BigInterval, 12> values = family.at(cube);
    return std::array{dot(normal, {values[0], values[1], values[2]}).sign(),
                      dot(normal, {values[3], values[4], values[5]}).sign()};
  };
  int count = 0, steps = 0;
  for (std::vector<RationalInterval> pending{{0, 1}}; !pending.empty();) {
    const RationalInterval part = pending.back();
    pending.pop_back();
    const auto [height, slope] = signs_over(part.lo, part.hi);
    if (height != 0) continue;
    if (slope != 0) {
      const int change = signs_over(part.lo, part.lo)[0] * signs_over(part.hi, part.hi)[0];
      if (change == 0) return std::nullopt;
      count += change < 0 ? 1 : 0;
      continue;
    }
    if (++steps > 2000) return std::nullopt;
    const Rational cut = part.lo + part.width() * fraction(29, 61);
    pending.insert(pending.end(), {{part.lo, cut}, {cut, part.hi}});
  }
  return count;
}

}  // namespace verisect::deform
