#include "benchmarks/intersect/problems.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <utility>

namespace verisect::benchmarks {
namespace {

using intersect::Problem;
using surface::Point3;
using surface::Spline;
using surface::Surface;

class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  /// A multiple of 1/1000 in [-1, 1]. The standard fixes the engine's output, but not a distribution's.
  Rational roll() { return fraction(static_cast<long>(engine_() % 2001) - 1000, 1000); }

 private:
  std::mt19937 engine_;
};

struct Net {
  int size = 4;
  int degree = 3;
  bool rational = false;
};

/// Random heights over a square grid of unit spacing around the origin, with clamped uniform knots.
Spline wavy_sheet(const Net& net, Dice& dice) {
  Spline sheet;
  sheet.degrees = {net.degree, net.degree};
  for (int k = 0; k <= net.size + net.degree; ++k) {
    for (auto& knots : sheet.knots) knots.emplace_back(std::clamp(k, net.degree, net.size) - net.degree);
  }
  const auto centered = [&](int index) { return fraction(2 * index + 1 - net.size, 2); };
  for (int i = 0; i < net.size; ++i) {
    sheet.points.emplace_back();
    if (net.rational) sheet.weights.emplace_back();
    for (int j = 0; j < net.size; ++j) {
      sheet.points.back().push_back({centered(i), centered(j), 2 * dice.roll()});
      if (net.rational) sheet.weights.back().emplace_back(1 + dice.roll() / 2);
    }
  }
  return sheet;
}

/// Rotates by the quaternion (1, axis), which keeps coordinates rational, and then shifts.
Spline moved(Spline spline, const Point3& axis, const Point3& shift) {
  const auto cross = [](const Point3& p, const Point3& q) {
    return Point3{p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]};
  };
  const Rational scale = 2 / (1 + axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]);
  for (std::vector<Point3>& row : spline.points) {
    for (Point3& point : row) {
      const Point3 once = cross(axis, point);
      const Point3 twice = cross(axis, once);
      for (std::size_t c = 0; c < 3; ++c) point[c] += scale * (once[c] + twice[c]) + shift[c];
    }
  }
  return spline;
}

Point3 shift_up_to(const Rational& bound, Dice& dice) {
  return {bound * dice.roll(), bound * dice.roll(), bound * dice.roll()};
}

/// Turned in its plane and shifted, so that no border or knot line lies over one of another sheet.
Spline turned_sheet(const Net& net, const Rational& lift, Dice& dice) {
  Spline sheet = wavy_sheet(net, dice);
  Point3 shift = shift_up_to(fraction(1, 5), dice);
  shift[2] += lift;
  return moved(std::move(sheet), {0, 0, fraction(1, 7)}, shift);
}

Surface single(Spline spline) { return {.patches = {std::move(spline)}, .is_list = false}; }

/// `lift` raises the second sheet, so that fewer of the waves meet.
Problem sheets(const Net& first, const Net& second, const Rational& lift, Dice dice) {
  return {.a = single(wavy_sheet(first, dice)), .b = single(turned_sheet(second, lift, dice))};
}

/// Reads the net as bicubic Bézier patches that share their borders.
Surface quilt(const Spline& sheet) {
  Surface list{.patches = {}, .is_list = true};
  for (std::size_t i = 0; i + 3 < sheet.points.size(); i += 3) {
    for (std::size_t j = 0; j + 3 < sheet.points.size(); j += 3) {
      std::vector<std::vector<Point3>> points(4);
      for (std::size_t k = 0; k < 16; ++k) points[k / 4].push_back(sheet.points[i + k / 4][j + k % 4]);
      list.patches.emplace_back(surface::bezier(std::move(points)));
    }
  }
  return list;
}

Problem quilts(const Net& net, const Rational& lift, Dice dice) {
  return {.a = quilt(wavy_sheet(net, dice)), .b = quilt(turned_sheet(net, lift, dice))};
}

struct PlaneCurve {
  struct ControlPoint {
    Rational x;
    Rational y;
    Rational weight;
  };
  int degree = 0;
  std::vector<Rational> knots;
  std::vector<ControlPoint> points;
};

/// Four quadratic arcs around (center, 0). Weights 1, 1, 2 give a quarter circle without a square root.
PlaneCurve circle(const Rational& center, const Rational& radius) {
  constexpr std::array<int, 8> cosines{1, 1, 0, -1, -1, -1, 0, 1};
  PlaneCurve curve{.degree = 2, .knots = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, .points = {}};
  for (std::size_t k = 0; k <= 8; ++k) {
    curve.points.push_back({.x = center + radius * cosines[k % 8],
                            .y = radius * cosines[(k + 6) % 8],
                            .weight = k % 4 == 2 ? 2 : 1});
  }
  return curve;
}

/// Around the z axis; the profile's x is the radius and its y the height.
Spline revolved(const PlaneCurve& profile) {
  const PlaneCurve around = circle(0, 1);
  Spline spline;
  spline.degrees = {around.degree, profile.degree};
  spline.knots = {around.knots, profile.knots};
  for (const auto& direction : around.points) {
    spline.points.emplace_back();
    spline.weights.emplace_back();
    for (const auto& point : profile.points) {
      spline.points.back().push_back({point.x * direction.x, point.x * direction.y, point.y});
      spline.weights.back().emplace_back(point.weight * direction.weight);
    }
  }
  return spline;
}

Spline cylinder(const Rational& radius) {
  return revolved({.degree = 1, .knots = {0, 0, 1, 1}, .points = {{radius, -4, 1}, {radius, 4, 1}}});
}

Spline torus(const Rational& tube_radius) { return revolved(circle(2, tube_radius)); }

/// The second is tipped by about a right angle, and jostled into generic position.
Problem crossed(Spline first, Spline second, Dice dice) {
  Point3 axis = shift_up_to(fraction(1, 4), dice);
  axis[0] += 1;
  const Point3 shift = shift_up_to(fraction(1, 2), dice);
  return {.a = single(std::move(first)), .b = single(moved(std::move(second), axis, shift))};
}

/// A cubic spline over [0, 3] that goes from one value to another, and strays by up to `noise`.
sweep::Function wandering(const Rational& from, const Rational& to, const Rational& noise, Dice& dice) {
  sweep::Spline spline{3, {0, 0, 0, 0, 1, 2, 3, 3, 3, 3}, {}};
  for (const int ninths : {0, 1, 3, 6, 8, 9})
    spline.values.emplace_back(from + (to - from) * ninths / 9 + noise * dice.roll());
  return spline;
}

sweep::Curve path(const Point3& from, const Point3& to, Dice& dice) {
  const auto along = [&](int c) { return wandering(from[c], to[c], fraction(1, 2), dice); };
  return {along(0), along(1), along(2)};
}

sweep::Motion wobble(Dice& dice) {
  sweep::Motion motion{.translation = path({-4, 0, 0}, {4, 0, 0}, dice)};
  for (int k = 0; k < 9; ++k)
    motion.linear[k / 3][k % 3] = wandering(k % 4 == 0 ? 1 : 0, k % 4 == 0 ? 1 : 0, fraction(1, 8), dice);
  return motion;
}

/// `shape(dice)` sweeps through a wavy sheet of 10 by 10 points.
template <class Shape>
GeneratedSweep through_waves(std::string name, std::uint32_t seed, const Shape& shape) {
  return {std::move(name), [=] {
            Dice dice(seed);
            Surface sheet = single(wavy_sheet({.size = 10, .degree = 3}, dice));
            return sweep::Problem{std::move(sheet), {shape(dice), {0, 3}}};
          }};
}

}  // namespace

std::vector<GeneratedProblem> generated_problems() {
  static constexpr Net bicubic{.size = 4, .degree = 3};
  static constexpr Net rational_bicubic{.size = 4, .degree = 3, .rational = true};
  static constexpr Net biquintic{.size = 6, .degree = 5};
  static constexpr Net degree_7{.size = 8, .degree = 7};
  static constexpr Net net_10{.size = 10, .degree = 3};
  static constexpr Net rational_net_10{.size = 10, .degree = 3, .rational = true};
  static constexpr Net net_30{.size = 30, .degree = 3};
  static constexpr Net four_by_four_patches{.size = 13, .degree = 3};
  return {
      {"bicubic-1", [] { return sheets(bicubic, bicubic, 0, Dice(1)); }},
      {"bicubic-2", [] { return sheets(bicubic, bicubic, 0, Dice(2)); }},
      {"bicubic-3", [] { return sheets(bicubic, bicubic, 0, Dice(3)); }},
      {"biquintic-bicubic", [] { return sheets(biquintic, bicubic, 0, Dice(4)); }},
      {"degree-7", [] { return sheets(degree_7, degree_7, 0, Dice(5)); }},
      {"rational-bicubic", [] { return sheets(rational_bicubic, rational_bicubic, 0, Dice(6)); }},
      {"nurbs-10x10", [] { return sheets(net_10, net_10, 0, Dice(7)); }},
      {"rational-nurbs-10x10", [] { return sheets(rational_net_10, rational_net_10, 0, Dice(8)); }},
      {"nurbs-30x30", [] { return sheets(net_30, net_30, fraction(3, 2), Dice(9)); }},
      {"cylinders", [] { return crossed(cylinder(1), cylinder(fraction(3, 5)), Dice(10)); }},
      {"torus-cylinder", [] { return crossed(torus(fraction(3, 4)), cylinder(fraction(1, 2)), Dice(11)); }},
      {"tori", [] { return crossed(torus(fraction(3, 4)), torus(fraction(1, 2)), Dice(12)); }},
      {"patch-lists", [] { return quilts(four_by_four_patches, 1, Dice(13)); }},
  };
}

std::vector<GeneratedSweep> generated_sweeps() {
  const auto lines = [](const std::optional<RationalInterval>& range) {
    return [=](Dice& dice) {
      return sweep::Extrusion{path({-4, 0, 0}, {4, 0, 0}, dice), {fraction(1, 9), 1, fraction(1, 11)}, range};
    };
  };
  const auto ellipse = [](Dice& dice) {
    const auto square = [](std::size_t k) { return Polynomial::variable(4, k).power(2); };
    return sweep::ImplicitSweep{
        {square(1) + Polynomial(4, 4) * square(2) - Polynomial(4, 4), Polynomial::variable(4, 0)},
        wobble(dice)};
  };
  return {
      through_waves("extrusion", 1, lines(RationalInterval{-3, 3})),
      through_waves("extrusion-unbounded", 2, lines(std::nullopt)),
      through_waves("ruled", 3,
                    [](Dice& dice) {
                      return sweep::Ruled{path({-4, -3, 0}, {4, -3, 0}, dice),
                                          path({-4, 3, 0}, {4, 3, 0}, dice), RationalInterval{0, 1}};
                    }),
      through_waves("parametric", 4,
                    [](Dice& dice) {
                      return sweep::ParametricSweep{path({0, -3, 0}, {0, 3, 0}, dice), {0, 3}, wobble(dice)};
                    }),
      through_waves("ringed", 5,
                    [](Dice& dice) {
                      return sweep::Ringed{path({-4, 0, 0}, {4, 0, 0}, dice),
                                           path({3, 0, 0}, {3, 0, 0}, dice),
                                           wandering(1, 1, fraction(1, 3), dice)};
                    }),
      through_waves("implicit", 6, ellipse),
  };
}

std::vector<GeneratedDeformation> generated_deformations() {
  const auto sheets = [](Net net, bool has_field) {
    return [=] {
      Dice dice(41);
      const Spline a = wavy_sheet(net, dice), b = moved(wavy_sheet(net, dice), {0, 0, fraction(1, 7)},
                                                        {fraction(1, 3), fraction(1, 5), 0});
      Spline field = a;
      for (std::vector<Point3>& row : field.points) {
        for (Point3& point : row) point = {dice.roll() / 9, dice.roll() / 9, 1 + dice.roll() / 3};
      }
      deform::Problem problem{{single(a), Point3{fraction(1, 9), fraction(1, 11), 1}}, {single(b)}, {-2, 2}};
      if (has_field) problem.a.offset = single(field);
      return problem;
    };
  };
  return {{"bicubic-translating", sheets({.size = 4, .degree = 3}, false)},
          {"rational-bicubic-translating", sheets({.size = 4, .degree = 3, .rational = true}, false)},
          {"net-7-offset-field", sheets({.size = 7, .degree = 3}, true)}};
}

}  // namespace verisect::benchmarks
