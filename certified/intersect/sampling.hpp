// Points of a strand whose chords stay within a proved distance of it (proofs/intersection.md, "Polylines").
#pragma once

#include "certified/intersect/graph.hpp"

namespace verisect::intersect {

struct Fineness {
  /// In placed space.
  Rational distance;
  /// The image of each chord in a domain must be that close too.
  bool in_domains = false;
  /// No chord should move a parameter further than this.
  std::array<double, 4> steps{1, 1, 1, 1};
};

/// The points strictly between the ends. Throws InvalidProblem if they would be millions.
[[nodiscard]] std::vector<Site> sample(const Scene& scene, const Graph& graph, const Strand& strand,
                                       const Fineness& fineness);

}  // namespace verisect::intersect
