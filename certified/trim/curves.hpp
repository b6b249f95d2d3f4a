// Cubic trim curves within a proved distance of the seam's polylines (proofs/trim.md, "Trim curves").
#pragma once

#include "certified/trim/seam.hpp"

namespace verisect::trimming {

/// The polylines are within `known` of the curve, and the fit may add `allowed`, both in placed space.
[[nodiscard]] std::vector<Curve> fit_curves(const intersect::Analysis& analysis, const Seam& seam,
                                            const Grids& grids, const Vertices& vertices, double known,
                                            double allowed);

}  // namespace verisect::trimming
