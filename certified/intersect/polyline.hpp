// Polylines within a proved distance of the curve (proofs/intersection.md, "Polylines").
#pragma once

#include "certified/intersect/graph.hpp"
#include "certified/intersect/locate.hpp"

namespace verisect::intersect {

/// Enclosures of this many bits are small beside the tolerance.
[[nodiscard]] inline long polyline_bits(const Rational& tolerance) { return 8 - magnitude(tolerance); }

/// A short decimal point within the width of a location's enclosures; one that is exact is rounded to at
/// least `bits`.
[[nodiscard]] PolylinePoint rounded_point(const std::array<RationalInterval, 3>& xyz,
                                          const std::array<ParameterBox, 2>& parameters, long bits);

/// The points strictly between the ends of a strand. Throws InvalidProblem if they would be millions.
[[nodiscard]] std::vector<PolylinePoint> inner_points(const Scene& scene, const Graph& graph,
                                                      const Strand& strand, const Rational& tolerance,
                                                      long bits);

}  // namespace verisect::intersect
