#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <atomic>
#include <cfenv>

#include "kernel/limits/budget.hpp"
#include "kernel/number/big_interval.hpp"
#include "kernel/number/linear.hpp"
#include "kernel/number/twofold.hpp"

namespace verisect {
namespace {

/// Of any sign, with up to 120 bits above and below the bar, and now and then near the ends of the doubles.
Rational any_rational() {
  const auto integer = [] {
    const auto word = [] { return Integer(*rc::gen::resize(100, rc::gen::arbitrary<long>())); };
    return *rc::gen::arbitrary<bool>() ? Integer(word() * word()) : Integer(word() % 1000);
  };
  const Rational x = fraction(integer(), abs(integer()) + 1);
  return scaled(x, *rc::gen::element(0, 0, 0, 40, -40, 850, -900, -1060));
}

bool holds(const Interval& x, const Rational& value) {
  return (x.lo == -HUGE_VAL || Rational(x.lo) <= value) && (x.hi == HUGE_VAL || value <= Rational(x.hi));
}

bool holds(const Twofold& x, const Rational& value) {
  return !std::isfinite(x.hi + x.lo + x.radius) || to_rational(x).contains(value);
}

RC_GTEST_PROP(Interval, EnclosesExactArithmetic, ()) {
  const Rational a = any_rational(), b = any_rational(), c = any_rational();
  const Interval x = Interval::enclosing({std::min(a, c), std::max(a, c)}), y = Interval::enclosing({b, b});
  for (const Rational& member : {a, c}) {
    RC_ASSERT(holds(x + y, member + b));
    RC_ASSERT(holds(x - y, member - b));
    RC_ASSERT(holds(x * y, member * b));
    RC_ASSERT(holds(x * x * y, member * a * b));
    if (member != 0) RC_ASSERT(holds(y / x, b / member));
  }
}

TEST(Interval, SurvivesOverflowAndUnderflow) {
  const Interval huge = Interval::point(1e300) * Interval::point(1e300);
  EXPECT_EQ(huge.sign(), 1);
  EXPECT_LT(huge.lo, HUGE_VAL);
  EXPECT_EQ((huge - huge).sign(), 0);
  EXPECT_TRUE((huge * Interval::point(0)).contains(0.0));
  EXPECT_GT((Interval::point(1e-200) * Interval::point(1e-200)).hi, 0);
  EXPECT_EQ(Interval::around(NAN, 1).lo, -HUGE_VAL);
}

RC_GTEST_PROP(Twofold, EnclosesExactArithmetic, ()) {
  const Rational a = any_rational(), b = any_rational();
  const Twofold x = Twofold::enclosing(a), y = Twofold::enclosing(b);
  RC_ASSERT(holds(x, a));
  RC_ASSERT(holds(x + y, a + b));
  RC_ASSERT(holds((x + y) - x, b));
  RC_ASSERT(holds(x * y, a * b));
  RC_ASSERT(holds((x * y).interval(), a * b));
  if (b != 0) RC_ASSERT(holds(x * reciprocal(y), a / b));
  RationalInterval on_grid;
  if (write_on_grid(x, on_grid)) RC_ASSERT(on_grid.contains(a));
}

TEST(Twofold, KeepsAboutAHundredBits) {
  const Twofold third = Twofold::enclosing(fraction(1, 3));
  const Twofold one = (third * third + third) * reciprocal(Twofold::enclosing(fraction(4, 9)));
  EXPECT_TRUE(to_rational(one).contains(Rational(1)));
  EXPECT_LT(one.radius, 0x1p-97);
}

RC_GTEST_PROP(BigInterval, EnclosesExactArithmeticAtAnyPrecision, ()) {
  const Rational a = any_rational(), b = any_rational(), c = any_rational(), d = any_rational();
  const BigInterval x(std::min(a, c), std::max(a, c), *rc::gen::inRange(2L, 300L));
  const BigInterval y(std::min(b, d), std::max(b, d), *rc::gen::inRange(2L, 300L));
  for (const Rational& p : {a, c}) {
    for (const Rational& q : {b, d}) {
      BigInterval sum = x;
      sum.add_product(x, y);
      RC_ASSERT(sum.rational().contains(p + p * q));
      RC_ASSERT((x * y).rational().contains(p * q));
      RC_ASSERT((Integer(-3) * x - y).rational().contains(-3 * p - q));
      if (y.sign() != 0) RC_ASSERT(reciprocal(y).rational().contains(1 / q));
    }
  }
}

RC_GTEST_PROP(Rational, NearestDoubleBeatsItsNeighbours, ()) {
  const Rational x = any_rational();
  const double nearest = nearest_double(x);
  for (const double towards : {-HUGE_VAL, HUGE_VAL}) {
    RC_ASSERT(cmp(abs(x - nearest), abs(x - std::nextafter(nearest, towards))) <= 0);
  }
}

TEST(Rational, FindsTheSimplestInAnInterval) {
  EXPECT_EQ(simplest_in({fraction(314, 100), fraction(315, 100)}), fraction(22, 7));
  EXPECT_EQ(simplest_in({fraction(-1, 2), fraction(-1, 3)}), fraction(-1, 2));
  EXPECT_EQ(simplest_in({fraction(5, 7), fraction(5, 7)}), fraction(5, 7));
}

TEST(Elimination, RefusesAMatrixWithASingularMember) {
  const auto is_regular = [](double spread) {
    Matrix<Interval> matrix(2, 2, {-spread, spread});
    matrix(0, 0) = matrix(1, 1) = {1, 1};
    return Elimination<Interval>(matrix, 2).is_regular();
  };
  EXPECT_TRUE(is_regular(1 - 1e-12));
  EXPECT_FALSE(is_regular(1));
}

TEST(Budget, RoundsToNearestInEveryTaskAndRestoresTheHost) {
  std::fesetround(FE_UPWARD);
  std::atomic<int> nearest = 0;
  {
    const Budget budget({});
    budget.for_each(64, [&](std::size_t) { nearest += std::fegetround() == FE_TONEAREST ? 1 : 0; });
  }
  EXPECT_EQ(std::fegetround(), FE_UPWARD);
  std::fesetround(FE_TONEAREST);
  EXPECT_EQ(nearest, 64);
}

TEST(Budget, RefusesMemoryBeyondItsLimit) {
  Limits limits;
  limits.memory_mib = 1 << 14;
  const Budget budget(limits);
  EXPECT_NO_THROW(budget.require_memory(0x1p22));
  EXPECT_THROW(budget.require_memory(0x1p35), Exhausted);
  EXPECT_THROW(budget.poll(), Exhausted);
}

}  // namespace
}  // namespace verisect
