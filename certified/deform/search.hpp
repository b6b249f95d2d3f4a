// Finds the roots of all encounters, and the times at which subdivision cannot.
#pragma once

#include <set>

#include "certified/deform/encounter.hpp"

namespace verisect::deform {

/// All times are in [0, 1].
struct Exceptions {
  /// Times at which the events must be read from the exact intersection.
  std::set<Rational> instants;
  std::vector<OpenSpan> open;
};

/// Afterwards each solution of an encounter is among its roots, or at a time that the result has.
[[nodiscard]] Exceptions search(const Stage& stage, Encounters& encounters, bool record);

}  // namespace verisect::deform
