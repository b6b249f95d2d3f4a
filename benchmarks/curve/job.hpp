// Plane curves: verisect against CGAL's curve analysis.
#pragma once

#include "benchmarks/harness/job.hpp"

namespace verisect::benchmarks {

[[nodiscard]] Job curve_job();

}  // namespace verisect::benchmarks
