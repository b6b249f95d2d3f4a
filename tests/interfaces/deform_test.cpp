// `verisect deform` on problems whose answers follow from their construction.
#include <gmpxx.h>

#include <cmath>
#include <sstream>

#include "tests/interfaces/program.hpp"

namespace verisect::test {
namespace {

class DeformProgram : public Program {
 protected:
  void pose(const std::string& a, const std::string& b, const std::string& more = "") {
    write("p.json", R"({"problem": "deform", "a": )" + a + ",\n\"b\": " + b + ",\n" +
                        (more.empty() ? R"("time": [-2, 2])" : more) + "}");
  }

  Json deformed(const std::string& a, const std::string& b, const std::string& more = "",
                const std::string& flags = "") {
    pose(a, b, more);
    const Outcome outcome = run("deform p.json --json --time-limit 60 " + flags);
    EXPECT_EQ(outcome.status, 0) << a << b << outcome.err << outcome.out.substr(0, 200);
    return outcome.without_stats();
  }

  static double value_of(const Json& enclosure) { return mpq_class(enclosure[0].get<std::string>()).get_d(); }

  /// Each event's kind and time, and then the components on each span.
  std::string story(const std::string& a, const std::string& b, const std::string& more = "") {
    const Json result = deformed(a, b, more);
    std::ostringstream text;
    for (const Json& event : result["events"])
      text << event["kind"].get<std::string>() << ' ' << std::round(1e4 * value_of(event["time"])) / 1e4 + 0.0
           << ", ";
    for (const Json& span : result["intervals"]) text << span["summary"]["components"];
    return text.str();
  }

  static std::string moving(const std::string& surface, const std::string& offset = "null") {
    return R"({"surface": )" + surface + R"(, "offset": )" + offset + "}";
  }
  static std::string zeros(const std::string& equation) {
    return moving(R"({"type": "implicit", "equation": ")" + equation + "\"}");
  }
  static std::string graph(const std::string& height, const std::string& domain = "[[-2, 2], [-2, 2]]") {
    return R"({"type": "parametric", "parameters": ["u", "v"], "domain": )" + domain +
           R"(, "xyz": ["u", "v", ")" + height + "\"]}";
  }
  static std::string ball(const std::string& center, const std::string& offset = "null") {
    return moving(R"({"type": "sphere", "radius": 1, "center": )" + center + "}", offset);
  }
  static std::string tetrahedron() {
    const std::array<std::string, 4> tips{"[0, 0, 0]", "[3, 0, 1]", "[0, 3, 2]", "[1, 1, 3]"};
    std::string text = R"({"type": "patches", "patches": [)";
    for (std::size_t k = 0; k < 4; ++k) {
      text += R"({"type": "triangle", "degree": 1, "points": [)" + tips[k];
      text += ", " + tips[(k + 1) % 4];
      text += ", " + tips[(k + 2) % 4] + (k < 3 ? "]}, " : "]}]}");
    }
    return text;
  }

  const std::string floor_ = moving(graph("0", "[[-7, 9], [-8, 6]]"));
};

TEST_F(DeformProgram, BallsTouchAnywhereEvenAtTheirPoles) {
  for (const std::string direction : {"[2, 0, 0]", "[0, 0, 2]", R"(["2/3", "4/3", "4/3"])"})
    EXPECT_EQ(story(ball("[0, 0, 0]", direction), ball("[0, 0, 0]"), R"("time": [0.5, 2])"),
              "annihilation 1, 10")
        << direction;
  EXPECT_EQ(story(ball("[0, 0, 0]", "[1, 0, 0]"), zeros("x")), "creation -1, annihilation 1, 010");
}

TEST_F(DeformProgram, ADegenerateEventLeavesWorkForTheOthers) {
  const std::string small =
      moving(R"({"type": "sphere", "radius": 0.5, "center": [0, 0.5, 0]})", "[1, 0, 0]");
  EXPECT_EQ(story(ball("[0, 0, 0]"), small), "creation -1.4142, degenerate 0, annihilation 1.4142, 0110");
}

TEST_F(DeformProgram, ASaddleIsNamedEvenAtAnEnd) {
  const std::string wells = moving(graph("(u^2 - 1)^2 + v^2 - t"));
  EXPECT_EQ(story(wells, floor_), "creation 0, creation 0, merge 1, 021");
  EXPECT_EQ(story(wells, floor_, R"("time": [0.5, 1])"), "merge 1, 2");
  EXPECT_EQ(story(wells, floor_, R"("time": [1, 2])"), "merge 1, 1");
}

TEST_F(DeformProgram, EqualIrrationalTimesShareTheirEnclosure) {
  const Json result = deformed(moving(graph("(u^2 - 1)^2 + v^2 + 2 - t^2")), floor_, R"("time": [0, 1.5])");
  ASSERT_EQ(result["events"].size(), 2U);
  EXPECT_EQ(result["events"][0]["time"], result["events"][1]["time"]);
  EXPECT_EQ(result["intervals"].size(), 2U);
}

TEST_F(DeformProgram, AShortLifeIsFound) {
  EXPECT_EQ(story(moving(graph("u^2 + v^2 + (t - 1/3)^2 - 2e-120")), zeros("z")),
            "creation 0.3333, annihilation 0.3333, 010");
}

TEST_F(DeformProgram, OtherContactsAreDegenerate) {
  EXPECT_EQ(story(moving(graph("u^4 + v^2 - t")), floor_), "degenerate 0, 01");
  EXPECT_EQ(story(moving(graph("u^2 + v^2 + t^2")), floor_), "degenerate 0, 00");
  EXPECT_EQ(story(moving(graph("(u^2 + v^2 - 1)^2 - 2*t"), "null"), floor_, R"("time": [-1, 0.25])"),
            "degenerate 0, 02");
  EXPECT_EQ(story(moving(graph("t")), floor_), "degenerate 0, 00");
  EXPECT_EQ(story(moving(graph("u^2 + v^2 - t", "[[0, 2], [-2, 2]]")), floor_), "degenerate 0, 01");
}

TEST_F(DeformProgram, OnlyTheExtremeCornersOfAMeshAreEvents) {
  EXPECT_EQ(story(moving(tetrahedron()), zeros("z - 2*t"), R"("time": [-1, 2])"),
            "degenerate 0, degenerate 1.5, 010");
}

TEST_F(DeformProgram, ACreaseMattersOnlyWhereTheHeightTurnsOnIt) {
  const auto halves = [](const std::string& front, const std::string& back) {
    return moving(R"({"type": "patches", "patches": [)" + graph(front, "[[-2, 2], [-19, 0]]") + ", " +
                  graph(back, "[[-2, 2], [0, 19]]") + "]}");
  };
  const std::string brief = R"("time": [-0.5, 0.5])";
  EXPECT_EQ(story(halves("u^3 - t*u + v", "u^3 - t*u - v"), zeros("z"), brief), "degenerate 0, 12");
  EXPECT_EQ(story(halves("u^3 - t*u + v", "u^3 - t*u + 2*v"), zeros("z"), brief), "1");
}

TEST_F(DeformProgram, AFlatJointIsInsideTheSurface) {
  const std::string joined = R"({"type": "patches", "patches": [
    {"type": "triangle", "degree": 1, "points": [[-3, -3, 0], [3, -3, 0], [3, 3, 0]]},
    {"type": "triangle", "degree": 1, "points": [[-3, -3, 0], [-3, 3, 0], [3, 3, 0]]}]})";
  EXPECT_EQ(story(moving(joined), zeros("x^2 + y^2 + (z - t)^2 - 1")), "creation -1, annihilation 1, 010");
}

TEST_F(DeformProgram, SheetsThatShareATipAreNotCountedTogether) {
  const auto cone = [](const std::string& rim) {
    return R"({"type": "nurbs", "degrees": [1, 1], "knots": [[0, 0, 1, 1], [0, 0, 1, 2, 3, 3]],
      "points": [[[0, 0, 0], [0, 0, 0], [0, 0, 0], [0, 0, 0]], )" +
           rim + "]}";
  };
  const std::string upright = cone("[[1, 0, 3], [0, 1, 4], [-1, -1, 5], [1, 0, 3]]"),
                    lying = cone("[[5, 0, 2], [5, 2, -2], [5, -2, -3], [5, 0, 2]]");
  const std::string both = moving(R"({"type": "patches", "patches": [)" + upright + ", " + lying + "]}");
  EXPECT_EQ(story(both, zeros("z - t/4")), "degenerate 0, 12");
  EXPECT_EQ(story(moving(lying), zeros("z - t/4")), "1");
}

TEST_F(DeformProgram, CornersAndBordersAreBoundaryEvents) {
  EXPECT_EQ(story(moving(graph("u/3 + v/5 - t")), floor_),
            "boundary -1.0667, boundary -0.2667, boundary 0.2667, boundary 1.0667, 01110");
}

TEST_F(DeformProgram, AContactThatLastsIsSaidToLast) {
  pose(ball("[0, 0, 1]", "[1, 0, 0]"), zeros("z"));
  const Outcome outcome = run("deform p.json --json --time-limit 60");
  EXPECT_EQ(outcome.status, 3);
  const Json open = outcome.without_stats()["open_intervals"];
  ASSERT_EQ(open.size(), 1U);
  EXPECT_EQ(open[0]["reason"], "the surfaces stay in contact");
  EXPECT_TRUE(open[0]["contact"].is_string());
}

TEST_F(DeformProgram, ALossOfRegularityIsLocated) {
  const std::string pinched =
      R"({"type": "parametric", "parameters": ["u", "v"], "domain": [[-1, 1], [-1, 1]], "xyz": ["u^3 + (t^2 + v^2)*u", "v", "5"]})";
  const Json regions = deformed(moving(pinched), floor_)["irregular"];
  ASSERT_EQ(regions.size(), 1U);
  EXPECT_EQ(regions[0]["surface"], "a");
  EXPECT_TRUE(value_of(regions[0]["time"]) <= 0 && value_of(regions[0]["time"]) > -0.2);
  EXPECT_TRUE(deformed(ball("[0, 0, 5]"), floor_)["irregular"].empty());
}

TEST_F(DeformProgram, TriplePointsComeAndGoInPairs) {
  // The line x = t, z = 1/2 meets the ball where t^2 <= 3/4.
  for (const std::string& third :
       {zeros("x - t"),
        moving(R"({"type": "bezier", "points": [[[0, -3, -3], [0, -4, 3]], [[0, 3, -2], [0, 4, 5]]]})",
               "[1, 0, 0]")}) {
    const Json result = deformed(ball("[0, 0, -0.5]"), floor_, R"("time": [-2, 2], "c": )" + third);
    ASSERT_EQ(result["triple_events"].size(), 2U);
    for (const std::size_t k : {0, 1}) {
      EXPECT_EQ(result["triple_events"][k]["change"], k == 0 ? 2 : -2);
      EXPECT_NEAR(value_of(result["triple_events"][k]["time"]), (k == 0 ? -1 : 1) * std::sqrt(0.75), 1e-14);
    }
    ASSERT_EQ(result["triple_intervals"].size(), 3U);
    EXPECT_EQ(result["triple_intervals"][1]["points"].size(), 2U);
    EXPECT_TRUE(result["triple_intervals"][2]["points"].empty());
  }
  const Json crossing = deformed(moving(graph("u/3", "[[-1, 1], [-1, 1]]")), floor_,
                                 R"("time": [-2, 2], "c": )" + zeros("y - t"));
  ASSERT_EQ(crossing["triple_events"].size(), 2U);
  EXPECT_EQ(crossing["triple_events"][0]["change"], 1);
}

TEST_F(DeformProgram, TheHistoryNamesTheLoopsThatMerge) {
  const Json result = deformed(moving(graph("(u^2 - 1)^2 + v^2 + u/5 - t")), floor_, "", "--at -0.1,0.5");
  EXPECT_EQ(
      result["history"].dump(),
      R"([{"after":[0],"before":[],"events":[0]},{"after":[1],"before":[],"events":[1]},{"after":[2],"before":[0,1],"events":[2]}])");
  for (const Json& frame : result["frames"]) {
    for (const Json& curve : frame["curves"])
      EXPECT_EQ(curve["polyline"][0]["xyz"][0] < 0, curve["component"] == 0);
  }
  EXPECT_EQ(result["frames"][1]["curves"].size(), 2U);
}

TEST_F(DeformProgram, BadInputIsRefusedWithItsPlace) {
  const auto refusal = [&](const std::string& a, const std::string& more = "",
                           const std::string& flags = "") {
    pose(a, floor_, more);
    const Outcome outcome = run("deform p.json " + flags);
    EXPECT_EQ(outcome.status, 2) << a;
    return outcome.err;
  };
  const auto mentions = [](const std::string& text, const std::string& part) {
    EXPECT_NE(text.find(part), std::string::npos) << text;
  };
  mentions(refusal(floor_, R"("time": [1, 1])"), "time: the span is empty");
  mentions(refusal(moving(graph("u"), graph("v", "[[-2, 2], [-2, 3]]"))),
           "a.offset: the offset has another domain");
  mentions(refusal(moving(graph("1/(t - 1)"))), "a.surface.xyz[2]: the denominator vanishes");
  mentions(refusal(graph("u")), "this is a surface");
  mentions(refusal(floor_, "", "--at 3"), "outside this span");
}

TEST_F(DeformProgram, TheExamplesAreDrawnAndChecked) {
  for (const std::string name : {"tori", "sheets"}) {
    const std::string path = name + ".json";
    const Outcome outcome = run("deform " + path + " --svg p.svg --certificate proof.json");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_NE(outcome.out.find("split at"), std::string::npos);
    EXPECT_NE(contents(folder / "p.svg").find("8: t = 1"), std::string::npos);
    EXPECT_EQ(run("check " + path + " proof.json").status, 0);
    EXPECT_EQ(run("deform " + path + " --json --frames 3 --threads 1").without_stats(),
              run("deform " + path + " --json --frames 3 --threads 4").without_stats());
  }
}

}  // namespace
}  // namespace verisect::test
