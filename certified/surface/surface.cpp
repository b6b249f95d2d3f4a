#include "certified/surface/surface.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "kernel/limits/limits.hpp"

namespace verisect::surface {
namespace {

using Homogeneous = std::array<Rational, 4>;

std::string indexed(const std::string& place, std::size_t index) {
  return place + "[" + std::to_string(index) + "]";
}

template <class Entry>
void check_rows(const std::vector<std::vector<Entry>>& net, std::size_t columns, const std::string& place) {
  for (std::size_t i = 0; i < net.size(); ++i) {
    if (net[i].size() == columns) continue;
    throw InvalidProblem(indexed(place, i), "the net is ragged: this row has " +
                                                std::to_string(net[i].size()) + " entries, not " +
                                                std::to_string(columns));
  }
}

void check(const Spline& spline, const std::string& place) {
  if (spline.points.size() < 2 || spline.points[0].size() < 2) {
    throw InvalidProblem(place + ".points", "a net needs at least 2 by 2 points");
  }
  const std::array counts{spline.points.size(), spline.points[0].size()};
  check_rows(spline.points, counts[1], place + ".points");
  if (!spline.weights.empty() && spline.weights.size() != counts[0]) {
    throw InvalidProblem(place + ".weights", "there are " + std::to_string(spline.weights.size()) +
                                                 " rows of weights for " + std::to_string(counts[0]) +
                                                 " of points");
  }
  check_rows(spline.weights, counts[1], place + ".weights");
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const int degree = spline.degrees[axis];
    if (degree < 1 || std::cmp_greater_equal(degree, counts[axis])) {
      throw InvalidProblem(indexed(place + ".degrees", axis),
                           "the degree must be at least 1 and less than the number of points, " +
                               std::to_string(counts[axis]));
    }
    check_knots(spline.knots[axis], degree, counts[axis], indexed(place + ".knots", axis));
  }
}

void check(const Parametric& patch, const std::string& place, std::size_t variables = 2) {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (patch.domain[axis].lo < patch.domain[axis].hi) continue;
    throw InvalidProblem(indexed(place + ".domain", axis), "the lower end must be less than the upper");
  }
  for (std::size_t i = 0; i < 3; ++i) {
    const RationalFunction& function = patch.xyz[i];
    const auto fits = [&](const Polynomial& p) { return p.variables() == variables; };
    if (fits(function.numerator) && fits(function.denominator) &&
        std::ranges::all_of(function.divisors, fits)) {
      continue;
    }
    throw InvalidProblem(indexed(place + ".xyz", i), "a surface has two parameters");
  }
}

void check(const Triangle& triangle, const std::string& place) {
  if (triangle.degree < 1) throw InvalidProblem(place + ".degree", "the degree must be at least 1");
  const auto degree = static_cast<std::size_t>(triangle.degree);
  const std::size_t count = (degree + 1) * (degree + 2) / 2;
  const std::string need =
      "a triangle of degree " + std::to_string(degree) + " needs " + std::to_string(count);
  if (triangle.points.size() != count) throw InvalidProblem(place + ".points", need + " points");
  if (!triangle.weights.empty() && triangle.weights.size() != count) {
    throw InvalidProblem(place + ".weights", need + " weights");
  }
}

void check(const Implicit& implicit, const std::string& place) {
  if (implicit.equation.variables() != 3)
    throw InvalidProblem(place + ".equation", "it must be in x, y and z");
}

/// The k with knots[k] <= t < knots[k + 1], or the nearest non-empty span of the domain.
std::size_t span_at(const std::vector<Rational>& knots, std::size_t degree, const Rational& t) {
  const std::size_t points = knots.size() - degree - 1;
  std::size_t span = degree;
  while (knots[span] == knots[span + 1]) ++span;
  for (std::size_t k = span + 1; k < points && knots[k] <= t; ++k) {
    if (knots[k] < knots[k + 1]) span = k;
  }
  return span;
}

Homogeneous de_boor(std::vector<Homogeneous> row, const std::vector<Rational>& knots, std::size_t span,
                    const Rational& t) {
  const std::size_t degree = row.size() - 1;
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t j = degree; j >= level; --j) {
      const Rational& start = knots[j + span - degree];
      const Rational share = (t - start) / (knots[j + span + 1 - level] - start);
      for (std::size_t c = 0; c < 4; ++c) row[j][c] = row[j - 1][c] + share * (row[j][c] - row[j - 1][c]);
    }
  }
  return row[degree];
}

Rational quotient(const Rational& numerator, const Rational& denominator) {
  if (denominator == 0) throw std::domain_error("a denominator vanishes");
  return numerator / denominator;
}

Point3 evaluate_spline(const Spline& spline, const Rational& u, const Rational& v) {
  const std::size_t p = spline.degrees[0], q = spline.degrees[1];
  const std::size_t span_u = span_at(spline.knots[0], p, u), span_v = span_at(spline.knots[1], q, v);
  std::vector<Homogeneous> column;
  for (std::size_t i = span_u - p; i <= span_u; ++i) {
    std::vector<Homogeneous> row;
    for (std::size_t j = span_v - q; j <= span_v; ++j) {
      const Point3& point = spline.points[i][j];
      const Rational weight = spline.weights.empty() ? Rational(1) : spline.weights[i][j];
      row.push_back({point[0] * weight, point[1] * weight, point[2] * weight, weight});
    }
    column.push_back(de_boor(std::move(row), spline.knots[1], span_v, v));
  }
  const Homogeneous point = de_boor(std::move(column), spline.knots[0], span_u, u);
  return {quotient(point[0], point[3]), quotient(point[1], point[3]), quotient(point[2], point[3])};
}

Point3 evaluate_triangle(const Triangle& triangle, const Rational& u, const Rational& v) {
  std::vector<Homogeneous> net;
  for (std::size_t k = 0; k < triangle.points.size(); ++k) {
    const Point3& point = triangle.points[k];
    const Rational weight = triangle.weights.empty() ? Rational(1) : triangle.weights[k];
    net.push_back({point[0] * weight, point[1] * weight, point[2] * weight, weight});
  }
  // De Casteljau's algorithm. Row r starts at r (r + 1) / 2, and has the points with j + k = r.
  for (int degree = triangle.degree; degree > 0; --degree) {
    for (int row = 0, k = 0; row < degree; ++row) {
      for (int entry = 0; entry <= row; ++entry, ++k) {
        for (std::size_t c = 0; c < 4; ++c)
          net[k][c] = u * net[k][c] + v * net[k + row + 1][c] + (1 - u - v) * net[k + row + 2][c];
      }
    }
  }
  return {quotient(net[0][0], net[0][3]), quotient(net[0][1], net[0][3]), quotient(net[0][2], net[0][3])};
}

}  // namespace

Spline bezier(std::vector<std::vector<Point3>> points, std::vector<std::vector<Rational>> weights) {
  Spline spline;
  const std::array counts{points.size(), points.empty() ? 0 : points[0].size()};
  for (std::size_t axis = 0; axis < 2; ++axis) {
    spline.degrees[axis] = static_cast<int>(counts[axis]) - 1;
    spline.knots[axis].assign(counts[axis], 0);
    spline.knots[axis].resize(2 * counts[axis], 1);
  }
  spline.points = std::move(points);
  spline.weights = std::move(weights);
  return spline;
}

void check_knots(const std::vector<Rational>& knots, std::size_t degree, std::size_t points,
                 const std::string& place) {
  if (knots.size() != points + degree + 1) {
    throw InvalidProblem(place, std::to_string(points) + " points of degree " + std::to_string(degree) +
                                    " need " + std::to_string(points + degree + 1) + " knots, not " +
                                    std::to_string(knots.size()));
  }
  for (std::size_t k = 1; k < knots.size(); ++k) {
    if (knots[k] >= knots[k - 1]) continue;
    throw InvalidProblem(indexed(place, k),
                         "the knots decrease, from " + knots[k - 1].get_str() + " to " + knots[k].get_str());
  }
  if (knots[degree] == knots[points]) throw InvalidProblem(place, "the domain is empty");
}

void check_shape(const Patch& patch, const std::string& place) {
  std::visit([&](const auto& shape) { check(shape, place); }, patch);
}

void check_moving_shape(const Patch& patch, const std::string& place) {
  const auto* parametric = std::get_if<Parametric>(&patch);
  const auto* implicit = std::get_if<Implicit>(&patch);
  if (parametric != nullptr && parametric->xyz[0].numerator.variables() == 3)
    return check(*parametric, place, 3);
  if (implicit == nullptr || implicit->equation.variables() != 4) check_shape(patch, place);
}

std::array<RationalInterval, 2> domain(const Patch& patch) {
  if (const auto* parametric = std::get_if<Parametric>(&patch)) return parametric->domain;
  if (std::holds_alternative<Triangle>(patch)) return {{{0, 1}, {0, 1}}};
  const auto& spline = std::get<Spline>(patch);
  const auto side = [&](std::size_t axis) {
    const std::vector<Rational>& knots = spline.knots[axis];
    return RationalInterval{knots[spline.degrees[axis]], knots[knots.size() - spline.degrees[axis] - 1]};
  };
  return {side(0), side(1)};
}

Point3 evaluate(const Patch& patch, const Rational& u, const Rational& v) {
  if (const auto* spline = std::get_if<Spline>(&patch)) return evaluate_spline(*spline, u, v);
  if (const auto* triangle = std::get_if<Triangle>(&patch)) return evaluate_triangle(*triangle, u, v);
  const std::array at{u, v};
  Point3 point;
  for (std::size_t i = 0; i < 3; ++i) {
    const RationalFunction& function = std::get<Parametric>(patch).xyz[i];
    point[i] = quotient(function.numerator.evaluate(at), function.denominator.evaluate(at));
  }
  return point;
}

}  // namespace verisect::surface
