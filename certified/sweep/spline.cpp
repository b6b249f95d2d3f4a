#include "certified/sweep/spline.hpp"

#include <algorithm>

namespace verisect::sweep {
namespace {

/// A control point of a spline of many numbers: `numerators` / `denominator`.
struct Control {
  std::vector<Integer> numerators;
  Integer denominator;
  Rational weight;
};

struct Controls {
  int degree = 1;
  std::vector<Rational> knots;
  std::vector<Control> points;
};

/// The least at which no weight is zero, as a control point must be finite.
int degree_for(const std::vector<Stretch>& stretches, const Budget& budget) {
  long most = 1;
  for (const Stretch& stretch : stretches) {
    most = std::max(most, degree(stretch.denominator));
    for (const IntPoly& numerator : stretch.numerators) most = std::max(most, degree(numerator));
  }
  const auto has_zero_weight = [&](const Stretch& stretch) {
    return std::ranges::count(bernstein_terms(stretch.denominator, most), 0) > 0;
  };
  for (; std::ranges::any_of(stretches, has_zero_weight); ++most) budget.poll();
  return static_cast<int>(most);
}

Controls controls_of(const std::vector<Stretch>& stretches, const Budget& budget) {
  Controls controls{degree_for(stretches, budget), {}, {}};
  const int degree = controls.degree;
  for (const Stretch& stretch : stretches) {
    const int first = &stretch != stretches.data() && stretch.continues(*(&stretch - 1)) ? 1 : 0;
    controls.knots.insert(controls.knots.end(), degree + 1 - first, stretch.range.lo);
    const std::vector<Integer> below = bernstein_terms(stretch.denominator, degree);
    // The weights go on from those of the span before.
    const Rational scale = (controls.points.empty() ? Rational(1) : controls.points.back().weight) / below[0];
    const std::size_t start = controls.points.size() - first;
    for (int k = first; k <= degree; ++k)
      controls.points.push_back({{}, below[k], scale * below[k] / binomial(degree, k)});
    for (const IntPoly& numerator : stretch.numerators) {
      std::vector<Integer> above = bernstein_terms(numerator, degree);
      for (int k = first; k <= degree; ++k)
        controls.points[start + k].numerators.push_back(std::move(above[k]));
    }
  }
  controls.knots.insert(controls.knots.end(), degree + 1, stretches.back().range.hi);
  return controls;
}

}  // namespace

surface::Spline spline_of(const std::vector<Stretch>& curve, const std::vector<Stretch>& motion,
                          const Budget& budget) {
  Controls along = controls_of(curve, budget), in_time = controls_of(motion, budget);
  budget.require_memory(512.0 * static_cast<double>(along.points.size()) *
                        static_cast<double>(in_time.points.size()));
  surface::Spline spline{
      {along.degree, in_time.degree}, {std::move(along.knots), std::move(in_time.knots)}, {}, {}};
  const auto is_weighted = [](const Control& control) { return control.weight != 1; };
  const bool is_rational =
      std::ranges::any_of(along.points, is_weighted) || std::ranges::any_of(in_time.points, is_weighted);
  // The point is bilinear in the template and the motion, so each control point is one of theirs under the
  // other.
  for (const Control& point : along.points) {
    budget.poll();
    std::vector<surface::Point3>& row = spline.points.emplace_back();
    if (is_rational) spline.weights.emplace_back();
    for (const Control& map : in_time.points) {
      surface::Point3& moved = row.emplace_back();
      for (int c = 0; c < 3; ++c) {
        Integer sum = point.denominator * map.numerators[9 + c];
        for (int k = 0; k < 3; ++k) sum += point.numerators[k] * map.numerators[3 * k + c];
        moved[c] = fraction(sum, point.denominator * map.denominator);
      }
      if (is_rational) spline.weights.back().emplace_back(point.weight * map.weight);
    }
  }
  return spline;
}

Stretch line_over(const RationalInterval& range) {
  const Integer common = lcm(range.lo.get_den(), range.hi.get_den());
  return {range, {{Integer(range.lo * common), Integer(range.width() * common)}, {}, {}}, {common}};
}

}  // namespace verisect::sweep
