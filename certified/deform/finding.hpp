// An event before its time is ordered among the others.
#pragma once

#include <functional>

#include "certified/deform/height.hpp"

namespace verisect::deform {

struct Finding {
  /// Nothing for a saddle whose effect is not yet known.
  std::optional<Kind> kind;
  /// The half-branches that leave the point, if it is a single one and that is known.
  std::optional<int> branches;
  /// Encloses the point to about so many bits of its pieces.
  std::function<Spot(long bits)> spot;
};

/// The kind of a tangency, from the signs of the height's determinant, first bend and rate. None may be zero.
[[nodiscard]] inline std::optional<Kind> kind_by_signs(int determinant, int bend, int rate) {
  if (determinant < 0) return std::nullopt;
  return bend * rate < 0 ? Kind::creation : Kind::annihilation;
}

}  // namespace verisect::deform
