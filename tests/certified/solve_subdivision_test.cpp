#include <gtest/gtest.h>

#include <algorithm>

#include "certified/solve/bounded.hpp"
#include "tests/certified/surfaces.hpp"

namespace verisect::surfaces {
namespace {

using Root = std::array<Rational, 2>;

solve::Result subdivide(std::vector<Polynomial> equations, const solve::Options& options = {}) {
  const Budget budget(options.limits);
  return solve::solve_by_subdivision({std::move(equations), {{0, 1}, {0, 1}}}, options, budget);
}

void expect_roots(const solve::Result& result, const std::vector<Root>& roots, long bits = 53) {
  EXPECT_EQ(result.status, Status::certified) << result.reason;
  EXPECT_EQ(result.roots.size(), roots.size());
  for (const Root& root : roots) {
    const auto holds = [&](const solve::Root& found) {
      return found.box[0].contains(root[0]) && found.box[1].contains(root[1]);
    };
    EXPECT_EQ(std::ranges::count_if(result.roots, holds), 1);
  }
  for (const solve::Root& found : result.roots) {
    for (const RationalInterval& side : found.box) EXPECT_LE(side.width(), scaled(1, -bits));
  }
}

/// Two mixed equations whose roots are the grid of these values, and those of its points that are in the
/// square.
std::pair<std::vector<Polynomial>, std::vector<Root>> grid(const std::vector<Rational>& xs,
                                                           const std::vector<Rational>& ys) {
  Polynomial f = constant(1), g = constant(1);
  std::vector<Root> inside;
  for (const Rational& value : xs) f = f * (x() - constant(value));
  for (const Rational& value : ys) g = g * (y() - constant(value));
  for (const Rational& px : xs) {
    for (const Rational& py : ys) {
      if (px >= 0 && px <= 1 && py >= 0 && py <= 1) inside.push_back({px, py});
    }
  }
  return {{f + g * (x() + constant(2)), f - g}, inside};
}

TEST(Subdivision, FindsRandomGridsWithRootsOnCutsAndFaces) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    std::array<std::vector<Rational>, 2> values;
    for (std::vector<Rational>& list : values) {
      for (long k = -2; k <= 14; ++k) {
        if (random() % 4 == 0 || k == 5) list.push_back(fraction(k, 12));
      }
    }
    const auto [equations, roots] = grid(values[0], values[1]);
    expect_roots(subdivide(equations), roots);
  }
}

TEST(Subdivision, SeparatesClustersAndNearMissesOfTheBox) {
  const Rational third = fraction(1, 3), gap = tenth_power(200);
  const auto [equations, roots] = grid({third, third + gap, -gap}, {third, 1 - gap});
  expect_roots(subdivide(equations), roots);
}

TEST(Subdivision, TakesCoefficientsBeyondDoublesAndRefinesToAnyBits) {
  auto [equations, roots] = grid({fraction(1, 3), fraction(5, 7)}, {fraction(2, 9)});
  equations[0] *= tenth_power(400);
  equations[1] *= 1 / tenth_power(400);
  solve::Options options;
  options.bits = 5000;
  expect_roots(subdivide(equations, options), roots, 5000);
}

TEST(Subdivision, GivesARationalRootExactlyWhateverItsDenominator) {
  const Root root{fraction(1, 3) + tenth_power(40), fraction(500000003, 1000000007)};
  const solve::Result result = subdivide(grid({root[0]}, {root[1], 5}).first);
  ASSERT_EQ(result.roots.size(), 1U);
  EXPECT_TRUE((result.roots[0].box == RationalBox{{root[0], root[0]}, {root[1], root[1]}}));
}

TEST(Subdivision, KeepsTheSimpleRootAndLeavesTheDoubleOneOpen) {
  const Rational third = fraction(1, 3);
  solve::Options options;
  options.limits.max_depth = 100;
  const solve::Result result = subdivide(grid({third, third, fraction(4, 5)}, {third}).first, options);
  EXPECT_EQ(result.status, Status::undecided);
  ASSERT_EQ(result.roots.size(), 1U);
  EXPECT_TRUE(result.roots[0].box[0].contains(fraction(4, 5)));
  EXPECT_TRUE(std::ranges::any_of(result.open_regions, [&](const std::vector<solve::Side>& box) {
    return std::ranges::all_of(box,
                               [&](const solve::Side& side) { return side.lo <= third && third <= side.hi; });
  }));
}

}  // namespace
}  // namespace verisect::surfaces
