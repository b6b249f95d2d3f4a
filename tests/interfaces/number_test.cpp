#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <sstream>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Integer ten_to(std::size_t exponent) { return Integer("1" + std::string(exponent, '0')); }

auto refused_for(const std::string& cause) { return ThrowsMessage<std::invalid_argument>(HasSubstr(cause)); }

TEST(Number, MeansExactlyWhatIsWritten) {
  EXPECT_EQ(read_number("0.1"), fraction(1, 10));
  EXPECT_EQ(read_number("-2.5e-40"), fraction(-25, ten_to(41)));
  EXPECT_EQ(read_number("1e999"), ten_to(999));
  EXPECT_EQ(read_number("1" + std::string(310, '0')), ten_to(310));
  EXPECT_EQ(read_number("-6/4"), fraction(-3, 2));
  EXPECT_EQ(read_number("0x1.8p-3"), fraction(3, 16));
  EXPECT_EQ(read_number("0XfE"), 254);
  EXPECT_EQ(read_number("010"), 10);
  EXPECT_EQ(read_number(" +.5 "), fraction(1, 2));
  EXPECT_EQ(read_number("−1.0D-3"), fraction(-1, 1000));
}

TEST(Number, RoundsDecimalsButNotFractionsToDoubles) {
  EXPECT_EQ(read_number("0.1", Numbers::nearest_double), Rational(0.1));
  EXPECT_EQ(read_number("9007199254740993", Numbers::nearest_double), 9007199254740992);
  EXPECT_EQ(read_number("1e-400", Numbers::nearest_double), 0);
  EXPECT_EQ(read_number("1/9007199254740993", Numbers::nearest_double), fraction(1, 9007199254740993));
  EXPECT_THAT([] { return read_number("1e999", Numbers::nearest_double); }, refused_for("range of doubles"));
}

TEST(Number, ReadsBackEveryDouble) {
  EXPECT_TRUE(rc::check([](std::int64_t mantissa) {
    const double x = std::ldexp(static_cast<double>(mantissa), *rc::gen::inRange(-1100, 950));
    std::ostringstream decimal, hexadecimal;
    decimal.precision(17);
    decimal << x;
    hexadecimal << std::hexfloat << x;
    RC_ASSERT(read_number(decimal.str(), Numbers::nearest_double).get_d() == x);
    RC_ASSERT(read_number(hexadecimal.str()).get_d() == x);
  }));
}

TEST(Number, RefusesWhatIsNotOne) {
  for (const char* text : {"", "1 2", "--1", "1e", "0x", ".", "1.2.3", "inf", "NaN", "1/", "1/2/3"}) {
    EXPECT_THAT([&] { return read_number(text); }, refused_for("is not a number")) << text;
  }
  EXPECT_THAT([] { return read_number("1,5"); }, refused_for("decimal point"));
  EXPECT_THAT([] { return read_number("1/0"); }, refused_for("divides by zero"));
  EXPECT_THAT([] { return read_number("1e99999999999999999999999"); }, refused_for("limit of 100000"));
}

}  // namespace
}  // namespace verisect::formats
