#include "certified/deform/track/mover.hpp"

#include <algorithm>

namespace verisect::deform {
namespace {

using Basis = std::vector<std::array<double, 2>>;

constexpr int most_corrections = 12;
/// In the unit squares. The error after such a correction is about its square.
constexpr double small_correction = 1e-6;

/// The Bernstein polynomials and their derivatives.
void set_basis(Basis& basis, int degree, double x) {
  basis.assign(degree + 1, {0, 0});
  basis[0][0] = 1;
  for (int level = 1; level <= degree; ++level) {
    for (int k = level; k >= 0; --k) {
      const double left = k > 0 ? basis[k - 1][0] : 0;
      basis[k] = {(1 - x) * basis[k][0] + x * left, degree * (left - basis[k][0])};
    }
  }
}

/// The point nearest to `start` whose products with the two normals are these.
Arrow onto_line(const Arrow& start, const std::array<Mover::Plane, 2>& planes,
                const std::array<double, 2>& heights) {
  const Arrow &a = planes[0].normal, &b = planes[1].normal;
  const double aa = dot(a, a), ab = dot(a, b), bb = dot(b, b), first = heights[0] - dot(a, start),
               second = heights[1] - dot(b, start);
  const Arrow line = cross(a, b);
  const double area = dot(line, line);
  return plus(plus(start, (first * bb - second * ab) / area, a), (second * aa - first * ab) / area, b);
}

/// Slides `target` along the curve until the step to it from `start` changes the parameter across the face by
/// `change`.
Arrow onto_border(const Arrow& target, const Arrow& start, const Mover::Plane& plane, const Arrow& tangent,
                  int face, double change) {
  const auto across = [&](const Arrow& step) {
    return in_plane(step, plane.tangents[0], plane.tangents[1])[face % 4 / 2];
  };
  return plus(target, (change - across(plus(target, -1, start))) / across(tangent), tangent);
}

}  // namespace

std::array<double, 2> in_plane(const Arrow& vector, const Arrow& first, const Arrow& second) {
  const Arrow normal = cross(first, second);
  const double area = dot(normal, normal);
  return {dot(cross(vector, second), normal) / area, dot(cross(first, vector), normal) / area};
}

Mover::Mover(const Stage& stage) : stage_(stage) {
  const surface::Placement& placement = stage.placement;
  for (int c = 0; c < 3; ++c) origin_[c] = nearest_double(placement.origin[c]);
  for (int side = 0; side < 2; ++side) {
    stills_[side].resize(stage.bodies[side].pieces().size());
    for (const MovingPiece& piece : stage.bodies[side].pieces()) {
      const auto& [u, v] = piece.domain;
      domains_[side].push_back(
          {nearest_double(u.lo), nearest_double(v.lo), nearest_double(u.width()), nearest_double(v.width())});
      MultiPoly equation = piece.equation.at(3, 1);
      for (int c = 0; c < 3; ++c)
        stretch_variable({&equation, 1}, c, placement.origin[c], scaled(1, placement.exponent));
      std::vector<Monomial>& terms = equations_[side].emplace_back();
      for (const MultiPoly::Term& term : equation.terms())
        terms.push_back({term.exponents, nearest_double(scaled(term.coefficient, -equation.bits()))});
    }
  }
}

const Mover::Still& Mover::still(int side, std::size_t piece) {
  Still& known = stills_[side][piece];
  if (known.time == time_) return known;
  const Net& net = stage_.bodies[side].net(piece);
  const Shape& shape = net.shape();
  set_basis(bases_[0], shape.degrees[clock_axis], time_);
  const std::ptrdiff_t length = std::ssize(bases_[0]);
  known.time = time_;
  known.points.assign(shape.count / length, {});
  for (std::ptrdiff_t k = 0; k < shape.count; ++k) {
    for (int c = 0; c < 8; ++c)
      known.points[k / length][c] += bases_[0][k % length][c / 4] *
                                     (c % 4 < shape.columns() ? net.leading()[k * shape.lanes + c % 4] : 1);
  }
  return known;
}

Mover::Plane Mover::implicit_plane(const Bead& bead, int side) const {
  const std::array<double, 5> place{bead.xyz[0], bead.xyz[1], bead.xyz[2], 1, time_};
  double value = 0;
  std::array<double, 5> rates{};
  for (const auto& [powers, coefficient] : equations_[side][bead.pieces[side]]) {
    double product = coefficient;
    std::array<double, 5> partial{};
    for (std::size_t x = 0; x < place.size(); ++x) {
      for (unsigned k = 0; k < powers[x]; ++k) {
        for (double& rate : partial) rate *= place[x];
        partial[x] += product;
        product *= place[x];
      }
    }
    value += product;
    for (std::size_t x = 0; x < place.size(); ++x) rates[x] += partial[x];
  }
  const Arrow normal{rates[0], rates[1], rates[2]};
  return {plus(bead.xyz, -value / dot(normal, normal), normal),
          {},
          normal,
          plus({}, -rates[4] / dot(normal, normal), normal)};
}

Mover::Plane Mover::plane(const Bead& bead, int side) {
  if (is_implicit(bead, side)) return implicit_plane(bead, side);
  const Still& net = still(side, bead.pieces[side]);
  for (int axis = 0; axis < 2; ++axis)
    set_basis(bases_[axis], stage_.bodies[side].net(bead.pieces[side]).shape().degrees[axis],
              bead.at[side][axis]);
  std::array<double, 8> value{};
  std::array<std::array<double, 4>, 2> slopes{};
  auto point = net.points.begin();
  for (const auto& [weight, rate] : bases_[0]) {
    std::array<double, 8> row{};
    for (const auto& [inner, inner_rate] : bases_[1]) {
      for (int c = 0; c < 8; ++c) row[c] += inner * (*point)[c];
      for (int c = 0; c < 4; ++c) slopes[1][c] += weight * inner_rate * (*point)[c];
      ++point;
    }
    for (int c = 0; c < 8; ++c) value[c] += weight * row[c];
    for (int c = 0; c < 4; ++c) slopes[0][c] += rate * row[c];
  }
  Plane plane;
  const double scale = 1 / value[3];
  for (int c = 0; c < 3; ++c) {
    plane.point[c] = value[c] * scale;
    plane.velocity[c] = (value[4 + c] - plane.point[c] * value[7]) * scale;
    for (int axis = 0; axis < 2; ++axis)
      plane.tangents[axis][c] = (slopes[axis][c] - plane.point[c] * slopes[axis][3]) * scale;
  }
  plane.normal = cross(plane.tangents[0], plane.tangents[1]);
  return plane;
}

bool Mover::wrap(Bead& bead, int side) const {
  const Strata& strata = stage_.bodies[side].strata();
  std::array<double, 2>& at = bead.at[side];
  for (int hops = 0; hops < 2; ++hops) {
    const auto excess = [&](int axis) { return std::max(-at[axis], at[axis] - 1); };
    const int axis = excess(0) > excess(1) ? 0 : 1, own = 2 * axis + (at[axis] > 0.5 ? 1 : 0);
    if (excess(axis) < small_correction * small_correction || bead.border == 4 * side + own) return true;
    const std::size_t edge = strata.edge_of[bead.pieces[side]][own];
    if (edge == Strata::none || strata.edges[edge].sides.size() != 2) return false;
    const std::vector<PieceSide>& sides = strata.edges[edge].sides;
    const PieceSide& next = sides[sides[0].piece == bead.pieces[side] && sides[0].side == own ? 1 : 0];
    const double depth = std::min(excess(axis), 0.5),
                 along = sides[1].is_reversed ? 1 - at[1 - axis] : at[1 - axis];
    bead.pieces[side] = next.piece;
    at[next.side / 2] = next.side % 2 == 0 ? depth : 1 - depth;
    at[1 - next.side / 2] = along;
    if (bead.border < 0 || bead.border / 4 != side) continue;
    const int onward = 2 * (1 - next.side / 2) + (along > 0.5 ? 1 : 0);
    const std::size_t border = strata.edge_of[next.piece][onward];
    if (border == Strata::none || strata.edges[border].kind != SharedEdge::Kind::border) return false;
    bead.border = 4 * side + onward;
  }
  return true;
}

void Mover::predict(Bead& bead, double step) {
  for (int j = 0; j < 4; ++j) bead.at[j / 2][j % 2] += step * bead.drift[j / 2][j % 2];
  bead.xyz = plus(bead.xyz, step, bead.velocity);
}

Mover::Outcome Mover::settle(Bead& bead, const Arrow* aim) {
  bool is_inside = true;
  for (int round = 0; round < most_corrections; ++round) {
    // A prediction may overshoot a border that the curve stays within.
    const bool has_first = wrap(bead, 0);
    is_inside = wrap(bead, 1) && has_first;
    const int first = is_implicit(bead, 0) ? 1 : 0;
    std::array<Plane, 2> planes;
    planes[first] = plane(bead, first);
    bead.xyz = planes[first].point;
    planes[1 - first] = plane(bead, 1 - first);
    const Arrow line = cross(planes[0].normal, planes[1].normal);
    bead.tangent = plus({}, 1 / std::sqrt(dot(line, line)), line);
    // The paper's correction: from the midpoint to the line in which the tangent planes meet.
    const Arrow middle = aim != nullptr && round < 3
                             ? *aim
                             : plus(planes[0].point, 0.5, plus(planes[1].point, -1, planes[0].point));
    bead.xyz = onto_line(middle, planes,
                         {dot(planes[0].normal, planes[0].point), dot(planes[1].normal, planes[1].point)});
    // Its evolution field: the velocity across the curve that keeps up with both surfaces.
    bead.velocity = onto_line(
        {}, planes, {dot(planes[0].normal, planes[0].velocity), dot(planes[1].normal, planes[1].velocity)});
    if (bead.border >= 0) {
      const Plane& own = planes[bead.border / 4];
      bead.xyz = onto_border(bead.xyz, own.point, own, bead.tangent, bead.border,
                             bead.border % 2 - bead.at[bead.border / 4][bead.border % 4 / 2]);
      bead.velocity = onto_border(bead.velocity, own.velocity, own, bead.tangent, bead.border, 0);
    }
    double size = 0;
    for (int side = 0; side < 2; ++side) {
      const Plane& own = planes[side];
      if (is_implicit(bead, side)) continue;
      const std::array<double, 2> change =
          in_plane(plus(bead.xyz, -1, own.point), own.tangents[0], own.tangents[1]);
      bead.drift[side] = in_plane(plus(bead.velocity, -1, own.velocity), own.tangents[0], own.tangents[1]);
      for (int axis = 0; axis < 2; ++axis) bead.at[side][axis] += std::clamp(change[axis], -0.5, 0.5);
      size += std::fabs(change[0]) + std::fabs(change[1]);
    }
    if (!std::isfinite(size)) break;
    if (size < small_correction) return is_inside ? Outcome::settled : Outcome::has_left;
  }
  return is_inside ? Outcome::failed : Outcome::has_left;
}

Arrow Mover::placed(const surface::Point3& point) const {
  Arrow result;
  for (int c = 0; c < 3; ++c)
    result[c] = nearest_double(scaled(point[c] - stage_.placement.origin[c], -stage_.placement.exponent));
  return result;
}

TrackedPoint Mover::reported(const Bead& bead) const {
  TrackedPoint point;
  for (int c = 0; c < 3; ++c)
    point.xyz[c] = origin_[c] + std::ldexp(bead.xyz[c], static_cast<int>(stage_.placement.exponent));
  for (int side = 0; side < 2; ++side) {
    const MovingPiece& piece = stage_.piece(side, bead.pieces[side]);
    point.patches[side] = piece.patch;
    if (piece.is_implicit()) continue;
    const std::array<double, 4>& domain = domains_[side][bead.pieces[side]];
    const double u = std::clamp(bead.at[side][0], 0.0, 1.0), v = std::clamp(bead.at[side][1], 0.0, 1.0);
    point.parameters[side] = piece.is_fan ? std::array{u * v, u - u * v}
                                          : std::array{domain[0] + u * domain[2], domain[1] + v * domain[3]};
  }
  return point;
}

}  // namespace verisect::deform
