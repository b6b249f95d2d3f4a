#include "interfaces/formats/read/expansion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace verisect::formats {
namespace {

/// About the logarithm of the longest coefficient; 0 for 1 and -1.
double coefficient_bits(const Polynomial& p) {
  std::size_t bits = 0;
  for (const auto& term : p.terms()) {
    bits = std::max(bits, mpz_sizeinbase(term.second.get_num_mpz_t(), 2) +
                              mpz_sizeinbase(term.second.get_den_mpz_t(), 2) - 2);
  }
  return static_cast<double>(bits);
}

double term_count(const Polynomial& p) { return static_cast<double>(p.terms().size()); }

/// The work of multiplying two terms into one with a coefficient of `bits`.
double term_cost(std::size_t variables, double bits) {
  const double words = 1 + bits / 64;
  return 16 + static_cast<double>(variables) / 2 + words * std::log2(words);
}

void check_degree(double degree) {
  if (degree <= max_polynomial_degree) return;
  throw std::length_error(fmt::format("the degree is beyond the limit of {}", max_polynomial_degree));
}

void check_bits(double bits) {
  if (bits <= max_coefficient_bits) return;
  throw std::length_error(fmt::format("a coefficient is beyond the limit of {} bits", max_coefficient_bits));
}

void check_work(bool affordable) {
  if (!affordable) throw std::length_error("multiplying this out is beyond the limit on expansion");
}

/// The lesser of two bounds: the ways to choose the factors' terms, and the monomials of low enough degree.
double terms_of_power(const Polynomial& base, unsigned long exponent) {
  const auto n = static_cast<double>(exponent);
  double choices = 1, monomials = 1;
  for (std::size_t k = 1; k < base.terms().size(); ++k) choices *= 1 + n / static_cast<double>(k);
  for (std::size_t i = 0; i < base.variables(); ++i) monomials *= n * base.degree(i) + 1;
  return std::min(choices, monomials);
}

Polynomial power_by_squaring(const Polynomial& base, unsigned long exponent, Allowance& allowance) {
  if (exponent == 1) return base;
  const Polynomial root = power_by_squaring(base, exponent / 2, allowance);
  Polynomial square = capped_product(root, root, allowance);
  if (exponent % 2 == 0) return square;
  return capped_product(square, base, allowance);
}

}  // namespace

Polynomial capped_product(const Polynomial& a, const Polynomial& b, Allowance& allowance) {
  for (std::size_t i = 0; i < a.variables(); ++i) check_degree(a.degree(i) + b.degree(i));
  const double bits = coefficient_bits(a) + coefficient_bits(b);
  check_bits(bits);
  check_work(allowance.spend(term_count(a) * term_count(b) * term_cost(a.variables(), bits)));
  return a * b;
}

Polynomial capped_power(const Polynomial& base, const Integer& exponent, Allowance& allowance) {
  if (exponent == 0) return {base.variables(), 1};
  const double n = exponent.fits_uint_p() ? exponent.get_d() : HUGE_VAL;
  for (std::size_t i = 0; i < base.variables(); ++i) {
    if (base.degree(i) > 0) check_degree(n * base.degree(i));
  }
  check_work(std::isfinite(n));
  const double bits = n * coefficient_bits(base);
  check_bits(bits);
  // The last squaring costs the most, so a hopeless power is refused without the earlier ones.
  const double root_terms = terms_of_power(base, exponent.get_ui() / 2);
  check_work(allowance.covers(root_terms * root_terms * term_cost(base.variables(), bits)));
  return power_by_squaring(base, exponent.get_ui(), allowance);
}

}  // namespace verisect::formats
