#include "interfaces/formats/write/decimal.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats {
namespace {

std::string around(std::string_view centre, std::string_view radius) {
  return rounded_decimal(
      {read_number(centre) - read_number(radius), read_number(centre) + read_number(radius)}, 15);
}

std::optional<std::string> exact(std::string_view x) {
  return short_exact({read_number(x), read_number(x)}, 15);
}

/// The number that has a 1 in the last place of `decimal`, and zeros elsewhere.
Rational last_unit(std::string decimal) {
  const auto end = std::ranges::find(decimal, 'e');
  std::replace_if(decimal.begin(), end, [](char letter) { return letter >= '1' && letter <= '9'; }, '0');
  *(end - 1) = '1';
  return abs(read_number(decimal));
}

TEST(Decimal, ShowsOnlyDigitsThatTheEnclosureSupports) {
  EXPECT_EQ(around("2/3", "1e-30"), "0.666666666666667");
  EXPECT_EQ(around("-2/3", "1e-6"), "-0.66667");
  EXPECT_EQ(around("0.5", "1e-17"), "0.500000000000000");
  EXPECT_EQ(around("0.125", "1e-3"), "0.1");
  EXPECT_EQ(around("0", "1e-17"), "0.0000000000000000");
  EXPECT_EQ(around("0", "1e-201"), "0e-200");
  EXPECT_EQ(around("1e200", "1e-17"), "1.00000000000000e200");
  EXPECT_EQ(around("1.5e-200", "1e-203"), "1.50e-200");
  EXPECT_EQ(around("12000", "200"), "1.2e4");
}

TEST(Decimal, IsWithinHalfAUnitOfTheWholeEnclosure) {
  EXPECT_TRUE(rc::check([](int top, unsigned spread) {
    const Rational lo = scaled(fraction(top, *rc::gen::inRange(1, 1000)), *rc::gen::inRange(-90, 90));
    const RationalInterval x{lo, lo + scaled(spread, *rc::gen::inRange(-150, 10))};
    const std::string text = rounded_decimal(x, *rc::gen::inRange(1, 30));
    const Rational value = read_number(text), half = last_unit(text) / 2;
    RC_ASSERT((RationalInterval{value - half, value + half}.contains(x)));
  }));
}

TEST(Decimal, WritesShortNumbersExactly) {
  EXPECT_EQ(exact("-1/8"), "-0.125");
  EXPECT_EQ(exact("1200"), "1200");
  EXPECT_EQ(exact("1e200"), "1e200");
  EXPECT_EQ(exact("1/3"), "1/3");
  EXPECT_EQ(exact("1.0000000000000000001"), std::nullopt);
  EXPECT_EQ(short_exact({0, 1}, 15), std::nullopt);
}

TEST(Decimal, WritesAllDigitsOfAFiniteExpansion) {
  EXPECT_EQ(finite_decimal(fraction(-1, 1024)), "-0.0009765625");
  EXPECT_EQ(finite_decimal(read_number("1e20") + fraction(1, 25)), "100000000000000000000.04");
  EXPECT_EQ(finite_decimal(0), "0");
  EXPECT_EQ(finite_decimal(fraction(1, 30)), std::nullopt);
}

TEST(Decimal, RoundsBoundsOutward) {
  EXPECT_EQ(decimal_bound(fraction(-1, 3), Direction::down, 3), "-0.334");
  EXPECT_EQ(decimal_bound(fraction(-1, 3), Direction::up, 3), "-0.333");
  EXPECT_EQ(decimal_bound(2, Direction::up, 3), "2");
}

}  // namespace
}  // namespace verisect::formats
