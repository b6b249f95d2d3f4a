#include "kernel/algebra/ideal.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "kernel/algebra/multivariate.hpp"

namespace verisect {
namespace {

/// Finds a least set of variables that has one from each leading monomial, by branch and bound. The others
/// are free, and their number is the dimension.
class CoverSearch {
 public:
  CoverSearch(std::size_t variables, const std::vector<Monomial>& leading, Effort& effort)
      : leading_(leading), effort_(effort), taken_(variables), best_(variables, true), fewest_(variables) {
    extend(0);
  }

  [[nodiscard]] std::vector<std::size_t> others() const {
    std::vector<std::size_t> result;
    for (std::size_t j = 0; j < best_.size(); ++j) {
      if (!best_[j]) result.push_back(j);
    }
    return result;
  }

 private:
  void extend(std::size_t count) {
    if (count >= fewest_) return;
    effort_.spend(static_cast<double>(leading_.size() * taken_.size()));
    const Monomial* missed = nullptr;
    std::size_t choices = taken_.size() + 1;
    for (const Monomial& monomial : leading_) {
      std::size_t support = 0;
      bool is_met = false;
      for (std::size_t j = 0; j < taken_.size(); ++j) {
        support += monomial[j] > 0 ? 1 : 0;
        is_met = is_met || (monomial[j] > 0 && taken_[j]);
      }
      if (is_met || support >= choices) continue;
      missed = &monomial;
      choices = support;
    }
    if (missed == nullptr) {
      best_ = taken_;
      fewest_ = count;
      return;
    }
    for (std::size_t j = 0; j < taken_.size(); ++j) {
      if ((*missed)[j] == 0) continue;
      taken_[j] = true;
      extend(count + 1);
      taken_[j] = false;
    }
  }

  const std::vector<Monomial>& leading_;
  Effort& effort_;
  std::vector<bool> taken_;
  std::vector<bool> best_;
  std::size_t fewest_;
};

/// The degree of the polynomial in the variable, if the highest power has a constant coefficient; else 0.
unsigned monic_degree(const Polynomial& polynomial, std::size_t variable) {
  return coefficients_in(polynomial, variable).back().is_constant() ? polynomial.degree(variable) : 0;
}

/// The graded order, unless the system is partly solved already. A variable that only one equation has, and
/// in which that is monic, is best left to it: a graded order would undo the solution, at great cost.
TermOrder order_for(std::size_t n, const std::vector<Polynomial>& generators, Effort& effort) {
  std::vector<std::vector<std::size_t>> users(n);
  for (std::size_t i = 0; i < generators.size(); ++i) {
    effort.spend(20 * static_cast<double>(n * generators[i].terms().size()));
    for (const std::size_t j : variables_of(generators[i])) users[j].push_back(i);
  }
  TermOrder order;
  std::vector<std::size_t> rest = graded_order(n)[0];
  const auto is_solved = [&](std::size_t j) {
    return users[j].size() == 1 && monic_degree(generators[users[j][0]], j) > 0;
  };
  bool differs = false;
  for (auto next = std::ranges::find_if(rest, is_solved); next != rest.end();
       next = std::ranges::find_if(rest, is_solved)) {
    const std::size_t i = users[*next][0];
    differs = differs || generators[i].degree(*next) < total_degree(generators[i]);
    order.push_back({*next});
    rest.erase(next);
    for (std::vector<std::size_t>& list : users) std::erase(list, i);
  }
  order.push_back(rest);
  return differs ? order : graded_order(n);
}

/// In one more variable, the last: it makes each term up to `degree`, or is absent if that is 0.
Polynomial extended(const Polynomial& polynomial, unsigned degree) {
  Polynomial result(polynomial.variables() + 1, 0);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Monomial longer = monomial;
    longer.push_back(degree == 0 ? 0 : degree - std::reduce(monomial.begin(), monomial.end()));
    result.add_term(longer, coefficient);
  }
  return result;
}

}  // namespace

Ideal::Ideal(std::size_t variables, const std::vector<Polynomial>& generators, Effort& effort)
    : variables_(variables) {
  const TermOrder order = order_for(variables, generators, effort);
  if (variables == 1) {
    adopt_common_divisor(generators, effort);
    return;
  }
  const auto adopt = [&](Basis basis) {
    basis_ = std::move(basis);
    free_ = CoverSearch(variables, basis_.leading, effort).others();
    if (dimension() != 0) return;
    if (auto found = parametrize_by_primes(Staircase(basis_, order, effort), generators, effort)) {
      parametrization_ = std::make_shared<const Parametrization>(std::move(*found));
    }
  };
  adopt(draft_basis(generators, order, effort));
  if (basis_.is_unit() || parametrization_) return;
  if (Basis proved = groebner_basis(generators, basis_, order, effort); proved != basis_)
    adopt(std::move(proved));
  if (dimension() != 0 || parametrization_) return;
  parametrization_ = std::make_shared<const Parametrization>(
      parametrize_by_traces(Staircase(basis_, order, effort), effort));
}

void Ideal::adopt_common_divisor(const std::vector<Polynomial>& generators, Effort& effort) {
  IntPoly divisor;
  for (const Polynomial& generator : generators) {
    effort.spend(1000 * static_cast<double>(generator.degree(0)));
    divisor = gcd(divisor, along(generator, 0, {0}));
  }
  if (divisor.empty()) {
    free_ = {0};
    return;
  }
  basis_ = {{to_sparse(divisor)}, {{static_cast<unsigned>(degree(divisor))}}};
  if (degree(divisor) > 0)
    parametrization_ = std::make_shared<const Parametrization>(Parametrization{divisor, {1}, {{0, 1}}});
}

Ideal Ideal::with(std::vector<Polynomial> more, Effort& effort) const {
  more.insert(more.end(), basis_.members.begin(), basis_.members.end());
  return {variables_, more, effort};
}

Basis Ideal::basis_in(const TermOrder& order, Effort& effort) const {
  // Homogeneous polynomials never fall in degree, which is what makes coefficients swell in such orders.
  std::vector<Polynomial> homogeneous;
  homogeneous.reserve(basis_.members.size());
  for (const Polynomial& member : basis_.members)
    homogeneous.push_back(extended(member, total_degree(member)));
  TermOrder longer = order;
  longer.push_back({variables_});
  Basis found = groebner_basis(homogeneous, {}, longer, effort), result;
  for (std::size_t i = 0; i < found.members.size(); ++i) {
    Monomial& leading = found.leading[i];
    leading.pop_back();
    if (std::ranges::any_of(result.leading, [&](const Monomial& known) { return divides(known, leading); }))
      continue;
    result.members.push_back(found.members[i].with_value(variables_, 1));
    result.leading.push_back(leading);
  }
  return result;
}

std::vector<Polynomial> Ideal::saturation(const Polynomial& polynomial, Effort& effort) const {
  // Rabinowitsch: adjoin the inverse of the polynomial, and eliminate it.
  const std::size_t n = variables_;
  std::vector<Polynomial> generators{extended(polynomial, 0) * Polynomial::variable(n + 1, n) -
                                     Polynomial(n + 1, 1)};
  for (const Polynomial& member : basis_.members) generators.push_back(extended(member, 0));
  const TermOrder order{{n}, graded_order(n)[0]};
  std::vector<Polynomial> result;
  for (const Polynomial& member : Ideal(n + 1, generators, effort).basis_in(order, effort).members) {
    if (member.degree(n) == 0) result.push_back(member.with_value(n, 0));
  }
  return result;
}

std::vector<RealZero> Ideal::real_zeros(Effort& effort) const {
  if (dimension() > 0) throw std::logic_error("the ideal has infinitely many zeros");
  return parametrization_ ? RealZero::all_of(parametrization_, effort) : std::vector<RealZero>{};
}

}  // namespace verisect
