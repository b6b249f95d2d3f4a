// The witnesses of a smooth curve in a bounded box, which the tracer supplies (proofs/curve.md,
// "Certificates").
#pragma once

#include "certified/curve/sweep.hpp"
#include "certified/trace/certify.hpp"

namespace verisect::curve {

struct Proof {
  trace::CurveProof curve;
};

/// The sweep tells whether the tracer can succeed. Reports limits, and curves beyond the rules, in its
/// result.
[[nodiscard]] Proof certify(const Problem& problem, const Reduced& curve, const Sweep& sweep);

}  // namespace verisect::curve
