// Reads the problems of `sweep` and writes its results, in the formats of docs/sweep.md.
#pragma once

#include "certified/sweep/sweep.hpp"
#include "interfaces/formats/formats.hpp"

namespace verisect::formats {

struct SweepFile {
  sweep::Problem problem;
  /// Says which file and line the job's complaint about `problem` refers to.
  std::function<FileError(const InvalidProblem&)> locate;
};

/// As `read_problem`.
[[nodiscard]] SweepFile read_sweep(const std::filesystem::path& path,
                                   std::optional<Numbers> numbers = std::nullopt);

[[nodiscard]] std::string result_json(const sweep::Result& result);
[[nodiscard]] std::string certificate_json(const sweep::Result& result);
[[nodiscard]] std::string report(const sweep::Result& result, long bits);

/// The surface's domain, the sweep's own parameters with the critical sections, and a view in space, as SVG.
[[nodiscard]] std::string svg_picture(const sweep::Problem& problem, const sweep::Result& result,
                                      std::string_view title);

/// The polyline tolerance that the picture needs, if the result has no polylines, or has a curve so small
/// that they are too coarse.
[[nodiscard]] std::optional<Rational> picture_tolerance(const sweep::Problem& problem,
                                                        const sweep::Result& result);

}  // namespace verisect::formats
