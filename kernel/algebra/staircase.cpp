#include "kernel/algebra/staircase.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <set>

namespace verisect {
namespace {

constexpr std::size_t most_standard = 1U << 13U;
constexpr std::size_t most_stairs = 1U << 26U;

/// The standard monomials and then the border, each sorted. Sets `standard` to the number of the former.
std::vector<Monomial> enumerate(const Basis& basis, const TermOrder& order, std::size_t& standard,
                                Effort& effort) {
  const std::size_t n = basis.leading[0].size();
  std::vector<Monomial> inside{Monomial(n)}, border;
  std::set<Monomial> seen;
  for (std::size_t next = 0; next < inside.size(); ++next) {
    if (next == most_standard) throw Undecided("the system has too many complex roots for elimination");
    effort.spend(static_cast<double>(n * (300 + 4 * basis.leading.size())));
    for (std::size_t j = 0; j < n; ++j) {
      Monomial product = inside[next];
      ++product[j];
      if (!seen.insert(product).second) continue;
      const auto is_divisor = [&](const Monomial& leading) { return divides(leading, product); };
      (std::ranges::any_of(basis.leading, is_divisor) ? border : inside).push_back(product);
    }
  }
  const auto less = [&](const Monomial& a, const Monomial& b) { return precedes(a, b, order); };
  std::ranges::sort(inside, less);
  std::ranges::sort(border, less);
  standard = inside.size();
  inside.insert(inside.end(), border.begin(), border.end());
  return inside;
}

}  // namespace

Staircase::Staircase(const Basis& basis, const TermOrder& order, Effort& effort)
    : products_(basis.leading[0].size()) {
  const std::vector<Monomial> monomials = enumerate(basis, order, size_, effort);
  std::map<Monomial, std::size_t> number;
  for (const Monomial& monomial : monomials) number.emplace(monomial, number.size());
  origins_.resize(monomials.size());
  rewritings_.resize(monomials.size());
  // Later variables overwrite earlier ones as origins: their products need the fewest normal forms.
  for (std::size_t j = 0; j < variables(); ++j) {
    effort.spend(200 * static_cast<double>(monomials.size()));
    for (std::size_t k = 0; k < monomials.size(); ++k) {
      Monomial product = monomials[k];
      ++product[j];
      const auto known = number.find(product);
      if (known == number.end()) continue;
      if (k < size_) products_[j].push_back(known->second);
      if ((k < size_) == (known->second < size_)) origins_[known->second] = {j, k};
    }
    if (times(j, 0) < size_) standard_variables_.push_back(j);
  }
  for (std::size_t i = 0; i < basis.members.size(); ++i) {
    effort.spend(200 * static_cast<double>(basis.members[i].terms().size()));
    Rewriting& rule = rewritings_[number.at(basis.leading[i])].emplace();
    for (const auto& [monomial, coefficient] : basis.members[i].terms()) {
      if (monomial == basis.leading[i]) {
        rule.denominator = coefficient.get_num();
      } else {
        rule.terms.emplace_back(number.at(monomial), -coefficient.get_num());
      }
    }
  }
}

std::vector<std::size_t> Staircase::border_for(const std::vector<std::size_t>& multipliers) const {
  std::vector<bool> needed(size_with_border()), is_used(variables());
  const auto use = [&](std::size_t variable, std::size_t below) {
    if (is_used[variable]) return;
    is_used[variable] = true;
    for (const std::size_t product : products_[variable]) {
      if (product < below) needed[product] = true;
    }
  };
  for (const std::size_t variable : multipliers) use(variable, size_with_border());
  for (std::size_t j = 0; j < variables(); ++j) needed[times(j, 0)] = true;
  std::vector<std::size_t> border;
  for (std::size_t monomial = size_with_border(); monomial-- > size_;) {
    if (!needed[monomial]) continue;
    border.push_back(monomial);
    if (rewritings_[monomial]) continue;
    needed[origins_[monomial].factor] = true;
    use(origins_[monomial].variable, monomial);
  }
  if (border.size() * size_ > most_stairs) throw Undecided("the elimination needs too large a matrix");
  std::ranges::reverse(border);
  return border;
}

std::vector<long> Staircase::linear_form(std::size_t attempt) const {
  std::vector<long> weights(variables());
  if (standard_variables_.empty()) return weights;
  weights[standard_variables_.back()] = 1;
  std::mt19937 random(attempt);
  const std::size_t count = standard_variables_.size(), mixed = attempt < 2 ? attempt : count;
  const long range = 1L << std::min<std::size_t>(2 * attempt, 30);
  for (std::size_t k = 1; k <= mixed && k < count; ++k) {
    const long size = 2 + static_cast<long>(random() % range);
    weights[standard_variables_[count - 1 - k]] = k % 2 == 0 ? size : -size;
  }
  return weights;
}

}  // namespace verisect
