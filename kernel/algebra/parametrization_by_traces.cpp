// Rouillier's representation, from the traces of multiplications in the quotient ring, in exact arithmetic.
#include <algorithm>

#include "kernel/algebra/parametrization.hpp"

namespace verisect {
namespace {

/// A rational for each standard monomial: an element of the ring, or a functional on it.
struct Coordinates {
  std::vector<Integer> values;
  Integer denominator = 1;

  [[nodiscard]] Rational at(std::size_t index) const { return fraction(values[index], denominator); }

  void cancel(Effort& effort) {
    effort.spend(3 * static_cast<double>(values.size()) *
                 Effort::product(words(denominator), words(denominator)));
    Integer common = denominator;
    for (const Integer& value : values) {
      if (common == 1) return;
      if (sgn(value) != 0) common = gcd(common, value);
    }
    for (Integer& value : values) mpz_divexact(value.get_mpz_t(), value.get_mpz_t(), common.get_mpz_t());
    denominator /= common;
  }

  void add(const Rational& factor, const Coordinates& other, Effort& effort) {
    if (sgn(factor) == 0) return;
    const Integer theirs = other.denominator * factor.get_den(), common = lcm(denominator, theirs);
    const Integer own_scale = common / denominator, their_scale = common / theirs * factor.get_num();
    effort.spend(2 * static_cast<double>(values.size()) * Effort::product(words(common), words(their_scale)));
    for (std::size_t b = 0; b < values.size(); ++b) {
      if (own_scale != 1) values[b] *= own_scale;
      mpz_addmul(values[b].get_mpz_t(), their_scale.get_mpz_t(), other.values[b].get_mpz_t());
    }
    denominator = common;
  }
};

class QuotientRing {
 public:
  QuotientRing(const Staircase& staircase, Effort& effort)
      : staircase_(staircase), effort_(effort), forms_(staircase.size_with_border()) {
    const std::vector<std::size_t> border = staircase.border_for(staircase.standard_variables());
    effort.budget().require_memory(32.0 * static_cast<double>(size() * size()));
    for (std::size_t b = 0; b < size(); ++b) forms_[b] = {{{b, 1}}, 1};
    for (const std::size_t monomial : border) {
      const std::optional<Staircase::Rewriting>& rule = staircase.rewriting(monomial);
      forms_[monomial] = rule ? *rule : normal_form(staircase.origin(monomial));
    }
  }

  [[nodiscard]] std::size_t size() const { return staircase_.size(); }
  [[nodiscard]] Coordinates zero() const { return {std::vector<Integer>(size())}; }

  [[nodiscard]] Rational at_variable(const Coordinates& functional, std::size_t variable) const {
    const Form& form = forms_[staircase_.times(variable, 0)];
    return fraction(dot(functional, form), functional.denominator * form.denominator);
  }

  /// The functional that takes f to functional(x f), for a standard variable x.
  [[nodiscard]] Coordinates after_product(const Coordinates& functional, std::size_t variable) const {
    Coordinates result = zero();
    for (std::size_t b = 0; b < size(); ++b) {
      const Form& form = forms_[staircase_.times(variable, b)];
      result.values[b] = dot(functional, form);
      if (sgn(result.values[b]) != 0) result.denominator = lcm(result.denominator, form.denominator);
    }
    for (std::size_t b = 0; b < size(); ++b) {
      if (sgn(result.values[b]) == 0) continue;
      result.values[b] *= result.denominator / forms_[staircase_.times(variable, b)].denominator;
    }
    result.denominator *= functional.denominator;
    result.cancel(effort_);
    return result;
  }

  /// The trace of f is the sum over b of the coefficient of b in b f: Horner's rule, down the staircase.
  [[nodiscard]] Coordinates trace() const {
    std::vector<Coordinates> sums(size(), zero());
    for (std::size_t b = size() - 1;; --b) {
      sums[b].values[b] += sums[b].denominator;
      if (b == 0) return sums[0];
      const auto [variable, factor] = staircase_.origin(b);
      sums[factor].add(1, after_product(sums[b], variable), effort_);
      sums[b] = {};
    }
  }

 private:
  using Form = Staircase::Rewriting;

  [[nodiscard]] Integer dot(const Coordinates& functional, const Form& form) const {
    Integer sum;
    for (const auto& [b, value] : form.terms) {
      mpz_addmul(sum.get_mpz_t(), value.get_mpz_t(), functional.values[b].get_mpz_t());
    }
    effort_.spend(static_cast<double>(form.terms.size() + 2) *
                  Effort::product(words(sum), words(form.denominator)));
    return sum;
  }

  [[nodiscard]] Form normal_form(const Staircase::Product& product) const {
    const Form& factor = forms_[product.factor];
    const auto form_of = [&](std::size_t b) -> const Form& {
      return forms_[staircase_.times(product.variable, b)];
    };
    Coordinates sum = zero();
    for (const auto& term : factor.terms)
      sum.denominator = lcm(sum.denominator, form_of(term.first).denominator);
    for (const auto& [b, value] : factor.terms) {
      const Form& form = form_of(b);
      const Integer scale = sum.denominator / form.denominator * value;
      effort_.spend(static_cast<double>(form.terms.size() + 4) *
                    Effort::product(words(scale), words(form.denominator)));
      for (const auto& [c, entry] : form.terms)
        mpz_addmul(sum.values[c].get_mpz_t(), scale.get_mpz_t(), entry.get_mpz_t());
    }
    sum.denominator *= factor.denominator;
    sum.cancel(effort_);
    Form result{{}, sum.denominator};
    for (std::size_t b = 0; b < size(); ++b) {
      if (sgn(sum.values[b]) != 0) result.terms.emplace_back(b, sum.values[b]);
    }
    return result;
  }

  const Staircase& staircase_;
  Effort& effort_;
  /// The normal forms of the standard monomials and of the border.
  std::vector<Form> forms_;
};

/// The polynomial whose roots have these power sums, from the zeroth up, by Newton's identities.
IntPoly with_power_sums(const std::vector<Rational>& sums, Effort& effort) {
  std::vector<Rational> falling{1};
  for (std::size_t k = 1; k < sums.size(); ++k) {
    const double size = words(sums[k].get_num()) + words(sums[k].get_den());
    effort.spend(10 * static_cast<double>(k) * Effort::product(size, size));
    Rational sum;
    for (std::size_t i = 0; i < k; ++i) sum -= falling[i] * sums[k - i];
    falling.emplace_back(sum / k);
  }
  return primitive_part(without_denominators({falling.rbegin(), falling.rend()}));
}

/// The representation for one parameter t, which is right if t separates the zeros.
class Attempt {
 public:
  Attempt(const QuotientRing& ring, const Coordinates& trace, const std::vector<long>& weights,
          Effort& effort)
      : ring_(ring), effort_(effort), powers_{trace} {
    std::vector<Rational> sums{trace.at(0)};
    while (powers_.size() <= ring.size()) {
      Coordinates next = ring.zero();
      for (std::size_t j = 0; j < weights.size(); ++j) {
        if (weights[j] != 0) next.add(weights[j], ring.after_product(powers_.back(), j), effort);
      }
      sums.push_back(next.at(0));
      powers_.push_back(std::move(next));
    }
    eliminant_ = with_power_sums(sums, effort);
    distinct_ = square_free_part(eliminant_);
    powers_.resize(distinct_.size() - 1);
    denominator_ = interpolant(sums);
    for (std::size_t j = 0; j < weights.size(); ++j) {
      sums.clear();
      for (const Coordinates& power : powers_) sums.push_back(ring.at_variable(power, j));
      numerators_.push_back(interpolant(sums));
    }
  }

  /// The trace theorem (proofs/elimination.md, theorem 2): x denominator(t) - numerator(t) vanishes at all
  /// the zeros if its every multiple has the trace 0.
  [[nodiscard]] bool recovers(std::size_t variable) const {
    Coordinates excess = ring_.zero();
    for (std::size_t k = 0; k < powers_.size(); ++k) excess.add(denominator_[k], powers_[k], effort_);
    excess = ring_.after_product(excess, variable);
    for (std::size_t k = 0; k < powers_.size(); ++k)
      excess.add(-numerators_[variable][k], powers_[k], effort_);
    return std::ranges::all_of(excess.values, [](const Integer& value) { return value == 0; });
  }

  [[nodiscard]] Parametrization result() const {
    Integer common = 1;
    const auto include = [&](const std::vector<Rational>& polynomial) {
      for (const Rational& value : polynomial) common = lcm(common, value.get_den());
    };
    const auto cleared = [&](const std::vector<Rational>& polynomial) {
      IntPoly integers;
      for (const Rational& value : polynomial) integers.emplace_back(value * common);
      trim(integers);
      return integers;
    };
    include(denominator_);
    std::ranges::for_each(numerators_, include);
    Parametrization parametrization{eliminant_, cleared(denominator_), {}};
    std::ranges::transform(numerators_, std::back_inserter(parametrization.numerators), cleared);
    return parametrization;
  }

 private:
  /// The polynomial part of distinct(T) times the sum of traces[k] / T^(k+1).
  [[nodiscard]] std::vector<Rational> interpolant(const std::vector<Rational>& traces) const {
    std::vector<Rational> result(powers_.size());
    for (std::size_t k = 0; k < result.size(); ++k) {
      const double size = words(traces[k].get_num()) + words(traces[k].get_den());
      effort_.spend(10 * static_cast<double>(result.size() - k) * Effort::product(size, size));
      for (std::size_t i = 0; i + k < result.size(); ++i) result[i] += distinct_[i + k + 1] * traces[k];
    }
    return result;
  }

  const QuotientRing& ring_;
  Effort& effort_;
  /// Entry k takes f to the trace of t^k f.
  std::vector<Coordinates> powers_;
  IntPoly eliminant_;
  IntPoly distinct_;
  std::vector<Rational> denominator_;
  std::vector<std::vector<Rational>> numerators_;
};

}  // namespace

Parametrization parametrize_by_traces(const Staircase& staircase, Effort& effort) {
  const QuotientRing ring(staircase, effort);
  const Coordinates trace = ring.trace();
  // The sparse forms seldom separate the zeros of the systems that come here.
  for (std::size_t index = 2;; ++index) {
    const Attempt attempt(ring, trace, staircase.linear_form(index), effort);
    const auto is_recovered = [&](std::size_t variable) { return attempt.recovers(variable); };
    if (std::ranges::all_of(staircase.standard_variables(), is_recovered)) return attempt.result();
  }
}

}  // namespace verisect
