#include "certified/deform/clock.hpp"

#include <algorithm>

#include "certified/deform/eliminant.hpp"

namespace verisect::deform {
namespace {

constexpr std::array<long, 5> precisions{90, 200, 400, 900, 2000};
/// Times that agree this far are most likely equal, and worth an elimination.
constexpr long bits_for_elimination = 900;

/// Vanishes at a coordinate of the point.
IntPoly annihilator_of(const AlgebraicPoint& point, int coordinate, const Budget& budget) {
  Polynomial graph = Polynomial::variable(2, 0);
  for (unsigned k = 0; k < point.coordinates[coordinate].size(); ++k)
    graph.add_term({0, k}, -point.coordinates[coordinate][k]);
  const MultiPoly relation = MultiPoly::cleared(graph);
  if (relation.degree(1) == 0) return relation.univariate(0);
  return resultant(MultiPoly(without_denominators(point.modulus), 1), relation, 1, budget).univariate(0);
}

}  // namespace

Clock::Clock(const Stage& stage, const Encounter& encounter, solve::PointPtr root)
    : stage_(&stage), encounter_(&encounter), root_(std::move(root)) {
  for (const int end : {0, 1}) {
    if (root_->compare_with_face(encounter.time_unknown(), end) == 0) exact_.emplace(Rational(end));
  }
}

RationalInterval Clock::interval() const {
  const RationalInterval known = exact_ ? exact_->interval() : root_->side(encounter_->time_unknown());
  return known.within_unit();
}

void Clock::refine(long bits) { exact_ ? exact_->refine(bits, stage_->budget) : root_->refine(bits); }

void Clock::single_out(std::vector<RealAlgebraic> candidates) {
  for (long bits = root_->bits(); candidates.size() > 1; bits *= 2) {
    root_->refine(bits);
    const RationalInterval own = interval();
    for (RealAlgebraic& candidate : candidates) candidate.refine(bits, stage_->budget);
    std::erase_if(candidates,
                  [&](const RealAlgebraic& candidate) { return !candidate.interval().meets(own); });
    // Several polynomials may have given the same number.
    while (candidates.size() > 1 && candidates.back().compare(candidates[0], stage_->budget) == 0)
      candidates.pop_back();
  }
  if (candidates.empty()) throw std::logic_error("a root's time is no root of its eliminant");
  exact_ = std::move(candidates[0]);
}

bool Clock::find_exact(long bits) {
  refine(bits);
  if (exact_) return true;
  if (const AlgebraicPoint* point = root_->find_exact()) {
    const RationalInterval own = interval();
    single_out(real_roots(annihilator_of(*point, encounter_->time_unknown(), stage_->budget), stage_->budget,
                          own.lo, own.hi));
  } else if (bits >= bits_for_elimination && !std::exchange(has_eliminated_, true)) {
    Eliminant eliminant = times_in(*stage_, *encounter_, root_->box(), 2e4);
    if (eliminant.outcome == Eliminant::Outcome::found) single_out(std::move(eliminant.times));
  }
  return exact_.has_value();
}

std::optional<Rational> Clock::rational() {
  if (std::ranges::none_of(precisions, [&](long bits) { return find_exact(bits); }) ||
      !exact_->is_rational(stage_->budget))
    return std::nullopt;
  return exact_->interval().lo;
}

int Clock::compare(Clock& other) {
  for (const long bits : precisions) {
    if (!interval().meets(other.interval())) break;
    refine(bits);
    other.refine(bits);
    if (!interval().meets(other.interval())) break;
    const bool is_known = find_exact(bits);
    if (other.find_exact(bits) && is_known) return exact_->compare(*other.exact_, stage_->budget);
  }
  if (interval().meets(other.interval())) throw Undecided("two events may be simultaneous");
  return interval().lo < other.interval().lo ? -1 : 1;
}

}  // namespace verisect::deform
