// What a job supplies in order to be timed against its peers.
#pragma once

#include <cstddef>
#include <ctime>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace verisect::benchmarks {

/// The contender that every job lists first; the others are its peers.
inline constexpr const char* own_name = "verisect";

/// CPU time of all threads of the process, since construction.
class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return now() - start_; }

 private:
  static double now() {
    timespec time{};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  double start_ = now();
};

struct Run {
  /// Without converting the input or judging the output.
  double cpu_seconds = 0;
  /// The answer, in a form that compares as text. verisect gives one reading if it certifies and none
  /// otherwise. A peer gives every fair reading of its output, and matches if any is the certified one.
  std::vector<std::string> readings;
  /// Shown under the table.
  std::string remark;
};

/// Solves one problem from scratch at each call. Throws if it has no answer.
using Solver = std::function<Run()>;

struct Case {
  std::string name;
  /// Makes the problem and hands it to the contender with this index. Only child processes call it, so that
  /// no case's memory is charged to another.
  std::function<Solver(std::size_t contender)> load;
};

struct Job {
  std::string name;
  /// How to read an answer.
  std::string legend;
  std::vector<std::string> contenders;
  std::vector<Case> own_cases;
  std::function<Case(const std::filesystem::path&)> case_from_file;
};

}  // namespace verisect::benchmarks
