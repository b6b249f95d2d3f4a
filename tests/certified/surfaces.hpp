// Surfaces and polynomials for the tests.
#pragma once

#include <ostream>
#include <random>

#include "certified/intersect/intersect.hpp"

namespace verisect::intersect {

inline void PrintTo(const Summary& summary, std::ostream* out) {
  *out << summary.components << " components, " << summary.cycles << " cycles, " << summary.endpoints
       << " ends, " << summary.isolated_points << " isolated, " << summary.overlaps << " overlaps, branches";
  for (const std::size_t count : summary.branch_points) *out << ' ' << count;
}

}  // namespace verisect::intersect

namespace verisect::surfaces {

using surface::Point3;
using surface::Spline;
using surface::Surface;

inline Rational tenth_power(unsigned exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return fraction(1, power);
}

inline Polynomial constant(const Rational& value) { return {2, value}; }
inline Polynomial x() { return Polynomial::variable(2, 0); }
inline Polynomial y() { return Polynomial::variable(2, 1); }

inline surface::Parametric graph(const Polynomial& height, const RationalInterval& xs = {-1, 1},
                                 const RationalInterval& ys = {-1, 1}) {
  return {{{{x(), constant(1), {}}, {y(), constant(1), {}}, {height, constant(1), {}}}}, {xs, ys}};
}

/// The plane z = height + tilt x, well beyond [-1, 1] squared, with parameters askew to x and y.
inline Spline plane(const Rational& height = 0, const Rational& tilt = 0) {
  const auto at = [&](int px, int py) { return Point3{px, py, height + tilt * px}; };
  return surface::bezier({{at(-9, -6), at(-5, 8)}, {at(6, -7), at(10, 7)}});
}

inline Surface single(surface::Patch patch) { return {{std::move(patch)}, false}; }

/// The surface of revolution of a spline in the (x, z) plane, about the z axis.
inline Spline revolved(int degree, std::vector<Rational> knots,
                       const std::vector<std::array<Rational, 3>>& x_z_weight) {
  Spline spline{
      {2, degree}, {std::vector<Rational>{0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, std::move(knots)}, {}, {}};
  const std::array<std::array<int, 3>, 8> circle{
      {{1, 0, 1}, {1, 1, 1}, {0, 1, 2}, {-1, 1, 1}, {-1, 0, 1}, {-1, -1, 1}, {0, -1, 2}, {1, -1, 1}}};
  for (std::size_t i = 0; i < 9; ++i) {
    const auto [cx, cy, weight] = circle[i % 8];
    spline.points.emplace_back();
    spline.weights.emplace_back();
    for (const auto& [radius, height, own] : x_z_weight) {
      spline.points[i].push_back({radius * cx, radius * cy, height});
      spline.weights[i].emplace_back(own * weight);
    }
  }
  return spline;
}

inline Spline cylinder(const Rational& radius) {
  return revolved(1, {0, 0, 1, 1}, {{radius, -3, 1}, {radius, 3, 1}});
}

inline Spline sphere() {
  return revolved(2, {0, 0, 0, 1, 1, 2, 2, 2}, {{0, -1, 1}, {1, -1, 1}, {1, 0, 2}, {1, 1, 1}, {0, 1, 1}});
}

inline Spline wavy(std::mt19937& random, int points, bool rational) {
  const auto noise = [&](int scale) {
    return fraction(static_cast<long>(random() % 2001) - 1000, 1000 * scale);
  };
  Spline spline{{3, 3}, {}, {}, {}};
  for (int k = -3; k <= points; ++k) {
    for (std::vector<Rational>& knots : spline.knots) knots.emplace_back(std::clamp(k, 0, points - 3));
  }
  for (int i = 0; i < points; ++i) {
    spline.points.emplace_back();
    if (rational) spline.weights.emplace_back();
    for (int j = 0; j < points; ++j) {
      spline.points[i].push_back({fraction(i, points - 1) + noise(6 * points),
                                  fraction(j, points - 1) + noise(6 * points), noise(2)});
      if (rational) spline.weights[i].emplace_back(1 + noise(3));
    }
  }
  return spline;
}

template <class Map>
Spline mapped(Spline spline, Map map) {
  for (std::vector<Point3>& row : spline.points) {
    for (Point3& point : row) point = map(Point3(point));
  }
  return spline;
}

inline intersect::Result run(Surface a, Surface b, const intersect::Options& options = {}) {
  return intersect::intersect({std::move(a), std::move(b)}, options);
}

inline intersect::Summary summary(std::size_t components, std::size_t cycles, std::size_t endpoints,
                                  std::size_t isolated = 0) {
  return {components, cycles, endpoints, isolated, {}, 0};
}

}  // namespace verisect::surfaces
