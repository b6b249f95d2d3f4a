#include "kernel/algebra/algebra.hpp"
#include "kernel/algebra/flint.hpp"

namespace verisect {

std::vector<std::vector<Integer>> null_space(const std::vector<std::vector<Rational>>& rows,
                                             std::size_t columns) {
  const auto n = static_cast<long>(columns);
  flint::IntMatrix matrix(static_cast<long>(rows.size()) + 1, n), basis(n, n);
  for (long i = 0; i < static_cast<long>(rows.size()); ++i) {
    Integer denominator = 1;
    for (const Rational& x : rows[i]) denominator = lcm(denominator, x.get_den());
    for (long j = 0; j < n; ++j) matrix.set(i, j, denominator / rows[i][j].get_den() * rows[i][j].get_num());
  }
  std::vector<std::vector<Integer>> result(fmpz_mat_nullspace(basis.get(), matrix.get()));
  for (long k = 0; k < static_cast<long>(result.size()); ++k) {
    Integer content;
    for (long j = 0; j < n; ++j) content = gcd(content, basis.at(j, k));
    for (long j = 0; j < n; ++j) result[k].emplace_back(basis.at(j, k) / content);
  }
  return result;
}

}  // namespace verisect
