// Solving by exact algebra, which settles any system if it is given the time.
#pragma once

#include "certified/solve/solve.hpp"
#include "kernel/algebra/effort.hpp"

namespace verisect::solve {

/// Requires a well-formed problem. The result is certified, and without stats; at a limit it throws
/// Undecided.
[[nodiscard]] Result solve_by_elimination(const Problem& problem, const Options& options, Effort& effort);

}  // namespace verisect::solve
