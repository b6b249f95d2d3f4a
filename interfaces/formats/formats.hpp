// Reads problems and writes results, in the formats of docs/formats.md.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "certified/intersect/intersect.hpp"
#include "certified/solve/solve.hpp"
#include "certified/surface/surface.hpp"
#include "kernel/limits/limits.hpp"
#include "kernel/number/rational.hpp"

namespace verisect::formats {

/// A file cannot be read, understood or written. The text names the file, the place and the cause.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a decimal in the input means.
enum class Numbers { exact, nearest_double };

using Problem = std::variant<solve::Problem, intersect::Problem>;

struct ProblemFile {
  Problem problem;
  /// The names of the unknowns of a `solve` problem.
  std::vector<std::string> variables;
  /// Says which file and line a job's complaint about `problem` refers to.
  std::function<FileError(const InvalidProblem&)> locate;
};

/// The path "-" is standard input. `numbers` overrides what the file says. Throws FileError.
[[nodiscard]] ProblemFile read_problem(const std::filesystem::path& path,
                                       std::optional<Numbers> numbers = std::nullopt);

/// The `intersect` problem of two surface files. Throws FileError.
[[nodiscard]] ProblemFile read_surface_pair(const std::filesystem::path& a, const std::filesystem::path& b,
                                            Numbers numbers = Numbers::exact);

/// A JSON or .bpt file. Throws FileError.
[[nodiscard]] surface::Surface read_surface(const std::filesystem::path& path,
                                            Numbers numbers = Numbers::exact);

/// One number in any of the forms that a problem may use. Throws std::invalid_argument with the cause.
[[nodiscard]] Rational read_number(std::string_view text, Numbers numbers = Numbers::exact);

/// `text` as valid UTF-8 with its control characters escaped, so that a terminal shows it and obeys nothing.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace verisect::formats
