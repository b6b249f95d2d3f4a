#include "certified/curve/common_factor.hpp"

#include <algorithm>

namespace verisect::curve {
namespace {

BivariatePoly up_to_degree(const BivariatePoly& f, long top) { return {f.begin(), f.begin() + top + 1}; }

}  // namespace

bool ZeroTest::vanishes(const IntPoly& p, const RealAlgebraic& x) {
  if (degree(p) < 1) return p.empty();
  const auto [known, is_new] = divisors_.try_emplace({&p, &x.polynomial()});
  if (is_new) known->second = gcd(p, x.polynomial());
  return x.is_root_of_divisor(known->second);
}

long ZeroTest::degree_at(const BivariatePoly& f, const RealAlgebraic& x) {
  long top = degree_in_y(f);
  while (top >= 0 && vanishes(f[top], x)) --top;
  return top;
}

Subresultants::Subresultants(BivariatePoly f, BivariatePoly g, const Budget& budget)
    : f_(std::move(f)), g_(std::move(g)), budget_(budget) {
  if (f_.size() < g_.size()) f_.swap(g_);
}

IntPoly Subresultants::resultant() {
  if (degree_in_y(g_) < 2) return verisect::resultant(f_, g_, budget_);
  std::vector<IntPoly> entries = subresultant_entries(f_, g_, {{0, 0}, {1, 0}, {1, 1}}, budget_);
  principal_.try_emplace(1, entries[2]);
  levels_.try_emplace(1, BivariatePoly{std::move(entries[1]), std::move(entries[2])});
  return std::move(entries[0]);
}

const IntPoly& Subresultants::principal(long level, long most) {
  if (!principal_.contains(level)) {
    std::vector<SubresultantEntry> wanted;
    for (long j = level; j <= std::min(2 * level + 1, most); ++j) wanted.push_back({j, j});
    std::vector<IntPoly> entries = subresultant_entries(f_, g_, wanted, budget_);
    for (std::size_t i = 0; i < wanted.size(); ++i)
      principal_.try_emplace(wanted[i].level, std::move(entries[i]));
  }
  return principal_.at(level);
}

const BivariatePoly& Subresultants::gcd_at(const RealAlgebraic& x, long least, long most, ZeroTest& zeros) {
  // The gcd is the first subresultant whose principal coefficient does not vanish, or else g.
  most = std::min(most, degree_in_y(g_));
  long level = least;
  while (level < most && zeros.vanishes(principal(level, most - 1), x)) ++level;
  if (level == degree_in_y(g_)) return g_;
  if (level == 0) levels_.try_emplace(0, BivariatePoly{IntPoly{1}});
  if (!levels_.contains(level)) {
    std::vector<SubresultantEntry> wanted;
    for (long power = 0; power <= level; ++power) wanted.push_back({level, power});
    levels_.emplace(level, subresultant_entries(f_, g_, wanted, budget_));
  }
  return levels_.at(level);
}

Subresultants& CommonFactor::pair(long f_degree, long derivative_degree) {
  const std::pair key(f_degree, derivative_degree);
  if (!pairs_.contains(key)) {
    pairs_.try_emplace(key, up_to_degree(f_, f_degree), up_to_degree(derivative_, derivative_degree),
                       budget_);
  }
  return pairs_.at(key);
}

BivariatePoly CommonFactor::at(const RealAlgebraic& x, int order, ZeroTest& zeros) {
  const long f_degree = zeros.degree_at(f_, x), derivative_degree = zeros.degree_at(derivative_, x);
  if (derivative_degree < 0) return up_to_degree(f_, f_degree);
  // While the degree of f stays, the resultant vanishes just where the gcd has positive degree, and to at
  // least that order.
  const bool order_bounds = order > 0 && f_degree == degree_in_y(f_);
  return pair(f_degree, derivative_degree)
      .gcd_at(x, order_bounds ? 1 : 0, order_bounds ? order : f_degree, zeros);
}

}  // namespace verisect::curve
