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

/// All events of a deformation, against Open CASCADE on 200 slices.
[[nodiscard]] Job deform_job();
/// One tracked frame of the same, beside a fresh `intersect` with polylines.
[[nodiscard]] Job frame_job();
/// Trimming, beside the intersection alone.
[[nodiscard]] Job trim_job();

}  // namespace verisect::benchmarks
