#include "certified/contact/projection.hpp"

#include <algorithm>

#include "certified/curve/fibre.hpp"

namespace verisect::contact {
namespace {

constexpr long fibre_bits = 64;

}  // namespace

/// All real points over one irrational abscissa, which get narrower together.
struct Projection::Lift {
  const RationalInterval& point(std::size_t index, long wanted) {
    if (wanted > bits) {
      bits = std::max(wanted, 2 * bits);
      fibre = curve::lift(*owner->reduced_, event, bits);
    }
    return fibre.points[index].y;
  }

  std::shared_ptr<Projection> owner;
  curve::Event event;
  curve::Fibre fibre;
  long bits;
};

Projection::Projection(const MultiPoly& relation, int x, int y, const Budget& budget)
    : relation_(relation), abscissa_(x), axis_(y), budget_(budget) {
  if (relation.degree(x) == 0) {
    constants_ = unit_roots(relation.univariate(y), budget);
    return;
  }
  const solve::Side unit{Rational(0), Rational(1)};
  reduced_ = std::make_unique<curve::Reduced>(relation.bivariate(x, y), std::array{unit, unit}, budget);
  curve::Sweep sweep = curve::sweep(*reduced_, fibre_bits);
  events_ = std::move(sweep.events);
  for (curve::Column& column : sweep.columns) {
    columns_.push_back({std::make_shared<Number>(std::move(column.x), budget), std::move(column.points),
                        std::move(column.ends)});
  }
}

bool Projection::is_empty() const {
  return constants_.empty() &&
         std::ranges::all_of(columns_, [](const Column& column) { return column.points.empty(); });
}

std::vector<RealAlgebraic> Projection::roots_at(const Rational& x) const {
  const auto may_be_event = [&](const curve::Event& event) { return event.x.interval().contains(x); };
  IntPoly fibre = at_x(reduced_->f, x);
  if (std::ranges::any_of(events_, may_be_event)) fibre = square_free_part(fibre);
  return degree(fibre) < 1 ? std::vector<RealAlgebraic>()
                           : simple_real_roots(std::move(fibre), budget_, 0, 1);
}

NumberPtr Projection::value_at(const Rational& x, int index) const {
  return is_constant() ? constants_.at(index)
                       : std::make_shared<Number>(std::move(roots_at(x).at(index)), budget_);
}

std::vector<NumberPtr> Projection::over(const NumberPtr& x) {
  if (is_constant()) return constants_;
  std::vector<NumberPtr> values;
  if (x->is_point()) {
    for (RealAlgebraic& y : roots_at(x->interval().lo))
      values.push_back(std::make_shared<Number>(std::move(y), budget_));
    return values;
  }
  curve::Event event{x->algebraic(), {}};
  for (curve::Event& known : events_) {
    if (known.x.interval().meets(x->interval()) && known.x.compare(event.x, budget_) == 0) event = known;
  }
  pinned_.push_back(event.x);
  curve::Fibre fibre = curve::lift(*reduced_, event, fibre_bits);
  const auto lift =
      std::make_shared<Lift>(Lift{shared_from_this(), std::move(event), std::move(fibre), fibre_bits});
  const auto annihilator = [x, relation = relation_, from = abscissa_, to = axis_] {
    return resultant(MultiPoly(x->minimal().polynomial(), from), relation, from, x->budget()).univariate(to);
  };
  for (std::size_t index = 0; index < lift->fibre.points.size(); ++index) {
    const RationalInterval& y = lift->fibre.points[index].y;
    if (curve::side_of(y, reduced_->box[1]) != 0) continue;
    const auto enclose = [lift, index](long bits) { return lift->point(index, bits); };
    values.push_back(std::make_shared<Number>(
        y, Number::Recipe{enclose, annihilator, x, relation_.degree(axis_)}, budget_));
  }
  return values;
}

}  // namespace verisect::contact
