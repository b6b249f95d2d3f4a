// Systems whose answers are known by construction, also after exact changes of coordinates and of equations.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "certified/solve/solve.hpp"
#include "tests/kernel/algebra_polynomials.hpp"

namespace verisect::shorthand {
namespace {

using solve::Problem;
using solve::Result;
using solve::Side;
using Lengths = std::multiset<std::optional<int>>;

Result solved(const std::vector<Polynomial>& equations, std::vector<Side> box = {},
              solve::Options options = {}) {
  box.resize(equations[0].variables());
  options.limits.threads = 1;
  Result result = solve::solve({equations, box}, options);
  EXPECT_EQ(result.status, Status::certified) << result.reason;
  return result;
}

Lengths lengths(const Result& result) {
  Lengths all;
  for (const solve::Root& root : result.roots) all.insert(root.multiplicity);
  return all;
}

std::vector<Rational> exact_point(const RationalBox& box) {
  std::vector<Rational> point;
  for (const RationalInterval& side : box) {
    EXPECT_EQ(side.lo, side.hi);
    point.push_back(side.lo);
  }
  return point;
}

std::vector<Polynomial> moved(std::vector<Polynomial> equations, const std::vector<Polynomial>& images) {
  for (Polynomial& equation : equations) equation = composed(equation, images);
  return equations;
}

TEST(SolveExactly, FindsAGridOfKnownFactorsInAnyCoordinates) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    const std::size_t n = 1 + seed % 3;
    std::vector<Polynomial> equations;
    std::vector<std::map<Rational, int>> roots(n);
    std::size_t count = 1;
    for (std::size_t j = 0; j < n; ++j) {
      const Polynomial x = Polynomial::variable(n, j);
      equations.push_back(n < 3 && dice.between(0, 1) == 0 ? x * x + 1 : Polynomial(n, 1));
      for (long k = dice.between(1, 6 - static_cast<long>(n)); k > 0; --k) {
        const Rational root = fraction(dice.between(-1, 1), 2);
        equations[j] = equations[j] * (x - root);
        ++roots[j][root];
      }
      count *= roots[j].size();
    }
    const std::vector<Polynomial> images = dice.affine_map(n);
    dice.mix(equations, 1);
    const Result result = solved(moved(equations, images));
    ASSERT_EQ(result.roots.size(), count) << seed;
    for (const solve::Root& root : result.roots) {
      int multiplicity = 1;
      for (std::size_t j = 0; j < n; ++j) multiplicity *= roots[j][images[j].evaluate(exact_point(root.box))];
      EXPECT_EQ(root.multiplicity, multiplicity) << seed;
    }
  }
}

TEST(SolveExactly, AChangeOfCoordinatesKeepsTheDimensionAndTheMultiplicities) {
  std::set<int> dimensions;
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    const Polynomial a = dice.polynomial(2, 2, 5), b = dice.polynomial(2, 2, 5), c = dice.polynomial(2, 2, 3);
    const std::vector<std::vector<Polynomial>> kinds{
        {a * a, b * c}, {a * c, b * c}, {a * a + b * b}, {a * b, b * c, c * a}};
    const std::vector<Polynomial>& equations = kinds[seed % kinds.size()];
    const Result before = solved(equations), after = solved(moved(equations, dice.affine_map(2)));
    EXPECT_EQ(before.dimension, after.dimension) << seed;
    EXPECT_EQ(lengths(before), lengths(after)) << seed;
    dimensions.insert(before.dimension);
  }
  EXPECT_GE(dimensions.size(), 3);
}

TEST(SolveExactly, ASumOfSquaresHasTheRealZerosOfItsParts) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    const std::size_t n = 2 + seed % 2;
    const Polynomial a = dice.polynomial(n, 2, 5), b = dice.polynomial(n, 4 - n, 5);
    const std::vector<Side> box(n, {-1, 2});
    const Result parts = solved({a, b}, box), sum = solved({a * a + b * b}, box);
    EXPECT_EQ(parts.dimension, sum.dimension) << seed;
    EXPECT_EQ(parts.roots.size(), sum.roots.size()) << seed;
    EXPECT_EQ(lengths(sum).count(std::nullopt), sum.roots.size()) << seed;
  }
}

TEST(SolveExactly, TellsIsolatedPointsFromThoseOnComplexCurves) {
  const auto [x, y, z] = unknowns<3>();
  // Two conjugate lines through the origin, times a fat point of length 4 and a simple one.
  const std::vector<Polynomial> lines{x * x + y * y, z},
      points{(x - 1).power(2) * (x - 2), (y * y) * (x - 2), y * (x - 1).power(2), z - 1};
  std::vector<Polynomial> equations;
  for (const Polynomial& a : lines) {
    for (const Polynomial& b : points) equations.push_back(a * b);
  }
  for (const Polynomial& a : lines) equations.push_back(a * y * y);
  for (unsigned seed = 0; seed < 2; ++seed) {
    EXPECT_EQ(lengths(solved(equations)), (Lengths{std::nullopt, 1, 4}));
    equations = moved(equations, Dice(seed).affine_map(3));
  }
}

TEST(SolveExactly, TheDimensionIsThatInsideTheClosedBox) {
  const auto [x, y, z] = unknowns<3>();
  const Polynomial sphere = x * x + y * y + z * z - 1, umbrella = x * x - y * y * z;
  const Rational gap = scaled(Rational(1), -300);
  EXPECT_EQ(solved({sphere}, {{1 - gap, {}}}).dimension, 2);
  EXPECT_EQ(exact_point(solved({sphere}, {{1, {}}}).roots.at(0).box), (std::vector<Rational>{1, 0, 0}));
  EXPECT_EQ(solved({sphere}, {{1 + gap, {}}}).dimension, -1);
  EXPECT_EQ(solved({sphere}, {{0, 0}}).dimension, 1);
  EXPECT_EQ(solved({umbrella}).dimension, 2);
  EXPECT_EQ(solved({umbrella}, {{}, {}, {{}, -1}}).dimension, 1);
  EXPECT_EQ(solved({x + y}, {{0, 1}, {0, 1}}).dimension, 1);
  EXPECT_EQ(solved({z * z}, {{}, {}, {0, 1}}).dimension, 2);
  EXPECT_EQ(solved({x - x}, {{0, 1}, {2, 2}}).dimension, 2);
}

TEST(SolveExactly, TheWitnessLiesOnThePartOfFullDimension) {
  const auto [x, y] = unknowns<2>();
  const Result result = solved({(x * x + y * y) * (x + y - 7)}, {{-1, 4}, {-1, 4}});
  ASSERT_EQ(result.dimension, 1);
  const std::vector<Rational> point = exact_point(result.witness);
  EXPECT_EQ(point[0] + point[1], 7);
  EXPECT_TRUE(point[0] <= 4 && point[1] <= 4);
}

TEST(SolveExactly, ASideOfZeroWidthLeavesTheMultiplicityAlone) {
  const auto [x, y] = unknowns<2>();
  EXPECT_EQ(lengths(solved({y - x * x * x, y}, {{0, 0}, {-1, 1}})), Lengths{3});
  EXPECT_EQ(lengths(solved({x * x + y * y - 1}, {{0, 0}, {0, 1}})), Lengths{std::nullopt});
}

TEST(SolveExactly, GivesMinimalPolynomialsAndExactSigns) {
  const auto [x, y] = unknowns<2>();
  const Rational long_fraction = fraction(Integer("123456789012345678901"), Integer("98765432109876543210"));
  solve::Options options;
  options.minimal_polynomials = true;
  options.evaluate = {x * x - 2, scaled(Rational(1), -200) * x + x * x - 2};
  const Result result = solved({(x * x - 2) * (x * x + 5), y - long_fraction}, {}, options);
  ASSERT_EQ(result.roots.size(), 2);
  for (const solve::Root& root : result.roots) {
    EXPECT_EQ(root.minimal_polynomials.at(0), (std::vector<Integer>{-2, 0, 1}));
    EXPECT_EQ(root.box[1], (RationalInterval{long_fraction, long_fraction}));
    EXPECT_EQ(root.values.at(0).sign, 0);
    EXPECT_EQ(root.values.at(1).sign, sgn(root.box[0].lo));
    EXPECT_FALSE(root.values.at(1).enclosure.contains(0));
  }
}

TEST(SolveExactly, TheResultDoesNotDependOnTheThreads) {
  const auto [x, y, z] = unknowns<3>();
  const Problem problem{{x.power(3) - y * z, y.power(3) - x * z, z.power(3) - x * y + x * x * y},
                        std::vector<Side>(3, {-2, 2})};
  solve::Options options;
  options.limits.threads = 2;
  const Result one = solved(problem.equations, problem.box), two = solve::solve(problem, options);
  EXPECT_EQ(lengths(one).count(11), 1);
  EXPECT_TRUE(std::ranges::equal(one.roots, two.roots, {}, &solve::Root::box, &solve::Root::box));
}

TEST(SolveExactly, ALimitLeavesTheBoxOpen) {
  const auto [x, y] = unknowns<2>();
  solve::Options options;
  options.limits.memory_mib = 1;
  const Result result = solve::solve({{x * x + y * y - 1, x - 1}, {{}, {0, {}}}}, options);
  EXPECT_EQ(result.status, Status::undecided);
  EXPECT_EQ(result.reason, "the memory limit was reached");
  EXPECT_EQ(result.open_regions.size(), 1);
}

}  // namespace
}  // namespace verisect::shorthand
