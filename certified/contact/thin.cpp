#include "certified/contact/thin.hpp"

#include <algorithm>

#include "certified/contact/chart_maps.hpp"
#include "certified/contact/diagonal.hpp"
#include "certified/contact/vectors.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::contact {
namespace {

/// With a wider gap, the plain equations do as well.
constexpr double widest = 0x1p-9;

Homogeneous shifted_point(const Patch& patch, const Thin& thin) {
  const std::array<MultiPoly, 3> parameters = shifted_parameters(thin);
  Homogeneous point = patch.point();
  for (MultiPoly& column : point) {
    // Variable 4 stands in for the second parameter, as the values hold the variables 0 to 3.
    column = column.renamed({0, 4, 2, 3, 1})
                 .substituted(0, parameters[0], parameters[2], patch.degree(0))
                 .substituted(4, parameters[1], parameters[2], patch.degree(1));
  }
  return point;
}

/// Encloses the values over the unit square, times 2^-exponent.
Interval range_of(const MultiPoly& polynomial, long exponent) {
  const std::array degrees{std::max(polynomial.degree(0), 0L), std::max(polynomial.degree(1), 0L)};
  return SquareNet(polynomial, {0, 1}, degrees, exponent).range();
}

/// Bounds each coordinate of a - b on the map's graph.
double largest_gap(const Patches& patches, const Affine& map) {
  const Homogeneous &a = patches[0]->point(), b = shifted_point(*patches[1], {map, 0});
  const MultiPoly weight = a[3] * b[3];
  const Interval below = range_of(weight, weight.bits());
  double gap = 0;
  for (int c = 0; c < 3; ++c)
    gap = std::max(gap, (range_of(a[c] * b[3] - b[c] * a[3], weight.bits()) / below).magnitude());
  return gap;
}

/// Only a guess, which saves the exact bound.
bool have_close_corners(const Patches& patches, const Affine& map) {
  for (int corner = 0; corner < 4; ++corner) {
    const std::array here{Interval::point(corner % 2), Interval::point(corner < 2 ? 0 : 1)};
    const auto image = [&](int axis) {
      return Interval::point(map.offset[axis].get_d() + map.scale[axis].get_d() * here[map.from[axis]].lo);
    };
    const auto a = jet_over(*patches[0], here), b = jet_over(*patches[1], std::array{image(0), image(1)});
    if (!a || !b) return false;
    const double speed =
        std::sqrt((dot(b->velocity[0], b->velocity[0]) + dot(b->velocity[1], b->velocity[1])).hi);
    for (int c = 0; c < 3; ++c) {
      if ((a->position[c] - b->position[c]).magnitude() > widest * speed) return false;
    }
  }
  return true;
}

}  // namespace

std::array<MultiPoly, 3> shifted_parameters(const Thin& thin) {
  const Integer &common = thin.width.get_den(), &width = thin.width.get_num();
  std::array<MultiPoly, 3> parameters{{{}, {}, MultiPoly(common)}};
  for (int axis = 0; axis < 2; ++axis) {
    const IntPoly image{Integer(thin.map.offset[axis] * common) - width,
                        Integer(thin.map.scale[axis] * common)};
    parameters[axis] =
        MultiPoly(image, thin.map.from[axis]) + Integer(2 * width) * MultiPoly::variable(2 + axis);
  }
  return parameters;
}

std::array<MultiPoly, 3> shifted_difference(const Patches& patches, const Thin& thin) {
  const Homogeneous &a = patches[0]->point(), b = shifted_point(*patches[1], thin);
  return {a[0] * b[3] - b[0] * a[3], a[1] * b[3] - b[1] * a[3], a[2] * b[3] - b[2] * a[3]};
}

std::optional<Thin> find_thin(const Patches& patches) {
  for (const auto& patch : patches) {
    if (patch->piece().kind != surface::Piece::Kind::square) return std::nullopt;
  }
  for (const Affine& map : symmetries_of_square()) {
    if (!have_close_corners(patches, map)) continue;
    const std::optional<double> width = spread_of_close_points(patches[1], largest_gap(patches, map));
    if (width && *width < widest) return Thin{map, scaled(1, std::ilogb(*width) + 2)};
  }
  return std::nullopt;
}

}  // namespace verisect::contact
