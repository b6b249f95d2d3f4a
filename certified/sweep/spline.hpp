// A template with a parameter, under an affine motion, as a NURBS patch (proofs/sweep.md, "Templates").
#pragma once

#include "certified/sweep/functions.hpp"

namespace verisect::sweep {

/// The template's stretches have three functions, and the motion's twelve.
[[nodiscard]] surface::Spline spline_of(const std::vector<Stretch>& curve, const std::vector<Stretch>& motion,
                                        const Budget& budget);

/// The template (s, 0, 0).
[[nodiscard]] Stretch line_over(const RationalInterval& range);

}  // namespace verisect::sweep
