// The paired decomposition: Theorem 6.1 of Hass, Farouki, Han, Song and Sederberg (proofs/intersection.md,
// "Cells").
#include <algorithm>
#include <map>
#include <tuple>

#include "certified/intersect/crossing.hpp"

namespace verisect::intersect {
namespace {

/// Halving a stretch between two stations this often and still finding it in the way means that two arcs
/// touch; or, if they are known to cross, that they do so at a node.
constexpr int most_halvings = 160, most_halvings_at_crossing = 20;
/// Only this far into a search is it worth asking whether two coordinates are exactly equal.
constexpr std::size_t patience = 24;
/// After this many pairs of parts it is worth asking how many there will be.
constexpr std::size_t many_pairs = 512;

/// A strand, and the two that it has been split into, if any. A node without strands is a part with equal
/// ends.
struct Part {
  Strand strand;
  /// The unknowns that fall along it.
  Mask falling = 0;
  std::size_t halves = 0;
  int halvings = 0;

  [[nodiscard]] bool is_point() const { return strand.arc == nullptr && strand.branch == nullptr; }
  [[nodiscard]] std::size_t low_end(int j) const { return (falling & bit(j)) != 0 ? strand.to : strand.from; }
  [[nodiscard]] std::size_t high_end(int j) const {
    return (falling & bit(j)) != 0 ? strand.from : strand.to;
  }
};

class TooManyCells : public std::exception {};

class Decomposition {
 public:
  Decomposition(const Scene& scene, Graph& graph, std::size_t max_cells, long bits)
      : scene_(scene),
        graph_(graph),
        max_cells_(max_cells),
        bits_(bits),
        events_(graph.nodes.size()),
        cells_(graph.strands.size()) {
    for (int side = 0; side < 2; ++side) {
      same_place_[side] = classes_of(graph, [side](const Joint& joint) { return joint.keeps[side]; });
    }
    parts_.reserve(2 * cells_);
    for (const Strand& strand : graph.strands) parts_.push_back({strand});
    std::vector<bool> has_strand(graph.nodes.size());
    for (const Strand& strand : graph.strands) {
      has_strand[strand.from] = has_strand[strand.to] = true;
    }
    for (std::size_t node = 0; node < has_strand.size(); ++node) {
      if (!has_strand[node]) {
        Strand& point = parts_.emplace_back().strand;
        point.from = point.to = node;
      }
    }
  }

  bool run() {
    for (Part& part : parts_) part.falling = part.is_point() ? 0 : falling_along(graph_, part.strand);
    bool all_apart = true;
    const std::size_t whole_parts = parts_.size();
    for (int side = 0; side < 2; ++side) {
      // Splitting refines points, so the sweep keeps the bounds that it sorted by.
      std::vector<std::tuple<std::size_t, double, double, std::size_t>> order;
      for (std::size_t k = 0; k < whole_parts; ++k) {
        const Part& part = parts_[k];
        if (scene_.piece(*graph_.nodes[part.strand.from].pair, side).kind == surface::Piece::Kind::implicit)
          continue;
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
    return all_apart;
  }

  /// Gives the graph the parts as its strands. Without `all`, it keeps only the nodes at crossings.
  void finish(bool all) {
    std::vector<Strand> strands;
    strands.reserve(cells_);
    for (std::size_t part = 0; part < graph_.strands.size(); ++part) collect(part, all, strands);
    graph_.strands = std::move(strands);
    if (all) return;
    std::map<std::size_t, std::size_t> names;
    std::size_t kept = events_;
    for (std::size_t node = events_; node < graph_.nodes.size(); ++node) {
      if (!graph_.nodes[node].crosses) continue;
      graph_.nodes[kept] = graph_.nodes[node];
      names[node] = kept++;
    }
    graph_.nodes.resize(kept);
    for (std::size_t node = events_; node < kept; ++node)
      graph_.nodes[node].crosses = names.at(*graph_.nodes[node].crosses);
    for (Strand& strand : graph_.strands) {
      for (std::size_t* end : {&strand.from, &strand.to}) *end = *end < events_ ? *end : names.at(*end);
    }
  }

 private:
  [[nodiscard]] const Site& site(std::size_t node) const { return graph_.nodes[node].site; }
  [[nodiscard]] Interval coordinate(std::size_t node, int j) const { return site(node).quick(j); }

  [[nodiscard]] bool is_same_place(std::size_t a, std::size_t b, int side) const {
    const std::vector<std::size_t>& names = same_place_[side];
    if (graph_.nodes[a].crosses == b) return crossing_sides_.at(std::min(a, b)) == side;
    return a == b || (a < names.size() && b < names.size() && names[a] == names[b]);
  }

  /// Whether one part provably ends, in parameter `j`, no later than the other starts.
  [[nodiscard]] bool precedes(const Part& a, const Part& b, int j, bool try_hard) const {
    const std::size_t end = a.high_end(j), start = b.low_end(j);
    if (is_same_place(end, start, j / 2)) return true;
    if (const int order = apparent_order(site(end), site(start), j)) return order < 0;
    const auto known = [&](std::size_t node) { return site(node).side(j, graph_.nodes[node].faces); };
    if (known(end).hi <= known(start).lo) return true;
    const contact::Point *first = site(end).exact(), *second = site(start).exact();
    if (first != nullptr && second != nullptr && !site(end).is_blurred() && !site(start).is_blurred()) {
      contact::Number &x = *(*first)[j], &y = *(*second)[j];
      const bool is_cheap = &x == &y || (!x.recipe().base && !y.recipe().base);
      return try_hard || is_cheap ? x.compare(y) <= 0 : x.apparent_order(y, 128) < 0;
    }
    if (!try_hard) return false;
    const auto value = [&](std::size_t node) {
      return known(node).width() == 0 ? known(node).lo : site(node).rational(j);
    };
    const std::optional<Rational> x = value(end), y = value(start);
    return (x && y && *x <= *y) || apparent_order(site(end), site(start), j) < 0;
  }

  /// Whether the ranges of unknown `j` provably share more than a point.
  [[nodiscard]] bool share_range(const Part& a, const Part& b, int j) const {
    const auto is_below = [&](std::size_t low, std::size_t high) {
      return apparent_order(site(low), site(high), j) < 0;
    };
    return is_below(a.low_end(j), b.high_end(j)) && is_below(b.low_end(j), a.high_end(j));
  }

  /// Two arcs that leave one point into one quadrant have overlapping rectangles however short they are.
  [[nodiscard]] bool leave_together(const Part& a, const Part& b, int side) const {
    const Mask own = bit(2 * side) | bit(2 * side + 1);
    if (a.is_point() || b.is_point() || ((a.strand.flat | b.strand.flat) & own) != 0) return false;
    const Mask differing = (a.falling ^ b.falling) & own;
    const auto same = [&](std::size_t x, std::size_t y) { return is_same_place(x, y, side); };
    return (differing == 0 && (same(a.strand.from, b.strand.from) || same(a.strand.to, b.strand.to))) ||
           (differing == own && (same(a.strand.from, b.strand.to) || same(a.strand.to, b.strand.from)));
  }

  /// The logarithm of the rectangle's size. It only steers.
  [[nodiscard]] double size_of(const Part& part, int side) const {
    if (part.is_point()) return -HUGE_VAL;
    const Site &from = site(part.strand.from), &to = site(part.strand.to);
    const bool is_traced = from.traced() && to.traced();
    double size = 0;
    for (int j = 2 * side; j < 2 * side + 2; ++j)
      size += std::fabs(is_traced ? (to.fine(j) - from.fine(j)).hi : to.quick(j).lo - from.quick(j).lo);
    if (size > (is_traced ? 0x1p-90 : 0x1p-45)) return std::log2(size);
    Rational exact = scaled(1, -std::min(std::max(from.bits(), to.bits()), 1L << 16));
    for (int j = 2 * side; j < 2 * side + 2; ++j) exact += abs(to.side(j).lo - from.side(j).lo);
    const long exponent = magnitude(exact);
    return static_cast<double>(exponent) + std::log2(scaled(exact, -exponent).get_d());
  }

  /// False if the part cannot be split.
  bool halve(std::size_t index) {
    const Part whole = parts_[index];
    if (whole.halves != 0) return true;
    if (whole.is_point() || whole.halvings == most_halvings) return false;
    const std::optional<std::array<Strand, 2>> halves = split(graph_, whole.strand);
    if (!halves) return false;
    set_halves(index, *halves);
    if (cells_ > max_cells_) throw TooManyCells();
    return true;
  }

  void set_halves(std::size_t index, const std::array<Strand, 2>& halves) {
    const Part whole = parts_[index];
    const int halvings = whole.strand.last > whole.strand.first + 1 ? 0 : whole.halvings + 1;
    ++cells_;
    parts_[index].halves = parts_.size();
    for (const Strand& half : halves) parts_.push_back({half, whole.falling, 0, halvings});
  }

  /// Splits two parts at a point where they cross, if one is found.
  bool split_at_crossing(std::array<std::size_t, 2> pair, int side) {
    const auto is_plain = [&](std::size_t index) {
      const Strand& strand = parts_[index].strand;
      return !parts_[index].is_point() && parts_[index].halves == 0 && strand.last <= strand.first + 1 &&
             !strand.is_fenced() && !site(strand.from).is_blurred() && !site(strand.to).is_blurred();
    };
    if (!std::ranges::all_of(pair, is_plain)) return false;
    const auto sites =
        find_crossing(scene_, graph_, {parts_[pair[0]].strand, parts_[pair[1]].strand}, side, bits_);
    if (!sites) return false;
    const std::size_t first = graph_.nodes.size();
    crossing_sides_[first] = side;
    for (std::size_t k = 0; k < 2; ++k) {
      set_halves(pair[k], split_at(graph_, parts_[pair[k]].strand, (*sites)[k]));
      graph_.nodes.back().crosses = first + 1 - k;
    }
    return true;
  }

  [[nodiscard]] bool may_overlap(std::size_t a, std::size_t b, int side) const {
    return std::ranges::none_of(std::array{2 * side, 2 * side + 1}, [&](int j) {
      return precedes(parts_[a], parts_[b], j, false) || precedes(parts_[b], parts_[a], j, false);
    });
  }

  /// The logarithm of the size at which the parts of a strand come apart from a node. Nothing if they do not.
  std::optional<double> clearance(std::size_t node, std::size_t part, int side) {
    const std::size_t point = parts_.size();
    Strand& only = parts_.emplace_back().strand;
    only.from = only.to = node;
    while (may_overlap(point, part, side)) {
      if (!halve(part)) return std::nullopt;
      part = parts_[part].halves + (may_overlap(point, parts_[part].halves, side) ? 0 : 1);
    }
    return size_of(parts_[part], side);
  }

  /// Gives up early on two arcs that stay far closer than they are long, at any scale towards either end.
  void require_affordable(std::size_t first, std::size_t second, int side) {
    const double most = std::log2(static_cast<double>(max_cells_)) + 1;
    const std::vector<Part> parts = parts_;
    const std::size_t cells = cells_, nodes = graph_.nodes.size();
    for (const int end : {0, 1}) {
      for (std::size_t part = first; may_overlap(part, second, side) && halve(part);
           part = parts_[part].halves + end) {
        if (parts_[part].halvings % 4 != 0) continue;
        const std::optional<double> gap = clearance(parts_[parts_[part].halves].strand.to, second, side);
        if (size_of(parts_[part], side) - gap.value_or(HUGE_VAL) > most) throw TooManyCells();
      }
    }
    // These halves were only a probe. Kept, they would pile up at the ends.
    parts_ = parts;
    cells_ = cells;
    graph_.nodes.resize(nodes);
  }

  /// Splits two strands until all their parts are apart in one domain. False if they touch there, or leave a
  /// point into one quadrant.
  bool separate(std::size_t first, std::size_t second, int side) {
    // For each parameter, the sides on which the first strand has been seen, beside the second.
    std::array<unsigned, 2> seen{};
    bool all_apart = true;
    pending_.assign(1, {first, second});
    for (std::size_t next = 0; next < pending_.size(); ++next) {
      const auto [a, b] = pending_[next];
      bool apart = false;
      for (int k = 0; k < 2 && !apart; ++k) {
        const int j = 2 * side + k;
        const bool before = precedes(parts_[a], parts_[b], j, next > patience);
        apart = before || precedes(parts_[b], parts_[a], j, next > patience);
        if (apart && next > 0 && share_range(parts_[a], parts_[b], j ^ 1)) seen[k] |= before ? 1 : 2;
      }
      // The intermediate value theorem: two graphs that change order meet.
      const bool must_cross = seen[0] == 3 || seen[1] == 3;
      if (next == many_pairs && !must_cross) require_affordable(first, second, side);
      if (apart) continue;
      scene_.budget().poll();
      if (leave_together(parts_[a], parts_[b], side)) {
        all_apart = false;
        continue;
      }
      if (must_cross) split_at_crossing({a, b}, side);
      // A part that has been split at a crossing shows it only in its halves.
      const bool splits_first = (parts_[a].halves != 0) != (parts_[b].halves != 0) && must_cross
                                    ? parts_[a].halves != 0
                                    : size_of(parts_[a], side) >= size_of(parts_[b], side);
      const std::size_t larger = splits_first ? a : b;
      if ((must_cross && parts_[larger].halvings > most_halvings_at_crossing) || !halve(larger)) return false;
      for (const std::size_t half : {parts_[larger].halves, parts_[larger].halves + 1}) {
        pending_.push_back({splits_first ? half : a, splits_first ? b : half});
      }
    }
    return all_apart;
  }

  void collect(std::size_t part, bool all, std::vector<Strand>& strands) const {
    const Strand& strand = parts_[part].strand;
    if (parts_[part].halves != 0) {
      collect(parts_[part].halves, all, strands);
      collect(parts_[part].halves + 1, all, strands);
    } else if (all || strand.from < events_ || graph_.nodes[strand.from].crosses) {
      strands.push_back(strand);
    } else {
      strands.back().to = strand.to;
      strands.back().last = strand.last;
    }
  }

  const Scene& scene_;
  Graph& graph_;
  std::size_t max_cells_;
  long bits_;
  std::size_t events_;
  std::size_t cells_;
  std::array<std::vector<std::size_t>, 2> same_place_;
  /// By the first node of each crossing, the surface in whose domain it is.
  std::map<std::size_t, int> crossing_sides_;
  std::vector<Part> parts_;
  std::vector<std::array<std::size_t, 2>> pending_;
};

}  // namespace

bool separate_cells(const Scene& scene, Graph& graph, std::size_t max_cells, long bits) {
  Decomposition decomposition(scene, graph, max_cells, bits);
  bool are_disjoint = false;
  try {
    are_disjoint = decomposition.run();
  } catch (const Exhausted&) {
    throw;
  } catch (const Undecided&) {
    are_disjoint = false;  // Two arcs touch in one domain, as far as the deepest frame can tell.
  } catch (const TooManyCells&) {
    are_disjoint = false;
  }
  decomposition.finish(are_disjoint);
  return are_disjoint;
}

}  // namespace verisect::intersect
