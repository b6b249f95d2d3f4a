// Polynomial systems: verisect against PHCpack.
#pragma once

#include "benchmarks/harness/job.hpp"

namespace verisect::benchmarks {

[[nodiscard]] Job solve_job();

}  // namespace verisect::benchmarks
