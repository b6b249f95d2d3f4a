// What the commands that certify a problem share: their flags, input and output.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "interfaces/cli/command.hpp"
#include "interfaces/formats/formats.hpp"

namespace verisect::cli {

struct JobSettings {
  bool json = false;
  long bits = 53;
  std::optional<formats::Numbers> numbers;
  std::optional<std::string> certificate;
  Limits limits;
};

/// The flags write to `settings`, which must outlive them.
[[nodiscard]] std::vector<Flag> job_flags(JobSettings& settings);

/// Both throw std::invalid_argument with the cause.
[[nodiscard]] long integer_between(const std::string& text, long least, long most);
[[nodiscard]] Rational positive_number(const std::string& text);

/// Throws FileError if `file` holds a problem for another command.
void require_job(const formats::ProblemFile& file, const std::string& path, std::string_view command);

/// An `intersect` problem, or two surfaces. Throws FileError.
[[nodiscard]] formats::ProblemFile read_surfaces(const std::vector<std::string>& files,
                                                 std::optional<formats::Numbers> numbers);

/// The file that `flag` names, if it is given. Throws unless it can be written and is none of the `inputs`.
[[nodiscard]] std::optional<formats::OutputFile> output_file(std::string_view flag,
                                                             const std::optional<std::string>& path,
                                                             const std::vector<std::string>& inputs);

/// Calls `job`, and turns its complaint about the problem into a FileError with the place in the file.
template <class File, class Job>
[[nodiscard]] auto run_located(const File& file, Job job) {
  try {
    return job();
  } catch (const InvalidProblem& invalid) {
    throw file.locate(invalid);
  }
}

using Clock = std::chrono::steady_clock;

/// The limits for one more run, after those since `start`. Nothing if no time is left.
[[nodiscard]] std::optional<Limits> limits_left(Limits limits, Clock::time_point start);

[[nodiscard]] std::string title_of(const std::vector<std::string>& files);

/// Throws FileError if standard output does not take it all.
void print(std::string_view text);

[[nodiscard]] ExitStatus exit_status(Status status);

}  // namespace verisect::cli
