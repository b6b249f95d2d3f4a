// Shows that two patches meet only where a map between their parameters says (proofs/contact.md, "A common
// chart").
#pragma once

#include "certified/contact/patch_lifting.hpp"

namespace verisect::contact {

/// True only if every solution lies on the graph of the map. Requires two square patches whose difference on
/// the map's common rectangle is a multiple of `across`, which may be zero.
[[nodiscard]] bool meet_only_on_diagonal(const Patches& patches, const Affine& map,
                                         const std::array<Integer, 3>& across);

/// Bounds how far apart the parameters of two points of a square patch are, if each of their coordinates in
/// space differs by at most `gap`. Nothing if the patch may fold, or come that close to itself.
[[nodiscard]] std::optional<double> spread_of_close_points(const std::shared_ptr<const Patch>& patch,
                                                           double gap);

}  // namespace verisect::contact
