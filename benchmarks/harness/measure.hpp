// Times the contenders on one case, taking turns.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "benchmarks/harness/job.hpp"

namespace verisect::benchmarks {

struct Schedule {
  /// Timed runs of each contender, after one warm-up. At least 1.
  int repetitions = 9;
  /// Wall-clock limit of each run.
  double limit_seconds = 30;
};

struct Measurement {
  /// One word if any run gave no answer; only `remark` has a meaning then.
  std::string failure;
  double median_seconds = 0;
  double peak_bytes = 0;
  std::vector<std::string> readings;
  std::string remark;

  [[nodiscard]] bool finished() const { return failure.empty(); }
};

/// One measurement for each of `contenders`, which are indices into the job's.
[[nodiscard]] std::vector<Measurement> measure(const Case& problem,
                                               const std::vector<std::size_t>& contenders,
                                               const Schedule& schedule);

}  // namespace verisect::benchmarks
