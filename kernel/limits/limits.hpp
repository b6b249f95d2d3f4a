// What a job may spend, what it did spend, and the two ways in which it ends early.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

namespace verisect {

struct Limits {
  /// Wall-clock time.
  std::optional<double> seconds;
  /// Resident memory of the whole process. Without it, half of the machine's memory.
  std::optional<std::size_t> memory_mib;
  /// 0 means one for each core. The result does not depend on it.
  int threads = 0;
  /// The search gives up on features smaller than 2^-max_depth of the domain.
  long max_depth = 2048;
};

struct Stats {
  /// All threads together.
  double cpu_seconds = 0;
  long max_precision_bits = 53;
};

enum class Status { certified, undecided };

/// The problem makes no sense. `place` is a path into it in the words of the file format, such as
/// "a.knots[0][3]".
class InvalidProblem : public std::invalid_argument {
 public:
  InvalidProblem(const std::string& place, const std::string& cause)
      : std::invalid_argument(place + ": " + cause), place_(place), cause_(cause) {}

  [[nodiscard]] const std::string& place() const { return place_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }

 private:
  std::string place_;
  std::string cause_;
};

/// A step cannot be proved within the limits. Jobs catch this and return `Status::undecided` with its text.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace verisect
