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

/// As `intersect`, but without polylines, and calls `use` within the same limits if the result is certified.
/// The polyline tolerance only keeps the fences small enough for sampling.
[[nodiscard]] Result analyse(const Problem& problem, const Options& options,
                             const std::function<void(const Analysis&)>& use);

}  // namespace verisect::intersect
