#include "kernel/algebra/real_algebraic.hpp"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace verisect {
namespace {

IntPoly with_root(const Rational& root) { return {-root.get_num(), root.get_den()}; }

TEST(RealAlgebraic, FindsPlantedRootsAtEveryScale) {
  const Budget budget({.threads = 1});
  std::mt19937 random(1);
  for (int round = 0; round < 150; ++round) {
    std::set<Rational> planted;
    IntPoly p{1 + random() % 5, 1, 1};
    for (unsigned count = random() % 12; count > 0; --count) {
      Rational root = fraction(static_cast<long>(random() % 41) - 20, 1 + random() % 8);
      if (random() % 4 == 0) root = scaled(root, static_cast<long>(random() % 400) - 200);
      if (random() % 4 == 0 && !planted.empty()) root = *planted.begin() + scaled(root, -150);
      planted.insert(root);
      p = product(p, with_root(root));
    }
    std::vector<RealAlgebraic> roots = real_roots(p, budget);
    ASSERT_EQ(roots.size(), planted.size());
    auto root = roots.begin();
    for (const Rational& expected : planted) {
      root->refine(300, budget);
      EXPECT_TRUE(root->interval().contains(expected));
      EXPECT_LE(root->interval().width(), scaled(1, -300));
      EXPECT_TRUE(root->is_rational(budget));
      EXPECT_EQ((root++)->interval().lo, expected);
    }
    const RationalInterval range{fraction(-7, 3), fraction(5, 2)};
    EXPECT_EQ(real_roots(p, budget, range.lo, range.hi).size(),
              std::ranges::count_if(planted, [&](const Rational& x) { return range.contains(x); }));
  }
}

TEST(RealAlgebraic, IsolatesAllRootsOfAChebyshevPolynomial) {
  const Budget budget({.threads = 1});
  IntPoly before{1}, p{0, 1};
  while (degree(p) < 200) {
    IntPoly next = product(p, {0, 2});
    for (std::size_t i = 0; i < before.size(); ++i) next[i] -= before[i];
    before = std::exchange(p, next);
  }
  EXPECT_EQ(real_roots(p, budget).size(), 200U);
}

TEST(RealAlgebraic, DecidesEqualityAndSignsExactly) {
  const Budget budget({.threads = 1});
  const Integer big = Integer(1) << 500;
  RealAlgebraic root_two = real_roots({-2, 0, 1}, budget).back();
  RealAlgebraic same = real_roots(product({-2, 0, 1}, {-1, -1, 0, 1}), budget).back();
  RealAlgebraic close = real_roots({-2 * big - 1, 0, big}, budget).back();
  EXPECT_EQ(root_two.compare(same, budget), 0);
  EXPECT_EQ(root_two.compare(close, budget), -1);
  EXPECT_EQ(same.sign_of({-4, 0, 0, 0, 1}, budget), 0);
  EXPECT_EQ(same.sign_of({-1, -1, 0, 1}, budget), 1);
  EXPECT_EQ(same.sign_of(close.polynomial(), budget), -1);
  EXPECT_FALSE(same.is_rational(budget));
}

TEST(PolyBall, AnswersOnlyWhatHoldsForEveryMember) {
  const Budget budget({.threads = 1});
  const Integer unit = Integer(1) << 100;
  const std::vector<Integer> radius{4, 4, 4};
  const IntPoly near_double_root{unit + 1, -6 * unit, 9 * unit}, two_roots{-2 * unit, 0, unit};
  EXPECT_FALSE(isolate({near_double_root, &radius}, budget));
  std::vector<Bracket> brackets = isolate({two_roots, &radius}, budget).value();
  ASSERT_EQ(brackets.size(), 2U);
  EXPECT_TRUE(narrow({two_roots, &radius}, brackets[1], 80, budget));
  EXPECT_FALSE(narrow({two_roots, &radius}, brackets[1], 120, budget));
  EXPECT_LT(brackets[1].interval.lo * brackets[1].interval.lo, 2);
  EXPECT_GT(brackets[1].interval.hi * brackets[1].interval.hi, 2);
}

}  // namespace
}  // namespace verisect
