// On which side of the other surface each face lies (proofs/trim.md, "Sides").
#pragma once

#include "certified/trim/sheet.hpp"

namespace verisect::trimming {

using Sheets = std::array<Sheet, 2>;

/// For each surface, one for each face.
[[nodiscard]] std::array<std::vector<Side>, 2> sides_of_faces(const intersect::Analysis& analysis,
                                                              const Seam& seam, const Sheets& sheets,
                                                              const Vertices& vertices, double tolerance);

}  // namespace verisect::trimming
