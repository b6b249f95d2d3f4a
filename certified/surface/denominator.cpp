#include "certified/surface/denominator.hpp"

#include <algorithm>
#include <sstream>

#include "kernel/algebra/algebra.hpp"
#include "kernel/polynomial/jets.hpp"

namespace verisect::surface {
namespace {

/// Boxes that are still undecided after this many are near a zero without a change of sign, or nearly one.
constexpr int most_boxes = 4096;

struct Cell {
  ExactCoefficients coefficients;
  std::array<RationalInterval, 2> box;
};

/// De Casteljau's algorithm at `t`: `cell` keeps the part after it, and the part before is returned.
Cell split(Cell& cell, std::array<int, 2> degrees, int axis, const Rational& t) {
  Cell lower = cell;
  const int step = axis == 0 ? degrees[1] + 1 : 1, across = axis == 0 ? 1 : degrees[1] + 1;
  for (int line = 0; line <= degrees[1 - axis]; ++line) {
    const auto at = [&](int i) {
      return static_cast<std::size_t>(line) * across + static_cast<std::size_t>(i) * step;
    };
    ExactCoefficients& row = cell.coefficients;
    for (int level = 1; level <= degrees[axis]; ++level) {
      for (int i = 0; i + level <= degrees[axis]; ++i) row[at(i)] += t * (row[at(i + 1)] - row[at(i)]);
      lower.coefficients[at(level)] = row[at(0)];
    }
  }
  lower.box[axis].hi = cell.box[axis].lo = Rational(cell.box[axis].lo + t * cell.box[axis].width());
  return lower;
}

/// The axis along which the coefficients bend most: halving the other may never decide anything.
int axis_to_split(const Cell& cell, std::array<int, 2> degrees) {
  std::array<Rational, 2> change;
  const std::size_t row = degrees[1] + 1;
  for (std::size_t k = 0; k < cell.coefficients.size(); ++k) {
    if (k >= row)
      change[0] = std::max<Rational>(change[0], abs(cell.coefficients[k] - cell.coefficients[k - row]));
    if (k % row > 0)
      change[1] = std::max<Rational>(change[1], abs(cell.coefficients[k] - cell.coefficients[k - 1]));
  }
  return change[0] * degrees[0] >= change[1] * degrees[1] ? 0 : 1;
}

[[noreturn]] void report_zero(const Cell& cell, const std::string& place) {
  std::ostringstream cause;
  cause << "the denominator vanishes in the domain, within [" << nearest_double(cell.box[0].lo) << ", "
        << nearest_double(cell.box[0].hi) << "] x [" << nearest_double(cell.box[1].lo) << ", "
        << nearest_double(cell.box[1].hi) << "]";
  throw InvalidProblem(place, cause.str());
}

/// Whether the polynomial is zero at an algebraic point that the box suggests. A side that is still long gets
/// its lower end.
bool has_guessed_zero(const Cell& whole, const Cell& cell, std::array<int, 2> degrees, const Budget& budget) {
  RationalBox box;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const RationalInterval& domain = whole.box[axis];
    const RationalInterval side{(cell.box[axis].lo - domain.lo) / domain.width(),
                                (cell.box[axis].hi - domain.lo) / domain.width()};
    const Rational margin = 8 * side.width();
    box.push_back(margin > scaled(1, -32) ? RationalInterval{side.lo, side.lo}
                                          : RationalInterval{std::max<Rational>(side.lo - margin, 0),
                                                             std::min<Rational>(side.hi + margin, 1)});
  }
  const std::optional<AlgebraicPoint> point = guess_point(box, {{0, 1}, {0, 1}}, budget);
  if (!point) return false;
  const Residue u(point->coordinates[0], point->modulus), v(point->coordinates[1], point->modulus);
  std::vector<Residue> coefficients;
  for (const Rational& coefficient : whole.coefficients) coefficients.push_back(u.constant(coefficient));
  TermJets<Residue> value;
  net_jets<Residue>(Shape({degrees[0], degrees[1]}, 1, false), coefficients, {u, v}, 0, u.constant(1), value);
  return value(0, 0).is_zero();
}

}  // namespace

void require_no_zero(const ExactCoefficients& coefficients, std::array<int, 2> degrees,
                     const std::array<RationalInterval, 2>& domain, const std::string& place,
                     const Budget& budget) {
  const Cell whole{coefficients, domain};
  const int sign = sgn(coefficients[0]);
  const auto agrees = [&](const Rational& x) { return sgn(x) * sign > 0; };
  const auto lowest = [&](const Cell& cell) -> Rational {
    return sign > 0 ? std::ranges::min(cell.coefficients) : -std::ranges::max(cell.coefficients);
  };
  // Depth first, towards the least coefficient: that leads straight to a zero if there is one.
  std::vector<Cell> pending{whole};
  for (int boxes = 1; !pending.empty(); ++boxes) {
    budget.poll();
    Cell cell = std::move(pending.back());
    pending.pop_back();
    // The values lie in the hull of the coefficients, and those at the corners are values.
    if (std::ranges::all_of(cell.coefficients, agrees)) continue;
    const std::size_t last = cell.coefficients.size() - 1, row = degrees[1];
    for (const std::size_t corner : {std::size_t{0}, row, last - row, last}) {
      if (!agrees(cell.coefficients[corner])) report_zero(cell, place);
    }
    if (boxes % 256 == 0 && has_guessed_zero(whole, cell, degrees, budget)) report_zero(cell, place);
    if (boxes > most_boxes) throw Undecided(place + ": the denominator may vanish in the domain");
    Cell lower = split(cell, degrees, axis_to_split(cell, degrees), Rational(1, 2));
    if (lowest(cell) < lowest(lower)) std::swap(cell, lower);
    pending.push_back(std::move(cell));
    pending.push_back(std::move(lower));
  }
}

}  // namespace verisect::surface
