#include "kernel/algebra/algebra.hpp"
#include "kernel/algebra/flint.hpp"

namespace verisect {
namespace {

/// A polynomial times the common denominator of its coefficients.
class IntegerPolynomial {
 public:
  explicit IntegerPolynomial(const Polynomial& polynomial) : variables_(polynomial.variables()) {
    fmpz_mpoly_ctx_init(ring_, static_cast<long>(variables_), ORD_LEX);
    fmpz_mpoly_init(value_, ring_);
    Integer denominator = 1;
    for (const auto& term : polynomial.terms()) denominator = lcm(denominator, term.second.get_den());
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      const std::vector<mp_limb_t> exponents(monomial.begin(), monomial.end());
      flint::Int value{Integer(coefficient * denominator)};
      fmpz_mpoly_push_term_fmpz_ui(value_, value.get(), exponents.data(), ring_);
    }
    fmpz_mpoly_sort_terms(value_, ring_);
  }
  IntegerPolynomial(const IntegerPolynomial&) = delete;
  IntegerPolynomial& operator=(const IntegerPolynomial&) = delete;
  ~IntegerPolynomial() {
    fmpz_mpoly_clear(value_, ring_);
    fmpz_mpoly_ctx_clear(ring_);
  }

  void set_gcd(const IntegerPolynomial& a, const IntegerPolynomial& b) {
    if (fmpz_mpoly_gcd(value_, a.value_, b.value_, ring_) == 0)
      throw Undecided("a polynomial gcd is too large");
  }

  [[nodiscard]] Polynomial polynomial() const {
    Polynomial result(variables_, 0);
    std::vector<mp_limb_t> exponents(variables_);
    for (long i = 0; i < fmpz_mpoly_length(value_, ring_); ++i) {
      fmpz_mpoly_get_term_exp_ui(exponents.data(), value_, i, ring_);
      result.add_term(Monomial(exponents.begin(), exponents.end()), flint::to_integer(value_->coeffs + i));
    }
    return result;
  }

 private:
  std::size_t variables_;
  fmpz_mpoly_ctx_t ring_;
  fmpz_mpoly_t value_;
};

}  // namespace

Polynomial gcd(const Polynomial& a, const Polynomial& b) {
  if (a.variables() != b.variables()) throw std::invalid_argument("the numbers of variables differ");
  IntegerPolynomial result(Polynomial(a.variables(), 0));
  result.set_gcd(IntegerPolynomial(a), IntegerPolynomial(b));
  return result.polynomial();
}

}  // namespace verisect
