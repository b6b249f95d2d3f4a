// The floating-point intersectors. docs/benchmarks.md gives the reason for each of their settings.
#pragma once

#include "benchmarks/harness/job.hpp"
#include "benchmarks/intersect/doubles.hpp"

namespace verisect::benchmarks {

/// A distance in space.
inline constexpr double peer_tolerance = 1e-7;

[[nodiscard]] Run run_occt(const DoubleProblem& problem);
[[nodiscard]] Run run_sisl(const DoubleProblem& problem);

}  // namespace verisect::benchmarks
