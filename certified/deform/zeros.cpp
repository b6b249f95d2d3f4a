#include "certified/deform/zeros.hpp"

#include <algorithm>

#include "certified/solve/box_system.hpp"
#include "certified/solve/cover.hpp"

namespace verisect::deform {

std::vector<RationalBox> possible_zeros(std::span<const MultiPoly> polynomials, const RationalBox& box,
                                        double work, const Budget& budget) {
  // Halving a side that nothing depends on would be wasted.
  std::array<int, MultiPoly::variables> names{};
  std::vector<int> used;
  for (int x = 0; x < MultiPoly::variables; ++x) {
    if (std::ranges::any_of(polynomials, [&](const MultiPoly& f) { return f.degree(x) > 0; }))
      used.push_back(x);
  }
  RationalBox sides;
  for (int x = 0, unused = static_cast<int>(used.size()); x < MultiPoly::variables; ++x) {
    const bool is_used = std::ranges::count(used, x) > 0;
    names[x] = is_used ? static_cast<int>(sides.size()) : unused++;
    if (is_used) sides.push_back(box[x]);
  }
  std::vector<Polynomial> equations;
  for (const MultiPoly& f : polynomials) {
    if (f.is_zero()) continue;
    if (f.is_constant()) return {};
    equations.push_back(f.renamed(names).sparse(used.size()));
  }
  if (equations.empty()) return {box};
  const solve::BoxSystem boxed(equations, sides, budget);
  std::vector<RationalBox> found;
  for (const RationalBox& open : solve::unexcluded(boxed.system(), work)) {
    RationalBox& placed = found.emplace_back(box);
    for (std::size_t k = 0; k < used.size(); ++k) placed[used[k]] = sides[k].part(open[k].within_unit());
  }
  return found;
}

RationalBox hull_of(const std::vector<RationalBox>& boxes) {
  RationalBox hull = boxes[0];
  for (const RationalBox& box : boxes) {
    for (std::size_t j = 0; j < box.size(); ++j)
      hull[j] = {std::min(hull[j].lo, box[j].lo), std::max(hull[j].hi, box[j].hi)};
  }
  return hull;
}

}  // namespace verisect::deform
