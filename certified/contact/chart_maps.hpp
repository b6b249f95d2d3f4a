// Guesses at the map between the parameters of two patches that overlap, adjoin or lie over one grid.
#pragma once

#include "certified/contact/patch_lifting.hpp"

namespace verisect::contact {

/// The part of the unit square of a that the map takes into that of b. Nothing if it is empty.
[[nodiscard]] std::optional<std::array<RationalInterval, 2>> common_rectangle(const Affine& map);

[[nodiscard]] std::vector<Affine> symmetries_of_square();

/// Each has a common rectangle; those of higher dimension come first. Requires two square patches.
[[nodiscard]] std::vector<Affine> likely_maps(const Patches& patches);

}  // namespace verisect::contact
