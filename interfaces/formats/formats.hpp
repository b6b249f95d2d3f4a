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

#include "certified/curve/curve.hpp"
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

using Problem = std::variant<solve::Problem, intersect::Problem, curve::Problem>;

struct ProblemFile {
  Problem problem;
  /// The names of the unknowns of a `solve` or `curve` problem.
  std::vector<std::string> variables;
  /// Says which file and line a job's complaint about `problem` refers to.
  std::function<FileError(const InvalidProblem&)> locate;
};

/// The path "-" is standard input. `numbers` overrides what the file says. Throws FileError.
[[nodiscard]] ProblemFile read_problem(const std::filesystem::path& path,
                                       std::optional<Numbers> numbers = std::nullopt);

/// A problem as it is typed on a command line.
struct TypedProblem {
  std::vector<std::string> equations;
  /// Without these, a curve is in x and y, and a system is in the names that it uses, sorted.
  std::vector<std::string> variables;
  /// The two ends of each variable in turn, or none at all. "-inf" and "inf" leave a side open.
  std::vector<std::string> box;
};

/// Both throw FileError, which names the argument and the column.
[[nodiscard]] ProblemFile read_typed_system(const TypedProblem& typed, Numbers numbers = Numbers::exact);
[[nodiscard]] ProblemFile read_typed_curve(const TypedProblem& typed, Numbers numbers = Numbers::exact);

/// The `intersect` problem of two surface files. Throws FileError.
[[nodiscard]] ProblemFile read_surface_pair(const std::filesystem::path& a, const std::filesystem::path& b,
                                            Numbers numbers = Numbers::exact);

/// A JSON or .bpt file. Throws FileError.
[[nodiscard]] surface::Surface read_surface(const std::filesystem::path& path,
                                            Numbers numbers = Numbers::exact);

/// One number in any of the forms that a problem may use. Throws std::invalid_argument with the cause.
[[nodiscard]] Rational read_number(std::string_view text, Numbers numbers = Numbers::exact);

/// The result for programs: the same bytes for the same result, with exact numbers.
[[nodiscard]] std::string result_json(const solve::Result& result);
[[nodiscard]] std::string result_json(const intersect::Result& result);
[[nodiscard]] std::string result_json(const curve::Result& result);

/// The certificate of proofs/certificate.md. It is one unchecked step unless the result has a proof.
[[nodiscard]] std::string certificate_json(const solve::Result& result);
[[nodiscard]] std::string certificate_json(const intersect::Result& result);
[[nodiscard]] std::string certificate_json(const curve::Result& result);

/// The result for people. `bits` is the accuracy that was asked for, and sets the number of digits.
[[nodiscard]] std::string report(const solve::Result& result, const std::vector<std::string>& variables,
                                 long bits);
[[nodiscard]] std::string report(const intersect::Problem& problem, const intersect::Result& result,
                                 long bits);

[[nodiscard]] std::string report(const curve::Result& result, const std::vector<std::string>& variables,
                                 long bits);

/// The curve as SVG, with insets of features too small to see. Each view is certified afresh, all within the
/// limits of `options`; one that reaches them is left out, or drawn with straight edges.
[[nodiscard]] std::string svg_picture(const curve::Problem& problem, const curve::Options& options,
                                      const curve::Result& result, std::string_view title);

/// Both domains and a view in space, as SVG. An edge without a polyline is drawn straight.
[[nodiscard]] std::string svg_picture(const intersect::Problem& problem, const intersect::Result& result,
                                      std::string_view title);

/// A polyline tolerance at which the curve looks smooth beside the surfaces.
[[nodiscard]] Rational picture_tolerance(const intersect::Problem& problem);

/// If the whole curve is too small to see beside the surfaces, the tolerance that its magnified view needs.
[[nodiscard]] std::optional<Rational> magnified_tolerance(const intersect::Problem& problem,
                                                          const intersect::Result& result);

/// A file that is written whole or not at all.
class OutputFile {
 public:
  /// Throws FileError if the file could not be written now, and changes nothing.
  explicit OutputFile(std::filesystem::path path);
  /// Throws FileError, and then leaves an earlier file as it was.
  void write(std::string_view content) const;

 private:
  std::filesystem::path path_;
};

/// `text` as valid UTF-8 with its control characters escaped, so that a terminal shows it and obeys nothing.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace verisect::formats
