// The exact sign of a polynomial at a point (proofs/contact.md, "Numbers").
#include <algorithm>
#include <cmath>

#include "certified/contact/number.hpp"
#include "kernel/algebra/family.hpp"

namespace verisect::contact {
namespace {

/// A zero test that needs more bits would take many minutes.
constexpr double most_bits = 1 << 25;

std::vector<int> variables_of(const MultiPoly& polynomial) {
  std::vector<int> found;
  for (int j = 0; j < 4; ++j) {
    if (polynomial.degree(j) > 0) found.push_back(j);
  }
  return found;
}

MultiPoly without_rationals(MultiPoly polynomial, const Point& point) {
  for (const int j : variables_of(polynomial)) {
    if (point[j]->is_point()) polynomial = polynomial.at(j, point[j]->interval().lo);
  }
  return polynomial;
}

BigInterval value_at(const Family& family, const std::vector<int>& variables, const Point& point, long bits) {
  std::array<BigInterval, 4> box;
  for (const int j : variables) box[j] = point[j]->at_precision(bits);
  return family.at(box)[0];
}

/// Liouville's inequality: a value that is not zero is at least 2 to the minus this.
double separation(const MultiPoly& polynomial, const std::vector<int>& variables, const Point& point) {
  std::vector<Number*> fields;
  double field_degree = 1, height = static_cast<double>(polynomial.bits()) + std::log2(polynomial.size());
  const auto adjoin = [&](Number& number, long over) {
    if (std::ranges::find(fields, &number) != fields.end()) return;
    fields.push_back(&number);
    field_degree *= static_cast<double>(std::min(over, degree(number.minimal().polynomial())));
  };
  double product_of_degrees = 1;
  for (const int j : variables) {
    const IntPoly& minimal = point[j]->minimal().polynomial();
    const auto own_degree = static_cast<double>(degree(minimal));
    // By Landau's inequality, Mahler's measure is at most the length of the coefficient vector.
    height += static_cast<double>(polynomial.degree(j)) *
              (static_cast<double>(bit_size(minimal)) + std::log2(own_degree + 1) / 2) / own_degree;
    product_of_degrees *= own_degree;
    const Number::Recipe& recipe = point[j]->recipe();
    if (recipe.base) adjoin(*recipe.base, LONG_MAX);
    adjoin(*point[j], recipe.base ? recipe.degree_over_base : LONG_MAX);
  }
  return std::min(field_degree, product_of_degrees) * (height + 1);
}

}  // namespace

int sign_at(const MultiPoly& polynomial, const Point& point) {
  MultiPoly rest = without_rationals(polynomial, point);
  if (rest.is_constant()) return rest.is_zero() ? 0 : sgn(rest.terms()[0].coefficient);
  std::vector<int> variables = variables_of(rest);
  const Budget& budget = point[variables[0]]->budget();
  const Family family{rest};
  for (const long bits : {60L, 200L}) {
    if (const int sign = value_at(family, variables, point, bits).sign()) return sign;
  }
  if (variables.size() == 1)
    return point[variables[0]]->algebraic().sign_of(rest.univariate(variables[0]), budget);
  for (const int j : variables) {
    if (point[j]->minimal().is_point()) return sign_at(rest, point);
  }
  const double enough = separation(rest, variables, point);
  for (long bits = 800;; bits *= 4) {
    if (enough < static_cast<double>(4 * bits))
      bits = std::max(bits, static_cast<long>(enough) + rest.bits() + 64);
    if (static_cast<double>(bits) > most_bits) throw Undecided("an exact test needs too many digits");
    budget.require_memory(static_cast<double>(bits) * static_cast<double>(16 + rest.total_degree()));
    const BigInterval value = value_at(family, variables, point, bits);
    if (value.sign() != 0 || static_cast<double>(value.exponent()) < -enough) return value.sign();
  }
}

std::vector<NumberPtr> unit_roots_over(const MultiPoly& relation, const NumberPtr& x) {
  const Budget& budget = x->budget();
  const MultiPoly all = resultant(MultiPoly(x->minimal().polynomial(), 0), relation, 0, budget);
  std::vector<NumberPtr> roots = unit_roots(all.univariate(1), budget);
  std::erase_if(roots, [&](const NumberPtr& y) { return sign_at(relation, {x, y}) != 0; });
  return roots;
}

}  // namespace verisect::contact
