#include "certified/near/sieve.hpp"

#include <deque>

#include "certified/near/cell.hpp"

namespace verisect::near {
namespace {

/// Pairs of cells that are halved in search of an axis.
constexpr int most_halvings = 16384;
/// A candidate is trimmed for this many rounds, or until it has this many pairs of cells.
constexpr int most_rounds = 20;
constexpr std::size_t most_pairs = 48;
/// Steeper slopes would slow the solver.
constexpr double least_steepness = 0.2;

struct CellPair {
  std::array<Cell*, 2> cells;
  Interval gap;
};

Zone zone_of(const Cell& a, const Cell& b, const Interval& gap) {
  return {{a.box(), b.box()}, {a.bounds(), b.bounds()}, gap};
}

Box whole_box(const Sheet& sheet, const Sheet& other, double most) {
  if (!sheet.is_implicit()) return Box(2, {0, 1});
  const Bounds bounds = Cell(other, Box(2, {0, 1})).bounds();
  const double size = std::max({bounds[0].width(), bounds[1].width(), bounds[2].width()});
  const Bounds reach = widened(bounds, std::max(most, size / 16));
  if (!(length(reach).hi < 0x1p100)) throw Undecided("the gap is too large to search an implicit surface");
  return {reach[0], reach[1], reach[2]};
}

std::optional<int> common_axis(const CellPair& pair) {
  std::array<double, 3> steepness{};
  for (int axis = 0; axis < 3; ++axis)
    steepness[axis] = std::min(pair.cells[0]->steepness(axis), pair.cells[1]->steepness(axis));
  const auto axis = static_cast<int>(std::ranges::max_element(steepness) - steepness.begin());
  return steepness[axis] >= least_steepness ? std::optional(axis) : std::nullopt;
}

/// The side whose normal turns more.
int less_flat_side(const CellPair& pair) {
  const auto flatness = [](const Cell& cell) {
    double best = 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (cell.steepness(axis) == 0) continue;
      const Bounds& slopes = cell.slopes(axis);
      best = std::max(best, 1 / (1 + slopes[0].width() + slopes[1].width() + slopes[2].width()));
    }
    return std::pair(best, -cell.size());
  };
  return flatness(*pair.cells[0]) <= flatness(*pair.cells[1]) ? 0 : 1;
}

int larger_side(const CellPair& pair) { return pair.cells[0]->size() >= pair.cells[1]->size() ? 0 : 1; }

/// Appends the halves that may hold a near-tangency. False if the cell cannot be halved.
template <class Pairs>
bool add_halves(const CellPair& pair, int side, Pairs& pairs) {
  std::array<Cell, 2>* halves = pair.cells[side]->halves();
  if (halves == nullptr) return false;
  for (Cell& half : *halves) {
    std::array<Cell*, 2> cells = pair.cells;
    cells[side] = &half;
    if (const auto gap = possible_gap(*cells[0], *cells[1], pair.gap.hi)) pairs.push_back({cells, *gap});
  }
  return true;
}

std::optional<Zone> trimmed(const CellPair& whole, const Budget& budget) {
  std::vector<CellPair> pairs{whole};
  for (int round = 0; round < most_rounds && !pairs.empty() && pairs.size() <= most_pairs; ++round) {
    budget.poll();
    std::vector<CellPair> finer;
    for (const CellPair& pair : pairs) {
      if (!add_halves(pair, larger_side(pair), finer)) finer.push_back(pair);
    }
    pairs = std::move(finer);
  }
  if (pairs.empty()) return std::nullopt;
  Zone zone = zone_of(*pairs[0].cells[0], *pairs[0].cells[1], pairs[0].gap);
  for (const CellPair& pair : pairs) zone.include(zone_of(*pair.cells[0], *pair.cells[1], pair.gap));
  return zone;
}

}  // namespace

std::vector<Candidate> sieve(const Sheets& sheets, double most) {
  const Budget& budget = sheets[0]->patch().budget();
  Cell a(*sheets[0], whole_box(*sheets[0], *sheets[1], most));
  Cell b(*sheets[1], whole_box(*sheets[1], *sheets[0], most));
  std::deque<CellPair> pending;
  if (const auto gap = possible_gap(a, b, most)) pending.push_back({{&a, &b}, *gap});
  std::vector<Candidate> candidates;
  for (int halvings = 0; !pending.empty(); pending.pop_front()) {
    budget.poll();
    const CellPair pair = pending.front();
    if (const std::optional<int> axis = common_axis(pair)) {
      if (std::optional<Zone> zone = trimmed(pair, budget)) candidates.push_back({std::move(*zone), axis});
      continue;
    }
    // A large flat cell would never be halved otherwise, and would meet every part of the other.
    const int side = halvings % 3 == 2 ? larger_side(pair) : less_flat_side(pair);
    if (++halvings > most_halvings || !add_halves(pair, side, pending))
      candidates.push_back({zone_of(*pair.cells[0], *pair.cells[1], pair.gap), std::nullopt});
  }
  return candidates;
}

std::optional<Zone> zone_over(const Sheets& sheets, const std::array<Box, 2>& boxes, double most) {
  const Cell a(*sheets[0], boxes[0]), b(*sheets[1], boxes[1]);
  const std::optional<Interval> gap = possible_gap(a, b, most);
  return gap ? std::optional(zone_of(a, b, *gap)) : std::nullopt;
}

}  // namespace verisect::near
