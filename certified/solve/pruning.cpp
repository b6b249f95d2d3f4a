#include "certified/solve/pruning.hpp"

#include <algorithm>
#include <numeric>

#include "kernel/algebra/multivariate.hpp"

namespace verisect::solve {
namespace {

constexpr double smallness = 0x1p-20;
constexpr std::size_t most_small = 1 << 14;
/// An unbounded side that contraction has not closed this far out is taken to stay open.
constexpr double farthest = 0x1p100;
/// Off the middle, where roots with simple coordinates would lie on many cuts at once.
constexpr double cut_ratio = 0.4921875;

std::vector<Polynomial> without_zeros(std::vector<Polynomial> equations) {
  std::erase_if(equations, [](const Polynomial& equation) { return equation.is_zero(); });
  return equations;
}

/// Bounds every unknown at every solution in the box, and may be infinite. Lemma 3: an equation whose only
/// term of the highest degree is a power of x_j bounds it wherever it is the largest unknown.
double common_bound(const std::vector<Polynomial>& equations, const Box& box) {
  std::vector<double> bounds;
  for (const Interval& side : box) bounds.push_back(side.magnitude());
  for (const Polynomial& equation : equations) {
    const unsigned degree = total_degree(equation);
    std::vector<const Monomial*> highest;
    Rational sum;
    for (const auto& [monomial, coefficient] : equation.terms()) {
      if (std::reduce(monomial.begin(), monomial.end()) == degree) {
        highest.push_back(&monomial);
      } else {
        sum += abs(coefficient);
      }
    }
    if (degree == 0 || highest.size() != 1) continue;
    const std::size_t j = std::ranges::find(*highest[0], degree) - highest[0]->begin();
    if (j == bounds.size()) continue;
    bounds[j] = std::min(bounds[j], Interval::enclosing({0, sum / abs(equation.terms().at(*highest[0]))}).hi);
  }
  return std::max(1.0, std::ranges::max(bounds));
}

}  // namespace

Pruning::Pruning(const Problem& problem)
    : problem_(problem),
      contractor_(without_zeros(problem.equations), static_cast<int>(problem.box.size())),
      pending_(1) {
  for (const Side& side : problem.box) {
    const Interval range{side.lo ? Interval::enclosing({*side.lo, *side.lo}).lo : -HUGE_VAL,
                         side.hi ? Interval::enclosing({*side.hi, *side.hi}).hi : HUGE_VAL};
    pending_[0].push_back(range);
    units_.push_back(std::clamp(range.width(), 0x1p-200, 1.0));
  }
  const double bound = common_bound(problem.equations, pending_[0]);
  for (Interval& side : pending_[0]) {
    if (side.meets({-bound, bound})) side = overlap(side, {-bound, bound});
  }
}

double Pruning::resolution(const Interval& side, int axis) const {
  return smallness * std::max(side.magnitude(), units_[axis]);
}

void Pruning::split(Box box) {
  int axis = no_axis;
  double cut = 0;
  const auto is_endless = [](const Interval& side) { return !(side.magnitude() < 0x1p400); };
  if (std::ranges::any_of(box, is_endless)) {
    // The endless side that has been cut least far out.
    double nearest = HUGE_VAL;
    for (int j = 0; j < box.size(); ++j) {
      const double distance = std::max(box[j].lo, -box[j].hi);
      if (!is_endless(box[j]) || distance >= nearest) continue;
      axis = j;
      nearest = distance;
    }
    has_given_up_ = nearest > farthest;
    if (has_given_up_) return;
    if (nearest >= 0) cut = box[axis].lo >= 0 ? 16 * nearest + 16 : -16 * nearest - 16;
  } else {
    const Vector<double> scores = contractor_.influences(box);
    for (int j = 0; j < box.size(); ++j) {
      if (box[j].width() > resolution(box[j], j) && (axis == no_axis || scores[j] > scores[axis])) axis = j;
    }
    if (axis == no_axis) {
      small_.push_back(std::move(box));
      has_given_up_ = small_.size() > most_small;
      return;
    }
    cut = box[axis].lo + cut_ratio * box[axis].width();
  }
  pending_.push_back(box);
  pending_.back()[axis].lo = box[axis].hi = cut;
  pending_.push_back(std::move(box));
}

bool Pruning::advance(double work, const Budget& budget) {
  while (!has_given_up_ && !pending_.empty() && contractor_.work() < work) {
    Box box = std::move(pending_.back());
    pending_.pop_back();
    if (contractor_.contract(box, budget)) split(std::move(box));
  }
  return !has_given_up_ && pending_.empty();
}

std::vector<RationalBox> Pruning::clusters(const Budget& budget) const {
  std::vector<Box> hulls;
  for (Box box : small_) {
    budget.poll();
    for (int j = 0; j < box.size(); ++j) {
      // A margin keeps the roots off the faces, and a coarse grid keeps the exact coefficients short.
      const double grid = std::ldexp(1.0, std::ilogb(resolution(box[j], j)));
      box[j] = {std::min(box[j].lo, (std::floor(box[j].lo / grid) - 1) * grid),
                std::max(box[j].hi, (std::ceil(box[j].hi / grid) + 1) * grid)};
    }
    const auto is_met = [&](const Box& other) { return meet(box, other); };
    for (auto other = std::ranges::find_if(hulls, is_met); other != hulls.end();
         other = std::ranges::find_if(hulls, is_met)) {
      box = hull(box, *other);
      hulls.erase(other);
    }
    hulls.push_back(std::move(box));
  }
  std::vector<RationalBox> result;
  for (const Box& box : hulls) {
    RationalBox part;
    for (const Side& side : problem_.box) {
      const RationalInterval range = to_rational(box[static_cast<int>(part.size())]);
      part.push_back(
          {std::max(range.lo, side.lo.value_or(range.lo)), std::min(range.hi, side.hi.value_or(range.hi))});
    }
    if (std::ranges::all_of(part, [](const RationalInterval& side) { return side.lo <= side.hi; }))
      result.push_back(std::move(part));
  }
  return result;
}

}  // namespace verisect::solve
