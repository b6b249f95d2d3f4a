#include "certified/intersect/pairs.hpp"

#include <algorithm>

namespace verisect::intersect {

Scene::Scene(const Task& task, const Options& options, Budget& budget)
    : budget_(budget),
      is_sweep_(task.is_sweep),
      wants_cells_(!task.is_sweep),
      placement_(std::visit([&](const auto* b) { return surface::common_placement(task.a, *b); }, task.b)),
      a_(task.a, placement_, task.names[0], budget),
      b_(task.b.index() == 0 ? surface::Pieces(*std::get<0>(task.b), placement_, task.names[1], budget)
                             : surface::Pieces(*std::get<1>(task.b), placement_)) {
  decide(options, budget);
}

Scene::Scene(const GivenPair& given, const Options& options, Budget& budget)
    : budget_(budget),
      placement_(given.placement),
      a_(given.pieces[0], placement_, budget),
      b_(given.pieces[1], placement_, budget) {
  decide(options, budget);
}

void Scene::decide(const Options& options, Budget& budget) {
  for (const std::array<std::size_t, 2>& pieces : overlapping_bounds(a_, b_, budget))
    pairs_.emplace_back().pieces = pieces;
  decide_pairs(*this, pairs_, options, budget);
}

const Pair* Scene::find(const std::array<std::size_t, 2>& pieces) const {
  const auto pair = std::ranges::lower_bound(pairs_, pieces, {}, &Pair::pieces);
  return pair != pairs_.end() && pair->pieces == pieces ? &*pair : nullptr;
}

}  // namespace verisect::intersect
