#include "kernel/algebra/multi_poly.hpp"

#include <algorithm>
#include <cstdlib>

#include "kernel/algebra/multi_poly_data.hpp"

namespace verisect {
namespace {

using flint::made_by;
using flint::raw;
using flint::ring;
using Words = std::array<mp_limb_t, MultiPoly::variables>;

/// Collects terms in any order.
class Builder {
 public:
  void add(const Words& exponents, const fmpz* coefficient) {
    if (fmpz_is_zero(coefficient) == 0)
      fmpz_mpoly_push_term_fmpz_ui(&data_->value, coefficient, exponents.data(), ring());
  }
  void add(const Words& exponents, const Integer& coefficient) {
    add(exponents, flint::Int(coefficient).get());
  }
  [[nodiscard]] std::shared_ptr<const MultiPoly::Data> finish() {
    fmpz_mpoly_sort_terms(&data_->value, ring());
    fmpz_mpoly_combine_like_terms(&data_->value, ring());
    return std::move(data_);
  }

 private:
  std::shared_ptr<MultiPoly::Data> data_ = std::make_shared<MultiPoly::Data>();
};

template <class Visit>
void each_term(const MultiPoly& p, Visit visit) {
  Words exponents{};
  for (long i = 0; i < p.size(); ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), raw(p), i, ring());
    visit(exponents, raw(p)->coeffs + i);
  }
}

/// Horner's rule in each variable from `x` on.
MultiPoly compose_from(const MultiPoly& p, std::span<const MultiPoly> values, int x) {
  if (p.is_constant()) return p;
  if (x == std::ssize(values)) throw std::invalid_argument("a variable has no value");
  MultiPoly sum;
  for (long k = p.degree(x); k >= 0; --k)
    sum = sum * values[x] + compose_from(p.coefficient(x, k), values, x + 1);
  return sum;
}

}  // namespace

const fmpz_mpoly_ctx_struct* MultiPoly::Data::ring() {
  static const fmpz_mpoly_ctx_struct shared = [] {
    fmpz_mpoly_ctx_struct context{};
    fmpz_mpoly_ctx_init(&context, variables, ORD_LEX);
    return context;
  }();
  return &shared;
}

MultiPoly::MultiPoly() {
  static const auto zero = std::make_shared<const Data>();
  data_ = zero;
}

MultiPoly::MultiPoly(const Integer& constant) : MultiPoly(std::vector<Term>{{{}, constant}}) {}

MultiPoly::MultiPoly(const std::vector<Term>& terms) {
  Builder builder;
  Words exponents{};
  for (const Term& term : terms) {
    std::ranges::copy(term.exponents, exponents.begin());
    builder.add(exponents, term.coefficient);
  }
  data_ = builder.finish();
}

MultiPoly::MultiPoly(const IntPoly& polynomial, int x)
    : MultiPoly(BivariatePoly{polynomial}, x, (x + 1) % variables) {}

MultiPoly::MultiPoly(const BivariatePoly& polynomial, int x, int y) {
  Builder builder;
  Words exponents{};
  for (exponents[y] = 0; exponents[y] < polynomial.size(); ++exponents[y]) {
    const IntPoly& row = polynomial[exponents[y]];
    for (exponents[x] = 0; exponents[x] < row.size(); ++exponents[x])
      builder.add(exponents, row[exponents[x]]);
  }
  data_ = builder.finish();
}

MultiPoly MultiPoly::variable(int index) {
  return made_by([&](auto* result) { fmpz_mpoly_gen(result, index, ring()); });
}

MultiPoly MultiPoly::with_root(int index, const Rational& root) {
  return {IntPoly{-root.get_num(), root.get_den()}, index};
}

MultiPoly MultiPoly::cleared(const Polynomial& polynomial) {
  if (polynomial.variables() > variables) throw std::invalid_argument("there are too many variables");
  Integer denominator = 1;
  for (const auto& term : polynomial.terms()) denominator = lcm(denominator, term.second.get_den());
  Builder builder;
  Words exponents{};
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    std::ranges::copy(monomial, exponents.begin());
    builder.add(exponents, denominator / coefficient.get_den() * coefficient.get_num());
  }
  return MultiPoly(builder.finish());
}

std::vector<MultiPoly::Term> MultiPoly::terms() const {
  std::vector<Term> result;
  result.reserve(size());
  each_term(*this, [&](const Words& exponents, const fmpz* coefficient) {
    Term& term = result.emplace_back();
    std::ranges::copy(exponents, term.exponents.begin());
    fmpz_get_mpz(term.coefficient.get_mpz_t(), coefficient);
  });
  return result;
}

long MultiPoly::size() const { return data_->value.length; }
long MultiPoly::degree(int x) const { return fmpz_mpoly_degree_si(raw(*this), x, ring()); }
long MultiPoly::total_degree() const { return fmpz_mpoly_total_degree_si(raw(*this), ring()); }
long MultiPoly::bits() const { return std::labs(fmpz_mpoly_max_bits(raw(*this))); }

MultiPoly MultiPoly::derivative(int x) const {
  return made_by([&](auto* result) { fmpz_mpoly_derivative(result, raw(*this), x, ring()); });
}

MultiPoly MultiPoly::coefficient(int x, long power) const {
  const long index = x;
  const auto exponent = static_cast<mp_limb_t>(power);
  return made_by(
      [&](auto* result) { fmpz_mpoly_get_coeff_vars_ui(result, raw(*this), &index, &exponent, 1, ring()); });
}

MultiPoly MultiPoly::power(long exponent) const {
  if (exponent < 2) return exponent == 0 ? MultiPoly(Integer(1)) : *this;
  const MultiPoly half = power(exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * *this;
}

MultiPoly MultiPoly::primitive() const {
  if (is_zero()) return *this;
  flint::Int content;
  _fmpz_vec_content(content.get(), data_->value.coeffs, size());
  if (fmpz_sgn(data_->value.coeffs) < 0) fmpz_neg(content.get(), content.get());
  return made_by(
      [&](auto* result) { fmpz_mpoly_scalar_divexact_fmpz(result, raw(*this), content.get(), ring()); });
}

MultiPoly MultiPoly::renamed(const std::array<int, variables>& names) const {
  Builder builder;
  each_term(*this, [&](const Words& exponents, const fmpz* coefficient) {
    Words moved{};
    for (int k = 0; k < variables; ++k) moved[names[k]] += exponents[k];
    builder.add(moved, coefficient);
  });
  return MultiPoly(builder.finish());
}

MultiPoly MultiPoly::substituted(int x, const MultiPoly& numerator, const MultiPoly& denominator,
                                 long top) const {
  MultiPoly sum, scale(Integer(1));
  for (long k = top; k >= 0; --k) {
    sum = sum * numerator + coefficient(x, k) * scale;
    if (k > 0) scale = scale * denominator;
  }
  return sum;
}

MultiPoly MultiPoly::at(int x, const Rational& value) const {
  if (value == 0) return coefficient(x, 0);
  return substituted(x, MultiPoly(value.get_num()), MultiPoly(value.get_den()), degree(x));
}

MultiPoly MultiPoly::composed(std::span<const MultiPoly> values) const {
  return compose_from(*this, values, 0);
}

IntPoly MultiPoly::univariate(int x) const {
  BivariatePoly rows = bivariate(x, (x + 1) % variables);
  if (rows.size() > 1) throw std::invalid_argument("another variable occurs");
  return rows.empty() ? IntPoly() : std::move(rows[0]);
}

BivariatePoly MultiPoly::bivariate(int x, int y) const {
  BivariatePoly rows(degree(y) + 1);
  each_term(*this, [&](Words exponents, const fmpz* coefficient) {
    IntPoly& row = rows[exponents[y]];
    if (row.size() <= exponents[x]) row.resize(exponents[x] + 1);
    fmpz_get_mpz(row[exponents[x]].get_mpz_t(), coefficient);
    exponents[x] = exponents[y] = 0;
    if (exponents != Words{}) throw std::invalid_argument("another variable occurs");
  });
  return rows;
}

Polynomial MultiPoly::sparse(std::size_t count) const {
  Polynomial result(count, 0);
  for (const Term& term : terms()) {
    Monomial monomial(term.exponents.begin(), term.exponents.end());
    monomial.resize(count);
    result.add_term(monomial, term.coefficient);
  }
  return result;
}

MultiPoly operator+(const MultiPoly& a, const MultiPoly& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  return made_by([&](auto* result) { fmpz_mpoly_add(result, raw(a), raw(b), ring()); });
}

MultiPoly operator-(const MultiPoly& a, const MultiPoly& b) {
  return made_by([&](auto* result) { fmpz_mpoly_sub(result, raw(a), raw(b), ring()); });
}

MultiPoly operator*(const MultiPoly& a, const MultiPoly& b) {
  if (a.is_zero() || b.is_zero()) return {};
  // Choosing among FLINT's methods takes longer than a small product.
  const auto multiply = a.size() * b.size() < 400 ? fmpz_mpoly_mul_johnson : fmpz_mpoly_mul;
  return made_by([&](auto* result) { multiply(result, raw(a), raw(b), ring()); });
}

MultiPoly operator*(const Integer& a, const MultiPoly& b) {
  return made_by(
      [&](auto* result) { fmpz_mpoly_scalar_mul_fmpz(result, raw(b), flint::Int(a).get(), ring()); });
}

bool operator==(const MultiPoly& a, const MultiPoly& b) {
  return fmpz_mpoly_equal(raw(a), raw(b), ring()) != 0;
}

}  // namespace verisect
