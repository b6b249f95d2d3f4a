#include "kernel/algebra/multivariate.hpp"

#include <algorithm>
#include <numeric>

namespace verisect {
namespace {

BigInterval power(const BigInterval& base, unsigned exponent) {
  if (exponent == 1) return base;
  const BigInterval root = power(base, exponent / 2);
  return exponent % 2 == 0 ? root * root : root * root * base;
}

}  // namespace

unsigned total_degree(const Polynomial& polynomial) {
  unsigned degree = 0;
  for (const auto& term : polynomial.terms()) {
    degree = std::max(degree, std::reduce(term.first.begin(), term.first.end()));
  }
  return degree;
}

std::vector<std::size_t> variables_of(const Polynomial& polynomial) {
  std::vector<std::size_t> used;
  for (std::size_t j = 0; j < polynomial.variables(); ++j) {
    if (std::ranges::any_of(polynomial.terms(), [&](const auto& term) { return term.first[j] > 0; }))
      used.push_back(j);
  }
  return used;
}

Polynomial derivative(const Polynomial& polynomial, std::size_t variable) {
  Polynomial result(polynomial.variables(), 0);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (monomial[variable] == 0) continue;
    Monomial lower = monomial;
    --lower[variable];
    result.add_term(lower, coefficient * monomial[variable]);
  }
  return result;
}

std::vector<Polynomial> coefficients_in(const Polynomial& polynomial, std::size_t variable) {
  std::vector<Polynomial> result(polynomial.degree(variable) + 1, Polynomial(polynomial.variables(), 0));
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Monomial rest = monomial;
    rest[variable] = 0;
    result[monomial[variable]].add_term(rest, coefficient);
  }
  return result;
}

IntPoly along(const Polynomial& polynomial, std::size_t variable, const std::vector<Rational>& point) {
  std::vector<Rational> values;
  for (const Polynomial& coefficient : coefficients_in(polynomial, variable)) {
    values.push_back(coefficient.evaluate(point));
  }
  return without_denominators(values);
}

Polynomial to_sparse(const IntPoly& polynomial) {
  Polynomial result(1, 0);
  for (unsigned k = 0; k < polynomial.size(); ++k) result.add_term({k}, polynomial[k]);
  return result;
}

RationalInterval enclose(const Polynomial& polynomial, const RationalBox& box, long precision) {
  const auto is_exact = [&](std::size_t j) { return box[j].lo == box[j].hi; };
  if (std::ranges::all_of(variables_of(polynomial), is_exact)) {
    std::vector<Rational> point;
    for (const RationalInterval& side : box) point.push_back(side.lo);
    const Rational value = polynomial.evaluate(point);
    return {value, value};
  }
  std::vector<BigInterval> sides;
  for (const RationalInterval& side : box) sides.emplace_back(side.lo, side.hi, precision);
  BigInterval sum(0, precision);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    BigInterval term(coefficient, precision);
    for (std::size_t j = 0; j < sides.size(); ++j) {
      if (monomial[j] > 0) term = term * power(sides[j], monomial[j]);
    }
    sum += term;
  }
  return sum.rational();
}

}  // namespace verisect
