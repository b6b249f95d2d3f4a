// Planes, spheres, cylinders, cones and tori with exact data, lowered to patches without any rounding, so
// that their tangencies survive. docs/formats.md, "Typed surfaces", defines each result.
#pragma once

#include <optional>

#include "certified/surface/surface.hpp"

namespace verisect::surface {

/// A radius or a slope, or else a point of the surface. The point allows irrational sizes, and gives an exact
/// parametrization about any axis.
using Size = std::variant<Rational, Point3>;

struct Plane {
  Point3 point;
  Point3 normal;
};

/// point + u directions[0] + v directions[1].
struct BoundedPlane {
  Point3 point;
  std::array<Point3, 2> directions;
  std::array<RationalInterval, 2> ranges;
};

struct Sphere {
  Point3 center;
  Size radius;
  /// Through the poles. By default it leads to the point that gives the radius, or else along z.
  std::optional<Point3> axis = std::nullopt;
  /// Here and below: the seam lies on this side of the axis.
  std::optional<Point3> reference = std::nullopt;
};

struct Cylinder {
  Point3 point;
  Point3 axis;
  Size radius;
  /// In multiples of `axis`, from `point`.
  std::optional<RationalInterval> range = std::nullopt;
  std::optional<Point3> reference = std::nullopt;
};

/// Both nappes, as far as the range goes.
struct Cone {
  Point3 apex;
  Point3 axis;
  /// The tangent of the angle between the axis and the surface.
  Size slope;
  /// In multiples of `axis`, from `apex`.
  std::optional<RationalInterval> range = std::nullopt;
  std::optional<Point3> reference = std::nullopt;
};

/// A ring: the minor radius is the smaller.
struct Torus {
  Point3 center;
  Point3 axis;
  Rational major_radius;
  Rational minor_radius;
  std::optional<Point3> reference = std::nullopt;
};

/// Each gives a Spline; or an Implicit if the surface is unbounded, or is closed and no rational
/// parametrization is found. Throws InvalidProblem, with a place such as ".axis", on degenerate data and for
/// a `range` without such a parametrization.
[[nodiscard]] Patch lowered(const Plane& plane);
[[nodiscard]] Patch lowered(const BoundedPlane& plane);
[[nodiscard]] Patch lowered(const Sphere& sphere);
[[nodiscard]] Patch lowered(const Cylinder& cylinder);
[[nodiscard]] Patch lowered(const Cone& cone);
[[nodiscard]] Patch lowered(const Torus& torus);

}  // namespace verisect::surface
