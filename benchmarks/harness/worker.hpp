// A child process that holds one contender on one case, so that a hang or a crash costs only that entry.
#pragma once

#include <sys/types.h>

#include <functional>
#include <stdexcept>
#include <string>

#include "benchmarks/harness/job.hpp"

namespace verisect::benchmarks {

/// The contender gave no answer. `label` is one word for the table, `what()` the cause.
class WorkerFailure : public std::runtime_error {
 public:
  WorkerFailure(const char* label, const std::string& cause) : std::runtime_error(cause), label_(label) {}
  [[nodiscard]] const char* label() const { return label_; }

 private:
  const char* label_;
};

class Worker {
 public:
  /// Forks, so the calling process must have one thread. The child calls `load` at its first run, and sleeps
  /// between runs.
  explicit Worker(const std::function<Solver()>& load);
  Worker(const Worker&) = delete;
  Worker(Worker&&) = delete;
  Worker& operator=(const Worker&) = delete;
  Worker& operator=(Worker&&) = delete;
  ~Worker();

  /// Throws WorkerFailure if the contender throws, dies or outlasts the wall-clock limit; the worker is then
  /// of no further use.
  [[nodiscard]] Run run(double limit_seconds);

  /// The largest resident size of the child up to its last finished run.
  [[nodiscard]] double peak_bytes() const { return peak_bytes_; }

 private:
  /// Ends the child if it still runs, and returns its wait status.
  int stop();

  pid_t child_ = 0;
  int channel_ = -1;
  double peak_bytes_ = 0;
};

}  // namespace verisect::benchmarks
