#include "benchmarks/intersect/doubles.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <variant>

#include "benchmarks/intersect/bezier_form.hpp"

namespace verisect::benchmarks {
namespace {

double rounded(const Rational& x) {
  const double value = nearest_double(x);
  if (!std::isfinite(value)) throw std::invalid_argument("a number is beyond the range of doubles");
  return value;
}

std::vector<double> rounded_weights(const surface::Spline& spline) {
  if (spline.weights.empty()) return {};
  const int sign = sgn(spline.weights[0][0]);
  std::vector<double> weights;
  for (std::size_t j = 0; j < spline.weights[0].size(); ++j) {
    for (const std::vector<Rational>& row : spline.weights) weights.push_back(rounded(sign * row[j]));
  }
  const auto [least, greatest] = std::ranges::minmax(weights);
  if (least <= 0) throw std::invalid_argument("the peers need weights of one sign");
  // Equal weights cancel, and both peers have a faster path for polynomials.
  if (least == greatest) weights.clear();
  return weights;
}

DoubleSpline rounded(const surface::Spline& spline) {
  DoubleSpline result;
  result.degrees = spline.degrees;
  result.counts = {static_cast<int>(spline.points.size()), static_cast<int>(spline.points[0].size())};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (const Rational& knot : spline.knots[axis]) result.knots[axis].push_back(rounded(knot));
  }
  for (std::size_t j = 0; j < spline.points[0].size(); ++j) {
    for (const std::vector<surface::Point3>& row : spline.points) {
      result.points.push_back({rounded(row[j][0]), rounded(row[j][1]), rounded(row[j][2])});
    }
  }
  result.weights = rounded_weights(spline);

  result.lowest = result.highest = result.points.front();
  for (const Point& point : result.points) {
    for (std::size_t c = 0; c < 3; ++c) {
      result.lowest[c] = std::min(result.lowest[c], point[c]);
      result.highest[c] = std::max(result.highest[c], point[c]);
    }
  }
  return result;
}

std::vector<DoubleSpline> rounded(const surface::Surface& surface, const std::string& place) {
  std::vector<DoubleSpline> splines;
  for (const surface::Patch& patch : surface.patches) {
    surface::check_shape(patch, place);
    if (const auto* spline = std::get_if<surface::Spline>(&patch)) {
      splines.push_back(rounded(*spline));
    } else if (const auto* parametric = std::get_if<surface::Parametric>(&patch)) {
      splines.push_back(rounded(bezier_form(*parametric)));
    } else {
      throw std::invalid_argument("triangles and implicit surfaces are not converted for the peers");
    }
  }
  return splines;
}

bool are_close(const DoubleSpline& a, const DoubleSpline& b, double margin) {
  for (std::size_t c = 0; c < 3; ++c) {
    if (a.lowest[c] > b.highest[c] + margin || b.lowest[c] > a.highest[c] + margin) return false;
  }
  return true;
}

}  // namespace

DoubleProblem to_doubles(const intersect::Problem& problem) {
  return {.a = rounded(problem.a, "a"), .b = rounded(problem.b, "b")};
}

std::vector<std::pair<std::size_t, std::size_t>> close_pairs(const DoubleProblem& problem, double margin) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < problem.a.size(); ++i) {
    for (std::size_t j = 0; j < problem.b.size(); ++j) {
      if (are_close(problem.a[i], problem.b[j], margin)) pairs.emplace_back(i, j);
    }
  }
  return pairs;
}

}  // namespace verisect::benchmarks
