// Resultants in any number of variables.
#include <algorithm>

#include "kernel/algebra/bivariate.hpp"
#include "kernel/algebra/multivariate.hpp"
#include "kernel/algebra/sparse_integer.hpp"

namespace verisect {
namespace {

using flint::SparsePoly;
/// The coefficients in the variable that is eliminated, with no leading zero.
using Nested = std::vector<SparsePoly>;

/// One product cannot be interrupted, so none may take more work than this.
constexpr double longest_product = 4e9;

/// The subresultant sequence of Collins and Brown, without its signs.
class RemainderSequence {
 public:
  RemainderSequence(std::size_t variables, Effort& effort)
      : one_(Polynomial(variables, 1)), effort_(effort) {}

  SparsePoly resultant(Nested a, Nested b) {
    if (a.size() < b.size()) std::swap(a, b);
    SparsePoly g = one_, h = one_;
    while (b.size() > 1) {
      const std::size_t gap = a.size() - b.size();
      Nested rest = pseudo_remainder(std::move(a), b);
      const SparsePoly divisor = times(g, power(h, gap));
      for (SparsePoly& coefficient : rest) coefficient = over(coefficient, divisor);
      a = std::exchange(b, std::move(rest));
      g = a.back();
      if (gap > 0) h = over(power(g, gap), power(h, gap - 1));
    }
    return b.empty() ? SparsePoly(one_.variables()) : over(power(b[0], a.size() - 1), power(h, a.size() - 2));
  }

 private:
  void charge(const SparsePoly& a, const SparsePoly& b) {
    const double work =
        static_cast<double>(a.terms()) * static_cast<double>(b.terms()) * (2 + a.words() * b.words());
    if (work > longest_product) throw Undecided("a resultant is too large");
    effort_.spend(200 + work);
  }
  SparsePoly times(const SparsePoly& a, const SparsePoly& b) {
    charge(a, b);
    return a * b;
  }
  SparsePoly over(const SparsePoly& a, const SparsePoly& b) {
    charge(a, b);
    return a / b;
  }
  SparsePoly power(const SparsePoly& base, std::size_t exponent) {
    SparsePoly result = one_;
    for (std::size_t k = 0; k < exponent; ++k) result = times(result, base);
    return result;
  }

  Nested pseudo_remainder(Nested a, const Nested& b) {
    while (a.size() >= b.size()) {
      const SparsePoly head = std::move(a.back());
      a.pop_back();
      for (SparsePoly& coefficient : a) coefficient = times(coefficient, b.back());
      const std::size_t shift = a.size() + 1 - b.size();
      for (std::size_t k = 0; k + 1 < b.size(); ++k)
        a[shift + k] = std::move(a[shift + k]) - times(head, b[k]);
    }
    while (!a.empty() && a.back().terms() == 0) a.pop_back();
    return a;
  }

  SparsePoly one_;
  Effort& effort_;
};

Nested nested(const Polynomial& polynomial, std::size_t variable) {
  Nested result;
  for (const Polynomial& coefficient : coefficients_in(SparsePoly(polynomial).polynomial(), variable)) {
    result.emplace_back(coefficient);
  }
  return result;
}

/// By evaluation and interpolation, which is far faster.
Polynomial plane_resultant(const Polynomial& a, const Polynomial& b, std::size_t x, std::size_t y,
                           Effort& effort) {
  const auto in_plane = [&](const Polynomial& polynomial) {
    Polynomial result(2, 0);
    for (const auto& [monomial, coefficient] : polynomial.terms())
      result.add_term({monomial[x], monomial[y]}, coefficient);
    return to_bivariate(result);
  };
  const double size = static_cast<double>(total_degree(a)) * total_degree(b);
  effort.spend(10 * size * size * (total_degree(a) + total_degree(b)) * SparsePoly(a).words());
  const IntPoly value = resultant(in_plane(a), in_plane(b), effort.budget());
  Polynomial result(a.variables(), 0);
  for (Monomial monomial(a.variables()); monomial[x] < value.size(); ++monomial[x]) {
    result.add_term(monomial, value[monomial[x]]);
  }
  return result;
}

}  // namespace

Polynomial resultant(const Polynomial& a, const Polynomial& b, std::size_t variable, Effort& effort) {
  std::vector<std::size_t> others;
  std::ranges::set_union(variables_of(a), variables_of(b), std::back_inserter(others));
  std::erase(others, variable);
  if (others.size() == 1) return plane_resultant(a, b, others[0], variable, effort);
  return RemainderSequence(a.variables(), effort)
      .resultant(nested(a, variable), nested(b, variable))
      .polynomial();
}

}  // namespace verisect
