// Boxes in which all solutions are known, and single solutions in them (proofs/certificate.md, "Charts").
#pragma once

#include "math/univariate.hpp"
#include "rules/view.hpp"

namespace verisect::checker {

/// A view whose box holds exactly one solution, or one for each value along the axis, and all are regular.
[[nodiscard]] View read_chart(const System& system, const Json& step);

/// A list of integers, from the constant term up.
[[nodiscard]] Univariate read_univariate(const Json& list);

/// A point whose coordinates are polynomials in a real root of the modulus.
struct AlgebraicPoint {
  Univariate modulus;
  std::vector<Ratio> coordinates;
};

/// A solution in a chart.
struct Point {
  Json step;
  Box enclosure;
  std::optional<AlgebraicPoint> exact;
};

[[nodiscard]] Point read_point(const View& chart, const Json& step);
/// For a step with a "modulus".
[[nodiscard]] Point read_algebraic_point(const View& chart, const Json& step);

/// True only if unknown `j` is stationary along the curve at a regular point of it.
[[nodiscard]] bool is_stationary(const System& system, const AlgebraicPoint& point, std::size_t j);

/// Face 2 j + e of the unit cube is where unknown j is e.
[[nodiscard]] inline bool lies_on_face(const Box& enclosure, std::size_t face) {
  return is_exactly(enclosure[face / 2], static_cast<long>(face % 2));
}

}  // namespace verisect::checker
