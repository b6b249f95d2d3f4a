// The paired decomposition: Theorem 6.1 of Hass, Farouki, Han, Song and Sederberg (proofs/intersection.md,
// "Cells").
#include <algorithm>
#include <tuple>

#include "certified/intersect/graph.hpp"
#include "certified/intersect/locate.hpp"

namespace verisect::intersect {
namespace {

using trace::bit;

/// Halving a stretch between two stations this often and still finding it in the way means that two arcs
/// touch.
constexpr int most_halvings = 48;
/// Only this far into a search is it worth asking whether two coordinates are exactly equal.
constexpr std::size_t patience = 24;

/// A strand, and the two that it has been split into, if any. A node without strands is a part with equal
/// ends.
struct Part {
  Strand strand;
  /// The unknowns that fall along it.
  trace::Mask falling = 0;
  std::size_t halves = 0;
  int halvings = 0;

  [[nodiscard]] bool is_point() const { return strand.arc == nullptr; }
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
    std::vector<bool> has_strand(graph.nodes.size());
    for (const Strand& strand : graph.strands) {
      parts_.push_back({strand, falling_along(strand)});
      has_strand[strand.from] = has_strand[strand.to] = true;
    }
    for (std::size_t node = 0; node < has_strand.size(); ++node) {
      if (!has_strand[node]) parts_.push_back({{node, node}});
    }
  }

  bool run() {
    bool all_apart = true;
    const std::size_t whole_parts = parts_.size();
    for (int side = 0; side < 2; ++side) {
      // Splitting refines points, so the sweep keeps the bounds that it sorted by.
      std::vector<std::tuple<std::size_t, double, double, std::size_t>> order;
      for (std::size_t k = 0; k < whole_parts; ++k) {
        const Part& part = parts_[k];
        order.emplace_back(graph_.nodes[part.strand.from].pair->pieces[side],
                           coordinate(part.low_end(2 * side), 2 * side).lo,
                           coordinate(part.high_end(2 * side), 2 * side).hi, k);
      }
      std::ranges::sort(order);
      for (auto first = order.begin(); first != order.end(); ++first) {
        const auto [piece, start, end, part] = *first;
        for (auto second = first + 1;
             second != order.end() && get<0>(*second) == piece && get<1>(*second) <= end; ++second) {
          all_apart = separate(part, get<3>(*second), side) && all_apart;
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

  /// The value of unknown `j` at a node, if it is found to be rational.
  [[nodiscard]] std::optional<Rational> rational_value(std::size_t node, int j) const {
    const RationalInterval side = unknown_of(point(node), graph_.nodes[node].faces, j);
    if (side.lo == side.hi) return side.lo;
    point(node).refine(200);
    const AlgebraicPoint* exact = point(node).find_exact();
    if (exact == nullptr || exact->coordinates[j].size() > 1) return std::nullopt;
    return exact->coordinates[j].empty() ? Rational(0) : exact->coordinates[j][0];
  }

  /// Whether one part provably ends, in unknown `j`, no later than the other starts.
  [[nodiscard]] bool precedes(const Part& a, const Part& b, int j, bool try_hard) const {
    const std::size_t end = a.high_end(j), start = b.low_end(j);
    if (is_same_place(end, start, j / 2)) return true;
    const int order = solve::apparent_order(point(end), j, point(start), j);
    if (order != 0 || !try_hard) return order < 0;
    const std::optional<Rational> first = rational_value(end, j), second = rational_value(start, j);
    return (first && second && *first <= *second) ||
           solve::apparent_order(point(end), j, point(start), j) < 0;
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
    if (a.is_point() || b.is_point() || ((a.strand.arc->flat | b.strand.arc->flat) & own) != 0) return false;
    const trace::Mask differing = (a.falling ^ b.falling) & own;
    const auto same = [&](std::size_t x, std::size_t y) { return is_same_place(x, y, side); };
    return (differing == 0 && (same(a.strand.from, b.strand.from) || same(a.strand.to, b.strand.to))) ||
           (differing == own && (same(a.strand.from, b.strand.to) || same(a.strand.to, b.strand.from)));
  }

  /// The logarithm of the rectangle's size. It only steers.
  [[nodiscard]] double size_of(const Part& part, int side) const {
    if (part.is_point()) return -HUGE_VAL;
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
    const int halvings = has_station ? 0 : parts_[index].halvings + 1;
    parts_[index].halves = parts_.size();
    parts_.push_back({{whole.from, middle, whole.arc, whole.first, has_station ? station : whole.last},
                      falling,
                      0,
                      halvings});
    parts_.push_back({{middle, whole.to, whole.arc, station, whole.last}, falling, 0, halvings});
  }

  /// Splits two strands until all their parts are apart in one domain. False if they cross or touch there.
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
        const bool before = precedes(parts_[a], parts_[b], j, next > patience);
        apart = before || precedes(parts_[b], parts_[a], j, next > patience);
        if (apart && next > 0 && share_range(parts_[a], parts_[b], j ^ 1)) seen[k] |= before ? 1 : 2;
        // The intermediate value theorem: two graphs that change order meet.
        if (seen[k] == 3) return false;
      }
      if (apart) continue;
      scene_.budget().poll();
      const bool splits_first = size_of(parts_[a], side) >= size_of(parts_[b], side);
      const std::size_t larger = splits_first ? a : b;
      if (parts_[larger].is_point() || parts_[larger].halvings == most_halvings) return false;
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
