#include "certified/intersect/pairs.hpp"

#include <algorithm>

namespace verisect::intersect {

Scene::Scene(const Problem& problem, const Options& options, Budget& budget)
    : budget_(budget),
      placement_(surface::common_placement(problem.a, problem.b)),
      a_(problem.a, placement_, "a", budget),
      b_(problem.b, placement_, "b", budget) {
  for (const std::array<std::size_t, 2>& pieces : overlapping_bounds(a_, b_, budget))
    pairs_.emplace_back().pieces = pieces;
  decide_pairs(*this, pairs_, options, budget);
}

const Pair* Scene::find(const std::array<std::size_t, 2>& pieces) const {
  const auto pair = std::ranges::lower_bound(pairs_, pieces, {}, &Pair::pieces);
  return pair != pairs_.end() && pair->pieces == pieces ? &*pair : nullptr;
}

}  // namespace verisect::intersect
