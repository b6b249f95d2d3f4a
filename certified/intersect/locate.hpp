// Where a point of a pair lies, in the user's parameters and in space.
#pragma once

#include "certified/intersect/pairs.hpp"

namespace verisect::intersect {

struct Location {
  std::array<ParameterBox, 2> parameters;
  std::array<RationalInterval, 3> xyz;
};

/// No side is wider than 2^-bits, and none is much wider than the point was already known.
void locate(const Scene& scene, const Pair& pair, trace::Point& point, trace::Mask faces, long bits,
            Location& location);

/// The point in the placed space of the nets, as far as twofold arithmetic and its present enclosure tell.
[[nodiscard]] std::array<Twofold, 3> quick_position(const trace::Point& point);

/// The same with all that is known of the point. Nothing if a weight cannot yet be told from zero.
[[nodiscard]] std::optional<std::array<RationalInterval, 3>> position(const trace::Point& point);

/// The enclosure of one unknown, which is exact if `faces` holds it.
[[nodiscard]] RationalInterval unknown_of(const trace::Point& point, trace::Mask faces, int axis);

}  // namespace verisect::intersect
