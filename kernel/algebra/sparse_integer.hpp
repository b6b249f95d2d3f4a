// FLINT's polynomials in many variables, as values. For the files of this folder alone.
#pragma once

#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include "kernel/algebra/flint.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::flint {

class SparsePoly {
 public:
  /// Zero.
  explicit SparsePoly(std::size_t variables) {
    fmpz_mpoly_ctx_init(&ring_, static_cast<long>(variables), ORD_LEX);
    fmpz_mpoly_init(&value_, &ring_);
  }
  /// The polynomial times the common denominator of its coefficients.
  explicit SparsePoly(const Polynomial& polynomial) : SparsePoly(polynomial.variables()) {
    Integer denominator = 1;
    for (const auto& term : polynomial.terms()) denominator = lcm(denominator, term.second.get_den());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      const std::vector<mp_limb_t> exponents(monomial.begin(), monomial.end());
      Int value{Integer(coefficient * denominator)};
      fmpz_mpoly_push_term_fmpz_ui(&value_, value.get(), exponents.data(), &ring_);
    }
    fmpz_mpoly_sort_terms(&value_, &ring_);
  }
  SparsePoly(const SparsePoly& other) : SparsePoly(other.variables()) {
    fmpz_mpoly_set(&value_, &other.value_, &ring_);
  }
  SparsePoly(SparsePoly&& other) noexcept : SparsePoly(other.variables()) { std::swap(value_, other.value_); }
  /// Requires equally many variables.
  SparsePoly& operator=(SparsePoly other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~SparsePoly() {
    fmpz_mpoly_clear(&value_, &ring_);
    fmpz_mpoly_ctx_clear(&ring_);
  }

  [[nodiscard]] fmpz_mpoly_struct* get() { return &value_; }
  [[nodiscard]] const fmpz_mpoly_struct* get() const { return &value_; }
  /// Rings with equally many variables are interchangeable.
  [[nodiscard]] const fmpz_mpoly_ctx_struct* ring() const { return &ring_; }
  [[nodiscard]] std::size_t variables() const { return fmpz_mpoly_ctx_nvars(&ring_); }
  [[nodiscard]] long terms() const { return fmpz_mpoly_length(&value_, &ring_); }
  /// Of the largest coefficient.
  [[nodiscard]] double words() const {
    return 1 + static_cast<double>(std::labs(fmpz_mpoly_max_bits(&value_))) / 64;
  }

  [[nodiscard]] Polynomial polynomial() const {
    Polynomial result(variables(), 0);
    std::vector<mp_limb_t> exponents(variables());
    for (long i = 0; i < terms(); ++i) {
      fmpz_mpoly_get_term_exp_ui(exponents.data(), &value_, i, &ring_);
      result.add_term(Monomial(exponents.begin(), exponents.end()), to_integer(value_.coeffs + i));
    }
    return result;
  }

  friend SparsePoly operator*(const SparsePoly& a, const SparsePoly& b) {
    SparsePoly result(a.variables());
    fmpz_mpoly_mul(result.get(), a.get(), b.get(), a.ring());
    return result;
  }
  friend SparsePoly operator-(SparsePoly a, const SparsePoly& b) {
    fmpz_mpoly_sub(a.get(), a.get(), b.get(), a.ring());
    return a;
  }
  /// Throws std::domain_error unless the division is exact over the integers.
  friend SparsePoly operator/(const SparsePoly& a, const SparsePoly& b) {
    SparsePoly result(a.variables());
    if (b.terms() == 0 || fmpz_mpoly_divides(result.get(), a.get(), b.get(), a.ring()) == 0) {
      throw std::domain_error("the division of polynomials is not exact");
    }
    return result;
  }

 private:
  fmpz_mpoly_ctx_struct ring_{};
  fmpz_mpoly_struct value_{};
};

}  // namespace verisect::flint
