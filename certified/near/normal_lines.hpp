// The square system which says that two sheets have the same normal line (proofs/near.md, "Equations").
#pragma once

#include <deque>

#include "certified/near/zone.hpp"

namespace verisect::near {

/// Its unknowns are the variables of a and then of b, scaled so that the zone is the unit cube.
class NormalLines {
 public:
  /// Requires sides of positive width, where no weight and neither normal's coordinate `axis` vanishes.
  NormalLines(const Sheets& sheets, const Zone& zone, int axis);

  [[nodiscard]] const System& system() const { return *system_; }
  /// The zone's sides.
  [[nodiscard]] const RationalBox& box() const { return box_; }
  /// From the unknowns to the sheets' variables.
  [[nodiscard]] RationalBox variables_of(RationalBox unknowns) const;

 private:
  RationalBox box_;
  std::deque<Net> nets_;
  std::optional<System> system_;
};

}  // namespace verisect::near
