// What a command of the program is, apart from how the command line is parsed.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace verisect::cli {

enum class ExitStatus { certified = 0, rejected = 1, bad_input = 2, undecided = 3, internal_error = 70 };

/// The command line makes no sense.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Flag {
  std::string name;
  /// Empty for a switch.
  std::string value_name;
  std::string help;
  /// Receives the value if the flag is given. Throws std::invalid_argument with the cause.
  std::function<void(const std::string&)> set;
  /// If given, the value is all the following arguments that this accepts, joined by spaces.
  std::function<bool(const std::string&)> takes = nullptr;
};

struct Command {
  std::string name;
  std::string help;
  std::string files_help;
  int most_files = 1;
  std::vector<Flag> flags;
  /// Called after each flag's `set`, with at least one file.
  std::function<ExitStatus(const std::vector<std::string>& files)> run;
};

[[nodiscard]] Command solve_command();
[[nodiscard]] Command curve_command();
[[nodiscard]] Command intersect_command();
[[nodiscard]] Command sweep_command();
[[nodiscard]] Command deform_command();
[[nodiscard]] Command trim_command();
[[nodiscard]] Command check_command();

}  // namespace verisect::cli
