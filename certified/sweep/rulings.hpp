// Where unbounded rulings can be cut without changing the answer (proofs/sweep.md, "Unbounded rulings").
#pragma once

#include "certified/sweep/functions.hpp"

namespace verisect::sweep {

struct Cut {
  /// A branch that gets to an end of this range of s runs on to infinity, and meets nothing on the way.
  RationalInterval range;
  /// For each patch of the surface and each span of the motion: such a branch tends to the next root of this
  /// polynomial in the span's variable. Empty unless the patch is implicit.
  std::vector<std::vector<IntPoly>> asymptotes;
};

/// Requires the motion of a line. Throws InvalidProblem if a denominator of the surface vanishes.
[[nodiscard]] Cut cut_rulings(const surface::Surface& surface, const std::vector<Stretch>& motion,
                              const Budget& budget);

}  // namespace verisect::sweep
