// What happens at a regular root of an encounter (proofs/deform.md, "Kinds").
#pragma once

#include "certified/deform/finding.hpp"

namespace verisect::deform {

struct Verdict {
  /// Nothing if the root lies outside, another encounter stands for it, or the topology stays.
  std::optional<Finding> finding;
  /// The root is also on a smaller stratum, or a sign may be zero. Only the exact intersection can tell more.
  bool is_special = false;
};

/// Throws Undecided if it stays unknown whether the root is on a side.
[[nodiscard]] Verdict classify(const Stage& stage, Gauge& gauge, const Encounter& encounter,
                               const solve::PointPtr& root);

}  // namespace verisect::deform
