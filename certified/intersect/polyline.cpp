#include "certified/intersect/polyline.hpp"

#include <algorithm>

#include "certified/intersect/sampling.hpp"

namespace verisect::intersect {
namespace {

/// The decimal with the fewest digits that a side's width justifies, within that width of its middle.
Rational decimal_in(const RationalInterval& side, long bits_if_exact) {
  const long bits = side.lo == side.hi ? bits_if_exact : -magnitude(side.width()) + 2;
  Integer scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::max(bits, 0L) * 30103 / 100000 + 1);
  const Rational shifted = side.midpoint() * scale + Rational(1, 2);
  Integer digits;
  mpz_fdiv_q(digits.get_mpz_t(), shifted.get_num_mpz_t(), shifted.get_den_mpz_t());
  return fraction(digits, scale);
}

}  // namespace

PolylinePoint rounded_point(const std::array<RationalInterval, 3>& xyz,
                            const std::array<ParameterBox, 2>& parameters, long bits) {
  bits = std::max(bits + 2, 64L);
  for (const ParameterBox& box : parameters) {
    for (const RationalInterval& side : box)
      bits = side.lo == side.hi ? bits : std::max(bits, -magnitude(side.width()));
  }
  PolylinePoint point;
  for (std::size_t c = 0; c < 3; ++c) point.xyz[c] = decimal_in(xyz[c], bits);
  for (std::size_t j = 0; j < 4; ++j)
    point.parameters[j / 2][j % 2] = decimal_in(parameters[j / 2][j % 2], bits);
  return point;
}

std::vector<PolylinePoint> inner_points(const Scene& scene, const Graph& graph, const Strand& strand,
                                        const Rational& tolerance, long bits) {
  // An eighth of the tolerance is left for rounding the points.
  std::vector<PolylinePoint> points;
  for (const Site& site :
       sample(scene, graph, strand, {scaled(tolerance * 7 / 8, -scene.placement().exponent)})) {
    Location location;
    locate(scene, *graph.nodes[strand.from].pair, site, 0, bits, location);
    points.push_back(rounded_point(location.xyz, location.parameters, bits));
  }
  return points;
}

}  // namespace verisect::intersect
