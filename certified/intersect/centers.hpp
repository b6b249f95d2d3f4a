// Fences off the singular points at which the tracer has stalled.
#pragma once

#include "certified/contact/fence.hpp"
#include "certified/intersect/pair_system.hpp"

namespace verisect::intersect {

/// What the search has found for one pair. It lasts from one turn of the tracer to the next.
struct Centers {
  /// Looks near the places where `failed` stalled or stayed open. Returns whether it added a fence.
  /// `reach` is as for `contact::FenceLimits`.
  bool extend(const contact::Patches& patches, const Layout& layout, const trace::Curve& failed,
              double reach);

  /// In the unknowns of the pair's system.
  [[nodiscard]] std::vector<solve::Fence> boxes(const PairSystem& system) const;

  /// No solution lies in two of them.
  std::vector<contact::Fence> fences;
  /// Where the search has already been, and with how many bits.
  std::vector<std::array<double, 4>> tried;
  long tried_bits = 0;
};

}  // namespace verisect::intersect
