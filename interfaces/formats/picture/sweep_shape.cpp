#include "interfaces/formats/picture/sweep_shape.hpp"

#include <cmath>
#include <numbers>

#include "interfaces/formats/picture/implicit_mesh.hpp"
#include "kernel/number/vector3.hpp"

namespace verisect::formats::picture {
namespace {

using surface::Point3;

constexpr int time_steps = 48, angle_steps = 48, section_steps = 28;

Rational time_at(const sweep::Sweep& sweep, double share) {
  return sweep.time.lo + sweep.time.width() * Rational(std::clamp(share, 0.0, 1.0));
}

Point3 point_on(const sweep::Curve& curve, const Rational& time) {
  return {sweep::evaluate(curve[0], time), sweep::evaluate(curve[1], time), sweep::evaluate(curve[2], time)};
}

Point3 less(const Point3& a, const Point3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }

Vector normalized(Vector vector) {
  const double length = std::hypot(vector[0], vector[1], vector[2]);
  for (double& x : vector) x = length > 0 ? x / length : 0;
  return vector;
}

/// Of any size.
Vector direction_of(const Point3& vector) {
  const Rational largest = std::max<Rational>({abs(vector[0]), abs(vector[1]), abs(vector[2])});
  if (largest == 0) return {};
  return normalized({nearest_double(vector[0] / largest), nearest_double(vector[1] / largest),
                     nearest_double(vector[2] / largest)});
}

Vector reference_for(const sweep::Sweep& sweep, const sweep::Ringed& ring) {
  Vector best{};
  double least = HUGE_VAL;
  for (const Vector& candidate :
       {Vector{0, 0, 1}, {0, 1, 0}, {1, 0, 0}, {1, 1, 1}, {1, -1, 1}, {1, 1, -1}, {-1, 1, 1}}) {
    double closest = 0;
    for (int step = 0; step <= time_steps; ++step) {
      const Vector normal = direction_of(point_on(ring.normal, time_at(sweep, 1.0 * step / time_steps)));
      closest = std::max(closest, std::fabs(verisect::dot(normal, normalized(candidate))));
    }
    if (closest < least) std::tie(least, best) = std::pair(closest, candidate);
  }
  return best;
}

std::array<Vector, 2> frame_of(const sweep::Ringed& ring, const Vector& reference, const Rational& time) {
  const Vector normal = direction_of(point_on(ring.normal, time)),
               first = normalized(cross(reference, normal));
  return {first, cross(normal, first)};
}

surface::Spline rings_of(const sweep::Sweep& sweep, const sweep::Ringed& ring) {
  const Vector reference = reference_for(sweep, ring);
  surface::Spline grid{
      {1, 1}, {{{0}, {sweep.time.lo}}}, std::vector<std::vector<Point3>>(angle_steps + 1), {}};
  for (int i = 0; i <= angle_steps; ++i) grid.knots[0].push_back(fraction(360L * i, angle_steps));
  for (int step = 0; step <= time_steps; ++step) {
    const Rational time = time_at(sweep, 1.0 * step / time_steps),
                   radius = sweep::evaluate(ring.radius, time);
    const auto [first, second] = frame_of(ring, reference, time);
    const Point3 center = point_on(ring.center, time);
    grid.knots[1].push_back(time);
    for (int i = 0; i <= angle_steps; ++i) {
      const double angle = 2 * std::numbers::pi * i / angle_steps;
      Point3& point = grid.points[i].emplace_back(center);
      for (int c = 0; c < 3; ++c)
        point[c] += radius * Rational(std::cos(angle) * first[c] + std::sin(angle) * second[c]);
    }
  }
  for (std::vector<Rational>& knots : grid.knots) knots.push_back(Rational(knots.back()));
  return grid;
}

/// A motion at one time.
class Pose {
 public:
  Pose(const sweep::Motion& motion, const Rational& time)
      : rows_{point_on(motion.linear[0], time), point_on(motion.linear[1], time),
              point_on(motion.linear[2], time)},
        shift_(point_on(motion.translation, time)) {}

  [[nodiscard]] Point3 forth(const Point3& own) const {
    Point3 point = shift_;
    for (int k = 0; k < 9; ++k) point[k % 3] += own[k / 3] * rows_[k / 3][k % 3];
    return point;
  }

  [[nodiscard]] Point3 back(const Point3& point) const {
    const Rational volume = verisect::dot(rows_[0], cross(rows_[1], rows_[2]));
    const auto along = [&](int c) -> Rational {
      return verisect::dot(less(point, shift_), cross(rows_[(c + 1) % 3], rows_[(c + 2) % 3])) / volume;
    };
    return {along(0), along(1), along(2)};
  }

 private:
  std::array<Point3, 3> rows_;
  Point3 shift_;
};

/// The curve's points, in the space of the template.
Bounds<3> template_bounds(const sweep::Sweep& sweep, const sweep::ImplicitSweep& shape,
                          const intersect::Result& graph) {
  Bounds<3> bounds;
  const auto add = [&](const Point3& point, const Rational& time) {
    bounds.add(Pose(shape.motion, std::clamp(time, sweep.time.lo, sweep.time.hi)).back(point));
  };
  for (const intersect::Vertex& vertex : graph.vertices)
    add({vertex.xyz[0].lo, vertex.xyz[1].lo, vertex.xyz[2].lo}, vertex.parameters[1][1].lo);
  for (const intersect::Edge& edge : graph.edges) {
    for (std::size_t k = 0; k < edge.polyline.size(); k += 8)
      add(edge.polyline[k].xyz, edge.polyline[k].parameters[1][1]);
  }
  return bounds;
}

/// Where the second equation changes sign across the facets of the first.
std::vector<std::array<Point3, 2>> chords_of(const std::array<Polynomial, 2>& equations, const Cube& cube) {
  std::vector<std::array<Point3, 2>> chords;
  for (const std::array<Vector, 4>& facet : implicit_facets(equations[0], cube, section_steps)) {
    std::array<Point3, 4> corners;
    std::array<Rational, 4> values;
    for (int k = 0; k < 4; ++k) {
      for (int c = 0; c < 3; ++c)
        corners[k][c] = cube[c].lo + cube[c].width() * fraction(std::lround(4096 * facet[k][c]), 4096);
      values[k] = equations[1].evaluate(corners[k]);
    }
    std::vector<Point3> crossings;
    for (int k = 0, next = 1; k < 4; ++k, next = (k + 1) % 4) {
      if ((values[k] < 0) == (values[next] < 0)) continue;
      const Rational share(nearest_double(values[k] / (values[k] - values[next])));
      Point3& point = crossings.emplace_back(corners[k]);
      for (int c = 0; c < 3; ++c) point[c] += share * (corners[next][c] - corners[k][c]);
    }
    for (std::size_t k = 0; k + 1 < crossings.size(); k += 2)
      chords.push_back({crossings[k], crossings[k + 1]});
  }
  return chords;
}

/// Each slab of time moves the chords of the template at its middle.
surface::Surface slabs_of(const sweep::Sweep& sweep, const sweep::ImplicitSweep& shape,
                          const intersect::Result& graph) {
  Bounds<3> bounds = template_bounds(sweep, shape, graph);
  // A tiny curve says nothing of the template's size.
  if (bounds.size() * 8 < 1) {
    for (const int end : {-1, 1}) bounds.add({end, end, end});
  }
  const Cube cube = bounds.cube(fraction(3, 2));
  const bool is_fixed = shape.equations[0].degree(3) == 0 && shape.equations[1].degree(3) == 0;
  surface::Surface slabs;
  std::vector<std::array<Point3, 2>> chords;
  for (int step = 0; step < time_steps; ++step) {
    const Rational middle = time_at(sweep, (step + 0.5) / time_steps);
    if (step == 0 || !is_fixed)
      chords = chords_of({shape.equations[0].with_value(3, middle), shape.equations[1].with_value(3, middle)},
                         cube);
    const Pose early(shape.motion, time_at(sweep, 1.0 * step / time_steps)),
        late(shape.motion, time_at(sweep, (step + 1.0) / time_steps));
    for (const auto& [from, to] : chords)
      slabs.patches.emplace_back(
          surface::bezier({{early.forth(from), late.forth(from)}, {early.forth(to), late.forth(to)}}));
  }
  return slabs;
}

}  // namespace

surface::Surface likeness_of(const sweep::Problem& problem, const sweep::Result& result) {
  if (result.spline) return {{*result.spline}};
  surface::Surface likeness;
  // An undecided result may come from before the functions were found to be sound.
  if (result.graph.status == Status::certified || !result.graph.vertices.empty()) {
    if (const auto* ring = std::get_if<sweep::Ringed>(&problem.sweep.shape))
      return {{rings_of(problem.sweep, *ring)}};
    if (const auto* shape = std::get_if<sweep::ImplicitSweep>(&problem.sweep.shape))
      likeness = slabs_of(problem.sweep, *shape, result.graph);
  }
  if (likeness.patches.empty()) likeness.patches.emplace_back(surface::Implicit{Polynomial(3, 1)});
  return likeness;
}

Angles::Angles(const sweep::Sweep& sweep, const intersect::Result& graph) : sweep_(sweep) {
  if (graph.vertices.empty()) return;
  if (const auto* ring = std::get_if<sweep::Ringed>(&sweep.shape)) reference_ = reference_for(sweep, *ring);
  const auto* shape = std::get_if<sweep::ImplicitSweep>(&sweep.shape);
  if (shape == nullptr) return;
  const Cube box = template_bounds(sweep, *shape, graph).sides();
  const auto thinnest =
      static_cast<int>(std::ranges::min_element(box, {}, &RationalInterval::width) - box.begin());
  axes_ = {(thinnest + 1) % 3, (thinnest + 2) % 3};
  for (int c = 0; c < 3; ++c) middle_[c] = nearest_double(box[c].midpoint());
}

Vector Angles::in_template(const Point3& point, const Rational& time) const {
  if (const auto* ring = std::get_if<sweep::Ringed>(&sweep_.shape)) {
    const auto [first, second] = frame_of(*ring, reference_, time);
    const Vector offset = direction_of(less(point, point_on(ring->center, time)));
    return {verisect::dot(offset, first), verisect::dot(offset, second), 0};
  }
  const Point3 own = Pose(std::get<sweep::ImplicitSweep>(sweep_.shape).motion, time).back(point);
  return {nearest_double(own[0]), nearest_double(own[1]), nearest_double(own[2])};
}

double Angles::operator()(const Point3& point, const Rational& time) const {
  const Vector own = in_template(point, std::clamp(time, sweep_.time.lo, sweep_.time.hi));
  const double angle = std::atan2(own[axes_[1]] - middle_[axes_[1]], own[axes_[0]] - middle_[axes_[0]]) *
                       180 / std::numbers::pi;
  return std::isfinite(angle) ? (angle < 0 ? angle + 360 : angle) : 0;
}

}  // namespace verisect::formats::picture
