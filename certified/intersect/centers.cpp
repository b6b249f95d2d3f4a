#include "certified/intersect/centers.hpp"

#include <algorithm>

namespace verisect::intersect {
namespace {

using Spot = std::array<double, 4>;

/// Guesses in doubles that are closer than this count as one point.
constexpr double same_guess = 1e-5;
/// A curve of tangency has singular points without end.
constexpr int most_failures = 3;
constexpr int most_shrinks = 16;

solve::Fence boxes_of(const contact::Fence& fence, const Layout& layout, int unknowns) {
  const RationalBox everywhere(unknowns, {-1, 2});
  solve::Fence boxes{everywhere, everywhere, everywhere};
  for (int j = 0; j < 4; ++j) {
    const int unknown = layout.parameters[j];
    if (unknown == Layout::absent) continue;
    const long bits = 8 - std::ilogb(fence.radius[j]);
    fence.center.point[j]->refine(bits);
    const RationalInterval center = rounded_outward(fence.center.point[j]->interval(), bits);
    const Rational outer(fence.radius[j]);
    const Rational inner = (fence.free & bit(j)) != 0 ? Rational(outer / 2) : outer;
    boxes.center[unknown] = fence.center.point[j]->interval();
    boxes.outer[unknown] = {center.hi - outer, center.lo + outer};
    boxes.inner[unknown] = {center.hi - inner, center.lo + inner};
  }
  return boxes;
}

}  // namespace

std::vector<solve::Fence> Centers::boxes(const PairSystem& system) const {
  std::vector<solve::Fence> all;
  all.reserve(fences.size());
  for (const contact::Fence& fence : fences)
    all.push_back(boxes_of(fence, system.layout(), system.system().unknowns()));
  return all;
}

bool Centers::extend(const contact::Patches& patches, const Layout& layout, const trace::Curve& failed,
                     double reach) {
  const std::size_t known = fences.size();
  // The longer the tracer may run, the more digits and terms are worth a try.
  const double ration = patches[0]->budget().ration();
  const long most_bits = ration < 1e9 ? 384 : ration < 1e10 ? 768 : 3072;
  const contact::FenceLimits limits{reach, ration < 1e9 ? 3 : ration < 1e10 ? 5 : 8};
  if (std::exchange(tried_bits, most_bits) != most_bits) tried.clear();
  const auto accept = [&](const contact::Point& point) {
    std::optional<contact::Fence> fence = contact::fence_around(patches, point, limits);
    const auto is_same = [&](const contact::Fence& other) {
      return are_equal(other.center.point, fence->center.point);
    };
    if (!fence || std::ranges::any_of(fences, is_same)) return fence.has_value();
    // A curve that ran from one fence straight into another would never be found.
    for (contact::Fence& other : fences) {
      for (int halvings = 0; fence->may_meet(other); ++halvings) {
        if (halvings == most_shrinks) return true;
        fence->shrink();
        other.shrink();
      }
    }
    fences.push_back(*fence);
    return true;
  };
  std::vector<RationalBox> starts = failed.cover.open;
  if (!failed.stall.empty()) starts.insert(starts.begin(), failed.stall);
  int failures = 0;
  for (const RationalBox& box : starts) {
    patches[0]->budget().poll();
    Spot start{};
    for (int j = 0; j < 4; ++j) {
      if (layout.parameters[j] != Layout::absent) start[j] = box[layout.parameters[j]].midpoint().get_d();
    }
    const std::optional<Spot> guess = contact::approach_singular_point(patches, start);
    const auto is_near = [&](const Spot& other) {
      return std::ranges::equal(other, *guess,
                                [](double a, double b) { return std::fabs(a - b) < same_guess; });
    };
    if (!guess || std::ranges::any_of(tried, is_near)) continue;
    tried.push_back(*guess);
    const std::size_t before = fences.size();
    contact::guess_singular_point(patches, *guess, most_bits, accept);
    if (fences.size() == before && ++failures == most_failures) break;
  }
  // The tracer also stalls at a regular point where a parameter turns to a higher order.
  for (long bits = 8; bits <= 64 && fences.size() == known && !failed.stall.empty(); bits *= 2) {
    contact::Point point;
    for (int j = 0; j < 4; ++j) {
      const RationalInterval side = layout.parameters[j] == Layout::absent
                                        ? RationalInterval{0, 0}
                                        : failed.stall[layout.parameters[j]];
      point[j] = contact::make_number(simplest_in({side.lo - scaled(1, -bits), side.hi + scaled(1, -bits)}),
                                      patches[0]->budget());
    }
    if (accept(point)) break;
  }
  return fences.size() > known;
}

}  // namespace verisect::intersect
