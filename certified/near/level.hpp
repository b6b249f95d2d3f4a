// Narrows a zone by the values of one sheet's equation on the other (proofs/near.md, "Levels").
#pragma once

#include "certified/near/zone.hpp"

namespace verisect::near {

/// Holds the same near-tangencies as `zone`. Nothing if there is none.
[[nodiscard]] std::optional<Zone> narrowed_by_levels(const Sheets& sheets, Zone zone);

}  // namespace verisect::near
