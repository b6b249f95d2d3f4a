// Ringed surfaces and implicit sweeps as two equations in space and time (proofs/sweep.md, "Sections").
#pragma once

#include "certified/surface/sections.hpp"
#include "certified/sweep/sweep.hpp"

namespace verisect::sweep {

/// `other` is the surface that they are to meet. Both throw InvalidProblem as `sweep` does. The second throws
/// Undecided if the intersection with an implicit patch may be unbounded.
[[nodiscard]] surface::Sections sections_of(const Ringed& shape, const RationalInterval& time,
                                            const surface::Surface& other, const Budget& budget);
[[nodiscard]] surface::Sections sections_of(const ImplicitSweep& shape, const RationalInterval& time,
                                            const surface::Surface& other, const Budget& budget);

/// The same zeros without repeated factors. Nothing if it has none.
[[nodiscard]] std::optional<Polynomial> without_repeats(const Polynomial& equation);

/// Throws Undecided if the two equations may be tangent along a part of each section, since their gradients
/// then do not give its direction.
void require_transversal(const ImplicitSweep& shape, const Budget& budget);

}  // namespace verisect::sweep
