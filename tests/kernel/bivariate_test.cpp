#include "kernel/algebra/bivariate.hpp"

#include <gtest/gtest.h>

#include <random>

namespace verisect {
namespace {

/// Sparse ones have remainder sequences with gaps.
BivariatePoly random_polynomial(std::mt19937& random, long x_degree, long y_degree) {
  const unsigned sparsity = 1 + random() % 5, shift = random() % 70;
  BivariatePoly f(y_degree + 1, IntPoly(x_degree + 1));
  for (IntPoly& row : f) {
    const bool skip = random() % sparsity > 1;
    for (Integer& c : row) {
      if (!skip && random() % sparsity == 0) c = Integer(static_cast<long>(random() % 19) - 9) << shift;
    }
  }
  f.back()[random() % (x_degree + 1)] = 1 + random() % 3;
  trim(f);
  return f;
}

Rational determinant(std::vector<std::vector<Rational>> rows) {
  Rational result = 1;
  for (std::size_t c = 0; c < rows.size(); ++c) {
    std::size_t pivot = c;
    while (pivot < rows.size() && rows[pivot][c] == 0) ++pivot;
    if (pivot == rows.size()) return 0;
    rows[pivot].swap(rows[c]);
    result *= pivot == c ? rows[c][c] : -rows[c][c];
    for (std::size_t r = c + 1; r < rows.size(); ++r) {
      const Rational factor = rows[r][c] / rows[c][c];
      for (std::size_t k = c; k < rows.size(); ++k) rows[r][k] -= factor * rows[c][k];
    }
  }
  return result;
}

Integer value_at(const IntPoly& p, long x) { return homogeneous_value(p, x, degree(p)); }

Rational sylvester_minor(const BivariatePoly& f, const BivariatePoly& g, SubresultantEntry entry, long x) {
  const long top = degree_in_y(f) + degree_in_y(g) - entry.level - 1;
  std::vector<std::vector<Rational>> rows;
  for (const BivariatePoly* p : {&f, &g}) {
    for (long shift = top - degree_in_y(*p); shift >= 0; --shift) {
      rows.emplace_back();
      for (long column = top; column >= entry.level; --column) {
        const long j = (column == entry.level ? entry.power : column) - shift;
        rows.back().emplace_back(j < 0 || j > degree_in_y(*p) ? 0 : value_at((*p)[j], x));
      }
    }
  }
  return determinant(rows);
}

TEST(Bivariate, SubresultantsAreTheMinorsOfSylvestersMatrix) {
  const Budget budget({.threads = 1});
  std::mt19937 random(2);
  for (int round = 0; round < 120; ++round) {
    const long q = 1 + random() % 5, p = q + random() % 3;
    const BivariatePoly f = random_polynomial(random, random() % 9, p);
    const BivariatePoly g = random_polynomial(random, random() % 9, q);
    std::vector<SubresultantEntry> wanted;
    for (long level = random() % q; level < q; ++level) {
      for (long power = 0; power <= level; ++power) wanted.push_back({level, power});
    }
    const std::vector<IntPoly> found = subresultant_entries(f, g, wanted, budget);
    const long x = static_cast<long>(random() % 9) - 4;
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      ASSERT_EQ(Rational(value_at(found[i], x)), sylvester_minor(f, g, wanted[i], x)) << "round " << round;
    }
  }
}

TEST(Bivariate, SquareFreePartDropsRepeatedFactors) {
  const Budget budget({.threads = 1});
  const Polynomial x = Polynomial::variable(2, 0), y = Polynomial::variable(2, 1), one(2, 1);
  const Polynomial circle = x * x + y * y - one, line = x - one, cubic = y * y - x * x * x;
  const Polynomial part =
      to_polynomial(square_free_part(to_bivariate(circle.power(3) * line.power(2) * cubic * y * y), budget));
  const Polynomial expected = circle * line * cubic * y;
  EXPECT_TRUE(part == expected || part == -expected);
}

}  // namespace
}  // namespace verisect
