// Certificates for triangles and implicit surfaces: true ones hold, and none holds for a problem that it does
// not prove.
#include <random>

#include "tests/proofs/replay.hpp"

namespace verisect::test {
namespace {

using enum checker::Condition;

std::string implicit(const std::string& equation) {
  return Tree{{"type", "implicit"}, {"equation", equation}}.dump();
}

std::string flat_triangle(const std::string& corners) {
  return R"({"type":"triangle","degree":1,"points":)" + corners + "}";
}

std::string list_of(const std::string& a, const std::string& b) {
  return R"({"type":"patches","patches":[)" + a + "," + b + "]}";
}

/// Returns the certificate.
Tree expect_accepted(const std::string& problem, long bits = 53) {
  const std::string certificate = certificate_text(problem, bits);
  const checker::Verdict verdict = replay_text(problem, certificate);
  EXPECT_EQ(verdict.exit_status(), 0) << problem << "\n" << verdict.report();
  return Tree::parse(certificate);
}

const std::string ball = implicit("(x-1/7)^2+(y-1/9)^2+(z-1/5)^2-1/2");
const std::string lower_half = flat_triangle("[[2,-2,0],[-2,2,0],[-2,-2,0]]");
/// Its weight vanishes in the other half of the unit square.
const std::string steep_triangle = R"({"type":"triangle","degree":1,"points":[[3,-1,0],[-1,3,0],[-1,-1,0]],
  "weights":[1,2,5]})";

TEST(SurfaceKinds, TrianglesAreGluedAlongEverySide) {
  const std::array<std::string, 3> corners{"[2,-2,0]", "[-2,2,0]", "[2,2,0]"};
  std::array order{0, 1, 2};
  do {
    const std::string square = list_of(
        lower_half,
        flat_triangle("[" + corners[order[0]] + "," + corners[order[1]] + "," + corners[order[2]] + "]"));
    for (const std::string& problem : {pair_of(square, ball), pair_of(ball, square), pair_of(bowl, square)}) {
      const Tree summary = expect_accepted(problem)["summary"];
      EXPECT_EQ(summary["cycles"], 1) << problem;
      EXPECT_EQ(summary["endpoints"], 0) << problem;
    }
  } while (std::ranges::next_permutation(order).found);
}

TEST(SurfaceKinds, AHypotenuseIsGluedToAPartOfAnotherSide) {
  const std::string problem =
      pair_of(ball, list_of(lower_half, flat_triangle("[[3,-3,0],[-1,1,0],[4,4,0]]")));
  Tree certificate = expect_accepted(problem);
  EXPECT_EQ(certificate["summary"]["cycles"], 1);
  ASSERT_FALSE(certificate["proof"]["borders"].empty());
  certificate["proof"]["borders"].clear();
  EXPECT_EQ(replay(problem, certificate).exit_status(), 3);
}

TEST(SurfaceKinds, ACrackBesideAHypotenuseIsNotClosed) {
  const std::string whole = pair_of(list_of(lower_half, flat_triangle("[[2,-2,0],[-2,2,0],[2,2,0]]")), ball);
  const std::string cracked = changed(whole, "[-2,2,0],[2,2,0]", "[-2,2.000000000001,0],[2,2,0]");
  EXPECT_EQ(expect_accepted(cracked)["summary"]["endpoints"], 4);
  EXPECT_NE(replay(cracked, certificate_of(whole)).exit_status(), 0);
  EXPECT_NE(replay(whole, certificate_of(cracked)).exit_status(), 0);
}

TEST(SurfaceKinds, ACurveMayPassACornerOrTouchTheHypotenuse) {
  for (const char* equation : {"x+3y+4+z", "3x+y+4+z", "x-2y-2+z"})
    EXPECT_EQ(expect_accepted(pair_of(lower_half, implicit(equation)))["summary"]["endpoints"], 2)
        << equation;
  EXPECT_EQ(expect_accepted(pair_of(lower_half, implicit("(x+1/2)^2+(y+1/2)^2-1/2")))["summary"]["cycles"],
            1);
  EXPECT_EQ(
      expect_accepted(pair_of(lower_half, implicit("(x-1/2)^2+(y-1/2)^2-1/2")))["summary"]["isolated_points"],
      1);
}

TEST(SurfaceKinds, ImplicitPatchesOfAListAreSeparateSheets) {
  const std::string sheets = list_of(list_of(ball, implicit("3x-y+z-1/3")), bowl);
  EXPECT_EQ(expect_accepted(pair_of(sheets, slanted_floor))["summary"]["components"], 3);
  Tree certificate = expect_accepted(pair_of(slanted_floor, sheets));
  certificate["proof"]["pairs"].erase(0);
  EXPECT_TRUE(replay(pair_of(slanted_floor, sheets), certificate).failed == pair_listed);
}

TEST(SurfaceKinds, ThePlacementDoesNotShow) {
  const std::string far = R"({"type":"triangle","degree":1,"weights":[-1,-2,-5],
    "points":[[1000003e20,-1e20,0],[999999e20,3e20,0],[999999e20,-1e20,0]]})";
  const std::string far_bowl = patch(R"x(["1e26+1e20*u","1e20*v","1e20*(u^2+v^2-1/4)"])x");
  for (const long bits : {1, 200}) {
    for (const std::string& other : {far_bowl, implicit("(x-1e26)^2+y^2+(z-1e19)^2-1e40/3")})
      EXPECT_EQ(expect_accepted(pair_of(far, other), bits)["summary"]["cycles"], 1);
  }
}

TEST(SurfaceKinds, AWeightMayVanishOutsideItsTriangle) {
  const std::string negative_inside = R"({"type":"triangle","degree":2,"weights":[3,-1,2,4,1,5],
    "points":[[3,-1,0],[1,1,0],[1,-1,0],[-1,3,0],[-1,1,0],[-1,-1,0]]})";
  for (const std::string& triangle : {steep_triangle, negative_inside})
    EXPECT_EQ(expect_accepted(pair_of(bowl, triangle))["summary"]["cycles"], 1);
  const std::string problem = pair_of(bowl, steep_triangle);
  EXPECT_TRUE(replay(changed(problem, "[1,2,5]", "[1,2,5.000000001]"), certificate_of(problem)).failed);
}

TEST(SurfaceKinds, AnImplicitSurfaceHasNoParametersToClaim) {
  const std::string problem = pair_of(ball, lower_half);
  Tree certificate = certificate_of(problem);
  certificate["vertices"][0]["a"] = certificate["vertices"][0]["b"];
  EXPECT_TRUE(replay(problem, certificate).failed == vertex_parameters);
}

TEST(SurfaceKinds, ASlightlyChangedProblemWithAnotherAnswerIsRejected) {
  const std::string dot = pair_of(lower_half, implicit("(x+1)^2+(y+1)^2+z-1e-20"));
  const std::string touch = pair_of(implicit("(x+1/2)^2+(y+1/2)^2-1/2"), lower_half);
  for (const auto& [a, b] : {std::pair(dot, changed(dot, "-1e-20", "+1e-20")),
                             std::pair(touch, changed(touch, "^2-1/2", "^2-1/2-1e-30"))})
    EXPECT_EQ(replay(b, expect_accepted(a)).exit_status(), 1) << b;
}

TEST(SurfaceKinds, BadSurfacesAreRefused) {
  const Tree certificate = certificate_of(pair_of(ball, lower_half));
  for (const std::string& bad : {ball, changed(steep_triangle, "[1,2,5]", "[1,-2,5]"),
                                 changed(steep_triangle, "[1,2,5]", "[1,2]"), flat_triangle("[[0,0,0]]")})
    EXPECT_THROW(replay(pair_of(ball, bad), certificate), checker::Malformed) << bad;
}

TEST(SurfaceKinds, ATangencyIsLeftUnchecked) {
  const std::string problem = pair_of(lower_half, list_of(ball, implicit("(x+1)^2+(y+1)^2-z")));
  EXPECT_EQ(replay(problem, certificate_of(problem)).exit_status(), 3);
}

TEST(SurfaceKinds, RandomPairsHold) {
  std::mt19937 random(1);
  const auto noise = [&](int size) { return static_cast<int>(random() % size); };
  const auto triangle = [&](int degree, bool rational) {
    Tree surface{{"type", "triangle"}, {"degree", degree}};
    for (int i = degree; i >= 0; --i) {
      for (int j = degree - i; j >= 0; --j) {
        surface["points"].push_back(
            {3000 * i / degree + noise(400), 3000 * j / degree + noise(400), noise(1500)});
        if (rational) surface["weights"].push_back(3 + noise(7));
      }
    }
    return surface.dump();
  };
  const auto polynomial = [&] {
    std::string sum = "z-750";
    for (const char* term : {"x/1e2", "y/1e2", "x*y/1e5", "x^2/1e5", "y*z/1e5", "x*y^2/1e8"})
      sum += "+(" + std::to_string(noise(101) - 50) + ")*" + term;
    return implicit(sum);
  };
  const std::string square = patch(R"x(["3000u","3000v","2000u*v/(1+u^2)+400"])x", "[[0,1],[0,1]]");
  std::size_t edges = 0;
  for (int round = 0; round < 24; ++round) {
    const std::string a = triangle(1 + noise(3), round % 4 < 2);
    const std::string b = round % 3 == 0   ? polynomial()
                          : round % 3 == 1 ? triangle(2, round % 5 < 2)
                                           : square;
    edges += expect_accepted(round % 2 == 0 ? pair_of(a, b) : pair_of(b, a))["edges"].size();
  }
  EXPECT_GT(edges, 24);
}

}  // namespace
}  // namespace verisect::test
