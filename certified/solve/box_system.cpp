#include "certified/solve/box_system.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <set>

namespace verisect::solve {
namespace {

constexpr double most_coefficients = 1 << 23;
/// Overlapping nets bound less tightly, so they must be this many times smaller than dense ones of this size.
constexpr double least_saving = 8, largest_dense = 512;
/// About the operations that one exact Bernstein coefficient takes.
constexpr double cost_of_coefficient = 500;

using Variables = std::vector<int>;

/// The part of every equation that lies in one group of variables.
struct Group {
  Vector<int> variables;
  std::vector<Polynomial> parts;
};

Variables support(const Monomial& monomial) {
  Variables used;
  for (int j = 0; j < std::ssize(monomial); ++j) {
    if (monomial[j] > 0) used.push_back(j);
  }
  return used;
}

/// The variables of each monomial, and each variable alone.
std::set<Variables> supports(const std::vector<Polynomial>& equations, int n) {
  std::set<Variables> result;
  for (int j = 0; j < n; ++j) result.insert({j});
  for (const Polynomial& equation : equations) {
    for (const auto& term : equation.terms()) result.insert(support(term.first));
  }
  return result;
}

/// The smallest disjoint sets that hold each support, in the order of their first variables.
std::vector<Variables> disjoint_sets(const std::set<Variables>& supports, int n) {
  boost::disjoint_sets_with_storage<> linked(n);
  for (const Variables& variables : supports) {
    for (const int j : variables) linked.union_set(variables[0], j);
  }
  std::vector<Variables> sets;
  std::map<std::size_t, std::size_t> set_of;
  for (int j = 0; j < n; ++j) {
    if (set_of.try_emplace(linked.find_set(j), sets.size()).second) sets.emplace_back();
    sets[set_of[linked.find_set(j)]].push_back(j);
  }
  return sets;
}

std::vector<Variables> maximal_sets(const std::set<Variables>& supports, const Budget& budget) {
  std::vector<Variables> sets;
  for (const Variables& variables : supports) {
    budget.poll();
    const auto is_larger = [&](const Variables& other) {
      return other.size() > variables.size() && std::ranges::includes(other, variables);
    };
    if (std::ranges::none_of(supports, is_larger)) sets.push_back(variables);
  }
  return sets;
}

std::vector<Variables> choose_sets(const std::vector<Polynomial>& equations, int n, const Budget& budget) {
  std::vector<unsigned> degrees(n, 1);
  for (const Polynomial& equation : equations) {
    for (int j = 0; j < n; ++j) degrees[j] = std::max(degrees[j], equation.degree(j));
  }
  const auto control_points = [&](const std::vector<Variables>& sets) {
    double total = 0;
    for (const Variables& variables : sets) {
      double count = 1;
      for (const int j : variables) count *= degrees[j] + 1.0;
      total += count;
    }
    return total;
  };
  const std::set<Variables> all = supports(equations, n);
  std::vector<Variables> sets = disjoint_sets(all, n);
  if (control_points(sets) > largest_dense) {
    std::vector<Variables> overlapping = maximal_sets(all, budget);
    if (least_saving * control_points(overlapping) < control_points(sets)) sets = std::move(overlapping);
  }
  if (cost_of_coefficient * control_points(sets) * static_cast<double>(equations.size()) > budget.ration()) {
    throw Undecided("the system is too large for Bernstein nets");
  }
  return sets;
}

/// A term goes to the first group that has its variables.
std::vector<Group> separate_variables(const std::vector<Polynomial>& equations, int n, const Budget& budget) {
  const std::vector<Variables> sets = choose_sets(equations, n, budget);
  std::vector<Group> groups(sets.size(), {{}, std::vector<Polynomial>(equations.size(), Polynomial(n, 0))});
  for (std::size_t g = 0; g < sets.size(); ++g) {
    for (const int j : sets[g]) groups[g].variables.push_back(j);
  }
  for (std::size_t i = 0; i < equations.size(); ++i) {
    budget.poll();
    for (const auto& [monomial, coefficient] : equations[i].terms()) {
      const Variables used = sets.size() == 1 ? Variables{} : support(monomial);
      const auto home =
          std::ranges::find_if(sets, [&](const Variables& set) { return std::ranges::includes(set, used); });
      groups[home - sets.begin()].parts[i].add_term(monomial, coefficient);
    }
  }
  return groups;
}

std::shared_ptr<const Shape> shape_of(const Group& group, const Budget& budget) {
  Vector<int> degrees;
  auto coefficients = static_cast<double>(group.parts.size() + 3);
  for (const int variable : group.variables) {
    unsigned degree = 1;
    for (const Polynomial& part : group.parts) degree = std::max(degree, part.degree(variable));
    coefficients *= degree + 1.0;
    if (coefficients > most_coefficients) throw Undecided("the system is too large for dense Bernstein nets");
    degrees.push_back(static_cast<int>(degree));
  }
  budget.require_memory(256 * coefficients);
  return std::make_shared<const Shape>(degrees, static_cast<int>(group.parts.size()), false);
}

}  // namespace

BoxSystem::BoxSystem(const std::vector<Polynomial>& equations, const RationalBox& box, const Budget& budget)
    : exponents_(equations.size(), std::numeric_limits<long>::min()) {
  const std::size_t m = equations.size();
  const std::vector<Group> groups = separate_variables(equations, static_cast<int>(box.size()), budget);
  std::vector<std::shared_ptr<const Shape>> shapes;
  std::vector<ExactCoefficients> coefficients;
  for (const Group& group : groups) {
    shapes.push_back(shape_of(group, budget));
    coefficients.push_back(bernstein_form(group.parts, *shapes.back(), group.variables, box, budget));
    for (std::size_t k = 0; k < coefficients.back().size(); ++k) {
      const Rational& value = coefficients.back()[k];
      if (value != 0) exponents_[k % m] = std::max(exponents_[k % m], magnitude(value));
    }
  }
  Vector<Term, 2> terms;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    for (std::size_t k = 0; k < coefficients[g].size(); ++k) {
      coefficients[g][k] = scaled(coefficients[g][k], -exponents_[k % m]);
    }
    terms.push_back({&nets_.emplace_back(shapes[g], std::move(coefficients[g])), groups[g].variables});
  }
  system_ = std::make_unique<System>(static_cast<int>(box.size()), std::move(terms), budget);
}

}  // namespace verisect::solve
