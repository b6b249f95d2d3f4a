#include "kernel/polynomial/sparse.hpp"

#include <algorithm>
#include <stdexcept>

namespace verisect {
namespace {

void require_same_variables(std::size_t a, std::size_t b) {
  if (a != b) throw std::invalid_argument("the numbers of variables differ");
}

Rational power_of(const Rational& x, unsigned exponent) {
  Rational result;
  mpz_pow_ui(result.get_num_mpz_t(), x.get_num_mpz_t(), exponent);
  mpz_pow_ui(result.get_den_mpz_t(), x.get_den_mpz_t(), exponent);
  return result;
}

}  // namespace

Polynomial::Polynomial(std::size_t variables, const Rational& constant) : variables_(variables) {
  add_term(Monomial(variables), constant);
}

Polynomial Polynomial::variable(std::size_t variables, std::size_t index) {
  Polynomial result(variables, 0);
  Monomial monomial(variables);
  monomial.at(index) = 1;
  result.add_term(monomial, 1);
  return result;
}

bool Polynomial::is_constant() const {
  return terms_.empty() || (terms_.size() == 1 && terms_.contains(Monomial(variables_)));
}

Rational Polynomial::constant_term() const {
  const auto term = terms_.find(Monomial(variables_));
  return term == terms_.end() ? Rational(0) : term->second;
}

unsigned Polynomial::degree(std::size_t variable) const {
  unsigned result = 0;
  for (const auto& term : terms_) result = std::max(result, term.first.at(variable));
  return result;
}

void Polynomial::add_term(const Monomial& monomial, const Rational& coefficient) {
  require_same_variables(monomial.size(), variables_);
  const auto [term, is_new] = terms_.try_emplace(monomial, coefficient);
  if (!is_new) term->second += coefficient;
  if (term->second == 0) terms_.erase(term);
}

Rational Polynomial::evaluate(std::span<const Rational> point) const {
  require_same_variables(point.size(), variables_);
  Rational sum;
  for (const auto& [monomial, coefficient] : terms_) {
    Rational term = coefficient;
    for (std::size_t i = 0; i < variables_; ++i) term *= power_of(point[i], monomial[i]);
    sum += term;
  }
  return sum;
}

Polynomial Polynomial::with_value(std::size_t variable, const Rational& value) const {
  if (variable >= variables_) throw std::invalid_argument("no such variable");
  Polynomial result(variables_ - 1, 0);
  for (const auto& [monomial, coefficient] : terms_) {
    Monomial rest = monomial;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(variable));
    result.add_term(rest, coefficient * power_of(value, monomial[variable]));
  }
  return result;
}

Polynomial Polynomial::power(unsigned exponent) const {
  if (exponent == 0) return {variables_, 1};
  if (exponent == 1) return *this;
  const Polynomial root = power(exponent / 2);
  return exponent % 2 == 0 ? root * root : root * root * *this;
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  require_same_variables(variables_, other.variables_);
  if (&other == this) return *this *= 2;
  for (const auto& [monomial, coefficient] : other.terms_) add_term(monomial, coefficient);
  return *this;
}

Polynomial& Polynomial::operator-=(const Polynomial& other) { return *this += -other; }

Polynomial& Polynomial::operator*=(const Rational& factor) {
  if (factor == 0) terms_.clear();
  for (auto& term : terms_) term.second *= factor;
  return *this;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  require_same_variables(a.variables_, b.variables_);
  Polynomial product(a.variables_, 0);
  Monomial monomial(a.variables_);
  for (const auto& [left, left_coefficient] : a.terms_) {
    for (const auto& [right, right_coefficient] : b.terms_) {
      for (std::size_t i = 0; i < monomial.size(); ++i) monomial[i] = left[i] + right[i];
      product.add_term(monomial, left_coefficient * right_coefficient);
    }
  }
  return product;
}

}  // namespace verisect
