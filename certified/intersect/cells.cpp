// The paired decomposition: Theorem 6.1 of Hass, Farouki, Han, Song and Sederberg (proofs/intersection.md,
// "Cells").
#include <algorithm>
#include <numeric>

#include "certified/intersect/graph.hpp"

namespace verisect::intersect {
namespace {

using trace::bit;

/// A strand, and the two that it has been split into, if any.
struct Part {
  Strand strand;
  /// The unknowns that fall along it.
  trace::Mask falling = 0;
  std::size_t halves = 0;

  [[nodiscard]] std::size_t low_end(int j) const { return (falling & bit(j)) != 0 ? strand.to : strand.from; }
  [[nodiscard]] std::size_t high_end(int j) const {
    return (falling & bit(j)) != 0 ? strand.from : strand.to;
  }
};

class TooManyCells : public std::exception {};

class Decomposition {
 public:
  Decomposition(const Scene& scene, Graph& graph, std::size_t max_cells)
      : scene_(scene), graph_(graph), max_cells_(max_cells), cells_(graph.strands.size()) {
    for (int side = 0; side < 2; ++side) {
      // Crossing a side of the other surface's piece leaves the parameters on this one as they are.
      same_place_[side] =
          classes_of(graph, [side](const Joint& joint) { return joint.faces[0] / 4 != side; });
    }
    parts_.reserve(2 * cells_);
    for (const Strand& strand : graph.strands) parts_.push_back({strand, falling_along(strand)});
  }

  bool run() {
    bool all_apart = true;
    for (int side = 0; side < 2; ++side) {
      std::vector<std::size_t> order(graph_.strands.size());
      std::iota(order.begin(), order.end(), 0);
      const auto piece = [&](std::size_t part) {
        return graph_.nodes[parts_[part].strand.from].pair->pieces[side];
      };
      const auto start = [&](std::size_t part) {
        return coordinate(parts_[part].low_end(2 * side), 2 * side).lo;
      };
      std::ranges::sort(order, {},
                        [&](std::size_t part) { return std::tuple(piece(part), start(part), part); });
      for (auto first = order.begin(); first != order.end(); ++first) {
        const double end = coordinate(parts_[*first].high_end(2 * side), 2 * side).hi;
        for (auto second = first + 1;
             second != order.end() && piece(*second) == piece(*first) && start(*second) <= end; ++second) {
          all_apart = separate(*first, *second, side) && all_apart;
        }
      }
    }
    std::vector<Strand> strands;
    strands.reserve(cells_);
    for (std::size_t part = 0; part < graph_.strands.size(); ++part) collect(part, strands);
    graph_.strands = std::move(strands);
    return all_apart;
  }

 private:
  [[nodiscard]] trace::Point& point(std::size_t node) const { return *graph_.nodes[node].point; }
  [[nodiscard]] Interval coordinate(std::size_t node, int j) const { return point(node).fine(j).interval(); }

  [[nodiscard]] trace::Mask falling_along(const Strand& strand) const {
    trace::Mask falling = 0;
    for (int j = 0; j < 4; ++j) {
      if ((strand.arc->flat & bit(j)) != 0) continue;
      int order = 0;
      while ((order = solve::apparent_order(point(strand.from), j, point(strand.to), j)) == 0) {
        if (!solve::sharpen_coarser(point(strand.from), point(strand.to))) throw TooManyCells();
      }
      if (order > 0) falling |= bit(j);
    }
    return falling;
  }

  [[nodiscard]] bool is_same_place(std::size_t a, std::size_t b, int side) const {
    const std::vector<std::size_t>& names = same_place_[side];
    return a == b || (a < names.size() && b < names.size() && names[a] == names[b]);
  }

  /// Whether one part provably ends, in unknown `j`, no later than the other starts.
  [[nodiscard]] bool precedes(const Part& a, const Part& b, int j) const {
    const std::size_t end = a.high_end(j), start = b.low_end(j);
    return is_same_place(end, start, j / 2) || solve::apparent_order(point(end), j, point(start), j) < 0;
  }

  /// Whether the ranges of unknown `j` provably share more than a point.
  [[nodiscard]] bool share_range(const Part& a, const Part& b, int j) const {
    const auto is_below = [&](std::size_t low, std::size_t high) {
      return solve::apparent_order(point(low), j, point(high), j) < 0;
    };
    return is_below(a.low_end(j), b.high_end(j)) && is_below(b.low_end(j), a.high_end(j));
  }

  /// Two arcs that leave one point into one quadrant have overlapping rectangles however short they are.
  [[nodiscard]] bool leave_together(const Part& a, const Part& b, int side) const {
    const trace::Mask own = bit(2 * side) | bit(2 * side + 1);
    if (((a.strand.arc->flat | b.strand.arc->flat) & own) != 0) return false;
    const trace::Mask differing = (a.falling ^ b.falling) & own;
    const auto same = [&](std::size_t x, std::size_t y) { return is_same_place(x, y, side); };
    return (differing == 0 && (same(a.strand.from, b.strand.from) || same(a.strand.to, b.strand.to))) ||
           (differing == own && (same(a.strand.from, b.strand.to) || same(a.strand.to, b.strand.from)));
  }

  /// The logarithm of the rectangle's size. It only steers.
  [[nodiscard]] double size_of(const Part& part, int side) const {
    const trace::Point &from = point(part.strand.from), &to = point(part.strand.to);
    double size = 0;
    for (int j = 2 * side; j < 2 * side + 2; ++j) size += std::fabs((to.fine(j) - from.fine(j)).hi);
    if (size > 0x1p-90) return std::log2(size);
    Rational exact = scaled(1, -std::max(from.bits(), to.bits()));
    for (int j = 2 * side; j < 2 * side + 2; ++j) exact += abs(to.side(j).lo - from.side(j).lo);
    const long exponent = magnitude(exact);
    return static_cast<double>(exponent) + std::log2(scaled(exact, -exponent).get_d());
  }

  void split(std::size_t index) {
    if (++cells_ > max_cells_) throw TooManyCells();
    const Strand whole = parts_[index].strand;
    const std::size_t middle = graph_.nodes.size(), station = (whole.first + whole.last) / 2;
    const trace::Station& at = whole.arc->stations[station];
    const bool has_station = station > whole.first;
    trace::PointPtr cut =
        has_station ? at.point : trace::point_between(*at.onward, point(whole.from), point(whole.to), 0.5);
    graph_.nodes.push_back({graph_.nodes[whole.from].pair, std::move(cut), 0, 0, whole.arc->flat});
    const trace::Mask falling = parts_[index].falling;
    parts_[index].halves = parts_.size();
    parts_.push_back(
        {{whole.from, middle, whole.arc, whole.first, has_station ? station : whole.last}, falling});
    parts_.push_back({{middle, whole.to, whole.arc, station, whole.last}, falling});
  }

  /// Splits two strands until all their parts are apart in one domain. False if they cross there.
  bool separate(std::size_t first, std::size_t second, int side) {
    if (leave_together(parts_[first], parts_[second], side)) return false;
    // For each unknown, the sides on which the first strand has been seen, beside the second.
    std::array<unsigned, 2> seen{};
    pending_.assign(1, {first, second});
    for (std::size_t next = 0; next < pending_.size(); ++next) {
      const auto [a, b] = pending_[next];
      bool apart = false;
      for (int k = 0; k < 2 && !apart; ++k) {
        const int j = 2 * side + k;
        const bool before = precedes(parts_[a], parts_[b], j);
        apart = before || precedes(parts_[b], parts_[a], j);
        if (apart && next > 0 && share_range(parts_[a], parts_[b], j ^ 1)) seen[k] |= before ? 1 : 2;
        // The intermediate value theorem: two graphs that change order meet.
        if (seen[k] == 3) return false;
      }
      if (apart) continue;
      scene_.budget().poll();
      const bool splits_first = size_of(parts_[a], side) >= size_of(parts_[b], side);
      const std::size_t larger = splits_first ? a : b;
      if (parts_[larger].halves == 0) split(larger);
      for (const std::size_t half : {parts_[larger].halves, parts_[larger].halves + 1}) {
        pending_.push_back({splits_first ? half : a, splits_first ? b : half});
      }
    }
    return true;
  }

  void collect(std::size_t part, std::vector<Strand>& strands) const {
    if (parts_[part].halves == 0) return strands.push_back(parts_[part].strand);
    collect(parts_[part].halves, strands);
    collect(parts_[part].halves + 1, strands);
  }

  const Scene& scene_;
  Graph& graph_;
  std::size_t max_cells_;
  std::size_t cells_;
  std::array<std::vector<std::size_t>, 2> same_place_;
  std::vector<Part> parts_;
  std::vector<std::array<std::size_t, 2>> pending_;
};

}  // namespace

bool separate_cells(const Scene& scene, Graph& graph, std::size_t max_cells) {
  const std::size_t events = graph.nodes.size();
  try {
    return Decomposition(scene, graph, max_cells).run();
  } catch (const Exhausted&) {
    throw;
  } catch (const Undecided&) {
    graph.nodes.resize(events);  // Two arcs touch in one domain, as far as the deepest frame can tell.
  } catch (const TooManyCells&) {
    graph.nodes.resize(events);
  }
  return false;
}

}  // namespace verisect::intersect
