// Exact sparse polynomials with rational coefficients.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <vector>

#include "kernel/number/rational.hpp"

namespace verisect {

/// One exponent for each variable.
using Monomial = std::vector<unsigned>;

/// Arithmetic on two polynomials throws std::invalid_argument unless they have equally many variables.
class Polynomial {
 public:
  Polynomial() = default;
  Polynomial(std::size_t variables, const Rational& constant);
  [[nodiscard]] static Polynomial variable(std::size_t variables, std::size_t index);

  [[nodiscard]] std::size_t variables() const { return variables_; }
  /// The non-zero terms.
  [[nodiscard]] const std::map<Monomial, Rational>& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty(); }
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] Rational constant_term() const;
  [[nodiscard]] unsigned degree(std::size_t variable) const;

  void add_term(const Monomial& monomial, const Rational& coefficient);

  [[nodiscard]] Rational evaluate(std::span<const Rational> point) const;
  /// The polynomial in the other variables, with `variable` set to `value`.
  [[nodiscard]] Polynomial with_value(std::size_t variable, const Rational& value) const;
  [[nodiscard]] Polynomial power(unsigned exponent) const;

  Polynomial& operator+=(const Polynomial& other);
  Polynomial& operator-=(const Polynomial& other);
  Polynomial& operator*=(const Rational& factor);
  friend Polynomial operator+(Polynomial a, const Polynomial& b) { return a += b; }
  friend Polynomial operator-(Polynomial a, const Polynomial& b) { return a -= b; }
  friend Polynomial operator-(Polynomial a) { return a *= -1; }
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  friend bool operator==(const Polynomial&, const Polynomial&) = default;

 private:
  std::size_t variables_ = 0;
  std::map<Monomial, Rational> terms_;
};

/// A quotient as it was written, not in lowest terms.
struct RationalFunction {
  Polynomial numerator;
  Polynomial denominator;
  /// Every non-constant polynomial that the expression divides by; `denominator` has no other zeros.
  std::vector<Polynomial> divisors;
};

}  // namespace verisect
