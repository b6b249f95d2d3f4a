// Everything modulo a prime is a guess here. Only `is_proved` stands behind the result.
#include <algorithm>
#include <random>
#include <span>
#include <stdexcept>

#include "kernel/algebra/bivariate_modular.hpp"
#include "kernel/algebra/flint.hpp"
#include "kernel/algebra/parametrization.hpp"

namespace verisect {
namespace {

using modular::DoubleWord;
using modular::Field;
using modular::Word;
using Residues = std::vector<Word>;

constexpr std::size_t most_forms = 5;
/// A fraction counts only if it explains this many more bits than it has.
constexpr long margin_bits = 40;

Word dot(const Field& field, std::span<const Word> a, const Word* b) {
  Word sum = 0;
  std::size_t k = 0;
  for (; k + 4 <= a.size(); k += 4) {
    sum = field.plus(sum, field.reduce(DoubleWord{a[k]} * b[k] + DoubleWord{a[k + 1]} * b[k + 1] +
                                       DoubleWord{a[k + 2]} * b[k + 2] + DoubleWord{a[k + 3]} * b[k + 3]));
  }
  for (; k < a.size(); ++k) sum = field.plus(sum, field.times(a[k], b[k]));
  return sum;
}

void add_multiple(const Field& field, Word factor, std::span<const Word> source, Word* target) {
  for (std::size_t k = 0; k < source.size(); ++k) {
    target[k] = field.plus(target[k], field.times(factor, source[k]));
  }
}

/// The monic polynomial of least degree that annihilates the sequence, by Berlekamp and Massey.
Residues least_recurrence(const Field& field, const Residues& sequence) {
  const Residues reversed(sequence.rbegin(), sequence.rend());
  Residues current{field.one()}, previous = current;
  Word inverse = field.one();
  for (std::size_t k = 0, gap = 1; k < sequence.size(); ++k, ++gap) {
    const Word error = dot(field, current, &reversed[sequence.size() - 1 - k]);
    if (error == 0) continue;
    const bool grows = 2 * (current.size() - 1) <= k;
    Residues next = current;
    if (grows) next.resize(k + 3 - current.size());
    add_multiple(field, field.minus(0, field.times(error, inverse)), previous, &next[gap]);
    if (grows) {
      previous = current;
      inverse = field.power(error, field.prime() - 2);
      gap = 0;
    }
    current = std::move(next);
  }
  std::ranges::reverse(current);
  return current;
}

/// The parameter t as a linear form in the variables, and a functional on the standard monomials.
struct Choice {
  std::vector<long> weights;
  std::vector<long> functional;
};

/// Multiplication by the parameter in the quotient ring, modulo one prime.
class Image {
 public:
  Image(const Staircase& staircase, const std::vector<long>& weights, Word prime, Effort& effort)
      : staircase_(staircase), field_(prime), effort_(effort), forms_(staircase.size_with_border()) {
    std::vector<std::size_t> used;
    for (std::size_t j = 0; j < weights.size(); ++j) {
      if (weights[j] != 0) used.push_back(j);
    }
    const std::vector<std::size_t> border = staircase.border_for(used);
    effort.budget().require_memory(8.0 * static_cast<double>((border.size() + size()) * size()));
    for (const std::size_t monomial : border) forms_[monomial] = normal_form(monomial);
    products_.resize(size());
    for (const std::size_t j : used) {
      const Word weight = field_.from_integer(weights[j]);
      for (std::size_t b = 0; b < size(); ++b) {
        const std::size_t product = staircase.times(j, b);
        if (product < size()) {
          shifts_.push_back({b, product, weight});
          continue;
        }
        products_[b].resize(std::max(products_[b].size(), forms_[product].size()));
        add_multiple(field_, weight, forms_[product], products_[b].data());
      }
    }
    for (const Residues& product : products_) entries_ += static_cast<double>(product.size());
  }

  /// The coefficients of the monic eliminant, the denominator and the numerators, `size()` of each and out of
  /// Montgomery's form. Empty unless the functional's values on the powers of t have a recurrence of full
  /// length.
  [[nodiscard]] Residues coefficients(const std::vector<long>& functional) const {
    Residues form;
    for (const long value : functional) form.push_back(field_.from_integer(value));
    std::vector<Residues> series(1 + staircase_.variables());
    for (std::size_t k = 0; k < 2 * size(); ++k, form = after_product(form)) {
      series[0].push_back(form[0]);
      for (std::size_t j = 0; k < size() && j < staircase_.variables(); ++j) {
        const std::size_t variable = staircase_.times(j, 0);
        series[j + 1].push_back(variable < size() ? form[variable]
                                                  : dot(field_, forms_[variable], form.data()));
      }
    }
    effort_.spend(static_cast<double>(size() * size() * (8 + series.size())));
    const Residues eliminant = least_recurrence(field_, series[0]);
    if (eliminant.size() != size() + 1) return {};
    Residues result(eliminant.begin(), eliminant.end() - 1);
    for (const Residues& values : series) {
      for (std::size_t k = 1; k <= size(); ++k) {
        result.push_back(dot(field_, std::span(eliminant).subspan(k), values.data()));
      }
    }
    for (Word& value : result) value = field_.to_word(value);
    return result;
  }

 private:
  /// A standard product, within the product of standard monomial `from` with t.
  struct Shift {
    std::size_t from;
    std::size_t to;
    Word weight;
  };

  [[nodiscard]] std::size_t size() const { return staircase_.size(); }

  /// Without trailing zeros.
  [[nodiscard]] Residues normal_form(std::size_t monomial) const {
    Residues form(size());
    if (const std::optional<Staircase::Rewriting>& rule = staircase_.rewriting(monomial)) {
      effort_.spend(
          static_cast<double>(rule->terms.size() * (20 + 2 * mpz_size(rule->denominator.get_mpz_t()))));
      const Word inverse = field_.power(field_.from_integer(rule->denominator), field_.prime() - 2);
      for (const auto& [b, value] : rule->terms) form[b] = field_.times(field_.from_integer(value), inverse);
    } else {
      const auto [variable, factor] = staircase_.origin(monomial);
      for (std::size_t b = 0; b < forms_[factor].size(); ++b) {
        const Word value = forms_[factor][b];
        if (value == 0) continue;
        const std::size_t product = staircase_.times(variable, b);
        if (product < size()) form[product] = field_.plus(form[product], value);
        effort_.spend(2 * static_cast<double>(forms_[product].size() + 2));
        add_multiple(field_, value, forms_[product], form.data());
      }
    }
    while (!form.empty() && form.back() == 0) form.pop_back();
    return form;
  }

  /// The functional that takes f to form(t f).
  [[nodiscard]] Residues after_product(const Residues& form) const {
    effort_.spend(entries_ + 4 * static_cast<double>(shifts_.size() + size()));
    Residues result(size());
    for (std::size_t b = 0; b < size(); ++b) result[b] = dot(field_, products_[b], form.data());
    for (const Shift& shift : shifts_) {
      result[shift.from] = field_.plus(result[shift.from], field_.times(shift.weight, form[shift.to]));
    }
    return result;
  }

  const Staircase& staircase_;
  Field field_;
  Effort& effort_;
  /// Of border monomials.
  std::vector<Residues> forms_;
  /// For each standard monomial, the part of its product with t that comes from the border.
  std::vector<Residues> products_;
  std::vector<Shift> shifts_;
  double entries_ = 0;
};

std::optional<Choice> choose(const Staircase& staircase, Effort& effort) {
  // The coefficient of the highest monomial keeps the numbers short, where it will do.
  std::vector<long> highest(staircase.size()), general(staircase.size());
  highest.back() = 1;
  std::mt19937 random(staircase.size());
  for (long& value : general) value = 1 + static_cast<long>(random() % 1000);
  for (std::size_t attempt = 0; attempt < most_forms; ++attempt) {
    const std::vector<long> weights = staircase.linear_form(attempt);
    const Image image(staircase, weights, modular::nth_prime(attempt), effort);
    if (!image.coefficients(highest).empty()) return Choice{weights, highest};
    if (!image.coefficients(general).empty()) return Choice{weights, general};
  }
  return std::nullopt;
}

/// Rationals from their residues modulo more and more primes.
class Lifting {
 public:
  void add(const Residues& residues, Word prime, Effort& effort) {
    values_.resize(residues.size());
    effort.spend(static_cast<double>(residues.size() * (40 + 3 * mpz_size(modulus_.get_mpz_t()))));
    const Field field(prime);
    const Word inverse = field.power(field.from_integer(modulus_), prime - 2);
    for (std::size_t k = 0; k < residues.size(); ++k) {
      const Word gap = field.minus(field.from_word(residues[k]), field.from_integer(values_[k]));
      mpz_addmul_ui(values_[k].get_mpz_t(), modulus_.get_mpz_t(), field.to_word(field.times(gap, inverse)));
    }
    modulus_ *= prime;
  }

  /// Empty until the primes suffice. Each value needs only what the denominators before it lack.
  [[nodiscard]] std::vector<Rational> fractions(Effort& effort) const {
    const auto words = static_cast<double>(mpz_size(modulus_.get_mpz_t()));
    std::vector<Rational> result;
    Integer denominator = 1;
    for (const Integer& value : values_) {
      effort.spend(10 * Effort::product(words, words));
      Integer numerator = value * denominator % modulus_;
      if (2 * numerator > modulus_) numerator -= modulus_;
      if (bit_size(numerator) + margin_bits > bit_size(modulus_)) {
        flint::Int top, bottom, residue(numerator < 0 ? numerator + modulus_ : numerator), modulus(modulus_);
        if (_fmpq_reconstruct_fmpz(top.get(), bottom.get(), residue.get(), modulus.get()) == 0) return {};
        numerator = flint::to_integer(top.get());
        const Integer extra = flint::to_integer(bottom.get());
        if (bit_size(numerator) + bit_size(extra) + margin_bits > bit_size(modulus_)) return {};
        denominator *= extra;
      }
      result.push_back(fraction(numerator, denominator));
    }
    return result;
  }

 private:
  std::vector<Integer> values_;
  Integer modulus_ = 1;
};

Parametrization assemble(const std::vector<Rational>& values, std::ptrdiff_t size) {
  std::vector<Rational> monic(values.begin(), values.begin() + size);
  monic.emplace_back(1);
  IntPoly rest = without_denominators({values.begin() + size, values.end()});
  rest.resize(values.size() - size);
  std::vector<IntPoly> parts;
  for (auto first = rest.begin(); first != rest.end(); first += size)
    trim(parts.emplace_back(first, first + size));
  return {primitive_part(without_denominators(monic)), parts[0], {parts.begin() + 1, parts.end()}};
}

bool is_multiple(const IntPoly& a, const IntPoly& b, Effort& effort) {
  effort.spend(5 * static_cast<double>(a.size()) * static_cast<double>(bit_size(a)));
  try {
    return a.empty() || !exact_quotient(a, b).empty();
  } catch (const std::domain_error&) {
    return false;
  }
}

/// The dimension theorem (proofs/elimination.md, theorem 1): the quotient ring maps onto Q[t] / (eliminant),
/// and is no larger, as the staircase spans it.
bool is_proved(const Parametrization& guess, const std::vector<long>& weights,
               const std::vector<Polynomial>& generators, Effort& effort) {
  if (degree(gcd(guess.eliminant, guess.denominator)) != 0) return false;
  IntPoly excess(guess.eliminant.size());
  std::ranges::copy(guess.denominator, excess.begin() + 1);
  for (std::size_t j = 0; j < weights.size(); ++j) {
    for (std::size_t k = 0; k < guess.numerators[j].size(); ++k)
      excess[k] -= weights[j] * guess.numerators[j][k];
  }
  trim(excess);
  return is_multiple(excess, guess.eliminant, effort) &&
         std::ranges::all_of(generators, [&](const Polynomial& generator) {
           return is_multiple(substituted(generator, guess, effort), guess.eliminant, effort);
         });
}

bool divides_a_denominator(Word prime, const Staircase& staircase) {
  for (std::size_t monomial = staircase.size(); monomial < staircase.size_with_border(); ++monomial) {
    const std::optional<Staircase::Rewriting>& rule = staircase.rewriting(monomial);
    if (rule && mpz_divisible_ui_p(rule->denominator.get_mpz_t(), prime) != 0) return true;
  }
  return false;
}

}  // namespace

std::optional<Parametrization> parametrize_by_primes(const Staircase& staircase,
                                                     const std::vector<Polynomial>& generators,
                                                     Effort& effort) {
  const std::optional<Choice> choice = choose(staircase, effort);
  if (!choice) return std::nullopt;
  Lifting lifting;
  for (std::size_t index = 0, next_try = 0, failures = 0; failures < most_forms; ++index) {
    const Word prime = modular::nth_prime(index);
    if (divides_a_denominator(prime, staircase)) continue;
    const Residues residues =
        Image(staircase, choice->weights, prime, effort).coefficients(choice->functional);
    if (residues.empty()) {
      ++failures;
      continue;
    }
    lifting.add(residues, prime, effort);
    if (index < next_try) continue;
    next_try = index + 1 + index / 8;
    const std::vector<Rational> values = lifting.fractions(effort);
    if (values.empty()) continue;
    Parametrization guess = assemble(values, static_cast<std::ptrdiff_t>(staircase.size()));
    if (is_proved(guess, choice->weights, generators, effort)) return guess;
    break;
  }
  return std::nullopt;
}

}  // namespace verisect
