// The witnesses of an intersection (proofs/certificate.md).
#pragma once

#include "certified/intersect/report.hpp"
#include "certified/trace/certify.hpp"

namespace verisect::intersect {

struct PairProof {
  std::array<std::size_t, 2> pieces{};
  trace::CurveProof curve;
};

/// One side of a piece at r is another at numerator(r) / denominator(r).
struct BorderProof {
  /// A piece and a face of its pairs, and then the other's.
  std::array<std::size_t, 4> sides{};
  std::vector<Integer> numerator;
  std::vector<Integer> denominator;
};

struct Proof {
  std::vector<PairProof> pairs;
  /// Without the sides that match point for point, forward or backward.
  std::vector<BorderProof> borders;
};

/// Requires a recorded scene with no open pair, and the result that was reported from the graph. Reports
/// limits in its result.
[[nodiscard]] Proof certify(const Scene& scene, const Graph& graph, const Numbering& numbering,
                            const Result& result);

}  // namespace verisect::intersect
