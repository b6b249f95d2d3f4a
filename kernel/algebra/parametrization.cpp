#include "kernel/algebra/parametrization.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <span>

namespace verisect {
namespace {

constexpr double most_words = 1 << 24;

struct Term {
  const Monomial* monomial;
  Integer coefficient;
};

double longest_words(const IntPoly& p) {
  return static_cast<double>(p.size()) * (static_cast<double>(bit_size(p)) / 64 + 1);
}

/// Horner's rule in each variable in turn, on the homogenized polynomial.
class Substitution {
 public:
  Substitution(const Parametrization& parametrization, Effort& effort)
      : parametrization_(parametrization), effort_(effort) {}

  /// `terms` are in falling lexicographic order and agree before `variable`. `degree` is left for the rest.
  IntPoly run(std::span<const Term> terms, std::size_t variable, unsigned degree) {
    if (variable == parametrization_.numerators.size()) {
      IntPoly result = power(parametrization_.denominator, degree);
      for (Integer& coefficient : result) coefficient *= terms[0].coefficient;
      return result;
    }
    const auto exponent_of = [&](const Term& term) { return (*term.monomial)[variable]; };
    IntPoly sum;
    while (!terms.empty()) {
      const unsigned exponent = exponent_of(terms[0]);
      std::size_t count = 1;
      while (count < terms.size() && exponent_of(terms[count]) == exponent) ++count;
      const IntPoly part = run(terms.first(count), variable + 1, degree - exponent);
      sum.resize(std::max(sum.size(), part.size()));
      for (std::size_t k = 0; k < part.size(); ++k) sum[k] += part[k];
      trim(sum);
      terms = terms.subspan(count);
      const unsigned step = exponent - (terms.empty() ? 0 : exponent_of(terms[0]));
      if (step > 0) sum = times(sum, power(parametrization_.numerators[variable], step));
    }
    return sum;
  }

 private:
  IntPoly times(const IntPoly& a, const IntPoly& b) {
    if (a.empty() || b.empty()) return {};
    const double size =
        static_cast<double>(a.size() + b.size()) * (static_cast<double>(bit_size(a) + bit_size(b)) / 64 + 1);
    if (size > most_words) throw Undecided("the roots have too high a degree for an exact test");
    effort_.budget().require_memory(80 * size);
    effort_.spend(std::min(200 * size, 50 * size + longest_words(a) * longest_words(b)));
    return product(a, b);
  }

  const IntPoly& power(const IntPoly& base, unsigned exponent) {
    const auto [entry, is_new] = powers_.try_emplace({&base, exponent}, IntPoly{1});
    if (is_new && exponent == 1) entry->second = base;
    if (is_new && exponent > 1) {
      const IntPoly& lower = power(base, exponent / 2);
      entry->second = times(lower, power(base, exponent - exponent / 2));
    }
    return entry->second;
  }

  const Parametrization& parametrization_;
  Effort& effort_;
  std::map<std::pair<const IntPoly*, unsigned>, IntPoly> powers_;
};

}  // namespace

IntPoly substituted(const Polynomial& polynomial, const Parametrization& parametrization, Effort& effort) {
  if (polynomial.is_zero()) return {};
  Integer denominator = 1;
  for (const auto& term : polynomial.terms()) denominator = lcm(denominator, term.second.get_den());
  std::vector<Term> terms;
  unsigned degree = 0;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    terms.push_back({&monomial, Integer(coefficient * denominator)});
    degree = std::max(degree, std::reduce(monomial.begin(), monomial.end()));
  }
  std::ranges::reverse(terms);
  return Substitution(parametrization, effort).run(terms, 0, degree);
}

}  // namespace verisect
