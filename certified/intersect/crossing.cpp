#include "certified/intersect/crossing.hpp"

#include <algorithm>

#include "certified/intersect/locate.hpp"

namespace verisect::intersect {
namespace {

/// The ends of a part of each strand.
using Brackets = std::array<std::array<Site, 2>, 2>;

class CrossingSearch {
 public:
  CrossingSearch(const Graph& graph, const std::array<Strand, 2>& strands, int side)
      : strands_(strands), x_(2 * side) {
    for (int k = 0; k < 2; ++k) {
      pairs_[k] = graph.nodes[strands[k].from].pair;
      ends_[k] = {graph.nodes[strands[k].from].site, graph.nodes[strands[k].to].site};
    }
  }

  /// Moves to shorter parts that provably cross. The secant method on the two strands aims them.
  bool narrow() {
    const auto gap = [&](const Site& from, const Site& to) {
      return std::array<Rational, 2>{to.side(x_).lo - from.side(x_).lo,
                                     to.side(x_ + 1).lo - from.side(x_ + 1).lo};
    };
    const auto a = gap(ends_[0][0], ends_[0][1]), b = gap(ends_[1][0], ends_[1][1]),
               apart = gap(ends_[0][0], ends_[1][0]);
    const Rational area = a[0] * b[1] - a[1] * b[0];
    if (area == 0) return false;
    const std::array shares{Rational((apart[0] * b[1] - apart[1] * b[0]) / area).get_d(),
                            Rational((apart[0] * a[1] - apart[1] * a[0]) / area).get_d()};
    const std::array room{std::min(shares[0], 1 - shares[0]), std::min(shares[1], 1 - shares[1])};
    if (!(room[0] > 1.0 / 64 && room[1] > 1.0 / 64)) return false;
    // The second part must be the shorter in one parameter, and the longer in the other, unless one rises and
    // one falls: then it may be the shorter in both.
    const auto ratio = [&](int axis) {
      return b[axis] == 0 ? HUGE_VAL : Rational(abs(a[axis] / b[axis])).get_d();
    };
    const auto [low, high] = std::minmax({ratio(0), ratio(1)});
    const double even =
        std::clamp(Rational((abs(a[0]) + abs(a[1])) / (abs(b[0]) + abs(b[1]))).get_d(), low, high);
    const bool nests = sgn(a[0]) * sgn(a[1]) * sgn(b[0]) * sgn(b[1]) < 0 && high < 4 * low;
    const double factor = nests ? low / 2 : std::sqrt(std::max(low, even / 4) * std::min(high, even * 4));
    const double widest = std::min(room[0], room[1] / factor);
    for (const double part : {0x1p-12, 0x1p-6, 0.5}) {
      if (part < 0x1p-6 && steps_ < 2) continue;
      Brackets next;
      for (int k = 0; k < 2; ++k) {
        const double half = part * widest * (k == 0 ? 1 : factor);
        for (int end = 0; end < 2; ++end)
          next[k][end] = site_between(*pairs_[k], strands_[k], ends_[k][0], ends_[k][1],
                                      shares[k] + (2 * end - 1) * half, 0x1p-24);
      }
      const Site middle =
          nests ? site_between(*pairs_[0], strands_[0], next[0][0], next[0][1], 0.5, 0x1p-24) : Site();
      if (!cross(next, nests ? &middle : nullptr)) continue;
      ends_ = std::move(next);
      ++steps_;
      return true;
    }
    return false;
  }

  [[nodiscard]] std::array<Site, 2> sites() const {
    return {ends_[0][0].blurred_to(ends_[0][1]), ends_[1][0].blurred_to(ends_[1][1])};
  }

 private:
  /// By the intermediate value theorem, two monotone arcs meet if their rectangles form a cross. They also do
  /// if one rises and one falls, and the second's rectangle lies in the first's, and holds its point
  /// `middle`.
  [[nodiscard]] bool cross(const Brackets& parts, const Site* middle) const {
    const long bits =
        48 - magnitude(abs(parts[0][0].side(x_).lo - parts[0][1].side(x_).hi) +
                       abs(parts[0][0].side(x_ + 1).lo - parts[0][1].side(x_ + 1).hi) + scaled(1, -4096));
    for (const auto& ends : parts) {
      for (const Site& end : ends) end.refine(bits);
    }
    const auto holds = [&](int outer, const Site& inner, int j) {
      return apparent_order(parts[outer][0], inner, j) * apparent_order(inner, parts[outer][1], j) > 0;
    };
    const auto spans = [&](int outer, int j) {
      return holds(outer, parts[1 - outer][0], j) && holds(outer, parts[1 - outer][1], j);
    };
    if (middle != nullptr) {
      middle->refine(bits);
      const auto slope = [&](int k) {
        return apparent_order(parts[k][0], parts[k][1], x_) *
               apparent_order(parts[k][0], parts[k][1], x_ + 1);
      };
      return slope(0) * slope(1) < 0 && spans(0, x_) && spans(0, x_ + 1) && holds(1, *middle, x_) &&
             holds(1, *middle, x_ + 1);
    }
    return (spans(0, x_) && spans(1, x_ + 1)) || (spans(1, x_) && spans(0, x_ + 1));
  }

  const std::array<Strand, 2>& strands_;
  int x_;
  std::array<const Pair*, 2> pairs_{};
  Brackets ends_;
  int steps_ = 0;
};

}  // namespace

std::optional<std::array<Site, 2>> find_crossing(const Scene& scene, const Graph& graph,
                                                 const std::array<Strand, 2>& strands, int side, long bits) {
  for (CrossingSearch search(graph, strands, side); search.narrow();) {
    scene.budget().poll();
    std::array<Site, 2> sites = search.sites();
    const auto is_narrow = [&](int k) {
      return can_locate(scene, *graph.nodes[strands[k].from].pair, sites[k], bits);
    };
    if (is_narrow(0) && is_narrow(1)) return sites;
  }
  return std::nullopt;
}

}  // namespace verisect::intersect
