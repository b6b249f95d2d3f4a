// The events at one rational time, read from the exact intersection (proofs/deform.md, "Instants").
#pragma once

#include "certified/deform/finding.hpp"
#include "certified/deform/saddles.hpp"
#include "certified/deform/slice.hpp"

namespace verisect::deform {

struct Instant {
  /// Their spots outlive the intersection, and have `bits` at most.
  std::vector<Finding> findings;
  Junctions junctions;
};

/// Throws Undecided if the intersection or a kind is.
[[nodiscard]] Instant examine_instant(const Stage& stage, const Rational& time, long bits);

/// True only if the intersection at this time has an event's point.
[[nodiscard]] bool is_in_contact(const Stage& stage, const Rational& time);

}  // namespace verisect::deform
