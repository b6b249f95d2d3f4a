#include "certified/intersect/pairs.hpp"

#include <algorithm>

#include "certified/intersect/isolines.hpp"

namespace verisect::intersect {

Scene::Scene(const Problem& problem, bool record, const Budget& budget)
    : budget_(budget),
      placement_(surface::common_placement(problem.a, problem.b)),
      a_(problem.a, placement_, "a", budget),
      b_(problem.b, placement_, "b", budget) {
  for (const std::array<std::size_t, 2>& pieces : overlapping_bounds(a_, b_, budget)) {
    pairs_.push_back({pieces, nullptr, nullptr});
  }
  budget.for_each(pairs_.size(), [&](std::size_t index) {
    Pair& pair = pairs_[index];
    const Vector<Term, 2> terms{{piece(pair, 0).net, {0, 1}, false}, {piece(pair, 1).net, {2, 3}, true}};
    pair.system = std::make_unique<System>(4, terms, budget);
    Isolines isolines(*pair.system);
    pair.curve = trace::trace(*pair.system, std::ref(isolines), record);
    if (pair.curve->arcs.empty() && !pair.is_open() && !record) {
      pair.curve = nullptr;
      pair.system = nullptr;
    }
  });
}

const Pair* Scene::find(const std::array<std::size_t, 2>& pieces) const {
  const auto pair = std::ranges::lower_bound(pairs_, pieces, {}, &Pair::pieces);
  return pair != pairs_.end() && pair->pieces == pieces ? &*pair : nullptr;
}

}  // namespace verisect::intersect
