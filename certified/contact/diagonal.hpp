// Shows that two patches meet only where a map between their parameters says (proofs/contact.md, "A common
// chart").
#pragma once

#include "certified/contact/lifting.hpp"

namespace verisect::contact {

/// True only if every solution lies on the graph of the map. Requires two square patches whose difference on
/// the map's common rectangle is a multiple of `across`, which may be zero.
[[nodiscard]] bool meet_only_on_diagonal(const Patches& patches, const Affine& map,
                                         const std::array<Integer, 3>& across);

}  // namespace verisect::contact
