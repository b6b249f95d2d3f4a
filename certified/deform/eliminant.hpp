// The times of a system's roots, by resultants (proofs/deform.md, "Elimination").
#pragma once

#include "certified/deform/encounter.hpp"

namespace verisect::deform {

struct Eliminant {
  enum class Outcome {
    found,
    too_large,
    /// The roots may fill a range of times.
    lasting,
  };

  Outcome outcome = Outcome::found;
  /// If found: each root in the box is at one of these times.
  std::vector<RealAlgebraic> times;
};

/// `box` is in the encounter's unknowns. No resultant may have more than about `most_terms`.
[[nodiscard]] Eliminant times_in(const Stage& stage, const Encounter& encounter, const RationalBox& box,
                                 double most_terms);

}  // namespace verisect::deform
