#include "rules/chart.hpp"

namespace verisect::checker {
namespace {

/// The rows at an exact point. The terms nearly cancel, so they are added before anything is rounded.
Box residuals(const View& chart, const Box& center) {
  std::vector<Fraction> sums(chart.rows().factors.size());
  Column value;
  for (const Term& term : chart.system().terms()) {
    const Net net = restricted(term.net, term.unknowns, center);
    for (std::size_t row = 0; row < sums.size(); ++row) {
      combine(net, chart.rows().factors[row], value);
      sums[row] = sums[row] + Fraction(value[0], net.weights[0]);
    }
  }
  const Interval per_bottom = reciprocal(shortened(exactly({sums[0].bottom, 0})));
  Box result;
  for (const Fraction& sum : sums)
    result.push_back(shortened(Dyadic(sum.top, chart.rows().exponent) * per_bottom));
  return result;
}

}  // namespace

View read_chart(const System& system, const Json& step) {
  View view = View::read(system, View::read_axis(system, step), step);
  // Theorem 4: the first gives existence, by Brouwer's theorem, and the second uniqueness.
  const Box corridor = view.corridor();
  for (std::size_t j = 0; j < corridor.size(); ++j)
    require(j == view.axis() || view.box()[j].surrounds(corridor[j]), Condition::corridor_inside, step);
  require(view.jacobian().has_value(), Condition::regular, step);
  return view;
}

Point read_point(const View& chart, const Json& step) {
  if (step.find("modulus")) return read_algebraic_point(chart, step);
  Box enclosure;
  for (const Json& coordinate : step["center"].items(chart.box().size()))
    enclosure.push_back(exactly(read_dyadic(coordinate)));
  require(contains(chart.box(), enclosure), Condition::center_in_chart, step);
  // Lemma 6, by the mean value theorem: the solution that shares the centre's value along the axis.
  const Box steps = chart.jacobian()->solve(residuals(chart, enclosure));
  for (std::size_t row = 0; row < steps.size(); ++row) {
    const std::size_t j = chart.unknown_of(row);
    enclosure[j] = enclosure[j] - shortened(chart.width(j) * steps[row], 8);
  }
  return {step, std::move(enclosure), std::nullopt};
}

}  // namespace verisect::checker
