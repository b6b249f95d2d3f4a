// The equations of a patch and a span of sections, in the four coordinates of a point.
#pragma once

#include "certified/contact/lifting.hpp"

namespace verisect::contact {

/// The coordinate of the time.
inline constexpr int time_axis = 3;

/// X, Y, Z, W and the time at a solution, as polynomials in its coordinates.
[[nodiscard]] std::array<MultiPoly, 5> place_between_sections(const Patches& patches);

}  // namespace verisect::contact
