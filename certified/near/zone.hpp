// A box on each of two sheets, with bounds on the near-tangencies between them.
#pragma once

#include "certified/near/bounds.hpp"

namespace verisect::near {

/// In the sheets' variables and in placed space.
struct Zone {
  std::array<Box, 2> boxes;
  std::array<Bounds, 2> bounds{};
  Interval gap{};

  void include(const Zone& other) {
    for (int side = 0; side < 2; ++side) {
      for (int j = 0; j < boxes[side].size(); ++j)
        boxes[side][j] = verisect::hull(boxes[side][j], other.boxes[side][j]);
      bounds[side] = hull(bounds[side], other.bounds[side]);
    }
    gap = verisect::hull(gap, other.gap);
  }

  [[nodiscard]] bool touches(const Zone& other) const {
    return std::ranges::equal(boxes[0], other.boxes[0], &Interval::meets) &&
           std::ranges::equal(boxes[1], other.boxes[1], &Interval::meets);
  }
};

/// Adds `item` to a list in which no two touch, joining it with those that it touches.
template <class Item, class Touch, class Include>
void add_joined(std::vector<Item>& items, Item item, Touch touch, Include include) {
  for (;;) {
    const auto other =
        std::ranges::find_if(items, [&](const Item& x) { return std::invoke(touch, item, x); });
    if (other == items.end()) break;
    std::invoke(include, item, *other);
    items.erase(other);
  }
  items.push_back(std::move(item));
}

}  // namespace verisect::near
