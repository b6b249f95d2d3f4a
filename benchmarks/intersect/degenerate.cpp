// Pairs in special position, about an axis that lies askew to the coordinates.
#include "benchmarks/intersect/problems.hpp"
#include "certified/surface/typed.hpp"

namespace verisect::benchmarks {
namespace {

using surface::Patch;
using surface::Point3;

/// Coordinates along three perpendicular vectors of length 1.
Point3 at(const Rational& x, const Rational& y, const Rational& z) {
  return {(2 * x - y + 2 * z) / 3, (2 * x + 2 * y - z) / 3, (2 * y + 2 * z - x) / 3};
}

Patch sphere(const Point3& center, const Rational& radius, const Point3& axis = at(0, 0, 1)) {
  return lowered(surface::Sphere{center, radius, axis});
}

Patch typed_cylinder(const Point3& point, const Point3& axis, const Rational& radius) {
  return lowered(surface::Cylinder{point, axis, radius, RationalInterval{-4, 4}});
}

Patch typed_torus() { return lowered(surface::Torus{at(0, 0, 0), at(0, 0, 1), 5, 3, at(1, 0, 0)}); }

Patch plane(const Point3& point, const Point3& first, const Point3& second) {
  return lowered(surface::BoundedPlane{point, {first, second}, {{{-10, 9}, {-9, 11}}}});
}

Patch cone() {
  return lowered(surface::Cone{at(0, 0, 0), at(0, 0, 1), fraction(3, 4), RationalInterval{0, 4}});
}

}  // namespace

std::vector<GeneratedProblem> degenerate_problems() {
  const Point3 origin = at(0, 0, 0), x = at(1, 0, 0), y = at(0, 1, 0), z = at(0, 0, 1);
  const auto pair = [](const char* name, const Patch& a, const Patch& b) {
    return GeneratedProblem{name, [=] { return intersect::Problem{{{a}, false}, {{b}, false}}; }};
  };
  return {pair("sphere-on-plane", sphere(origin, 5), plane(at(3, 0, 4), at(4, 0, -3), y)),
          pair("spheres-touch", sphere(origin, 3), sphere(at(4, 2, 4), 3)),
          pair("plane-through-poles", sphere(origin, 2), plane(origin, at(3, 4, 0), z)),
          pair("sphere-in-cylinder", sphere(origin, 2), typed_cylinder(origin, z, 2)),
          pair("viviani", sphere(origin, 2), typed_cylinder(x, z, 1)),
          pair("equal-cylinders", typed_cylinder(origin, z, 1), typed_cylinder(origin, x, 1)),
          pair("cylinder-on-plane", typed_cylinder(origin, z, 5), plane(at(3, 4, 0), at(4, -3, 0), z)),
          pair("cone-through-apex", cone(), plane(origin, x, z)),
          pair("villarceau", typed_torus(), plane(origin, at(4, 0, 3), y)),
          pair("torus-in-cylinder", typed_torus(), typed_cylinder(origin, z, 8)),
          pair("overlapping-cylinders", typed_cylinder(origin, z, 1), typed_cylinder(at(0, 0, 3), z, 1))};
}

}  // namespace verisect::benchmarks
