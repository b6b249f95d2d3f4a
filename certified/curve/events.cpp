#include "certified/curve/events.hpp"

#include <algorithm>

namespace verisect::curve {
namespace {

Causes merged(const Causes& a, const Causes& b) {
  return {a.vertical_order + b.vertical_order,
          a.horizontal_order + b.horizontal_order,
          a.is_line || b.is_line,
          a.is_side || b.is_side,
          {a.meets_border[0] || b.meets_border[0], a.meets_border[1] || b.meets_border[1]}};
}

/// Square-free and pairwise coprime polynomials, so that all roots of one have the same causes and no two
/// roots need a test for equality.
class CoprimeBasis {
 public:
  struct Member {
    IntPoly polynomial;
    Causes causes;
  };

  explicit CoprimeBasis(const Budget& budget) : budget_(budget) {}

  void add(IntPoly square_free, const Causes& causes) {
    for (std::size_t i = 0, count = members_.size(); i < count && degree(square_free) > 0; ++i) {
      budget_.poll();
      IntPoly common = gcd(square_free, members_[i].polynomial);
      if (degree(common) < 1) continue;
      square_free = exact_quotient(square_free, common);
      members_[i].polynomial = exact_quotient(members_[i].polynomial, common);
      members_.push_back({std::move(common), merged(members_[i].causes, causes)});
    }
    members_.push_back({std::move(square_free), causes});
    std::erase_if(members_, [](const Member& member) { return degree(member.polynomial) < 1; });
  }

  [[nodiscard]] std::vector<Member> release() { return std::move(members_); }

 private:
  const Budget& budget_;
  std::vector<Member> members_;
};

std::vector<CoprimeBasis::Member> event_polynomials(Reduced& curve) {
  CoprimeBasis basis(curve.budget);
  if (degree_in_y(curve.f) > 0) {
    for (Factor& factor : square_free_factors(curve.with_y_derivative.resultant())) {
      basis.add(std::move(factor.polynomial), {.vertical_order = factor.multiplicity});
    }
  }
  const BivariatePoly g = transposed(exact_quotient(transposed(curve.f), curve.horizontal_lines));
  for (Factor& factor : square_free_factors(resultant(g, derivative_in_x(g), curve.budget))) {
    basis.add(std::move(factor.polynomial), {.horizontal_order = factor.multiplicity});
  }
  basis.add(curve.vertical_lines, {.is_line = true});
  Causes everywhere;
  for (const int end : {0, 1}) {
    if (const auto& x = end == 0 ? curve.box[0].lo : curve.box[0].hi) {
      basis.add({-x->get_num(), x->get_den()}, {.is_side = true});
    }
    if (const auto& y = end == 0 ? curve.box[1].lo : curve.box[1].hi) {
      const IntPoly on_border = at_y(curve.f, *y);
      basis.add(square_free_part(on_border), {.meets_border = {end == 0, end == 1}});
      everywhere.meets_border[end] = on_border.empty();
    }
  }
  std::vector<CoprimeBasis::Member> members = basis.release();
  for (CoprimeBasis::Member& member : members) member.causes = merged(member.causes, everywhere);
  return members;
}

}  // namespace

std::vector<Event> find_events(Reduced& curve) {
  const Budget& budget = curve.budget;
  std::vector<CoprimeBasis::Member> members = event_polynomials(curve);
  std::vector<std::vector<RealAlgebraic>> roots(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    roots[i] = simple_real_roots(std::move(members[i].polynomial), budget, curve.box[0].lo, curve.box[0].hi);
  }
  std::vector<Event> events;
  for (std::size_t i = 0; i < members.size(); ++i) {
    auto place = events.begin();
    for (RealAlgebraic& x : roots[i]) {
      x.refine(64, budget);
      x.recognize_rational();
      while (place != events.end() && place->x.compare(x, budget) < 0) ++place;
      place = events.insert(place, {std::move(x), members[i].causes}) + 1;
    }
  }
  for (std::size_t i = 1; i < events.size(); ++i) set_apart(events[i - 1].x, events[i].x, budget);
  return events;
}

Rational between(const std::optional<Rational>& lo, const std::optional<Rational>& hi) {
  if (!lo && !hi) return 0;
  if (!hi) return between(lo, *lo + 2 + abs(*lo) / 4);
  if (!lo) return between(*hi - 2 - abs(*hi) / 4, hi);
  if (*lo == *hi) return *lo;
  const Rational quarter = (*hi - *lo) / 4, first = *lo + quarter, last = *hi - quarter;
  for (long bits = -magnitude(quarter) - 2;; ++bits) {
    Rational candidate = rounded_outward({*lo, first}, bits).hi;
    if (candidate <= last) return candidate;
  }
}

void set_apart(RealAlgebraic& lower, RealAlgebraic& upper, const Budget& budget) {
  for (;;) {
    RealAlgebraic& wider = lower.interval().width() >= upper.interval().width() ? lower : upper;
    if (upper.interval().lo - lower.interval().hi > wider.interval().width()) return;
    if (wider.is_point()) throw std::logic_error("two numbers are not in ascending order");
    wider.sharpen(budget);
  }
}

}  // namespace verisect::curve
