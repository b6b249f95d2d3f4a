// PHCpack's blackbox solver, `phc -b`, as a separate program.
#pragma once

#include "benchmarks/harness/job.hpp"
#include "certified/solve/solve.hpp"

namespace verisect::benchmarks {

/// A run that is stopped at its limit of processor time counts at that limit, and is not repeated.
[[nodiscard]] Solver phcpack_solver(const solve::Problem& problem);

}  // namespace verisect::benchmarks
