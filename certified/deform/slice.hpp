// The intersection at one rational time.
#pragma once

#include "certified/deform/body.hpp"
#include "certified/intersect/analysis.hpp"

namespace verisect::deform {

/// A short fraction well inside a range, and no round one. Each `attempt` gives another.
[[nodiscard]] Rational sample_in(const RationalInterval& range, int attempt);

/// Piece k of the scene is moving piece k. The result has no paired cells. Throws Undecided unless it is
/// certified, and the sides that it glues are glued at all times.
intersect::Result slice(const Stage& stage, const Rational& time, const intersect::Options& options,
                        const intersect::Use& use = nullptr);

}  // namespace verisect::deform
