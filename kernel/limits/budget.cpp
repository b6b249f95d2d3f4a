#include "kernel/limits/budget.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <cmath>
#include <ctime>
#include <exception>
#include <fstream>
#include <mutex>

namespace verisect {
namespace {

constexpr double memory_check_period = 0.02;
constexpr double grace_seconds = 0.5;
constexpr const char* out_of_time = "the time limit was reached";
constexpr const char* out_of_memory = "the memory limit was reached";

double read_clock(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double wall_seconds() { return read_clock(CLOCK_MONOTONIC_COARSE); }

double resident_bytes() {
  double pages = 0, resident = 0;
  std::ifstream("/proc/self/statm") >> pages >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double allowed_bytes(const Limits& limits) {
  if (limits.memory_mib) return static_cast<double>(*limits.memory_mib) * 0x1p20;
  return 0.5 * static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

}  // namespace

struct Budget::Threads {
  tbb::task_arena arena;
};

Budget::Budget(const Limits& limits)
    : limits_(limits),
      start_cpu_(read_clock(CLOCK_PROCESS_CPUTIME_ID)),
      deadline_(wall_seconds() + limits.seconds.value_or(HUGE_VAL)),
      next_memory_check_(limits.memory_mib ? 0 : wall_seconds() + memory_check_period) {
  if (!(limits.seconds.value_or(1) > 0) || limits.memory_mib == 0U || limits.threads < 0 ||
      limits.max_depth < 1) {
    throw std::invalid_argument("limits must be positive");
  }
  if (limits.threads == 1) return;
  // More threads than cores only earn a warning from TBB.
  const int cores = tbb::this_task_arena::max_concurrency();
  threads_ = std::make_unique<Threads>(
      tbb::task_arena(limits.threads == 0 ? cores : std::min(limits.threads, cores)));
}

Budget::~Budget() = default;

void Budget::poll() const {
  const double now = wall_seconds();
  if (now >= deadline_.load(std::memory_order_relaxed)) exhausted_ = out_of_time;
  if (now >= next_memory_check_.load(std::memory_order_relaxed)) {
    next_memory_check_ = now + memory_check_period;
    if (resident_bytes() > allowed_bytes(limits_)) exhausted_ = out_of_memory;
  }
  if (const char* reason = exhausted_.load(std::memory_order_relaxed)) throw Exhausted(reason);
}

void Budget::require_memory(double bytes) const {
  if (bytes > 0x1p20 && resident_bytes() + bytes > allowed_bytes(limits_)) exhausted_ = out_of_memory;
  poll();
}

void Budget::allow_grace() const {
  if (exhausted_ == nullptr) return;
  deadline_ = next_memory_check_ = wall_seconds() + grace_seconds;
  graced_ = exhausted_.exchange(nullptr);
}

void Budget::require_unspent() const {
  if (const char* reason = graced_) throw Exhausted(reason);
  poll();
}

long Budget::max_depth() const {
  // The work of descending to a point grows about with the square of the depth.
  return static_cast<long>(std::min(static_cast<double>(limits_.max_depth), 16 + std::sqrt(ration_) / 128));
}

void Budget::note_precision(long bits) const {
  long known = precision_.load(std::memory_order_relaxed);
  while (known < bits && !precision_.compare_exchange_weak(known, bits)) {
  }
}

Stats Budget::stats() const { return {read_clock(CLOCK_PROCESS_CPUTIME_ID) - start_cpu_, precision_}; }

void Budget::for_each(std::size_t count, const std::function<void(std::size_t)>& task) const {
  std::mutex mutex;
  std::size_t first_failed = count;
  std::exception_ptr failure;
  const auto run = [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) {
      try {
        task(index);
      } catch (...) {
        const std::lock_guard lock(mutex);
        if (index < first_failed) {
          first_failed = index;
          failure = std::current_exception();
        }
      }
    }
  };
  if (!threads_ || count < 2) {
    run(0, count);
  } else {
    threads_->arena.execute([&] {
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count), [&](const auto& range) {
        const FloatEnvironment environment;  // TBB hands its tasks the settings that it first saw.
        run(range.begin(), range.end());
      });
    });
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace verisect
