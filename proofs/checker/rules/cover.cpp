#include "rules/cover.hpp"

#include <deque>
#include <utility>

#include "rules/view.hpp"

namespace verisect::checker {
namespace {

class Descent {
 public:
  Descent(const System& system, const std::vector<Box>& claims)
      : system_(system), claims_(claims), box_(system.cube()), places_(system.unknowns()) {
    for (const Term& term : system.terms()) {
      for (std::size_t axis = 0; axis < term.unknowns.size(); ++axis)
        places_[term.unknowns[axis]].emplace_back(nets_.size(), axis);
      nets_.push_back(&term.net);
    }
  }

  /// Takes the next step, in preorder with lower halves first. False once the whole cube is done.
  bool take(const Json& step) {
    if (step.is_array()) {
      exclude(step);
    } else if (step.is_object()) {
      follow_corridor(step);
    } else {
      split(step.natural(system_.unknowns()));
      return true;
    }
    return advance();
  }

 private:
  /// A halving on the way down to the present box. Levels are kept, so that their storage is used again.
  struct Level {
    struct Halves {
      const Net* whole = nullptr;
      Net lower;
      Net upper;
    };
    std::size_t unknown = 0;
    Interval side;
    bool is_lower = true;
    /// For each term that has the unknown.
    std::vector<Halves> terms;
  };

  void split(std::size_t unknown) {
    if (depth_ == levels_.size()) levels_.emplace_back();
    Level& level = levels_[depth_++];
    level.unknown = unknown;
    level.side = box_[unknown];
    level.is_lower = true;
    level.terms.resize(std::max(level.terms.size(), places_[unknown].size()));
    for (std::size_t k = 0; k < places_[unknown].size(); ++k) {
      const auto [term, axis] = places_[unknown][k];
      const Net& whole = *(level.terms[k].whole = nets_[term]);
      require_room(2 * nets_.size() * depth_ * whole.size() * (system_.equations() + 1), whole.bits());
      halve(whole, axis, level.terms[k].lower, level.terms[k].upper);
      nets_[term] = &level.terms[k].lower;
    }
    box_[unknown].hi = (level.side.lo + level.side.hi) * Dyadic(1, -1);
  }

  bool advance() {
    for (; depth_ > 0; --depth_) {
      Level& level = levels_[depth_ - 1];
      const bool goes_up = std::exchange(level.is_lower, false);
      for (std::size_t k = 0; k < places_[level.unknown].size(); ++k)
        nets_[places_[level.unknown][k].first] = goes_up ? &level.terms[k].upper : level.terms[k].whole;
      Interval& side = box_[level.unknown];
      side = goes_up ? Interval{side.hi, level.side.hi} : level.side;
      if (goes_up) return true;
    }
    return false;
  }

  /// Lemma 1: the combination lies in the sum of its terms' ranges.
  void exclude(const Json& step) {
    const Rows row = system_.read_rows(step, 1);
    Range sum;
    for (std::size_t t = 0; t < nets_.size(); ++t) {
      require_positive_weights(*nets_[t], step);
      combine(*nets_[t], row.factors[0], combination_);
      Range range = range_of(*nets_[t], combination_);
      sum = t == 0 ? std::move(range) : Range{sum.lo + range.lo, sum.hi + range.hi};
    }
    require(sum.lo.top > 0 || sum.hi.top < 0, Condition::excluded, step);
  }

  /// Lemma 2: all solutions lie in the corridor. Its slices run from cut to cut, so together from 0 to 1.
  void follow_corridor(const Json& step) const {
    const View view(system_, nets_, box_, View::read_axis(system_, step), step);
    const std::size_t axis = view.axis().value_or(0);
    const std::vector<Json> cuts = step["cuts"].items(), charts = step["charts"].items(cuts.size() + 1);
    Dyadic start = box_[axis].lo;
    for (std::size_t k = 0; k < charts.size(); ++k) {
      Dyadic end = k < cuts.size() ? box_[axis].lo + view.width(axis) * read_dyadic(cuts[k]) : box_[axis].hi;
      Box slice = view.corridor(hull(exactly(start), exactly(end)));
      start = std::move(end);
      if (!meet(slice, box_)) continue;
      for (std::size_t j = 0; j < slice.size(); ++j) slice[j] = overlap(slice[j], box_[j]);
      require(!charts[k].is_null() && contains(claims_[read_reference(charts[k], claims_.size())], slice),
              Condition::charted, charts[k]);
    }
  }

  const System& system_;
  const std::vector<Box>& claims_;
  Box box_;
  /// The terms over `box_`.
  std::vector<const Net*> nets_;
  /// The terms and the axes of each unknown.
  Matrix<std::pair<std::size_t, std::size_t>> places_;
  std::deque<Level> levels_;
  std::size_t depth_ = 0;
  Column combination_;
};

}  // namespace

void check_cover(const System& system, const std::vector<Box>& claims, const Json& cover) {
  Descent descent(system, claims);
  const std::vector<Json> steps = cover.items();
  std::size_t taken = 0;
  bool is_open = true;
  while (is_open && taken < steps.size()) is_open = descent.take(steps[taken++]);
  require(!is_open && taken == steps.size(), Condition::cover_complete, cover);
}

}  // namespace verisect::checker
