// A problem as the peers take it: splines in doubles.
#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "certified/intersect/intersect.hpp"

namespace verisect::benchmarks {

using Point = std::array<double, 3>;

struct DoubleSpline {
  std::array<int, 2> degrees{};
  /// Points along each parameter.
  std::array<int, 2> counts{};
  std::array<std::vector<double>, 2> knots;
  /// The first parameter runs fastest; not multiplied by the weights.
  std::vector<Point> points;
  /// Positive and ordered like `points`; empty if they are all equal.
  std::vector<double> weights;
  /// Corners of the box around the points, which holds the patch.
  Point lowest{};
  Point highest{};
};

struct DoubleProblem {
  std::vector<DoubleSpline> a;
  std::vector<DoubleSpline> b;
};

/// Rounds each number to the nearest double. Throws std::invalid_argument on a patch that it cannot write as
/// a tensor-product spline with positive weights, and InvalidProblem on a malformed one.
[[nodiscard]] DoubleProblem to_doubles(const intersect::Problem& problem);

/// The indices into `a` and `b` of the patches whose boxes come within `margin` of each other.
[[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> close_pairs(const DoubleProblem& problem,
                                                                           double margin);

}  // namespace verisect::benchmarks
