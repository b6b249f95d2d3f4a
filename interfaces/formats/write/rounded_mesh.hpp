// A mesh's vertices at the precision of a file, and what that costs.
#pragma once

#include "certified/trim/trim.hpp"

namespace verisect::formats {

using Position = std::array<double, 3>;

enum class Precision { single, twofold };

/// In the problem's space. Throws std::range_error if a coordinate is too large.
[[nodiscard]] std::vector<Position> rounded_vertices(const trimming::Mesh& mesh, Precision precision);

/// Names the faces and edges that `rounded` spoils.
[[nodiscard]] std::vector<std::string> losses_of(const trimming::Result& result,
                                                 const std::vector<Position>& rounded, Precision precision);

/// Of length 1, or 0 if the triangle has no area.
[[nodiscard]] Position normal_of(const std::vector<Position>& vertices,
                                 const std::array<trimming::Index, 3>& triangle);

}  // namespace verisect::formats
