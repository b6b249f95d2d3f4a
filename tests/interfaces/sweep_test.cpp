// `verisect sweep` on problems whose answers follow from their construction.
#include <cmath>

#include "tests/interfaces/program.hpp"

namespace verisect::test {
namespace {

class SweepProgram : public Program {
 protected:
  void pose(const std::string& surface, const std::string& sweep) {
    write("p.json", R"({"problem": "sweep", "surface": )" + surface + ",\n\"sweep\": " + sweep + "}");
  }

  Json swept(const std::string& surface, const std::string& sweep, const std::string& flags = "") {
    pose(surface, sweep);
    const Outcome outcome = run("sweep p.json --json --time-limit 20 " + flags);
    EXPECT_EQ(outcome.status, 0) << surface << sweep << outcome.err << outcome.out.substr(0, 200);
    return outcome.without_stats();
  }

  /// "components cycles endpoints isolated branches overlaps tangents: the points on each span"
  std::string digest(const std::string& surface, const std::string& sweep) {
    const Json result = swept(surface, sweep);
    std::string text;
    for (const char* key : {"components", "cycles", "endpoints", "isolated_points", "branch_points",
                            "overlaps", "tangent_sections"})
      text += (text.empty() ? "" : " ") + result["summary"].value(key, Json()).dump();
    text += ":";
    for (const Json& span : result["spans"]) text += " " + span["points"].dump();
    return text;
  }

  static std::string zeros(const std::string& equation) {
    return R"({"type": "implicit", "equation": ")" + equation + "\"}";
  }
  static std::string sheet(const std::string& xyz, const std::string& domain = "[[-2, 2], [-2, 2]]") {
    return R"({"type": "parametric", "parameters": ["u", "v"], "domain": )" + domain + R"(, "xyz": )" + xyz +
           "}";
  }
  static std::string lines(const std::string& curve, const std::string& direction,
                           const std::string& range = "null") {
    return R"({"type": "extrusion", "time": [-2, 2], "curve": )" + curve + R"(, "direction": )" + direction +
           R"(, "range": )" + range + "}";
  }
  static std::string pipe(const std::string& radius, const std::string& time = "[-2, 2]") {
    return R"({"type": "ringed", "center": [0, 0, "t"], "normal": [0, 0, 1], "time": )" + time +
           R"(, "radius": )" + radius + "}";
  }

  const std::string ball_ = R"({"type": "sphere", "center": [0, 0, 0], "radius": 1})";
  const std::string turns_ =
      R"("degree": 2, "knots": [0,0,0,1,1,2,2,3,3,4,4,4], "weights": [1,1,2,1,1,1,2,1,1])";
  const std::string circle_ =
      "{" + turns_ +
      R"(, "points": [[2,0,0],[2,2,0],[0,2,0],[-2,2,0],[-2,0,0],[-2,-2,0],[0,-2,0],[2,-2,0],[2,0,0]]})";
  const std::string torus_ =
      R"({"type": "ringed", "time": [0, 4], "radius": 1, "center": )" + circle_ + R"(, "normal": {)" +
      turns_ +
      R"(, "points": [[0,1,0],[-1,1,0],[-1,0,0],[-1,-1,0],[0,-1,0],[1,-1,0],[1,0,0],[1,1,0],[0,1,0]]}})";
};

TEST_F(SweepProgram, APoleIsTangentOnlyIfTheSectionLiesInItsTangentPlane) {
  EXPECT_EQ(digest(ball_, lines(R"(["t", "t/3", 0])", "[0, 0, 1]")), "1 1 0 0 [] 0 2: 0 2 0");
  EXPECT_EQ(digest(ball_, lines(R"([0, 0, "t"])", "[3, 1, 0]")), "1 1 0 0 [] 0 2: 0 2 0");
  EXPECT_EQ(digest(ball_, lines(R"(["t", 0, 1])", "[1, 2, 0]")), "1 0 0 1 [] 0 1: 0 0");
  EXPECT_EQ(
      swept(ball_,
            R"({"type": "ringed", "time": [-2, 2], "center": [1, "t", 1], "normal": [0, 1, 0], "radius": 1})")
          ["summary"]["tangent_sections"],
      2);
}

TEST_F(SweepProgram, AParametrizationThatStandsStillIsNoTangency) {
  const std::string line = lines(R"(["t", "t/2", 0])", "[0, 0, 1]", "[-1, 2]");
  EXPECT_EQ(digest(sheet(R"(["u^2", "v", 0])", "[[0, 1], [-1, 1]]"), line), "1 0 2 0 [] 0 0: 0 1 0");
  EXPECT_EQ(digest(sheet(R"(["u^3", "v", 0])", "[[-1, 1], [-1, 1]]"), line), "1 0 2 0 [] 0 0: 0 1 0");
}

TEST_F(SweepProgram, AnInflectionIsTangentThoughTheCountStays) {
  EXPECT_EQ(
      digest(sheet(R"(["u", "v", "v-u^3"])", "[[-1, 1], [-2, 2]]"), lines(R"([0, "t", 0])", "[1, 0, 0]")),
      "1 0 2 0 [] 0 1: 0 1 1 0");
}

TEST_F(SweepProgram, RulingsRunToInfinity) {
  EXPECT_EQ(digest(zeros("x*y-1"), lines(R"([0, "t", 0])", "[1, 0, 0]")), "2 0 4 0 [] 0 0: 1 1");
  EXPECT_EQ(digest(zeros("x^2*y-1"), lines(R"([0, "t", 0])", "[1, 0, 0]")), "2 0 4 0 [] 0 0: 0 2");
  EXPECT_EQ(digest(zeros("y-1"), lines(R"([0, "t", 0])", "[1, 0, 0]")), "1 0 2 0 [] 0 0: 0 0");
  EXPECT_EQ(digest(zeros("z"), lines(R"([0, "t", 0])", "[1, 0, 0]")), "0 0 0 0 [] 1 0: null");
  const Json result = swept(zeros("x*y-1"), lines(R"([0, "t", 0])", "[1, 0, 0]"));
  EXPECT_EQ(std::ranges::count(result["vertices"], Json::parse(R"({"kind": "infinity"})")), 2);
  EXPECT_EQ(result["critical"][1]["time"], Json::parse(R"(["0", "0"])"));
  EXPECT_EQ(result["critical"][1]["border"], "infinity");
}

TEST_F(SweepProgram, ALoopMayWindRoundTheSeamWithoutACriticalSection) {
  EXPECT_EQ(digest(zeros("z-x/9"), torus_), "2 2 0 0 [] 0 0: 2");
  EXPECT_EQ(digest(sheet(R"(["2u", "2v", "u/9"])"), torus_), "2 2 0 0 [] 0 0: 2");
  EXPECT_EQ(
      digest(zeros("z-x/9"),
             R"({"type": "extrusion", "time": [0, 4], "direction": [0, 0, 1], "curve": )" + circle_ + "}"),
      "1 1 0 0 [] 0 0: 1");
}

TEST_F(SweepProgram, ContactsAreDecidedExactly) {
  const std::string ring =
      R"({"type": "torus", "center": [0, 0, 0], "axis": [0, 0, 1], "major_radius": 2, "minor_radius": 1})";
  EXPECT_EQ(digest(zeros("z-1"), torus_), "1 1 0 0 [] 0 0: 1");
  EXPECT_TRUE(swept(zeros("x^2+y^2-9"), torus_)["edges"][0]["tangent"]);
  EXPECT_EQ(digest(zeros("y"), torus_), "2 2 0 0 [] 0 0: 0 0");
  EXPECT_EQ(digest(zeros("x-1"), torus_), "1 2 0 0 [4] 0 3: 2 0 2");
  EXPECT_EQ(digest(zeros("x-3"), torus_), "1 0 0 1 [] 0 1: 0");
  EXPECT_EQ(digest(zeros("(x^2+y^2+z^2+3)^2-16*(x^2+y^2)"), torus_), "0 0 0 0 [] 1 0: null");
  EXPECT_THAT(digest(ring, torus_), StartsWith("0 0 0 0 [] 1 0: null"));
  EXPECT_EQ(digest(ball_, pipe("1")), "1 1 0 0 [] 0 0: 0 0");
  EXPECT_EQ(digest(zeros("x"), pipe(R"("t")", "[0, 1]")), "1 0 2 0 [] 0 1: 2");
}

TEST_F(SweepProgram, AJumpInTheMotionIsACrack) {
  const auto radii = [](const std::string& points) {
    return pipe(R"({"degree": 1, "knots": [-2, -2, 0, 0, 2, 2], "points": )" + points + "}");
  };
  EXPECT_EQ(digest(zeros("x-y/3-z/9"), radii("[1, 2, 2, 1]")), "2 0 4 0 [] 0 0: 2");
  EXPECT_EQ(digest(zeros("x-y/3-z/9"), radii("[1, 2, 2.000000000000000000000001, 1]")),
            "4 0 8 0 [] 0 0: 2 2");
}

TEST_F(SweepProgram, AnImplicitTemplateMeetsAnImplicitSurface) {
  const std::string parabolas =
      R"({"type": "implicit-sweep", "time": [-2, 2], "equations": ["y-x^2", "z"], "translation": [0, 0, "t"]})";
  EXPECT_EQ(digest(zeros("x^2+(y-1/9)^2+z^2-2"), parabolas), "1 1 0 0 [] 0 2: 0 2 0");
}

TEST_F(SweepProgram, ARulingThatSlidesAlongItselfIsOneLine) {
  const std::string jump = R"({"degree": 1, "knots": [-2, -2, 0, 0, 2, 2], "points": [0, 0, 5, 5]})";
  EXPECT_EQ(digest(zeros("x"), lines(R"(["t", 0, )" + jump + "]", "[0, 0, 1]")), "1 0 2 0 [] 0 0: 0 0");
  const std::string helix = lines(R"x(["t^2", "t*(t^2-4)", "3*t"])x", "[0, 0, 1]");
  EXPECT_EQ(digest(zeros("x - 4"), helix), "1 0 2 0 [] 0 0: 0");
  EXPECT_EQ(swept(zeros("x - 4"), helix)["critical"].size(), 1U);
}

TEST_F(SweepProgram, EndsOfSectionsAreNotGluedAcrossTime) {
  const std::string fold =
      R"({"type": "ruled", "time": [-1, 1], "from": [0, 0, "t^2"], "to": [1, "t", "t^2"], "range": [0, 1]})";
  EXPECT_EQ(digest(zeros("z - 1/4 - y/3"), fold).substr(0, 15), "2 0 4 0 [] 0 0:");
  swept(zeros("z - 1/4 - y/3"), fold, "--certificate proof.json");
  EXPECT_EQ(run("check p.json proof.json").status, 0);
}

TEST_F(SweepProgram, ACornerThatTouchesTheSeamIsTangent) {
  const std::array<std::string, 4> base{"[5, 2, 1]", "[5, -1, 2]", "[5, -2, -1]", "[5, 1, -2]"};
  std::string pyramid = R"({"type": "patches", "patches": [)";
  for (std::size_t k = 0; k < 4; ++k) {
    pyramid += R"({"type": "triangle", "degree": 1, "points": [[3, 0, 0], )" + base[k];
    pyramid += ", " + base[(k + 1) % 4] + (k < 3 ? "]}, " : "]}]}");
  }
  EXPECT_EQ(digest(pyramid, torus_), "1 0 0 1 [] 0 1: 0");
  EXPECT_EQ(swept(pyramid, torus_, "--certificate proof.json")["summary"]["tangent_sections"], 1);
  EXPECT_EQ(run("check p.json proof.json").status, 0);
}

TEST_F(SweepProgram, RepeatedFactorsChangeNothing) {
  const auto rising = [](const std::string& second) {
    return R"({"type": "implicit-sweep", "time": [-1, 1], "translation": [0, 0, "t"], "equations": ["x^2+y^2-1", ")" +
           second + R"("]})";
  };
  const std::string slope = sheet(R"(["u", "v", "u/3"])");
  EXPECT_EQ(digest(slope, rising("z^2")), "1 1 0 0 [] 0 2: 0 2 0");
  EXPECT_EQ(digest(zeros("(z - x/3)^2"), pipe("1")), "1 1 0 0 [] 0 2: 0 2 0");
  pose(slope, rising("x^2+y^2+z^2-1"));
  EXPECT_EQ(run("sweep p.json").status, 3);
}

TEST_F(SweepProgram, PolylinesFollowTheCurve) {
  for (const std::string& surface : {zeros("z-x*y"), sheet(R"(["u", "v", "u*v"])"), zeros("(z-x*y)^2")}) {
    const Json result = swept(surface, pipe("1"), "--polyline 1e-4");
    double turned = 0;
    for (const Json& edge : result["edges"]) {
      for (std::size_t k = 1; k < edge["polyline"].size(); ++k) {
        const std::array<double, 3> a = edge["polyline"][k - 1]["xyz"], b = edge["polyline"][k]["xyz"];
        const double x = (a[0] + b[0]) / 2, y = (a[1] + b[1]) / 2, z = (a[2] + b[2]) / 2;
        EXPECT_NEAR(std::hypot(x, y), 1, 1e-4);
        EXPECT_NEAR(z, x * y, 1.5e-4);
        EXPECT_NEAR(edge["polyline"][k]["b"][0].get<double>(), b[2], 1e-9);
        turned += std::fabs(std::asin(a[0] * b[1] - a[1] * b[0]));
      }
    }
    EXPECT_NEAR(turned, 2 * M_PI, 1e-6) << surface;
  }
}

TEST_F(SweepProgram, ABadMotionIsRefusedWithItsTime) {
  const auto expect = [&](const std::string& sweep, const std::string& message) {
    pose(ball_, sweep);
    expect_refusal("sweep p.json", message);
  };
  expect(pipe(R"("1-2*t")"), "sweep.radius: the radius is negative from t = 1/2 on");
  expect(pipe(R"x("1/(t^2-2)")x"), "sweep.radius: the denominator vanishes at t ≈ -1.41421356");
  expect(
      R"({"type": "ringed", "time": [0, 1], "center": [0, 0, "t"], "normal": ["3*t-1", 0, "9*t^2-1"], "radius": 1})",
      "sweep.normal: the normal vanishes at t = 1/3");
  expect(R"({"type": "ruled", "time": [0, 1], "from": ["t", 0, 0], "to": ["1-t", 0, 0]})",
         "the direction of the ruling vanishes at t = 1/2");
  expect(lines(R"(["t", 0, 0])", "[0, 0, 0]"),
         "sweep.direction: the direction of the ruling vanishes at t = -2");
  expect(
      R"({"type": "implicit-sweep", "time": [0, 2], "equations": ["x^2+y^2-1", "z"], "linear": [[1, "t", 0], ["t", 1, 0], [0, 0, 1]]})",
      "p.json:2:86: sweep.linear: the motion is singular at t = 1");
  expect(R"({"type": "implicit-sweep", "time": [0, 2], "equations": ["x*z", "y*z"]})",
         "the template is not a curve");
  expect(pipe(R"({"degree": 1, "knots": [0, 0, 1, 1], "points": [1, 1]})"),
         "the spline is defined from 0 to 1, but t runs from -2 to 2");
  expect(pipe("1", "[1, 1]"), "sweep.time: the lower end must be less than the upper");
  expect_refusal("intersect p.json", "this is a problem for `verisect sweep`");
  expect_refusal("sweep waves.json", "this is a problem for `verisect intersect`");
}

TEST_F(SweepProgram, TheExampleIsDrawnAndChecked) {
  const Outcome outcome = run("sweep pipe.json --svg pipe.svg --certificate proof.json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("tangent"));
  EXPECT_THAT(contents(folder / "pipe.svg"), HasSubstr("Angle across, t upward"));
  EXPECT_EQ(run("check pipe.json proof.json").status, 0);
  EXPECT_EQ(run("sweep pipe.json --json --threads 1").without_stats(),
            run("sweep pipe.json --json --threads 4").without_stats());
}

}  // namespace
}  // namespace verisect::test
