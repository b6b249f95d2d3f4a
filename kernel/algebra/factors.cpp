// Greatest common divisors and factors. Each factorization is multiplied back.
#include "kernel/algebra/algebra.hpp"
#include "kernel/algebra/multivariate.hpp"
#include "kernel/algebra/sparse_integer.hpp"

namespace verisect {
namespace {

using flint::SparsePoly;

/// FLINT cannot be interrupted, so it factors fully only up to these degrees in one and in two variables.
constexpr unsigned highest_univariate = 512, highest_bivariate = 48;

class Factorization {
 public:
  Factorization(const SparsePoly& polynomial, bool fully) : whole_(polynomial) {
    fmpz_mpoly_factor_init(value_, whole_.ring());
    succeeded_ =
        (fully ? fmpz_mpoly_factor : fmpz_mpoly_factor_squarefree)(value_, whole_.get(), whole_.ring()) != 0;
  }
  Factorization(const Factorization&) = delete;
  Factorization& operator=(const Factorization&) = delete;
  ~Factorization() { fmpz_mpoly_factor_clear(value_, whole_.ring()); }

  [[nodiscard]] std::vector<Polynomial> factors() {
    SparsePoly part(whole_.variables());
    if (!succeeded_ || fmpz_mpoly_factor_expand(part.get(), value_, part.ring()) == 0 ||
        (part - whole_).terms() != 0) {
      throw Undecided("a polynomial is too large to factor");
    }
    std::vector<Polynomial> result;
    for (long i = 0; i < value_->num; ++i) {
      fmpz_mpoly_set(part.get(), value_->poly + i, part.ring());
      result.push_back(part.polynomial());
    }
    return result;
  }

 private:
  const SparsePoly& whole_;
  fmpz_mpoly_factor_t value_;
  bool succeeded_ = false;
};

}  // namespace

Polynomial gcd(const Polynomial& a, const Polynomial& b) {
  if (a.variables() != b.variables()) throw std::invalid_argument("the numbers of variables differ");
  SparsePoly result(a.variables());
  if (fmpz_mpoly_gcd(result.get(), SparsePoly(a).get(), SparsePoly(b).get(), result.ring()) == 0) {
    throw Undecided("a polynomial gcd is too large");
  }
  return result.polynomial();
}

Polynomial exact_quotient(const Polynomial& a, const Polynomial& b) {
  Integer content;
  for (const auto& term : b.terms()) content = gcd(content, term.second.get_num());
  Polynomial primitive = b;
  primitive *= fraction(1, content);
  return (SparsePoly(a) / SparsePoly(primitive)).polynomial();
}

std::vector<Polynomial> distinct_factors(const Polynomial& polynomial, Effort& effort) {
  const SparsePoly whole(polynomial);
  effort.spend(1e4 + 100 * static_cast<double>(whole.terms()) * whole.words() * total_degree(polynomial));
  std::vector<Polynomial> result;
  for (Polynomial& part : Factorization(whole, false).factors()) {
    // FLINT 2.9 aborts on some full factorizations in more variables.
    const std::size_t count = variables_of(part).size();
    if (count > 2 || total_degree(part) > (count == 1 ? highest_univariate : highest_bivariate)) {
      result.push_back(std::move(part));
      continue;
    }
    const SparsePoly square_free(part);
    for (Polynomial& factor : Factorization(square_free, true).factors()) result.push_back(std::move(factor));
  }
  return result;
}

std::vector<IntPoly> irreducible_factors(const IntPoly& square_free, Effort& effort) {
  if (degree(square_free) > highest_univariate) throw Undecided("a polynomial is too large to factor");
  std::vector<IntPoly> result;
  for (const Polynomial& factor : distinct_factors(to_sparse(square_free), effort))
    result.push_back(along(factor, 0, {0}));
  return result;
}

}  // namespace verisect
