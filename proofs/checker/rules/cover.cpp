#include "rules/cover.hpp"

#include <deque>

#include "rules/view.hpp"

namespace verisect::checker {
namespace {

class Descent {
 public:
  Descent(const System& system, const std::vector<Box>& claims)
      : system_(system), claims_(claims), box_(system.cube()), places_(system.unknowns()) {
    for (const Term& term : system.terms()) {
      for (std::size_t axis = 0; axis < term.unknowns.size(); ++axis)
        places_[term.unknowns[axis]] = {nets_.size(), axis};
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
    std::size_t unknown = 0;
    const Net* whole = nullptr;
    Interval side;
    Net lower;
    Net upper;
  };

  void split(std::size_t unknown) {
    const auto [term, axis] = places_[unknown];
    if (depth_ == levels_.size()) levels_.emplace_back();
    Level& level = levels_[depth_++];
    level.unknown = unknown;
    level.whole = nets_[term];
    level.side = box_[unknown];
    const Net& whole = *level.whole;
    require_room(2 * depth_ * whole.size() * (system_.equations() + 1), whole.bits());
    halve(whole, axis, level.lower, level.upper);
    nets_[term] = &level.lower;
    box_[unknown].hi = (level.side.lo + level.side.hi) * Dyadic(1, -1);
  }

  bool advance() {
    for (; depth_ > 0; --depth_) {
      const Level& level = levels_[depth_ - 1];
      const Net*& net = nets_[places_[level.unknown].first];
      Interval& side = box_[level.unknown];
      if (net == &level.lower) {
        net = &level.upper;
        side = {side.hi, level.side.hi};
        return true;
      }
      net = level.whole;
      side = level.side;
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
  /// The term and the axis of each unknown.
  std::vector<std::pair<std::size_t, std::size_t>> places_;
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
