#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats {
namespace {

using surface::Point3;
using testing::HasSubstr;
using testing::Not;

/// Two squares that cross, and a piece of their common line.
struct Crossing {
  Crossing(const Rational& scale, const Rational& offset, const Rational& length) {
    const auto at = [&](const Rational& x, const Rational& y, const Rational& z) {
      return Point3{scale * x + offset, scale * y + offset, scale * z + offset};
    };
    problem.a.patches = {surface::bezier({{at(0, -1, 0), at(0, 1, 0)}, {at(2, -1, 0), at(2, 1, 0)}})};
    problem.b.patches = {surface::bezier({{at(0, 0, -1), at(0, 0, 1)}, {at(2, 0, -1), at(2, 0, 1)}})};
    const Rational half = fraction(1, 2), end = half + length;
    result.status = Status::certified;
    result.summary.components = 1;
    result.vertices.resize(2);
    result.edges = {
        {0,
         1,
         {{at(1, 0, 0), {{{half, half}, {half, half}}}}, {at(2 * end, 0, 0), {{{end, half}, {end, half}}}}}}};
    result.cells.resize(1);
  }

  [[nodiscard]] std::string picture() const { return svg_picture(problem, result, "crossing"); }

  intersect::Problem problem;
  intersect::Result result;
};

TEST(Picture, DoesNotDependOnScaleOrOffset) {
  const Rational length = fraction(1, 4);
  const std::string plain = Crossing(1, 0, length).picture();
  EXPECT_THAT(plain, HasSubstr(R"(<polyline points="228.0,304.0 328.0,304.0")"));
  EXPECT_THAT(plain, Not(HasSubstr("Magnified")));
  EXPECT_TRUE(Crossing(read_number("1e400"), 0, length).picture() == plain);
  EXPECT_TRUE(Crossing(read_number("1e-400"), read_number("1e20"), length).picture() == plain);
}

TEST(Picture, MagnifiesAComponentThatIsTooSmallToSee) {
  const Crossing tiny(1, 0, read_number("1e-100"));
  EXPECT_THAT(tiny.picture(), HasSubstr("Magnified: about 2e-100 across"));
  EXPECT_THAT(tiny.picture(), Not(HasSubstr("nan")));
  EXPECT_LT(magnified_tolerance(tiny.problem, tiny.result).value(), read_number("1e-102"));
  const Crossing large(1, 0, fraction(1, 4));
  EXPECT_EQ(magnified_tolerance(large.problem, large.result), std::nullopt);
}

TEST(Picture, ShowsOpenRegionsOnPatchesThatItCannotDraw) {
  intersect::Problem problem;
  problem.a.patches = {surface::Implicit{Polynomial(3, 1)}};
  problem.b.patches = {surface::Triangle{}, surface::Triangle{}};
  intersect::Result result;
  result.open_regions = {{{0, 1}, {}}};
  const std::string picture = svg_picture(problem, result, "");
  EXPECT_THAT(picture, HasSubstr(">patch 1<"));
  EXPECT_THAT(picture, HasSubstr(">open region<"));
  EXPECT_GT(picture_tolerance(problem), 0);
}

TEST(Picture, KeepsTextAsText) {
  const Crossing crossing(1, 0, 0);
  const std::string picture = svg_picture(crossing.problem, crossing.result, "<b>&\x01\xff");
  EXPECT_THAT(picture, HasSubstr(R"(<title>&#60;b&#62;&#38;\x01\xff</title>)"));
  EXPECT_THAT(picture, Not(HasSubstr("<b>")));
}

}  // namespace
}  // namespace verisect::formats
