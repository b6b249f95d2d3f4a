// For the jobs that build on an intersection.
#pragma once

#include <functional>

#include "certified/intersect/report.hpp"

namespace verisect::intersect {

/// Edge k of the result is strand k of the graph.
struct Analysis {
  const Scene& scene;
  const Graph& graph;
  const Numbering& numbering;
  const Result& result;
};

using Use = std::function<void(const Analysis&)>;

/// Both throw what `intersect` does on such input.
void check_options(const Options& options);
void check_surface(const surface::Surface& surface, const std::string& place);

/// As `intersect`, but without polylines, and calls `use` within the same limits if the result is certified.
/// The polyline tolerance only keeps the fences small enough for sampling.
[[nodiscard]] Result analyse(const Problem& problem, const Options& options, const Use& use);

/// For a job that has checked its input and keeps its own budget. This one draws the polylines. It leaves
/// `stats` alone.
[[nodiscard]] Result analyse(const Task& task, const Options& options, Budget& budget, const Use& use);

/// The same, but it may also throw Undecided.
[[nodiscard]] Result analyse(const GivenPair& given, const Options& options, Budget& budget, const Use& use);

/// The result that claims nothing. `b` has the domain of each patch of the second surface.
[[nodiscard]] Result all_open(const surface::Surface& a, const std::vector<std::optional<ParameterBox>>& b,
                              const std::string& reason);

}  // namespace verisect::intersect
