// Where a point of a pair lies, in the user's parameters and in space.
#pragma once

#include "certified/intersect/pairs.hpp"

namespace verisect::intersect {

struct Location {
  std::array<ParameterBox, 2> parameters;
  std::array<RationalInterval, 3> xyz;
};

/// If neither piece has two parameters, the box of placed space in which a site's first three coordinates
/// lie. Else null.
[[nodiscard]] const surface::Box3* space_of(const Scene& scene, const Pair& pair);

/// No side is wider than 2^-bits, and none is much wider than the point was already known.
void locate(const Scene& scene, const Pair& pair, const Site& site, Mask faces, long bits,
            Location& location);

/// Whether a blurred site is narrow enough for `locate`.
[[nodiscard]] bool can_locate(const Scene& scene, const Pair& pair, const Site& site, long bits);

/// The point in the placed space of the nets, as far as quick arithmetic and its present enclosure tell.
[[nodiscard]] std::array<Interval, 3> quick_position(const Scene& scene, const Pair& pair, const Site& site);

/// The same with all that is known of the point. Nothing if a weight cannot yet be told from zero.
[[nodiscard]] std::optional<std::array<RationalInterval, 3>> position(const Scene& scene, const Pair& pair,
                                                                      const Site& site);

}  // namespace verisect::intersect
