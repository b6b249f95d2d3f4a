// Surfaces as grids of points in doubles, good for drawing only.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "certified/surface/surface.hpp"
#include "interfaces/formats/picture/bounds.hpp"

namespace verisect::formats::picture {

using Vector = std::array<double, 3>;
using Cube = std::array<RationalInterval, 3>;
using Grid = std::vector<std::vector<Vector>>;

/// Adds about the extent of the surface, or nothing for an implicit one.
void add_to_bounds(const surface::Surface& surface, Bounds<3>& bounds);

/// The coordinates in which `cube` is the unit cube.
[[nodiscard]] Vector inside(const Cube& cube, const surface::Point3& point);

/// A grid of `steps` by `steps` facets in the coordinates of `cube`. The rows of a triangle
/// get shorter by one each. Empty if the patch is implicit or cannot be drawn.
[[nodiscard]] Grid sample(const surface::Patch& patch, const Cube& cube, std::size_t steps);

}  // namespace verisect::formats::picture
