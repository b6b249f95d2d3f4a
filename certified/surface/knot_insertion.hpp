// The steps that turn the control points of one span of a B-spline into Bézier points.
#pragma once

#include <vector>

#include "kernel/number/twofold.hpp"

namespace verisect::surface {

/// point[target] = point[first] + share * (point[first + 1] - point[first]), with share in [0, 1].
struct Insertion {
  int target;
  int first;
  Rational share;
  Twofold rounded_share;
};

struct SpanInsertions {
  /// The span is [knots[index], knots[index + 1]], and its control points start at index - degree.
  std::size_t index = 0;
  std::vector<Insertion> steps;
};

/// For each non-empty span of the domain, by Boehm's knot insertion.
[[nodiscard]] std::vector<SpanInsertions> insertions(const std::vector<Rational>& knots, int degree);

}  // namespace verisect::surface
