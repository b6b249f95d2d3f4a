// A curve's graph as a CGAL arrangement. Only those who include this header compile CGAL.
#pragma once

#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/gmpxx.h>

#include <vector>

#include "certified/curve/curve.hpp"

namespace verisect::curve {

using Arrangement = CGAL::Arrangement_2<CGAL::Arr_segment_traits_2<CGAL::Simple_cartesian<Rational>>>;

/// One vertex at each vertex's position and one segment for each edge. The border of the box is not added,
/// so the bounded faces are those that cycles of the curve enclose.
[[nodiscard]] inline Arrangement to_arrangement(const Result& result) {
  const auto point = [&](std::size_t vertex) {
    const Position& position = result.vertices[vertex].position;
    return Arrangement::Point_2(position[0], position[1]);
  };
  std::vector<Arrangement::X_monotone_curve_2> segments;
  segments.reserve(result.edges.size());
  for (const Edge& edge : result.edges) segments.emplace_back(point(edge.from), point(edge.to));
  Arrangement arrangement;
  CGAL::insert_non_intersecting_curves(arrangement, segments.begin(), segments.end());
  for (std::size_t vertex = 0; vertex < result.vertices.size(); ++vertex) {
    if (result.vertices[vertex].edges.empty()) CGAL::insert_point(arrangement, point(vertex));
  }
  return arrangement;
}

}  // namespace verisect::curve
