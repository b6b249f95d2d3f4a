// The one subdivision loop: it shows that a system has no solution in the unit cube outside the charts.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "certified/solve/atlas.hpp"

namespace verisect::solve {

/// Tries to add charts for the solution near `guess`, and says whether it did. `axis` is as for a corridor.
/// Called from one thread at a time, in an order that does not depend on the number of threads.
using Discover = std::function<bool(const Place& near, const State& guess, int axis)>;

struct Cover {
  /// Every solution in the unit cube lies in the claimed part of a chart, or in one of these.
  std::vector<RationalBox> open;
  /// Why any are open.
  std::string reason;
  /// If asked for.
  std::unique_ptr<Step> witness;
};

/// Reports limits in its result, and throws no Undecided.
[[nodiscard]] Cover cover(const System& system, Atlas& atlas, const Discover& discover, bool record);

}  // namespace verisect::solve
