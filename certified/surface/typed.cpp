#include "certified/surface/typed.hpp"

#include <algorithm>

#include "kernel/limits/limits.hpp"
#include "kernel/number/vector3.hpp"

namespace verisect::surface {
namespace {

/// The largest integer coordinate in the search for a rational point of a circle.
constexpr int search_reach = 24;

Point3 operator+(const Point3& a, const Point3& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
Point3 operator-(const Point3& a, const Point3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
Point3 times(const Rational& k, const Point3& a) { return {k * a[0], k * a[1], k * a[2]}; }
Rational squared(const Point3& a) { return dot(a, a); }

void require(bool holds, const std::string& place, const std::string& cause) {
  if (!holds) throw InvalidProblem(place, cause);
}

void require_range(const RationalInterval& range, const std::string& place) {
  require(range.lo < range.hi, place, "the range is empty; its first end must be less than its second");
}

Rational square_of_positive(const Rational& x, const std::string& key) {
  require(x > 0, "." + key, "it must be positive");
  return x * x;
}

bool is_square(const Integer& x) { return mpz_perfect_square_p(x.get_mpz_t()) != 0; }

std::optional<Rational> rational_root(const Rational& x) {
  if (!is_square(x.get_num()) || !is_square(x.get_den())) return std::nullopt;
  return Rational(sqrt(x.get_num()), sqrt(x.get_den()));
}

/// The vector in this direction whose length has this square, if it is rational.
std::optional<Point3> with_square(const Point3& direction, const Rational& square) {
  const std::optional<Rational> factor = rational_root(square / squared(direction));
  if (!factor) return std::nullopt;
  return times(*factor, direction);
}

struct ControlPoint {
  Rational x;
  Rational y;
  Rational weight = 1;
};

struct PlaneCurve {
  int degree = 0;
  std::vector<Rational> knots;
  std::vector<ControlPoint> points;
};

/// The line (x0 + rate y, y) over a range of y, with a knot where it crosses x = 0 at the origin.
PlaneCurve line(const Rational& x0, const Rational& rate, const RationalInterval& range) {
  std::vector<Rational> stops{range.lo, range.hi};
  if (x0 == 0 && range.lo < 0 && range.hi > 0) stops.emplace(stops.begin() + 1, 0);
  PlaneCurve curve{1, {range.lo}, {}};
  for (const Rational& y : stops) {
    curve.knots.push_back(y);
    curve.points.push_back({x0 + rate * y, y});
  }
  curve.knots.push_back(range.hi);
  return curve;
}

/// The first arcs of four that make the ellipse x^2 + ratio y^2 = 1. It is (a^2 - e b^2, 2 s a b) / (a^2 +
/// e b^2) with e = ratio s^2, for any s; the arcs are about equal if e is about 1. The control points are the
/// blossom's values.
PlaneCurve ellipse(const Rational& ratio, int arcs = 4) {
  Rational s = scaled(1, -magnitude(ratio) / 2 + 2);
  while (ratio * s * s >= 2) s /= 2;
  s = rational_root(1 / ratio).value_or(s);
  const Rational e = ratio * s * s;
  constexpr std::array<std::array<int, 2>, 5> ends{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}}};
  PlaneCurve curve{2, {}, {}};
  for (int k = -1; k < 2 * arcs + 3; ++k) curve.knots.emplace_back(std::min(k / 2, arcs));
  for (int k = 0; k <= 2 * arcs; ++k) {
    const auto [a, b] = ends[k / 2];
    const auto [c, d] = ends[(k + 1) / 2];
    const Rational weight = a * c + e * (b * d);
    curve.points.push_back({(a * c - e * (b * d)) / weight, s * (a * d + b * c) / weight, weight});
  }
  return curve;
}

/// A directed line, about which surfaces are turned.
class Axis {
 public:
  Axis(Point3 origin, Point3 direction, const std::string& key = "axis")
      : origin_(std::move(origin)), direction_(std::move(direction)), square_(squared(direction_)) {
    require(square_ != 0, "." + key, "it must not be the zero vector");
  }

  [[nodiscard]] const Rational& square() const { return square_; }

  /// The part of a vector that is perpendicular to the axis. `key` names it in errors.
  [[nodiscard]] Point3 across(const Point3& vector, const std::string& key) const {
    Point3 part = vector - times(dot(vector, direction_) / square_, direction_);
    require(squared(part) != 0, "." + key, "it must lead away from the axis");
    return part;
  }

  /// Some perpendicular vector. It has length 1 if the axis has a rational length: it is then the image of x
  /// under a reflection that takes z onto the axis.
  [[nodiscard]] Point3 any_perpendicular() const {
    const std::optional<Point3> unit = with_square(direction_, 1);
    if (!unit) return perpendicular(2);
    const Point3 normal = *unit + Point3{0, 0, (*unit)[2] < 0 ? -1 : 1};
    return Point3{1, 0, 0} - times(2 * normal[0] / squared(normal), normal);
  }

  /// A rational vector from the axis to the circle whose radius has this square. `known` is one, if any is.
  [[nodiscard]] std::optional<Point3> spoke(const Rational& square, const std::optional<Point3>& reference,
                                            const std::optional<Point3>& known = std::nullopt) const {
    if (reference) return with_square(across(*reference, "reference"), square);
    if (known) return known;
    if (std::optional<Point3> first = with_square(any_perpendicular(), square)) return first;
    return search_spoke(square);
  }

  /// The profile's x counts spokes, and its y multiples of the direction.
  [[nodiscard]] Spline revolved(const Point3& spoke, const PlaneCurve& profile) const {
    const PlaneCurve circle = ellipse(square_);
    const Point3 quarter = cross(direction_, spoke);
    Spline spline{{circle.degree, profile.degree}, {circle.knots, profile.knots}, {}, {}};
    for (const ControlPoint& around : circle.points) {
      const Point3 outward = times(around.x, spoke) + times(around.y, quarter);
      spline.points.emplace_back();
      spline.weights.emplace_back();
      for (const ControlPoint& along : profile.points) {
        spline.points.back().push_back(origin_ + times(along.x, outward) + times(along.y, direction_));
        spline.weights.back().emplace_back(around.weight * along.weight);
      }
    }
    return spline;
  }

  /// Polynomials in x, y and z: the product of the offset from the origin with the direction, and the squares
  /// of the distances from the origin and from the axis.
  [[nodiscard]] Polynomial height() const {
    Polynomial sum(3, 0);
    for (std::size_t c = 0; c < 3; ++c) sum += offset(c) * Polynomial(3, direction_[c]);
    return sum;
  }
  [[nodiscard]] Polynomial from_origin() const {
    return offset(0).power(2) + offset(1).power(2) + offset(2).power(2);
  }
  [[nodiscard]] Polynomial from_axis() const {
    return from_origin() - height().power(2) * Polynomial(3, 1 / square_);
  }

 private:
  [[nodiscard]] Polynomial offset(std::size_t c) const {
    return Polynomial::variable(3, c) - Polynomial(3, origin_[c]);
  }

  /// The cross product with the coordinate vector that comes `later` after the direction's largest.
  [[nodiscard]] Point3 perpendicular(std::size_t later) const {
    const auto size = [](const Rational& x) { return Rational(abs(x)); };
    Point3 unit;
    unit[(std::ranges::max_element(direction_, {}, size) - direction_.begin() + later) % 3] = 1;
    return cross(direction_, unit);
  }

  /// Looks for a value of a quadratic form that is a square, in integers, which keeps long input fast.
  [[nodiscard]] std::optional<Point3> search_spoke(const Rational& square) const {
    const Point3 first = perpendicular(1), second = perpendicular(2);
    const Point3 form = times(1 / square, {squared(first), 2 * dot(first, second), squared(second)});
    const Integer common = lcm(lcm(form[0].get_den(), form[1].get_den()), form[2].get_den());
    const Point3 cleared = times(common * common, form);
    for (int i = 1; i <= search_reach; ++i) {
      for (int j = -search_reach; j <= search_reach; ++j) {
        if (is_square(cleared[0].get_num() * (i * i) + cleared[1].get_num() * (i * j) +
                      cleared[2].get_num() * (j * j)))
          return with_square(times(i, first) + times(j, second), square);
      }
    }
    return std::nullopt;
  }

  Point3 origin_;
  Point3 direction_;
  Rational square_;
};

/// The spoke of a bounded surface, which has no equation to fall back on. `key` names its size.
Point3 required_spoke(const std::optional<Point3>& spoke, bool has_reference, const std::string& key) {
  require(spoke || !has_reference, ".reference",
          "the surface has no rational point in this direction, so its seam cannot be exact; leave out "
          "\"reference\", or choose another");
  require(
      spoke.has_value(), "." + key,
      "no rational point was found on a circle of this size about this axis, and a \"range\" needs one; give "
      "\"through\", a point of the surface, instead of \"" +
          key + "\", or leave out \"range\"");
  return *spoke;
}

}  // namespace

Patch lowered(const Plane& plane) { return Implicit{Axis(plane.point, plane.normal, "normal").height()}; }

Patch lowered(const BoundedPlane& plane) {
  const Point3 &first = plane.directions[0], &second = plane.directions[1];
  const auto& [u, v] = plane.ranges;
  require(squared(cross(first, second)) != 0, ".directions", "they must not be parallel or zero");
  require_range(u, ".ranges[0]");
  require_range(v, ".ranges[1]");
  const auto at = [&](const Rational& s, const Rational& t) {
    return plane.point + times(s, first) + times(t, second);
  };
  Spline spline = bezier({{at(u.lo, v.lo), at(u.lo, v.hi)}, {at(u.hi, v.lo), at(u.hi, v.hi)}});
  spline.knots = {std::vector{u.lo, u.lo, u.hi, u.hi}, std::vector{v.lo, v.lo, v.hi, v.hi}};
  return spline;
}

Patch lowered(const Sphere& sphere) {
  const auto* through = std::get_if<Point3>(&sphere.radius);
  const Point3 outward = through != nullptr ? *through - sphere.center : Point3{0, 0, 1};
  const Rational square =
      through != nullptr ? squared(outward) : square_of_positive(std::get<Rational>(sphere.radius), "radius");
  require(square != 0, ".through", "it must differ from the center");
  const Point3 direction = sphere.axis.value_or(outward);
  const Axis given(sphere.center, direction);
  std::optional<Point3> spoke;
  if (sphere.reference) spoke = given.across(*sphere.reference, "reference");
  const std::optional<Point3> pole = with_square(direction, square);
  if (!pole) return Implicit{given.from_origin() - Polynomial(3, square)};
  const Axis axis(sphere.center, *pole);
  if (!spoke) spoke = axis.any_perpendicular();
  PlaneCurve meridian = ellipse(squared(*spoke) / square, 2);
  for (ControlPoint& point : meridian.points) point = {point.y, -point.x, point.weight};
  return axis.revolved(*spoke, meridian);
}

Patch lowered(const Cylinder& cylinder) {
  const Axis axis(cylinder.point, cylinder.axis);
  std::optional<Point3> known;
  if (const auto* through = std::get_if<Point3>(&cylinder.radius))
    known = axis.across(*through - cylinder.point, "through");
  const Rational square =
      known ? squared(*known) : square_of_positive(std::get<Rational>(cylinder.radius), "radius");
  const std::optional<Point3> spoke = axis.spoke(square, cylinder.reference, known);
  if (!cylinder.range) return Implicit{axis.from_axis() - Polynomial(3, square)};
  require_range(*cylinder.range, ".range");
  return axis.revolved(required_spoke(spoke, cylinder.reference.has_value(), "radius"),
                       line(1, 0, *cylinder.range));
}

Patch lowered(const Cone& cone) {
  const Axis axis(cone.apex, cone.axis);
  // The spoke is that of the circle about apex + axis.
  std::optional<Point3> known;
  if (const auto* through = std::get_if<Point3>(&cone.slope)) {
    const Point3 outward = axis.across(*through - cone.apex, "through");
    const Rational height = dot(*through - cone.apex, cone.axis) / axis.square();
    require(height != 0, ".through", "it is level with the apex, so the cone would be a plane");
    known = times(1 / height, outward);
  }
  const Rational square =
      known ? squared(*known) : square_of_positive(std::get<Rational>(cone.slope), "slope") * axis.square();
  const std::optional<Point3> spoke = axis.spoke(square, cone.reference, known);
  if (!cone.range) {
    return Implicit{axis.from_axis() -
                    axis.height().power(2) * Polynomial(3, square / axis.square() / axis.square())};
  }
  require_range(*cone.range, ".range");
  return axis.revolved(required_spoke(spoke, cone.reference.has_value(), "slope"), line(0, 1, *cone.range));
}

Patch lowered(const Torus& torus) {
  const Axis axis(torus.center, torus.axis);
  const Rational major = square_of_positive(torus.major_radius, "major_radius"),
                 minor = square_of_positive(torus.minor_radius, "minor_radius");
  require(
      minor < major, ".minor_radius",
      "it must be less than \"major_radius\"; a horn or spindle torus meets itself on its axis, and can be "
      "given as \"implicit\" or \"nurbs\"");
  const std::optional<Point3> spoke = axis.spoke(major, torus.reference);
  if (!spoke) {
    return Implicit{(axis.from_origin() + Polynomial(3, major - minor)).power(2) -
                    axis.from_axis() * Polynomial(3, 4 * major)};
  }
  const Rational share = torus.minor_radius / torus.major_radius;
  PlaneCurve tube = ellipse(axis.square() / major);
  for (ControlPoint& point : tube.points) point = {1 + share * point.x, share * point.y, point.weight};
  return axis.revolved(*spoke, tube);
}

}  // namespace verisect::surface
