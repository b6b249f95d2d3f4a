// Finds the pairs of pieces whose bounds meet. Alone in its file because CGAL is slow to compile.
#include <CGAL/box_intersection_d.h>

#include <algorithm>

#include "certified/intersect/pairs.hpp"

namespace verisect::intersect {
namespace {

using Bounds =
    CGAL::Box_intersection_d::Box_with_info_d<double, 3, std::size_t, CGAL::Box_intersection_d::ID_EXPLICIT>;

std::vector<Bounds> bounds_of(const surface::Pieces& pieces) {
  // CGAL takes the largest doubles for infinity. Clamping keeps boxes that meet from coming apart.
  constexpr double far = 0x1p1000;
  std::vector<Bounds> result;
  result.reserve(pieces.size());
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    std::array<double, 3> lo{}, hi{};
    for (std::size_t c = 0; c < 3; ++c) {
      lo[c] = std::clamp(pieces[index].bounds[c].lo, -far, far);
      hi[c] = std::clamp(pieces[index].bounds[c].hi, -far, far);
    }
    result.emplace_back(lo.data(), hi.data(), index);
  }
  return result;
}

}  // namespace

std::vector<std::array<std::size_t, 2>> overlapping_bounds(const surface::Pieces& a, const surface::Pieces& b,
                                                           const Budget& budget) {
  std::vector<Bounds> first = bounds_of(a), second = bounds_of(b);
  std::vector<std::array<std::size_t, 2>> pairs;
  const auto report = [&](const Bounds& of_a, const Bounds& of_b) {
    if (pairs.size() % 4096 == 0) budget.poll();
    pairs.push_back({of_a.info(), of_b.info()});
  };
  constexpr std::ptrdiff_t scan_below = 1000;
  CGAL::box_intersection_d(first.begin(), first.end(), second.begin(), second.end(), report, scan_below,
                           CGAL::Box_intersection_d::CLOSED);
  std::ranges::sort(pairs);
  return pairs;
}

}  // namespace verisect::intersect
