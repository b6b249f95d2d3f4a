// Reads the problems of `deform` and writes its results, in the formats of docs/deform.md.
#pragma once

#include "certified/deform/deform.hpp"
#include "interfaces/formats/formats.hpp"

namespace verisect::formats {

struct DeformFile {
  deform::Problem problem;
  /// Says which file and line the job's complaint about `problem` refers to.
  std::function<FileError(const InvalidProblem&)> locate;
};

/// As `read_problem`.
[[nodiscard]] DeformFile read_deform(const std::filesystem::path& path,
                                     std::optional<Numbers> numbers = std::nullopt);

[[nodiscard]] std::string result_json(const deform::Result& result);
[[nodiscard]] std::string certificate_json(const deform::Result& result);
[[nodiscard]] std::string report(const deform::Result& result, long bits);

/// The timeline with its events and components, and a strip of the result's frames, as SVG.
[[nodiscard]] std::string svg_picture(const deform::Problem& problem, const deform::Result& result,
                                      std::string_view title);

}  // namespace verisect::formats
