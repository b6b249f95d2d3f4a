// The faces that lie on the other surface (proofs/trim.md, "Sides").
#pragma once

#include "certified/trim/sides.hpp"

namespace verisect::trimming {

/// Changes `unknown` to `same` or `opposite` where the edges of an overlap show it.
void label_overlaps(const intersect::Result& result, const Sheets& sheets,
                    std::array<std::vector<Side>, 2>& sides);

}  // namespace verisect::trimming
