// Degenerate pairs of splines whose answers are known by construction.
#pragma once

#include <string>

#include "certified/surface/typed.hpp"
#include "kernel/polynomial/net.hpp"
#include "tests/certified/surfaces.hpp"

namespace verisect::surfaces {

/// The Bézier patch of three polynomials over a rectangle.
inline Spline patch_of(const std::array<Polynomial, 3>& xyz, const RationalInterval& xs = {-1, 1},
                       const RationalInterval& ys = {-1, 1}) {
  Vector<int> degrees(2, 1);
  for (const Polynomial& p : xyz) {
    for (int axis = 0; axis < 2; ++axis) degrees[axis] = std::max<int>(degrees[axis], p.degree(axis));
  }
  const Budget budget({});
  const ExactCoefficients net = bernstein_form(xyz, Shape(degrees, 3, false), {0, 1}, {xs, ys}, budget);
  std::vector<std::vector<Point3>> points(degrees[0] + 1);
  for (std::size_t k = 0; k < net.size(); k += 3)
    points[k / 3 / (degrees[1] + 1)].push_back({net[k], net[k + 1], net[k + 2]});
  return surface::bezier(points);
}

inline Spline sheet(const Polynomial& height, const RationalInterval& xs = {-1, 1},
                    const RationalInterval& ys = {-1, 1}) {
  return patch_of({x(), y(), height}, xs, ys);
}

inline Polynomial number(long numerator, long denominator = 1) {
  return constant(fraction(numerator, denominator));
}

/// A bicubic patch of implicit degree 18, which is (x, y, height) up to terms of degree `order` and more.
inline Spline general(const Polynomial& height, int seed, unsigned order,
                      const RationalInterval& range = {fraction(-1, 2), fraction(3, 5)}) {
  std::mt19937 random(seed);
  std::array xyz{x(), y(), height};
  for (unsigned k = 0; k < 48; ++k) {
    const unsigned i = k % 4, j = k / 4 % 4;
    if (i + j >= order) xyz[k / 16].add_term({i, j}, fraction(static_cast<long>(random() % 19) - 9, 128));
  }
  return patch_of(xyz, range, range);
}

template <class Typed>
Spline spline_of(const Typed& typed) {
  return std::get<Spline>(surface::lowered(typed));
}

inline Spline ball(const Point3& center, const Rational& radius, const Point3& axis = {0, 0, 1}) {
  return spline_of(surface::Sphere{center, radius, axis});
}

inline Spline tube(const Point3& point, const Point3& axis, const Rational& radius) {
  return spline_of(surface::Cylinder{point, axis, radius, RationalInterval{-3, 3}});
}

inline Spline flat(const Point3& point, const Point3& first, const Point3& second) {
  return spline_of(surface::BoundedPlane{point, {first, second}, {{{-10, 9}, {-9, 11}}}});
}

inline Spline ring() { return spline_of(surface::Torus{{0, 0, 0}, {0, 0, 1}, 5, 3}); }

struct KnownContact {
  std::string name;
  Spline a;
  Spline b;
  intersect::Summary summary;
};

inline std::vector<KnownContact> known_contacts() {
  const Polynomial disc = x() * x() + y() * y() - number(1, 4);
  const Point3 origin{0, 0, 0}, along_x{1, 0, 0}, along_y{0, 1, 0}, along_z{0, 0, 1};
  const Spline funnel = spline_of(surface::Cone{origin, along_z, fraction(3, 4), RationalInterval{0, 2}});
  const Spline floor = flat(origin, along_x, along_y);
  return {
      {"Touch", sheet(x() * x() + y() * y()), plane(), {1, 0, 0, 1, {}, 0}},
      {"IrrationalTouches",
       sheet((x() * x() - number(1, 2)).power(2) + y() * y()),
       plane(),
       {2, 0, 0, 2, {}, 0}},
      {"FlatTouch", sheet(x().power(4) + y().power(4)), floor, {1, 0, 0, 1, {}, 0}},
      {"Node", sheet(x() * x() - number(2) * y() * y()), plane(), {1, 0, 4, 0, {4}, 0}},
      {"Cusp", sheet(y() * y() - x().power(3)), floor, {1, 0, 2, 0, {}, 0}},
      {"Tacnode", sheet(y() * y() - x().power(4)), floor, {1, 0, 4, 0, {4}, 0}},
      {"MonkeySaddle", sheet(x().power(3) - number(3) * x() * y() * y()), plane(), {1, 0, 6, 0, {6}, 0}},
      {"TangentialLoop", sheet(disc * disc), floor, {1, 1, 0, 0, {}, 0}},
      {"TangentialLineAcrossLoop", sheet(disc * y() * y()), floor, {1, 2, 2, 0, {4, 4}, 0}},
      {"HalfLoopOnBorder", sheet(disc * y(), {-1, 1}, {0, 1}), floor, {1, 1, 2, 0, {3, 3}, 0}},
      {"SharedPartOfBorder",
       sheet(x() * y(), {-1, 0}),
       sheet(x() * x(), {0, 1}, {0, 2}),
       {1, 0, 2, 0, {}, 0}},
      {"PlaneThroughPoles", ball(origin, 2), flat(origin, {3, 4, 0}, along_z), {1, 1, 0, 0, {}, 0}},
      {"PlaneAlongSeam", ball(origin, 2), flat(origin, along_x, along_z), {1, 1, 0, 0, {}, 0}},
      {"PoleOnPole", ball(origin, 1), ball({0, 0, 3}, 2), {1, 0, 0, 1, {}, 0}},
      {"SphereInCylinder", ball(origin, 2), tube(origin, along_z, 2), {1, 1, 0, 0, {}, 0}},
      {"Viviani", ball(origin, 2), tube(along_x, along_z, 1), {1, 2, 0, 0, {4}, 0}},
      {"EqualCylinders", tube(origin, along_z, 1), tube(origin, along_x, 1), {1, 3, 0, 0, {4, 4}, 0}},
      {"Villarceau", ring(), flat(origin, {4, 0, 3}, along_y), {1, 3, 0, 0, {4, 4}, 0}},
      {"RulingsThroughApex", funnel, flat(origin, {1, 2, 0}, along_z), {1, 0, 2, 0, {}, 0}},
      {"ApexAlone", funnel, floor, {1, 0, 0, 1, {}, 0}},
      {"OverlappingCylinders", tube(origin, along_z, 1), tube({0, 0, 2}, along_z, 1), {0, 0, 0, 0, {}, 1}},
      {"CylindersEndToEnd", tube(origin, along_z, 1), tube({0, 0, 6}, along_z, 1), {1, 1, 0, 0, {}, 0}},
      {"GeneralTouch",
       general(x() * x() + y() * y(), 1, 3),
       general(-x() * x() - y() * y(), 2, 3),
       {1, 0, 0, 1, {}, 0}},
      {"GeneralNode",
       general(x() * x() - number(2) * y() * y(), 3, 3),
       general(number(0), 4, 3, {-1, 1}),
       {1, 0, 4, 0, {4}, 0}},
      {"GeneralOverlap", general(x() * y(), 5, 2), general(x() * y(), 5, 2, {0, 1}), {0, 0, 0, 0, {}, 1}},
  };
}

}  // namespace verisect::surfaces
