// A result's curve as the lines and marks to draw, still in exact coordinates.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "certified/intersect/intersect.hpp"
#include "interfaces/formats/picture/bounds.hpp"

namespace verisect::formats::picture {

/// How an edge is drawn.
enum class Line { plain, touching, tangent, overlap_boundary, overlap_inner };

/// One for each edge.
[[nodiscard]] std::vector<Line> lines_of(const intersect::Result& result);
[[nodiscard]] std::string_view style_of(Line line);
[[nodiscard]] std::string_view label_of(Line line);

/// Empty unless they were asked for.
[[nodiscard]] std::span<const near::Tangency> tangencies_of(const intersect::Result& result);

/// An edge, or with one point an isolated vertex. Its ends are opposite corners of its cells.
struct Stroke {
  std::size_t edge = 0;
  std::array<std::size_t, 2> patches{};
  std::vector<intersect::PolylinePoint> points;
  /// Of the first and the last point.
  std::array<intersect::VertexKind, 2> kinds{};
  Line line = Line::plain;
  bool has_cell = true;
};

using Strokes = std::vector<Stroke>;

/// One list for each connected component.
[[nodiscard]] std::vector<Strokes> components_of(const intersect::Result& result);

void add_to_bounds(const Strokes& strokes, Bounds<3>& bounds);

}  // namespace verisect::formats::picture
