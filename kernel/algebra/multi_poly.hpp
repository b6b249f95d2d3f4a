// Integer polynomials in up to five variables, as immutable values that are cheap to copy.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "kernel/algebra/bivariate.hpp"

namespace verisect {

class MultiPoly {
 public:
  static constexpr int variables = 5;
  using Exponents = std::array<unsigned, variables>;
  struct Term {
    Exponents exponents{};
    Integer coefficient;
  };
  struct Data;

  /// Zero.
  MultiPoly();
  explicit MultiPoly(const Integer& constant);
  /// Terms may repeat and may be zero.
  explicit MultiPoly(const std::vector<Term>& terms);
  MultiPoly(const IntPoly& polynomial, int x);
  MultiPoly(const BivariatePoly& polynomial, int x, int y);
  explicit MultiPoly(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  [[nodiscard]] static MultiPoly variable(int index);
  /// The primitive linear polynomial in one variable that has this root, with a positive slope.
  [[nodiscard]] static MultiPoly with_root(int index, const Rational& root);
  /// A positive multiple of a polynomial in up to five variables.
  [[nodiscard]] static MultiPoly cleared(const Polynomial& polynomial);

  /// In falling lexicographic order.
  [[nodiscard]] std::vector<Term> terms() const;
  [[nodiscard]] long size() const;
  [[nodiscard]] bool is_zero() const { return size() == 0; }
  [[nodiscard]] bool is_constant() const { return total_degree() <= 0; }
  /// Both are -1 for zero.
  [[nodiscard]] long degree(int x) const;
  [[nodiscard]] long total_degree() const;
  /// Of the largest coefficient.
  [[nodiscard]] long bits() const;

  [[nodiscard]] MultiPoly derivative(int x) const;
  [[nodiscard]] MultiPoly coefficient(int x, long power) const;
  [[nodiscard]] MultiPoly power(long exponent) const;
  /// Without a common factor in its coefficients, and with a positive leading one.
  [[nodiscard]] MultiPoly primitive() const;
  /// Variable k becomes variable names[k].
  [[nodiscard]] MultiPoly renamed(const std::array<int, variables>& names) const;
  /// Sets x to numerator / denominator, and multiplies by the denominator to the power `top`, which is at
  /// least the degree.
  [[nodiscard]] MultiPoly substituted(int x, const MultiPoly& numerator, const MultiPoly& denominator,
                                      long top) const;
  /// A positive multiple of the polynomial with x set to `value`.
  [[nodiscard]] MultiPoly at(int x, const Rational& value) const;
  /// Variable k is set to values[k]; the others must not occur.
  [[nodiscard]] MultiPoly composed(std::span<const MultiPoly> values) const;

  /// These require that no other variable occurs.
  [[nodiscard]] IntPoly univariate(int x) const;
  [[nodiscard]] BivariatePoly bivariate(int x, int y) const;
  [[nodiscard]] Polynomial sparse(std::size_t count) const;

  [[nodiscard]] const Data& data() const { return *data_; }

  friend MultiPoly operator+(const MultiPoly& a, const MultiPoly& b);
  friend MultiPoly operator-(const MultiPoly& a, const MultiPoly& b);
  friend MultiPoly operator*(const MultiPoly& a, const MultiPoly& b);
  friend MultiPoly operator*(const Integer& a, const MultiPoly& b);
  friend MultiPoly operator-(const MultiPoly& a) { return MultiPoly() - a; }
  friend bool operator==(const MultiPoly& a, const MultiPoly& b);

 private:
  std::shared_ptr<const Data> data_;
};

/// Over the integers. Nothing if the division leaves a remainder.
[[nodiscard]] std::optional<MultiPoly> quotient(const MultiPoly& a, const MultiPoly& b);
/// Throws Undecided if FLINT fails.
[[nodiscard]] MultiPoly gcd(const MultiPoly& a, const MultiPoly& b);
/// Up to its sign. Requires that at most two other variables occur, unless the degrees in x are small.
[[nodiscard]] MultiPoly resultant(const MultiPoly& a, const MultiPoly& b, int x, const Budget& budget);

struct MultiFactor {
  MultiPoly polynomial;
  int multiplicity = 1;
};

/// Primitive, irreducible, distinct and not constant. Requires a polynomial in at most two variables that is
/// not zero. Throws Undecided if it is too large.
[[nodiscard]] std::vector<MultiFactor> factors_of(const MultiPoly& polynomial, const Budget& budget);

/// The same in any number of variables. In more than two they are only square-free and pairwise coprime.
[[nodiscard]] std::vector<MultiPoly> coprime_factors(const MultiPoly& polynomial, const Budget& budget);

}  // namespace verisect
