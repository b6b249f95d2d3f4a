// Quotients, common divisors, resultants and factors of MultiPoly. Each factorization is divided back.
#include <algorithm>

#include "kernel/algebra/multi_poly_data.hpp"

namespace verisect {
namespace {

using flint::made_by;
using flint::raw;
using flint::ring;

/// FLINT cannot be interrupted, so it gets no polynomial with more coefficients than this.
constexpr long most_coefficients = 8192;

std::vector<int> variables_in(const MultiPoly& a, const MultiPoly& b, int except) {
  std::vector<int> found;
  for (int x = 0; x < MultiPoly::variables; ++x) {
    if (x != except && (a.degree(x) > 0 || b.degree(x) > 0)) found.push_back(x);
  }
  return found;
}

/// By Kronecker's substitution `outer` = `inner`^stride, which keeps the resultant's terms apart.
MultiPoly packed_resultant(const MultiPoly& a, const MultiPoly& b, int x, std::array<int, 2> others,
                           const Budget& budget) {
  const int inner = others[0], outer = others[1];
  const auto stride =
      static_cast<unsigned>(a.degree(inner) * b.degree(x) + b.degree(inner) * a.degree(x) + 1);
  const auto packed = [&](const MultiPoly& p) {
    std::vector<MultiPoly::Term> terms = p.terms();
    for (MultiPoly::Term& term : terms)
      term.exponents[inner] += stride * std::exchange(term.exponents[outer], 0);
    return MultiPoly(terms).bivariate(inner, x);
  };
  IntPoly whole = resultant(packed(a), packed(b), budget);
  BivariatePoly rows(whole.size() / stride + 1);
  for (std::size_t i = 0; i < whole.size(); ++i) rows[i / stride].push_back(std::move(whole[i]));
  return {rows, inner, outer};
}

class MultiFactorization {
 public:
  MultiFactorization() { fmpz_mpoly_factor_init(value_, ring()); }
  MultiFactorization(const MultiFactorization&) = delete;
  MultiFactorization& operator=(const MultiFactorization&) = delete;
  ~MultiFactorization() { fmpz_mpoly_factor_clear(value_, ring()); }

  [[nodiscard]] std::vector<MultiFactor> of(const MultiPoly& polynomial, bool fully) {
    if ((fully ? fmpz_mpoly_factor : fmpz_mpoly_factor_squarefree)(value_, raw(polynomial), ring()) == 0)
      throw Undecided("a polynomial is too large to factor");
    std::vector<MultiFactor> factors;
    for (long i = 0; i < value_->num; ++i) {
      const MultiPoly factor =
          made_by([&](auto* result) { fmpz_mpoly_set(result, value_->poly + i, ring()); });
      factors.push_back({factor.primitive(), static_cast<int>(fmpz_get_si(value_->exp + i))});
    }
    MultiPoly product(Integer(1));
    for (const MultiFactor& factor : factors)
      product = product * factor.polynomial.power(factor.multiplicity);
    if (product != polynomial.primitive()) throw Undecided("a polynomial could not be factored");
    return factors;
  }

 private:
  fmpz_mpoly_factor_t value_;
};

}  // namespace

std::optional<MultiPoly> quotient(const MultiPoly& a, const MultiPoly& b) {
  bool divides = false;
  MultiPoly result = made_by(
      [&](auto* to) { divides = !b.is_zero() && fmpz_mpoly_divides(to, raw(a), raw(b), ring()) != 0; });
  return divides ? std::optional(std::move(result)) : std::nullopt;
}

MultiPoly gcd(const MultiPoly& a, const MultiPoly& b) {
  return made_by([&](auto* result) {
    if (fmpz_mpoly_gcd(result, raw(a), raw(b), ring()) == 0) throw Undecided("a polynomial gcd is too large");
  });
}

MultiPoly resultant(const MultiPoly& a, const MultiPoly& b, int x, const Budget& budget) {
  if (a.is_zero() || b.is_zero()) return {};
  if (a.degree(x) < b.degree(x)) return resultant(b, a, x, budget);
  if (b.degree(x) == 0) return b.power(a.degree(x));
  if (b.degree(x) == 1) return a.substituted(x, -b.coefficient(x, 0), b.coefficient(x, 1), a.degree(x));
  const std::vector<int> others = variables_in(a, b, x);
  if (others.size() == 2) return packed_resultant(a, b, x, {others[0], others[1]}, budget);
  if (others.size() < 2) {
    const int other = others.empty() ? (x + 1) % MultiPoly::variables : others[0];
    return {resultant(a.bivariate(other, x), b.bivariate(other, x), budget), other};
  }
  if (a.size() * b.size() * a.degree(x) * b.degree(x) > 64 * most_coefficients)
    throw Undecided("a resultant is too large");
  return made_by([&](auto* result) {
    if (fmpz_mpoly_resultant(result, raw(a), raw(b), x, ring()) == 0)
      throw Undecided("a resultant is too large");
  });
}

std::vector<MultiFactor> factors_of(const MultiPoly& polynomial, const Budget& budget) {
  if (polynomial.is_zero() || variables_in(polynomial, polynomial, -1).size() > 2)
    throw std::invalid_argument("a polynomial in at most two variables is needed");
  if (polynomial.is_constant()) return {};
  if (polynomial.total_degree() == 1) return {{polynomial.primitive(), 1}};
  if (polynomial.size() > most_coefficients) throw Undecided("a polynomial is too large to factor");
  budget.poll();
  return MultiFactorization().of(polynomial, true);
}

std::vector<MultiPoly> coprime_factors(const MultiPoly& polynomial, const Budget& budget) {
  if (polynomial.is_zero()) throw std::invalid_argument("zero has no factors");
  if (polynomial.size() > 8 * most_coefficients) throw Undecided("a polynomial is too large to factor");
  budget.poll();
  std::vector<MultiPoly> factors;
  // FLINT's full factorization aborts on some polynomials in many variables.
  for (const MultiFactor& part : MultiFactorization().of(polynomial, false)) {
    if (variables_in(part.polynomial, part.polynomial, -1).size() > 2) {
      factors.push_back(part.polynomial);
    } else {
      for (MultiFactor& factor : factors_of(part.polynomial, budget))
        factors.push_back(std::move(factor.polynomial));
    }
  }
  return factors;
}

}  // namespace verisect
