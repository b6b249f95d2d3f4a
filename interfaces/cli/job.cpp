#include "interfaces/cli/job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

namespace verisect::cli {
namespace {

/// Longer than any run, and short enough for a clock to count in nanoseconds.
constexpr double longest_time_limit = 1e9;

formats::Numbers numbers_named(const std::string& text) {
  if (text == "exact") return formats::Numbers::exact;
  if (text == "double") return formats::Numbers::nearest_double;
  throw std::invalid_argument(fmt::format(R"(expected "exact" or "double", not "{}")", text));
}

}  // namespace

std::vector<Flag> job_flags(JobSettings& settings) {
  using Text = const std::string&;
  Limits& limits = settings.limits;
  return {
      {"--json", "", "Print the whole result as JSON instead of the report",
       [&](Text) { settings.json = true; }},
      {"--certificate", "FILE", "Write the proof, for `verisect check`",
       [&](Text text) { settings.certificate = text; }},
      {"--bits", "N", fmt::format("Make no enclosure wider than 2^-N (default {})", settings.bits),
       [&](Text text) { settings.bits = integer_between(text, 1, 10'000'000); }},
      {"--numbers", "exact|double", "Read a decimal as written (default), or as the nearest double",
       [&](Text text) { settings.numbers = numbers_named(text); }},
      {"--time-limit", "SECONDS", "Stop as undecided after this time (default: never)",
       [&](Text text) {
         limits.seconds = std::min(nearest_double(positive_number(text)), longest_time_limit);
       }},
      {"--memory-limit", "MIB", "Stop as undecided at this much memory (default: half of the machine's)",
       [&](Text text) { limits.memory_mib = integer_between(text, 1, 1L << 30); }},
      {"--max-depth", "N",
       fmt::format("Give up on features below 2^-N of the domain (default {})", limits.max_depth),
       [&](Text text) { limits.max_depth = integer_between(text, 1, 1'000'000); }},
      {"--threads", "N", "Use N threads (default 0: one for each core); the result is the same",
       [&](Text text) { limits.threads = static_cast<int>(integer_between(text, 0, 1024)); }},
  };
}

long integer_between(const std::string& text, long least, long most) {
  const Rational value = formats::read_number(text);
  if (value.get_den() == 1 && value >= least && value <= most) return value.get_num().get_si();
  throw std::invalid_argument(
      fmt::format(R"(expected an integer from {} to {}, not "{}")", least, most, text));
}

Rational positive_number(const std::string& text) {
  Rational value = formats::read_number(text);
  if (value <= 0) throw std::invalid_argument(fmt::format(R"(expected a positive number, not "{}")", text));
  return value;
}

void require_job(const formats::ProblemFile& file, const std::string& path, std::string_view command) {
  constexpr std::array<std::string_view, std::variant_size_v<formats::Problem>> commands{"solve", "intersect",
                                                                                         "curve"};
  const std::string_view fitting = commands.at(file.problem.index());
  if (fitting == command) return;
  throw formats::FileError(fmt::format("{}: this is a problem for `verisect {}`, not for `verisect {}`",
                                       path == "-" ? "standard input" : formats::printable(path), fitting,
                                       command));
}

formats::ProblemFile read_surfaces(const std::vector<std::string>& files,
                                   std::optional<formats::Numbers> numbers) {
  if (files.size() == 2) {
    return formats::read_surface_pair(files[0], files[1], numbers.value_or(formats::Numbers::exact));
  }
  formats::ProblemFile file = formats::read_problem(files[0], numbers);
  require_job(file, files[0], "intersect");
  return file;
}

std::optional<formats::OutputFile> output_file(std::string_view flag, const std::optional<std::string>& path,
                                               const std::vector<std::string>& inputs) {
  if (!path) return std::nullopt;
  if (path->empty() || path == "-") throw UsageError(fmt::format("{}: expected the name of a file", flag));
  for (const std::string& input : inputs) {
    std::error_code missing;
    if (std::filesystem::equivalent(*path, input, missing))
      throw UsageError(fmt::format("{}: the output would overwrite the input \"{}\"", flag, input));
  }
  return formats::OutputFile(*path);
}

std::optional<Limits> limits_left(Limits limits, Clock::time_point start) {
  if (!limits.seconds) return limits;
  *limits.seconds -= std::chrono::duration<double>(Clock::now() - start).count();
  return *limits.seconds > 0 ? std::optional(limits) : std::nullopt;
}

std::string title_of(const std::vector<std::string>& files) {
  std::string title;
  for (const std::string& file : files) {
    if (!title.empty()) title += " and ";
    title += file == "-" ? "standard input" : std::filesystem::path(file).filename().string();
  }
  return title;
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  throw formats::FileError("standard output: cannot be written: " + std::generic_category().message(errno));
}

ExitStatus exit_status(Status status) {
  return status == Status::certified ? ExitStatus::certified : ExitStatus::undecided;
}

}  // namespace verisect::cli
