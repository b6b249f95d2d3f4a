#include <gtest/gtest.h>

#include <algorithm>

#include "certified/solve/elimination.hpp"
#include "certified/solve/numerical.hpp"
#include "tests/kernel/algebra_polynomials.hpp"

namespace verisect::shorthand {
namespace {

using solve::Problem;
using solve::Result;
using solve::Side;

bool holds(const RationalBox& box, const RationalBox& other) {
  return std::ranges::equal(box, other,
                            [](const RationalInterval& a, const RationalInterval& b) { return a.meets(b); });
}

TEST(Contraction, NeverLosesAPlantedSolution) {
  const Budget budget({});
  int shrunk = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    Dice dice(seed);
    const int n = static_cast<int>(dice.between(1, 4));
    std::vector<Rational> point;
    Box box;
    for (int j = 0; j < n; ++j) {
      // Some sides end at the solution, some are a few roundings wide, and some have no end.
      const auto reach = [&] {
        return std::array{0.0, 1e-15, 1e-3, 1.0, 1e200, HUGE_VAL}[dice.between(0, 5)];
      };
      point.push_back(fraction(dice.between(-6, 6), 3));
      const Interval center = Interval::enclosing({point[j], point[j]});
      box.push_back({center.lo - reach(), center.hi + reach()});
    }
    std::vector<Polynomial> equations;
    for (long k = dice.between(1, n + 1); k > 0; --k) {
      const Polynomial polynomial = dice.polynomial(n, 5, 4);
      if (!polynomial.is_constant()) equations.push_back(polynomial - polynomial.evaluate(point));
    }
    const double width = box[0].width();
    ASSERT_TRUE(solve::Contractor(equations, n).contract(box, budget)) << seed;
    for (int j = 0; j < n; ++j)
      EXPECT_TRUE(box[j].contains(Interval::enclosing({point[j], point[j]}))) << seed;
    shrunk += box[0].width() < width / 2 ? 1 : 0;
  }
  EXPECT_GT(shrunk, 400);
}

TEST(Pruning, AgreesWithElimination) {
  std::size_t roots = 0;
  for (unsigned seed = 0; seed < 25; ++seed) {
    Dice dice(seed);
    Problem problem{{}, std::vector<Side>(4, {-3, 3})};
    for (std::size_t j = 0; j < 4; ++j) {
      problem.equations.push_back(20 * Polynomial::variable(4, j).power(2) + dice.polynomial(4, 2, 4) - 11);
    }
    const Budget budget({});
    Effort effort(budget);
    solve::Pruning pruning(problem);
    ASSERT_TRUE(pruning.advance(HUGE_VAL, budget)) << seed;
    const std::vector<RationalBox> clusters = pruning.clusters(budget);
    const Result exact = solve::solve_by_elimination(problem, {}, effort);
    EXPECT_EQ(clusters.size(), exact.roots.size()) << seed;
    for (const solve::Root& root : exact.roots) {
      EXPECT_EQ(std::ranges::count_if(clusters, [&](const RationalBox& box) { return holds(box, root.box); }),
                1)
          << seed;
    }
    roots += exact.roots.size();
  }
  EXPECT_GT(roots, 100);
}

TEST(Pruning, SolvesAChainOfTwentyUnknowns) {
  // Every x_j is 1/3 or -1/3, as x_0 is; there are 3^19 times as many complex roots.
  constexpr std::size_t n = 20;
  const auto x = unknowns<n>();
  Problem problem{{9 * x[0] * x[0] - 1}, std::vector<Side>(n, {-100, 100})};
  for (std::size_t j = 1; j < n; ++j)
    problem.equations.push_back(9 * x[j].power(3) + x[j] * x[j - 1].power(2) - fraction(10, 9) * x[j - 1]);
  const Result result = solve::solve(problem);
  ASSERT_EQ(result.status, Status::certified) << result.reason;
  ASSERT_EQ(result.roots.size(), 2);
  EXPECT_EQ(result.roots[1].box, RationalBox(n, {fraction(1, 3), fraction(1, 3)}));
}

TEST(Pruning, BoundsASystemWithDominantPowers) {
  // The cubes outgrow the squares, but no single equation shows where.
  constexpr std::size_t n = 4;
  const auto x = unknowns<n>();
  Problem problem{{}, std::vector<Side>(n)};
  for (std::size_t j = 0; j < n; ++j)
    problem.equations.push_back(x[j].power(3) - 7 * x[(j + 1) % n].power(2) + 6);
  const Budget budget({});
  Effort effort(budget);
  solve::Pruning pruning(problem);
  ASSERT_TRUE(pruning.advance(HUGE_VAL, budget));
  EXPECT_EQ(pruning.clusters(budget).size(), solve::solve_by_elimination(problem, {}, effort).roots.size());
}

TEST(Ration, StopsASubdivisionThatWouldNotEnd) {
  const auto [x, y] = unknowns<2>();
  Budget budget({});
  const Polynomial circle = x * x + y * y - 1;
  const Result result =
      solve::subdivide_within(1e6, {{circle * x, circle * (y - 3)}, {{-2, 2}, {-2, 2}}}, {}, budget);
  EXPECT_EQ(result.status, Status::undecided);
  EXPECT_FALSE(result.open_regions.empty());
  EXPECT_EQ(budget.max_depth(), Limits().max_depth);
}

}  // namespace
}  // namespace verisect::shorthand
