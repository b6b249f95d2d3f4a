#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/picture/implicit_mesh.hpp"
#include "interfaces/formats/picture/strokes.hpp"
#include "interfaces/formats/picture/viewpoint.hpp"

namespace verisect::formats {
namespace {

using surface::Point3;
using testing::HasSubstr;
using testing::Not;

std::size_t occurrences(std::string_view text, std::string_view part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

surface::Triangle corner_triangle() { return {1, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {}}; }

Polynomial unit_sphere_at(const Rational& offset) {
  Polynomial sum(3, -1);
  for (std::size_t c = 0; c < 3; ++c) sum += (Polynomial::variable(3, c) - Polynomial(3, offset)).power(2);
  return sum;
}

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

TEST(Picture, ShowsOpenRegionsOnTrianglesAndImplicitSurfaces) {
  intersect::Problem problem;
  problem.a.patches = {surface::Implicit{Polynomial(3, 1)}};
  problem.b.patches = {corner_triangle(), corner_triangle()};
  intersect::Result result;
  result.open_regions = {{{0, 1}, {}}};
  const std::string picture = svg_picture(problem, result, "");
  EXPECT_THAT(picture, HasSubstr(">patch 1<"));
  EXPECT_THAT(picture, HasSubstr(">open region<"));
  EXPECT_GT(picture_tolerance(problem), 0);
}

TEST(Picture, DrawsATriangleAndAnImplicitSurface) {
  const intersect::Problem problem{{{corner_triangle()}}, {{surface::Implicit{unit_sphere_at(0)}}}};
  const std::string picture = svg_picture(problem, {}, "");
  EXPECT_THAT(picture, HasSubstr(R"(<polygon points="28.0,504.0 428.0,504.0 28.0,104.0")"));
  EXPECT_THAT(picture, HasSubstr("An implicit surface has no domain."));
  // A triangle cut into 48 rows.
  const intersect::Problem alone{problem.a, {{surface::Implicit{Polynomial(3, 1)}}}};
  EXPECT_EQ(occurrences(svg_picture(alone, {}, ""), "<polygon"), 1 + 48 * 49 / 2);
  EXPECT_GT(occurrences(picture, "<polygon"), 3000);
}

TEST(Picture, MeshesAnImplicitSurfaceFarFromTheOrigin) {
  const Rational offset = read_number("1e30");
  const RationalInterval side{offset - 2, offset + 2};
  const auto facets = picture::implicit_facets(unit_sphere_at(offset), {side, side, side}, 32);
  ASSERT_GT(facets.size(), 500);
  for (const auto& facet : facets) {
    for (const auto& [x, y, z] : facet) ASSERT_NEAR(std::hypot(x - 0.5, y - 0.5, z - 0.5), 0.25, 0.005);
  }
}

TEST(Picture, TurnsAwayFromAnEdgeOnView) {
  const picture::Viewpoint usual;
  const std::vector<picture::Vector> facing{{}, usual.rightward, usual.upward};
  const std::vector<picture::Vector> edge_on{{}, usual.toward_eye, usual.upward};
  EXPECT_EQ(picture::viewpoint_for(facing).toward_eye, usual.toward_eye);
  EXPECT_NE(picture::viewpoint_for(edge_on).toward_eye, usual.toward_eye);
}

TEST(Picture, GivesEachContactItsOwnLine) {
  using enum picture::Line;
  Crossing crossing(1, 0, fraction(1, 4));
  const auto expect_only = [&](picture::Line drawn) {
    const std::string text = crossing.picture();
    for (const picture::Line line : {plain, touching, tangent, overlap_boundary, overlap_inner}) {
      // In both domains, in space and in the legend.
      EXPECT_EQ(occurrences(text, picture::style_of(line)), line == drawn ? 4 : 0) << picture::label_of(line);
    }
  };
  intersect::Edge& edge = crossing.result.edges[0];
  expect_only(plain);
  edge.tangent = true;
  expect_only(tangent);
  edge.contact = intersect::Contact::touching;
  expect_only(touching);
  edge.contact = intersect::Contact::overlap;
  crossing.result.overlaps = {{{0}, {}}};
  expect_only(overlap_boundary);
  crossing.result.overlaps = {{{}, {0}}};
  expect_only(overlap_inner);
}

TEST(Picture, MarksSingularPointsInSpaceAndListsOnlyWhatOccurs) {
  Crossing crossing(1, 0, fraction(1, 4));
  EXPECT_THAT(crossing.picture(), Not(HasSubstr("singular point")));
  crossing.result.vertices[0].kind = intersect::VertexKind::singular;
  crossing.result.vertices[1].kind = intersect::VertexKind::self_crossing;
  const std::string picture = crossing.picture();
  EXPECT_EQ(occurrences(picture, R"(fill="#7c3aed")"), 4);
  EXPECT_EQ(occurrences(picture, R"(stroke="#7c3aed")"), 4);
  for (const char* absent : {"regular point", "knot line", "near-tangency", "open region"})
    EXPECT_THAT(picture, Not(HasSubstr(absent)));
}

TEST(Picture, MarksNearTangencies) {
  Crossing crossing(1, 0, fraction(1, 4));
  const intersect::ParameterBox corner{}, whole{{{0, 1}, {0, 1}}};
  near::Tangency point{near::Kind::miss, {}, {corner, corner}, {}, {}},
      region{near::Kind::region, {}, {whole, whole}, {}, {}};
  region.xyz[0][0] = {0, 2};
  crossing.result.near_tangencies = {{point, region}, ""};
  EXPECT_EQ(occurrences(crossing.picture(), picture::style::near_point), 4);
  EXPECT_EQ(occurrences(crossing.picture(), picture::style::near_region), 3);
}

TEST(Picture, WrapsALongLegend) {
  Crossing crossing(1, 0, fraction(1, 4));
  EXPECT_THAT(crossing.picture(), Not(HasSubstr(R"(<text x="52.0" y="1000.5")")));
  using enum intersect::VertexKind;
  for (const intersect::VertexKind kind : {border, turning, seam, singular, self_crossing})
    crossing.result.vertices.push_back({kind, {}, {}, {}});
  crossing.result.open_regions = {{}};
  EXPECT_THAT(crossing.picture(), HasSubstr(R"(<text x="52.0" y="1000.5")"));
}

TEST(Picture, KeepsTextAsText) {
  const Crossing crossing(1, 0, 0);
  const std::string picture = svg_picture(crossing.problem, crossing.result, "<b>&\x01\xff");
  EXPECT_THAT(picture, HasSubstr(R"(<title>&#60;b&#62;&#38;\x01\xff</title>)"));
  EXPECT_THAT(picture, Not(HasSubstr("<b>")));
}

}  // namespace
}  // namespace verisect::formats
