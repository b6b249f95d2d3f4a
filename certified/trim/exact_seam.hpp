// Perturbs two patches so that they share their trim curves identically (proofs/trim.md, "An exact seam").
#pragma once

#include "certified/trim/seam.hpp"

namespace verisect::trimming {

/// Each chord of the seam is a cell. So many to an edge keep the turning points' neighbours distinct.
inline constexpr int least_cells_of_edge = 3;

/// Throws InvalidProblem unless both surfaces are one polynomial patch.
void require_polynomial_patches(const intersect::Scene& scene);

/// Throws InvalidProblem unless the patches cross at an angle, off their seams and iso-parameter lines.
/// Nothing if the cells are too large to be kept apart.
[[nodiscard]] std::optional<ExactSeam> perturb(const intersect::Analysis& analysis, const Seam& seam);

}  // namespace verisect::trimming
