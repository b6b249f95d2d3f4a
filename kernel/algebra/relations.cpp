#include "kernel/algebra/relations.hpp"

#include <algorithm>
#include <random>

#include "kernel/algebra/bivariate_modular.hpp"
#include "kernel/algebra/multi_poly_data.hpp"

namespace verisect {
namespace {

using Monomials = std::vector<MultiPoly::Exponents>;
using Word = mp_limb_t;

/// The monomials' values at pseudo-random points modulo a prime, in reduced row echelon form.
class Echelon {
 public:
  Echelon(std::span<const MultiPoly> values, const Monomials& monomials, std::size_t attempt)
      : columns_(std::ssize(monomials)) {
    nmod_mat_init(matrix_, columns_ + 1, columns_, modular::nth_prime(attempt));
    fill(values, monomials, attempt);
    const long rank = nmod_mat_rref(matrix_);
    for (long column = 0; column < columns_; ++column) {
      const long row = std::ssize(pivots_);
      (row < rank && nmod_mat_entry(matrix_, row, column) != 0 ? pivots_ : free_).push_back(column);
    }
  }
  Echelon(const Echelon&) = delete;
  Echelon& operator=(const Echelon&) = delete;
  ~Echelon() { nmod_mat_clear(matrix_); }

  [[nodiscard]] Word prime() const { return matrix_->mod.n; }
  [[nodiscard]] const std::vector<long>& free_columns() const { return free_; }
  /// The null vector that is 1 in a free column, and 0 in the others.
  [[nodiscard]] std::vector<Word> null_vector(long column) const {
    std::vector<Word> entries(columns_);
    entries[column] = 1;
    for (long row = 0; row < std::ssize(pivots_); ++row)
      entries[pivots_[row]] = nmod_neg(nmod_mat_entry(matrix_, row, column), matrix_->mod);
    return entries;
  }

 private:
  struct Term {
    Word coefficient;
    std::array<Word, MultiPoly::variables> exponents;
  };

  void fill(std::span<const MultiPoly> values, const Monomials& monomials, std::size_t attempt) {
    const nmod_t field = matrix_->mod;
    std::vector<std::vector<Term>> reduced;
    long degree = 1;
    for (const MultiPoly& value : values) {
      degree = std::max({degree, value.degree(0), value.degree(1)});
      std::vector<Term>& terms = reduced.emplace_back(value.size());
      for (long i = 0; i < value.size(); ++i) {
        terms[i].coefficient = fmpz_fdiv_ui(flint::raw(value)->coeffs + i, field.n);
        fmpz_mpoly_get_term_exp_ui(terms[i].exponents.data(), flint::raw(value), i, flint::ring());
      }
    }
    for (const auto& monomial : monomials) degree = std::max<long>(degree, std::ranges::max(monomial));
    std::vector<std::vector<Word>> powers(2 + values.size(), std::vector<Word>(degree + 1, 1));
    const auto set_powers = [&](std::size_t k, Word base) {
      for (long e = 1; e <= degree; ++e) powers[k][e] = nmod_mul(powers[k][e - 1], base, field);
    };
    std::mt19937_64 random(attempt);
    for (long row = 0; row <= columns_; ++row) {
      for (std::size_t k = 0; k < 2; ++k) set_powers(k, random() % field.n);
      for (std::size_t k = 0; k < values.size(); ++k) {
        Word sum = 0;
        for (const Term& term : reduced[k]) {
          const Word power = nmod_mul(powers[0][term.exponents[0]], powers[1][term.exponents[1]], field);
          sum = nmod_add(sum, nmod_mul(term.coefficient, power, field), field);
        }
        set_powers(2 + k, sum);
      }
      for (long column = 0; column < columns_; ++column) {
        Word product = powers[2][monomials[column][0]];
        for (std::size_t k = 1; k < values.size(); ++k)
          product = nmod_mul(product, powers[2 + k][monomials[column][k]], field);
        nmod_mat_entry(matrix_, row, column) = product;
      }
    }
  }

  long columns_;
  nmod_mat_t matrix_;
  std::vector<long> pivots_;
  std::vector<long> free_;
};

/// The short integer vector that is proportional to `residues`, if the modulus is large enough to show it.
std::optional<std::vector<Integer>> reconstruct(const std::vector<Integer>& residues,
                                                const Integer& modulus) {
  constexpr long margin = 12;
  flint::Int whole(modulus), numerator, denominator;
  Integer common = 1;
  const auto scaled_entry = [&](const Integer& residue) -> Integer {
    const Integer entry = residue * common % modulus;
    return 2 * entry > modulus ? Integer(entry - modulus) : entry;
  };
  for (const Integer& residue : residues) {
    const Integer entry = residue * common % modulus;
    if (_fmpq_reconstruct_fmpz(numerator.get(), denominator.get(), flint::Int(entry).get(), whole.get()) == 0)
      return std::nullopt;
    common *= flint::to_integer(denominator.get());
    if (static_cast<long>(fmpz_bits(numerator.get())) + bit_size(common) + margin > bit_size(modulus))
      return std::nullopt;
  }
  std::vector<Integer> entries(residues.size());
  std::ranges::transform(residues, entries.begin(), scaled_entry);
  return entries;
}

/// The relation with this image modulo `prime`. Nothing if that prime or its points were unlucky.
std::optional<MultiPoly> lift(std::span<const MultiPoly> values, const Monomials& monomials,
                              const std::vector<Word>& image, Word prime, std::size_t attempt,
                              const Budget& budget) {
  Monomials support;
  std::vector<Integer> residues;
  for (std::size_t k = 0; k < image.size(); ++k) {
    if (image[k] == 0) continue;
    support.push_back(monomials[k]);
    residues.emplace_back(image[k]);
  }
  Integer modulus = prime;
  for (std::size_t primes = 1, next_try = 1;; ++primes) {
    budget.poll();
    if (primes == next_try) {
      next_try += 1 + primes / 4;
      if (const auto entries = reconstruct(residues, modulus)) {
        std::vector<MultiPoly::Term> terms;
        terms.reserve(support.size());
        for (std::size_t k = 0; k < support.size(); ++k) terms.push_back({support[k], (*entries)[k]});
        const MultiPoly relation(terms);
        if (relation.composed(values).is_zero()) return relation.primitive();
      }
    }
    const Echelon echelon(values, support, attempt + primes);
    if (echelon.free_columns() != std::vector<long>{std::ssize(support) - 1}) return std::nullopt;
    const std::vector<Word> more = echelon.null_vector(std::ssize(support) - 1);
    nmod_t field;
    nmod_init(&field, echelon.prime());
    const Word inverse = nmod_inv(mpz_fdiv_ui(modulus.get_mpz_t(), field.n), field);
    for (std::size_t k = 0; k < support.size(); ++k) {
      const Word gap = nmod_sub(more[k], mpz_fdiv_ui(residues[k].get_mpz_t(), field.n), field);
      mpz_addmul_ui(residues[k].get_mpz_t(), modulus.get_mpz_t(), nmod_mul(gap, inverse, field));
    }
    modulus *= field.n;
  }
}

}  // namespace

std::vector<MultiPoly> relations_among(std::span<const MultiPoly> values, const Monomials& monomials,
                                       std::size_t most, const Budget& budget) {
  for (std::size_t attempt = 0;; ++attempt) {
    budget.poll();
    const Echelon echelon(values, monomials, attempt);
    // A relation over the integers would be a null vector here.
    if (echelon.free_columns().empty()) return {};
    std::vector<MultiPoly> relations;
    for (const long column : echelon.free_columns()) {
      if (relations.size() == most) break;
      if (auto relation =
              lift(values, monomials, echelon.null_vector(column), echelon.prime(), attempt, budget))
        relations.push_back(std::move(*relation));
    }
    if (!relations.empty()) return relations;
  }
}

}  // namespace verisect
