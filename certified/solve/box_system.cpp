#include "certified/solve/box_system.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

namespace verisect::solve {
namespace {

constexpr double most_coefficients = 1 << 23;

/// The part of every equation that lies in one group of variables.
struct Group {
  Vector<int> variables;
  std::vector<Polynomial> parts;
};

int first_variable(const Monomial& monomial) {
  const auto used = std::ranges::find_if(monomial, [](unsigned exponent) { return exponent > 0; });
  return used == monomial.end() ? 0 : static_cast<int>(used - monomial.begin());
}

/// Groups come in the order of their first variables. Constants go with variable 0.
std::vector<Group> separate(const std::vector<Polynomial>& equations, int n) {
  boost::disjoint_sets_with_storage<> linked(n);
  for (const Polynomial& equation : equations) {
    for (const auto& term : equation.terms()) {
      for (int j = 0; j < n; ++j) {
        if (term.first[j] > 0) linked.union_set(first_variable(term.first), j);
      }
    }
  }
  std::vector<Group> groups;
  std::map<std::size_t, std::size_t> group_of;
  for (int j = 0; j < n; ++j) {
    if (group_of.try_emplace(linked.find_set(j), groups.size()).second) {
      groups.push_back({{}, std::vector<Polynomial>(equations.size(), Polynomial(n, 0))});
    }
    groups[group_of[linked.find_set(j)]].variables.push_back(j);
  }
  for (std::size_t i = 0; i < equations.size(); ++i) {
    for (const auto& [monomial, coefficient] : equations[i].terms()) {
      groups[group_of[linked.find_set(first_variable(monomial))]].parts[i].add_term(monomial, coefficient);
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
  const std::vector<Group> groups = separate(equations, static_cast<int>(box.size()));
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
