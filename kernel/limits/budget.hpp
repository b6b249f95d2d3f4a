// One job's clock, memory watch and threads.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>

#include "kernel/limits/float_environment.hpp"
#include "kernel/limits/limits.hpp"

namespace verisect {

/// The time or the memory has run out, for the whole job.
class Exhausted : public Undecided {
 public:
  using Undecided::Undecided;
};

/// Lives on the stack of a job's entry point, where it also sets the floating-point environment.
/// All members may be called from any thread.
class Budget {
 public:
  /// Throws std::invalid_argument on a limit that is not positive.
  explicit Budget(const Limits& limits);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget();

  /// Throws Exhausted once a limit is reached, and from then on. Cheap enough for any loop.
  void poll() const;
  /// Throws Exhausted if this many more bytes would pass the memory limit.
  void require_memory(double bytes) const;
  /// If a limit has been reached, allows half a second more for reporting what is proved.
  void allow_grace() const;
  void note_precision(long bits) const;
  /// Throws Exhausted if a limit has ever been reached, even during the grace.
  void require_unspent() const;
  /// Lets each later subdivision do about this many operations, which unlike time are the same everywhere.
  /// Not while another thread uses the budget.
  void set_ration(double work) { ration_ = work; }
  [[nodiscard]] double ration() const { return ration_; }
  /// The limit, or less under a ration.
  [[nodiscard]] long max_depth() const;
  [[nodiscard]] Stats stats() const;

  /// Calls `task` for each index below `count`, in any order and on any of the job's threads. Calls may nest.
  /// If tasks throw, all still run, and the exception of the lowest index is thrown on.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task) const;

 private:
  struct Threads;

  FloatEnvironment environment_;
  Limits limits_;
  double start_cpu_;
  double ration_ = std::numeric_limits<double>::infinity();
  mutable std::atomic<double> deadline_;
  mutable std::atomic<double> next_memory_check_;
  mutable std::atomic<const char*> exhausted_ = nullptr;
  mutable std::atomic<const char*> graced_ = nullptr;
  mutable std::atomic<long> precision_ = 53;
  std::unique_ptr<Threads> threads_;
};

}  // namespace verisect
