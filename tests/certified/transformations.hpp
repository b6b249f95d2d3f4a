// Exact changes of a spline that keep its surface.
#pragma once

#include <algorithm>

#include "tests/certified/surfaces.hpp"

namespace verisect::surfaces {

/// The same surface with its parameters exchanged.
inline Spline transposed(const Spline& spline) {
  Spline result{{spline.degrees[1], spline.degrees[0]}, {spline.knots[1], spline.knots[0]}, {}, {}};
  result.points.resize(spline.points[0].size());
  if (!spline.weights.empty()) result.weights.resize(result.points.size());
  for (std::size_t i = 0; i < spline.points.size(); ++i) {
    for (std::size_t j = 0; j < result.points.size(); ++j) {
      result.points[j].push_back(spline.points[i][j]);
      if (!spline.weights.empty()) result.weights[j].push_back(spline.weights[i][j]);
    }
  }
  return result;
}

/// Appends the homogeneous blend of rows i - 1 and i of `from`; a share of 0 or 1 needs only one of them.
inline void add_blended_row(const Spline& from, std::size_t i, const Rational& share, Spline& to) {
  to.points.emplace_back();
  if (!from.weights.empty()) to.weights.emplace_back();
  const std::size_t first = share == 1 ? i : i - 1, second = share == 0 ? i - 1 : i;
  for (std::size_t j = 0; j < from.points[0].size(); ++j) {
    const Rational a = (1 - share) * (from.weights.empty() ? Rational(1) : from.weights[first][j]);
    const Rational b = share * (from.weights.empty() ? Rational(1) : from.weights[second][j]);
    Point3& point = to.points.back().emplace_back();
    for (std::size_t c = 0; c < 3; ++c)
      point[c] = (a * from.points[first][j][c] + b * from.points[second][j][c]) / (a + b);
    if (!from.weights.empty()) to.weights.back().emplace_back(a + b);
  }
}

/// Boehm's insertion, in the first parameter.
inline Spline with_knot(const Spline& spline, const Rational& knot) {
  const std::vector<Rational>& knots = spline.knots[0];
  const std::size_t degree = spline.degrees[0], after = std::ranges::upper_bound(knots, knot) - knots.begin();
  Spline result{spline.degrees, spline.knots, {}, {}};
  result.knots[0].insert(result.knots[0].begin() + after, knot);
  for (std::size_t i = 0; i <= spline.points.size(); ++i) {
    const Rational share = i + degree < after ? 1
                           : i >= after       ? 0
                                              : Rational((knot - knots[i]) / (knots[i + degree] - knots[i]));
    add_blended_row(spline, i, share, result);
  }
  return result;
}

/// One patch for each span of the first parameter. Requires clamped knots.
inline std::vector<Spline> strips_of(Spline spline) {
  const int degree = spline.degrees[0];
  for (const Rational& knot : std::vector(spline.knots[0])) {
    while (std::ranges::count(spline.knots[0], knot) < degree) spline = with_knot(spline, knot);
  }
  std::vector<Spline> strips;
  for (std::size_t first = 0; first + degree < spline.points.size(); ++first) {
    if (spline.knots[0][first + degree] == spline.knots[0][first + degree + 1]) continue;
    Spline& strip = strips.emplace_back(
        Spline{spline.degrees, {std::vector<Rational>(degree + 1, 0), spline.knots[1]}, {}, {}});
    strip.knots[0].resize(2 * degree + 2, 1);
    for (int i = 0; i <= degree; ++i) add_blended_row(spline, first + i, 1, strip);
  }
  return strips;
}

/// Requires one span in the first parameter, whose degree grows by 1.
inline Spline elevated(const Spline& strip) {
  const int degree = strip.degrees[0] + 1;
  Spline result{{degree, strip.degrees[1]}, {std::vector<Rational>(degree + 1, 0), strip.knots[1]}, {}, {}};
  result.knots[0].resize(2 * degree + 2, 1);
  for (int i = 0; i <= degree; ++i) add_blended_row(strip, i, fraction(degree - i, degree), result);
  return result;
}

inline Surface listed(const std::vector<Spline>& splines) { return {{splines.begin(), splines.end()}, true}; }

}  // namespace verisect::surfaces
