// Drops the parts of two sheets that are far apart or not parallel (proofs/near.md, "Cells").
#pragma once

#include "certified/near/zone.hpp"

namespace verisect::near {

struct Candidate {
  Zone zone;
  /// A coordinate of both normals that vanishes nowhere in the zone, and neither does a weight.
  std::optional<int> axis;
};

/// Each near-tangency with a gap up to `most` lies in one of these. Throws Undecided if an implicit surface
/// would have to be searched beyond the range of doubles.
[[nodiscard]] std::vector<Candidate> sieve(const Sheets& sheets, double most);

/// Nothing if the boxes hold no near-tangency. Requires boxes as for a cell.
[[nodiscard]] std::optional<Zone> zone_over(const Sheets& sheets, const std::array<Box, 2>& boxes,
                                            double most);

}  // namespace verisect::near
