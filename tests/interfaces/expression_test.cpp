#include "interfaces/formats/read/expression.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace verisect::formats {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

Polynomial parse(std::string_view text, Numbers numbers = Numbers::exact) {
  Arithmetic arithmetic{numbers, {}};
  return parse_equation(text, {"x", "y", "d"}, arithmetic);
}

Rational at_2_3(std::string_view text) { return parse(text).evaluate(std::vector<Rational>{2, 3, 0}); }

/// "offset: cause".
std::string refusal_of(std::string_view text) {
  try {
    (void)parse(text);
  } catch (const TextError& error) {
    return std::to_string(error.offset()) + ": " + error.what();
  }
  return "nothing was refused";
}

TEST(Expression, FollowsTheUsualPrecedence) {
  EXPECT_EQ(at_2_3("-x^2"), -4);
  EXPECT_EQ(at_2_3("x**3**2"), 512);
  EXPECT_EQ(at_2_3("x - y - 1"), -2);
  EXPECT_EQ(at_2_3("y/2/3*x"), 1);
  EXPECT_EQ(at_2_3("x*-y + (x + y)^2"), 19);
  EXPECT_EQ(at_2_3("10^-2*x"), fraction(1, 50));
}

TEST(Expression, ReadsWhatPeopleType) {
  EXPECT_EQ(parse("2x² − 3(y + 1) = x·y"), parse("2*x^2 - 3*y - 3 - x*y"));
  EXPECT_EQ(parse("0x1p-1*x – 1.0D-3"), parse("x/2 - 1/1000"));
}

TEST(Expression, RoundsEachLiteralButNotTheArithmetic) {
  EXPECT_EQ(parse("0.1 + 1/3", Numbers::nearest_double).constant_term(), Rational(0.1) + fraction(1, 3));
}

TEST(Expression, KeepsEveryDivisorEvenIfItCancels) {
  Arithmetic arithmetic;
  const std::vector<std::string> names{"x", "y", "d"};
  const RationalFunction f = parse_rational_function("1/(1/x) + y/(1+y^2)^2 - x^-1 + 1/4", names, arithmetic);
  const std::vector<Rational> point{2, 3, 0};
  EXPECT_EQ(f.numerator.evaluate(point) / f.denominator.evaluate(point), fraction(178, 100));
  EXPECT_TRUE(f.divisors == (std::vector{parse("x"), parse("(1+y^2)^2")}));
}

TEST(Expression, TakesLongSumsAndHighPowers) {
  std::string sum = "0";
  for (int i = 0; i < 20000; ++i) sum += "+3*x^" + std::to_string(i % 200) + "*y^" + std::to_string(i / 200);
  EXPECT_EQ(parse(sum).terms().size(), 20000);
  EXPECT_EQ(parse("(x+1)^300").terms().at({150, 0, 0}), binomial(300, 150));
}

TEST(Expression, NamesThePlaceAndTheCause) {
  EXPECT_THAT(refusal_of("x + w"), StartsWith(R"(4: unknown variable "w"; expected "x", "y" or "d")"));
  EXPECT_THAT(refusal_of("x + Y"), HasSubstr(R"(did you mean "y"?)"));
  EXPECT_THAT(refusal_of("1 + sin(x)"), StartsWith(R"(4: "sin" is a function)"));
  EXPECT_THAT(refusal_of("2*(x + 1"), StartsWith(R"(2: this "(" is never closed)"));
  EXPECT_THAT(refusal_of("x + * y"), StartsWith("4: expected a number"));
  EXPECT_THAT(refusal_of("x +"), HasSubstr("the end of the expression"));
  EXPECT_THAT(refusal_of("x y"), StartsWith("2: expected an operator"));
  EXPECT_THAT(refusal_of("x^0.5"), StartsWith("1: an exponent must be an integer"));
  EXPECT_THAT(refusal_of("x^y"), StartsWith("1: an exponent must be an integer"));
  EXPECT_THAT(refusal_of("1 + 1/x"), StartsWith("5: division by a variable"));
  EXPECT_THAT(refusal_of("x/(y-y)"), StartsWith("1: division by zero"));
}

TEST(Expression, RefusesToGuess) {
  EXPECT_THAT(refusal_of("1/2x"), HasSubstr("ambiguous"));
  EXPECT_THAT(refusal_of("x^2y"), StartsWith("3: expected an operator"));
  EXPECT_THAT(refusal_of("2d-1"), HasSubstr("a number or a product"));
}

TEST(Expression, RefusesWhatWouldNotFinish) {
  EXPECT_THAT(refusal_of("(x+y+d)^100000"), StartsWith("7: the degree is beyond the limit"));
  EXPECT_THAT(refusal_of("x^9000*x^9000"), StartsWith("6: the degree is beyond the limit"));
  EXPECT_THAT(refusal_of("(x+y+d)^5000"), HasSubstr("limit on expansion"));
  EXPECT_THAT(refusal_of("9^9^9"), HasSubstr("a coefficient is beyond the limit"));
  EXPECT_THAT(refusal_of("x^1e400"), HasSubstr("the degree is beyond the limit"));
  EXPECT_THAT(refusal_of(std::string(100000, '(')), HasSubstr("nesting is beyond the limit"));
  EXPECT_THAT(refusal_of(std::string(100000, '-')), HasSubstr("nesting is beyond the limit"));
}

}  // namespace
}  // namespace verisect::formats
