// Where two surfaces nearly touch, with certified gaps (proofs/near.md).
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "certified/surface/surface.hpp"

namespace verisect {
class Budget;
}

namespace verisect::near {

/// But for `region`, it tells how the two osculating paraboloids lie.
enum class Kind {
  miss,          ///< they curve away from each other
  loop,          ///< they penetrate, and meet in a small loop
  node,          ///< they meet in two branches that nearly cross
  undetermined,  ///< the curvatures do not tell
  region,        ///< not one point: the enclosures hold any number of near-tangencies, perhaps none
};

/// A point on each surface, with a common normal line and a positive distance. Index 0 is surface a.
struct Tangency {
  Kind kind = Kind::region;
  std::array<std::size_t, 2> patches{};
  /// Missing for an implicit surface.
  std::array<std::optional<std::array<RationalInterval, 2>>, 2> parameters;
  std::array<std::array<RationalInterval, 3>, 2> xyz;
  /// Of a region: holds the gap of each near-tangency in it, and may start at 0.
  RationalInterval gap;
};

struct Tangencies {
  /// Points by rising gap, then regions.
  std::vector<Tangency> items;
  /// Why a near-tangency may lie in no item. Empty if each lies in one.
  std::string incomplete;
};

/// Those with a gap of at most `gap`. A point's enclosures are at most 2^-bits wide, and that of its gap is
/// so in relative terms too. Requires surfaces that `intersect` accepts. Reports limits in its result.
[[nodiscard]] Tangencies find_tangencies(const surface::Surface& a, const surface::Surface& b,
                                         const Rational& gap, long bits, Budget& budget);

}  // namespace verisect::near
