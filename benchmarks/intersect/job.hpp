// Surface intersection: verisect against Open CASCADE and SISL.
#pragma once

#include "benchmarks/harness/job.hpp"

namespace verisect::benchmarks {

[[nodiscard]] Job intersect_job();

/// The same on degenerate pairs. It has only its own problems.
[[nodiscard]] Job contact_job();

/// Sweeps, against the peers on the spline that a sweep is.
[[nodiscard]] Job sweep_job();

/// The same sweeps, beside `intersect` on that spline.
[[nodiscard]] Job reduction_job();

/// Trimming, beside the intersection alone.
[[nodiscard]] Job trim_job();

}  // namespace verisect::benchmarks
