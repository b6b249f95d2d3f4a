// A box around a whole surface.
#include <algorithm>

#include "certified/surface/pieces.hpp"
#include "kernel/polynomial/ranges.hpp"

namespace verisect::surface {
namespace {

using Hull = std::array<Interval, 3>;

/// Halves the square until the weights have one sign (proofs/bernstein.md, lemma 1).
void add_parts(const Net& net, Hull& all, const Budget& budget) {
  const System system(2, Vector<Term, 2>{{&net, {0, 1}, false}}, budget);
  std::vector<Box> pending{Box(2, {0, 1})};
  Model model;
  Ranges ranges;
  while (!pending.empty()) {
    budget.poll();
    Box box = pending.back();
    model.restrict({&system.root(), box});
    if (ranges.load(model)) {
      for (int c = 0; c < 3; ++c) all[c] = hull(all[c], ranges.equation(c));
      pending.pop_back();
      continue;
    }
    const int axis = box[0].width() >= box[1].width() ? 0 : 1;
    if (box[axis].width() < 0x1p-20)
      throw Undecided("the surface's denominator is too small for a bound on it");
    box[axis].hi = pending.back()[axis].lo = box[axis].mid();
    pending.push_back(box);
  }
}

}  // namespace

std::optional<Box3> bounds_of(const Surface& surface, const std::string& place, const Budget& budget) {
  const Placement placement = common_placement(surface, surface);
  const Pieces pieces(surface, placement, place, budget);
  Hull all;
  all.fill({HUGE_VAL, -HUGE_VAL});
  const auto is_finite = [](const Interval& side) { return side.magnitude() < HUGE_VAL; };
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const Piece& piece = pieces[k];
    if (std::ranges::all_of(piece.bounds, is_finite)) {
      for (int c = 0; c < 3; ++c) all[c] = hull(all[c], piece.bounds[c]);
    } else if (piece.net != nullptr) {
      add_parts(piece.fan != nullptr ? *piece.fan : *piece.net, all, budget);
    }
  }
  if (all[0].lo > all[0].hi) return std::nullopt;
  if (!std::ranges::all_of(all, is_finite)) throw Undecided("the surface is too large for a bound on it");
  Box3 box;
  for (int c = 0; c < 3; ++c)
    box[c] = {placement.origin[c] + scaled(all[c].lo, placement.exponent),
              placement.origin[c] + scaled(all[c].hi, placement.exponent)};
  return box;
}

}  // namespace verisect::surface
