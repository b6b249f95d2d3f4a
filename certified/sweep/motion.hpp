// A sweep's affine motion, span by span.
#pragma once

#include "certified/sweep/functions.hpp"
#include "kernel/number/vector3.hpp"

namespace verisect::sweep {

/// Each stretch has twelve functions: the three rows of the linear part, and the translation.
/// Throws InvalidProblem if the linear part is singular at some time.
[[nodiscard]] std::vector<Stretch> motion_of(const Motion& motion, const RationalInterval& time,
                                             const Budget& budget);

/// The same for the template (s, 0, 0), so only the first row matters. Both throw InvalidProblem if it
/// vanishes.
[[nodiscard]] std::vector<Stretch> motion_of(const Extrusion& shape, const RationalInterval& time,
                                             const Budget& budget);
[[nodiscard]] std::vector<Stretch> motion_of(const Ruled& shape, const RationalInterval& time,
                                             const Budget& budget);

/// Three numerators from the `3 * row`-th on, in one variable.
[[nodiscard]] Vector3<MultiPoly> row_of(const Stretch& stretch, int row, int variable);

/// Vanishes where those three do.
[[nodiscard]] IntPoly zeros_of_row(const Stretch& stretch, int row);

}  // namespace verisect::sweep
