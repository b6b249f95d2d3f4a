// Typed surfaces keep their tangencies, the checker reads them as the solver does, and both refuse the same.
#include <gmock/gmock.h>

#include "certified/surface/typed.hpp"
#include "tests/proofs/replay.hpp"

namespace verisect::test {
namespace {

using surface::Point3;

std::string typed(const std::string& type, const std::string& members) {
  return R"({"type":")" + type + R"(",)" + members + "}";
}

/// Components, cycles, endpoints, isolated points, and then the branch points.
std::vector<int> counts_of(const std::string& a, const std::string& b) {
  const Tree certificate = certificate_of(pair_of(a, b));
  EXPECT_TRUE(certificate.contains("vertices")) << "undecided: " << a << b;
  const Tree& summary = certificate["summary"];
  std::vector<int> counts{summary["components"], summary["cycles"], summary["endpoints"],
                          summary["isolated_points"]};
  for (const Tree& branches : summary["branch_points"]) counts.push_back(branches);
  return counts;
}

TEST(TypedSurfaces, TangenciesAreExact) {
  const std::vector circle{1, 1, 0, 0};
  const std::string ball = typed("sphere", R"("center":[0,0,0],"radius":3)");
  EXPECT_EQ(counts_of(ball, typed("cylinder", R"("point":[1,1,1],"axis":[1,1,1],"radius":3)")), circle);
  EXPECT_EQ(counts_of(ball, typed("cylinder", R"("point":[0,0,0],"axis":[1,2,2],"radius":3,"range":[-2,2])")),
            circle);
  EXPECT_EQ(
      counts_of(typed("sphere", R"("center":[0,0,0],"through":[1,-1,0])"),
                typed("cylinder", R"("point":[0,0,0],"axis":[1,1,1],"through":[1,0,-1],"range":[-2,2])")),
      circle);
  EXPECT_EQ(counts_of(typed("cone", R"("apex":["5/3","10/3","10/3"],"axis":[1,2,2],"slope":"3/4")"), ball),
            circle);
  EXPECT_EQ(counts_of(ball, typed("plane", R"("point":[1,2,2],"normal":[1,2,2])")),
            (std::vector{1, 0, 0, 1}));
  EXPECT_EQ(counts_of(ball, typed("plane", R"("point":[1,2,2.0000000000000000000001],"normal":[1,2,2])")),
            (std::vector{0, 0, 0, 0}));
}

TEST(TypedSurfaces, AVillarceauPlaneCutsTwoCrossingCircles) {
  EXPECT_EQ(counts_of(typed("torus", R"("center":[0,0,0],"axis":[0,0,1],"major_radius":5,"minor_radius":3)"),
                      typed("plane", R"("point":[0,0,0],"normal":[0,3,4])")),
            (std::vector{1, 3, 0, 0, 4, 4}));
}

TEST(TypedSurfaces, TheApexJoinsBothNappes) {
  EXPECT_EQ(counts_of(typed("cone", R"("apex":[0,0,0],"axis":[1,1,0],"slope":1,"range":[-1,2])"),
                      typed("plane", R"("point":[0,0,0],"normal":[1,-1,3])")),
            (std::vector{1, 0, 4, 0, 4}));
}

TEST(TypedSurfaces, ASplineSolvesTheEquationOfItsImplicitForm) {
  const auto expect_on = [](const surface::Patch& patch, const surface::Patch& implicit) {
    const auto [u, v] = surface::domain(patch);
    for (int k = 0; k <= 11; ++k) {
      const Point3 point =
          surface::evaluate(patch, u.lo + u.width() * k / 11, v.lo + v.width() * (3 * k % 11) / 10);
      EXPECT_EQ(std::get<surface::Implicit>(implicit).equation.evaluate(point), 0) << k;
    }
  };
  const Point3 origin{1, 2, 3}, through{5, -1, 7}, irrational{1, 2, 9};
  for (const Point3& axis : {Point3{0, 0, -2}, Point3{2, -3, 6}, Point3{1, 1, 0}, Point3{30, 40, 1}}) {
    expect_on(lowered(surface::Cylinder{origin, axis, Rational(2), {{-1, 3}}}),
              lowered(surface::Cylinder{origin, axis, Rational(2)}));
    expect_on(lowered(surface::Cone{origin, axis, through, {{-1, 3}}}),
              lowered(surface::Cone{origin, axis, through}));
    expect_on(lowered(surface::Torus{origin, axis, 3, 1}),
              lowered(surface::Torus{origin, axis, 3, 1, irrational}));
  }
  expect_on(lowered(surface::Sphere{origin, through}), lowered(surface::Sphere{origin, through, irrational}));
}

TEST(TypedSurfaces, TheCheckerHasTheSameParameters) {
  const std::string sheet = patch(R"(["7u+v/3","7v-u/5","u/2+v/3+u*v/7+1/9"])");
  const std::vector<std::array<std::string, 2>> surfaces{
      {"plane", R"("point":[1,0,0],"normal":[1,2,3])"},
      {"plane", R"("point":[1,0,0],"directions":[[1,2,0],[0,1,3]],"ranges":[[-1,2],[-3,1]])"},
      {"sphere", R"("center":[1,0,0],"radius":2)"},
      {"sphere", R"("center":[1,0,0],"radius":2,"axis":[2,-3,-6],"reference":[1,1,1])"},
      {"sphere", R"("center":[1,0,0],"radius":2,"axis":[1,1,1])"},
      {"sphere", R"("center":[1,0,0],"through":[2,1,-1])"},
      {"cylinder", R"("point":[1,0,0],"axis":[1,1,1],"radius":2)"},
      {"cylinder", R"("point":[1,0,0],"axis":[1,-2,-2],"radius":2,"range":[-1,1])"},
      {"cylinder", R"("point":[1,0,0],"axis":[30,40,50],"radius":2,"range":[-0.1,0.1])"},
      {"cylinder", R"("point":[1,0,0],"axis":[0,0,1],"through":[4,4,1],"reference":[0,1,7],"range":[-2,2])"},
      {"cone", R"("apex":[1,0,2],"axis":[1,1,5],"slope":0.5)"},
      {"cone", R"("apex":[1,0,2],"axis":[1,0,1],"slope":0.25,"range":[-4,1])"},
      {"cone", R"("apex":[1,0,2],"axis":[0.01,0.01,0.03],"through":[1,1,0],"range":[-200,-10])"},
      {"torus", R"("center":[1,0,0],"axis":[1,1,0],"major_radius":2,"minor_radius":0.5)"},
      {"torus", R"("center":[1,0,0],"axis":[1,1,1],"major_radius":2,"minor_radius":0.5)"}};
  for (const auto& [type, members] : surfaces) {
    const std::string problem = pair_of(typed(type, members), sheet);
    const Tree certificate = certificate_of(problem);
    EXPECT_FALSE(certificate["edges"].empty()) << members;
    EXPECT_EQ(replay(problem, certificate).exit_status(), 0) << members;
  }
}

TEST(TypedSurfaces, AnIsolineOnAnImplicitSurfaceIsChecked) {
  const std::string plane = typed("plane", R"("point":[0,0,0.5],"normal":[0,0,1])");
  for (const std::string& other :
       {typed("sphere", R"("center":[0,0,0],"radius":1)"),
        typed("cylinder", R"("point":[0,0,0],"axis":[0,0,1],"radius":1,"range":[-1,1])"),
        typed("cylinder", R"("point":[0,0,0],"axis":[1,0,0],"radius":1,"range":[-1,1])"),
        typed("triangle", R"("degree":1,"points":[[1,0,0],[0,1,0],[0,0,1]])")}) {
    const std::string problem = pair_of(plane, other);
    EXPECT_EQ(replay(problem, certificate_of(problem)).exit_status(), 0) << other;
  }
}

TEST(TypedSurfaces, BadInputIsRefusedWithItsPlaceAndCause) {
  const std::string floor = typed("plane", R"("point":[0,0,0],"normal":[0,0,1])");
  const std::vector<std::array<std::string, 3>> cases{
      {"plane", R"("point":[0,0,0],"normal":[0,0,0])", "b.normal: it must not be the zero vector"},
      {"plane", R"("point":[0,0,0])", R"(either "normal" or "directions")"},
      {"plane", R"("point":[0,0,0],"normal":[1,0,0],"ranges":[[0,1],[0,1]])", "b.ranges: ranges need"},
      {"plane", R"("point":[0,0,0],"directions":[[1,1,0],[2,2,0]],"ranges":[[0,1],[0,1]])", "parallel"},
      {"plane", R"("point":[0,0,0],"normal":[1,0,0])", "b: both surfaces have only an implicit equation"},
      {"sphere", R"("center":[0,0,0],"radius":-1)", "b.radius: it must be positive"},
      {"sphere", R"("center":[0,0,0],"through":[0,0,0])", "b.through: it must differ"},
      {"sphere", R"("center":[0,0,0],"radius":1,"through":[1,0,0])", "not both"},
      {"sphere", R"("centre":[0,0,0],"radius":1)", "centre"},
      {"cylinder", R"("point":[0,0,0],"axis":[0,0,0],"radius":1)", "b.axis: it must not"},
      {"cylinder", R"("point":[0,0,0],"axis":[0,0,1],"radius":1)", R"(give it a "range")"},
      {"cylinder", R"("point":[0,0,0],"axis":[0,0,1],"radius":1,"range":[1,1])",
       "b.range: the range is empty"},
      {"cylinder", R"("point":[0,0,0],"axis":[1,1,1],"radius":1,"range":[0,1])", R"(give "through")"},
      {"cylinder", R"("point":[0,0,0],"axis":[0,0,1],"radius":1,"range":[0,1],"reference":[1,1,0])",
       "b.reference"},
      {"cone", R"("apex":[0,0,0],"axis":[0,0,1],"through":[0,0,2],"range":[0,1])", "away from the axis"},
      {"cone", R"("apex":[0,0,0],"axis":[0,0,1],"through":[1,0,0],"range":[0,1])", "level with the apex"},
      {"torus", R"("center":[0,0,0],"axis":[0,0,1],"major_radius":1,"minor_radius":1)", "horn or spindle"}};
  for (const auto& [type, members, message] : cases) {
    const std::string problem = pair_of(floor, typed(type, members));
    EXPECT_THAT([&] { certificate_text(problem); },
                testing::ThrowsMessage<formats::FileError>(testing::HasSubstr(message)));
    EXPECT_THROW(replay(problem, certificate_of(one_loop)), checker::Malformed) << members;
  }
}

}  // namespace
}  // namespace verisect::test
