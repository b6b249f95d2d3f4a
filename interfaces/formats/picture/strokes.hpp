// A result's curve as the lines and marks to draw, still in exact coordinates.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "certified/intersect/intersect.hpp"
#include "interfaces/formats/picture/bounds.hpp"

namespace verisect::formats::picture {

/// An edge, or with one point an isolated vertex. Its ends are opposite corners of its cells.
struct Stroke {
  std::size_t edge = 0;
  std::array<std::size_t, 2> patches{};
  std::vector<intersect::PolylinePoint> points;
  /// Of the first and the last point.
  std::array<intersect::VertexKind, 2> kinds{};
};

using Strokes = std::vector<Stroke>;

/// One list for each connected component.
[[nodiscard]] std::vector<Strokes> components_of(const intersect::Result& result);

void add_to_bounds(const Strokes& strokes, Bounds<3>& bounds);

}  // namespace verisect::formats::picture
