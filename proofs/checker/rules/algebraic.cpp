// Solutions that are given exactly, for the equalities that no enclosure decides (proofs/certificate.md,
// lemma 7).
#include <algorithm>

#include "rules/chart.hpp"

namespace verisect::checker {
namespace {

/// A term's numerators and then its denominator at the point, or their derivatives along one of its axes, all
/// times one positive number.
std::vector<Univariate> columns_at(const Term& term, const AlgebraicPoint& point,
                                   std::optional<std::size_t> axis) {
  std::vector<Ratio> where;
  where.reserve(term.unknowns.size());
  for (const std::size_t j : term.unknowns) where.push_back(point.coordinates[j]);
  std::vector<Column> columns = term.net.numerators;
  columns.push_back(term.net.is_rational() ? term.net.weights : Column(term.net.size(), term.net.weights[0]));
  std::vector<Univariate> values;
  for (Column& column : columns) {
    Degrees degrees = term.net.degrees;
    if (axis) column = derivative(column, degrees, *axis);
    values.push_back(value_at(column, degrees, where, point.modulus));
  }
  return values;
}

bool is_solution(const System& system, const AlgebraicPoint& point) {
  const std::size_t m = system.equations();
  std::vector<Univariate> tops(m);
  Univariate bottom(Column{1});
  for (const Term& term : system.terms()) {
    const std::vector<Univariate> values = columns_at(term, point, std::nullopt);
    for (std::size_t c = 0; c < m; ++c) tops[c] = (tops[c] * values[m] + values[c] * bottom) % point.modulus;
    bottom = bottom * values[m] % point.modulus;
  }
  return std::ranges::all_of(tops, &Univariate::is_zero);
}

}  // namespace

Univariate read_univariate(const Json& list) {
  Column terms;
  for (const Json& item : list.items()) terms.push_back(read_integer(item));
  if (terms.size() > 256) list.refuse("the degree is beyond the limit");
  return Univariate(std::move(terms));
}

Point read_algebraic_point(const View& chart, const Json& step) {
  AlgebraicPoint point{read_univariate(step["modulus"]), {}};
  if (point.modulus.is_zero() || point.modulus.coefficients.back() != 1)
    step["modulus"].refuse("expected a monic polynomial");
  const Interval root = read_box(step["root"], 1)[0];
  // The intermediate value theorem.
  require(sign(point.modulus(exactly(root.lo))) * sign(point.modulus(exactly(root.hi))) <= 0,
          Condition::modulus_has_root, step);
  const Integer denominator = read_integer(step["denominator"]);
  if (denominator <= 0) step["denominator"].refuse("expected a positive integer");
  const auto bits = static_cast<long>(step["bits"].natural(1U << 26U));
  Box enclosure;
  for (const Json& list : step["coordinates"].items(chart.box().size())) {
    point.coordinates.push_back({read_univariate(list), Univariate(Column{denominator})});
    enclosure.push_back(quotient(point.coordinates.back()[0](root), denominator, bits));
  }
  // In the chart no denominator vanishes, so the numerators decide.
  require(contains(chart.box(), enclosure), Condition::exact_in_chart, step);
  require(is_solution(chart.system(), point), Condition::exact_solution, step);
  return {step, std::move(enclosure), std::move(point)};
}

bool is_stationary(const System& system, const AlgebraicPoint& point, std::size_t j) {
  // By Cramer's rule the tangent's coordinate is the minor without its column. Scaling columns keeps its
  // zeros.
  const std::size_t m = system.equations();
  Matrix<Univariate> minor(m);
  for (const Term& term : system.terms()) {
    const std::vector<Univariate> values = columns_at(term, point, std::nullopt);
    for (std::size_t axis = 0; axis < term.unknowns.size(); ++axis) {
      if (term.unknowns[axis] == j) continue;
      const std::vector<Univariate> slopes = columns_at(term, point, axis);
      for (std::size_t c = 0; c < m; ++c)
        minor[c].push_back((slopes[c] * values[m] - values[c] * slopes[m]) % point.modulus);
    }
  }
  return (determinant(minor) % point.modulus).is_zero();
}

}  // namespace verisect::checker
