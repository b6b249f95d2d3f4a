// All roots of a system in the unit cube.
#pragma once

#include <vector>

#include "certified/solve/cover.hpp"

namespace verisect::solve {

struct Roots {
  Atlas atlas;
  /// One for each chart, all distinct. Some may lie outside the cube.
  std::vector<PointPtr> points;
  Cover cover;
};

/// Finds the regular roots of a square system. Of any other system it can only show that there are none.
[[nodiscard]] Roots find_roots(const System& system, bool record, std::vector<Fence> fences = {});

}  // namespace verisect::solve
