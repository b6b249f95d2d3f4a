// Surfaces, exactly as the user gives them.
#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "kernel/number/rational.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::surface {

using Point3 = std::array<Rational, 3>;

/// A tensor-product B-spline, rational if it has weights. With degree p and n points in one direction, the
/// domain there is [knots[p], knots[n]].
struct Spline {
  std::array<int, 2> degrees{};
  std::array<std::vector<Rational>, 2> knots;
  /// points[i][j], with i along the first parameter; not multiplied by the weights.
  std::vector<std::vector<Point3>> points;
  /// Empty, or shaped like `points`.
  std::vector<std::vector<Rational>> weights;
};

/// The spline over the unit square that has these Bézier points.
[[nodiscard]] Spline bezier(std::vector<std::vector<Point3>> points,
                            std::vector<std::vector<Rational>> weights = {});

/// Three rational functions of two parameters.
struct Parametric {
  std::array<RationalFunction, 3> xyz;
  std::array<RationalInterval, 2> domain;
};

/// A triangular Bézier patch: b(i,j,k) by falling i, then falling j.
struct Triangle {
  int degree = 0;
  std::vector<Point3> points;
  std::vector<Rational> weights;
};

/// The zeros of a polynomial in x, y and z.
struct Implicit {
  Polynomial equation;
};

using Patch = std::variant<Spline, Parametric, Triangle, Implicit>;

/// Patches whose borders are glued wherever they coincide along a curve.
struct Surface {
  std::vector<Patch> patches;
  /// Whether the user gave a list or a file, even of one patch. Results and errors then name the patch.
  bool is_list = false;
};

/// Throws InvalidProblem on a ragged or empty net, knots that decrease or do not fit the net, or an empty
/// domain. Its place starts with `place`, as in "a.knots[0][3]". Denominators are the job's to check.
void check_shape(const Patch& patch, const std::string& place);

/// The same, but a parametric or implicit patch may have the time as one more variable.
void check_moving_shape(const Patch& patch, const std::string& place);

/// The same for the knots of one direction, at `place`.
void check_knots(const std::vector<Rational>& knots, std::size_t degree, std::size_t points,
                 const std::string& place);

/// The rectangle of parameters; for a triangle, the unit square around it. Requires a patch that is not
/// implicit.
[[nodiscard]] std::array<RationalInterval, 2> domain(const Patch& patch);

/// The exact point at the patch's own parameters. Requires a patch that is not implicit, and throws
/// std::domain_error where a denominator vanishes.
[[nodiscard]] Point3 evaluate(const Patch& patch, const Rational& u, const Rational& v);

}  // namespace verisect::surface
