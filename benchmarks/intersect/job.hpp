// Surface intersection: verisect against Open CASCADE and SISL.
#pragma once

#include "benchmarks/harness/job.hpp"

namespace verisect::benchmarks {

[[nodiscard]] Job intersect_job();

}  // namespace verisect::benchmarks
