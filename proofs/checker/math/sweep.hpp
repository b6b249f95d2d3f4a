// Which boxes meet, and which things are connected.
#pragma once

#include <algorithm>
#include <numeric>

#include "math/number.hpp"

namespace verisect::checker {

/// Calls `visit(i, k)` once for every two boxes that meet.
template <class Sides, class Visit>
void for_each_meeting(const std::vector<Sides>& boxes, Visit visit) {
  std::vector<std::size_t> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order,
                           [&](std::size_t a, std::size_t b) { return boxes[a][0].lo < boxes[b][0].lo; });
  for (auto a = order.begin(); a != order.end(); ++a) {
    const auto end = std::partition_point(a + 1, order.end(),
                                          [&](std::size_t b) { return boxes[b][0].lo <= boxes[*a][0].hi; });
    for (auto b = a + 1; b != end; ++b) {
      if (meet(boxes[*a], boxes[*b])) visit(*a, *b);
    }
  }
}

class Classes {
 public:
  explicit Classes(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  /// The least member of the class.
  [[nodiscard]] std::size_t of(std::size_t member) {
    for (; parents_[member] != member; member = parents_[member])
      parents_[member] = parents_[parents_[member]];
    return member;
  }
  void join(std::size_t a, std::size_t b) {
    const std::size_t first = of(a), second = of(b);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace verisect::checker
