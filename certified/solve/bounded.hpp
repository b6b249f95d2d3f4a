// Solving by subdivision, which settles the regular roots of a square system in a bounded box.
#pragma once

#include "certified/solve/solve.hpp"
#include "kernel/limits/budget.hpp"

namespace verisect::solve {

/// Requires a well-formed problem. Reports limits in its result, and leaves the stats to the caller.
[[nodiscard]] Result solve_by_subdivision(const Problem& problem, const Options& options,
                                          const Budget& budget);

}  // namespace verisect::solve
