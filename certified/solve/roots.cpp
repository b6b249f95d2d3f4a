#include "certified/solve/roots.hpp"

#include <algorithm>

namespace verisect::solve {
namespace {

/// A chart around a root, of about the size of `near` or a part of it.
std::unique_ptr<Chart> chart_around(Point& root, const Place& near, Lens& lens) {
  const Box center = root.in(*near.frame);
  double reach = 0.6;
  for (int tries = 0; tries < 3; ++tries) {
    Place place{near.frame, center};
    for (int j = 0; j < center.size(); ++j) place.box[j] = center[j].widened(reach * near.box[j].width());
    place.box = snapped(place.box);
    bool aimed = false;
    with_enough_precision(place, [&](const Place& here) {
      aimed = lens.aim(here, no_axis);
      return !lens.is_noisy();
    });
    // The chart theorem (proofs/charts.md): exactly one root, which is this one as the box holds it.
    if (aimed && lens.differentiate(1) && lens.is_corridor_inside())
      return std::make_unique<Chart>(place, lens);
    reach *= aimed ? std::clamp(0.75 / lens.strain(), 0.1, 0.6) : 0.25;
  }
  return nullptr;
}

}  // namespace

Roots find_roots(const System& system, bool record, std::vector<Fence> fences) {
  Roots roots;
  roots.atlas.set_fences(std::move(fences));
  Lens lens;
  const Discover discover = [&](const Place& near, const State& guess, int axis) {
    if (axis != no_axis) return false;
    const PointPtr root = Point::find(near, guess, Condition());
    if (!root || roots.atlas.locate(*root) != Atlas::Verdict::fresh) return false;
    std::unique_ptr<Chart> chart = chart_around(*root, near, lens);
    if (!chart) return false;
    roots.atlas.add(std::move(chart));
    roots.points.push_back(root);
    return true;
  };
  Share share(system.budget().ration());
  roots.cover = cover(system, roots.atlas, discover, record, share);
  return roots;
}

}  // namespace verisect::solve
