// True certificates hold, however the problem is written; broken ones are refused, and nothing passes
// unchecked.
#include "tests/proofs/replay.hpp"

#include <sys/wait.h>

#include <random>

namespace verisect::test {
namespace {

void expect_holds(const std::string& problem, long bits = 53) {
  const checker::Verdict verdict = replay_text(problem, certificate_text(problem, bits));
  EXPECT_EQ(verdict.exit_status(), 0) << problem << "\n" << verdict.report();
}

TEST(Replay, TrueCertificatesHoldAtAnyPrecision) {
  const std::string through_corners = pair_of(patch(R"(["u","v","u^3+u-2v"])"), slanted_floor);
  const std::string touching_from_outside = changed(loop_touching_border, "[[-1,0.5]", "[[0.5,1]");
  for (const long bits : {1, 53, 300}) {
    for (const std::string& problem :
         {two_roots, rational_roots, root_on_face, one_loop, two_branches, rational_loop, loop_over_knot,
          loop_touching_border, loop_over_border, through_corners, touching_from_outside})
      expect_holds(problem, bits);
  }
}

TEST(Replay, AKnotOfFullMultiplicityIsNoBorder) {
  const std::string floor_and_fin = R"({"type":"patches","patches":[{"type":"nurbs","degrees":[1,1],
    "knots":[[0,0,1,1,2,2],[0,0,1,1]],
    "points":[[[-1,-1,0],[-1,1,0]],[[0,-1,0],[0,1,0]],[[0,-1,0],[0,1,0]],[[1,-1,0],[1,1,0]]]},)" +
                                    patch(R"(["0","v","u"])", "[[0,1],[-1,1]]") + "]}";
  const std::string problem = pair_of(floor_and_fin, patch(R"(["2u+v/5","u/7+v/9","2v"])"));
  expect_holds(problem);
  EXPECT_EQ(certificate_of(problem)["summary"]["components"], 2);
}

TEST(Replay, RandomSplinesHold) {
  std::mt19937 random(1);
  const auto spline = [&](int shift) {
    Tree surface{
        {"type", "nurbs"}, {"degrees", {2, 2}}, {"knots", {{0, 1, 2, 4, 5, 7, 8}, {0, 0, 0, 1, 3, 3, 3}}}};
    for (int k = 0; k < 16; ++k) {
      const auto noise = [&](int size) { return static_cast<int>(random() % size); };
      surface["points"][k / 4].push_back(
          {k / 4 * 1000 + shift + noise(200), k % 4 * 1000 - shift + noise(200), noise(1500)});
      surface["weights"][k / 4].push_back(5 + noise(5));
    }
    return surface.dump();
  };
  for (int round = 0; round < 10; ++round) {
    const std::string a = spline(0);
    expect_holds(pair_of(a, spline(170)));
  }
}

TEST(Replay, TheCheckerReadsExpressionsAsTheSolverDoes) {
  for (const char* equation :
       {"-x^2 + 2^3^0 * 0x1.8p-1", "2x**2 = 3(y + 1.0D-1)", "x² − 2·y×2^-1 – .3", "(x - 1/3)/(2 + 1) + +y"})
    expect_holds(system_text(Tree::array({equation, "x - 2y + 1e-1"}).dump()), 200);
  expect_holds(system_text(R"(["x^2+y^2+1"])"));
  expect_holds(system_text(R"(["x^2+y^2-1","x-y"])", "[[1,1],[-2,2]]"));
  expect_holds(system_text(R"(["3"])"));
}

TEST(Replay, DoublesAreRoundedToNearestEven) {
  for (const char* literal :
       {"0.1", "0x1.00000000000008p0", "0x1.00000000000018p0", "3e-324", "1.9999999999999999"}) {
    const std::string exact =
        system_text(Tree::array({std::string("x - ") + literal, "y"}).dump(), "[[-3,3],[-3,3]]");
    const std::string rounded = changed(exact, "{", R"({"numbers":"double",)");
    const std::string certificate = certificate_text(rounded, 1200);
    EXPECT_EQ(replay_text(rounded, certificate).exit_status(), 0) << literal;
    EXPECT_EQ(replay_text(exact, certificate).exit_status(), 1) << literal;
  }
}

TEST(Replay, AStepWithoutARuleIsCounted) {
  const std::string double_root = system_text(R"(["y-x^2","y"])");
  EXPECT_EQ(replay(double_root, certificate_of(double_root)).unchecked.size(), 1);
  Tree certificate = certificate_of(loop_over_knot);
  certificate["proof"]["pairs"][0]["unchecked"] = "no reason";
  EXPECT_EQ(replay(loop_over_knot, certificate).exit_status(), 3);
  EXPECT_EQ(
      replay_text(R"({"problem":"twist"})", R"({"format":1,"problem":"twist","proof":{}})").exit_status(), 3);
  EXPECT_EQ(replay(changed(two_roots, "[-2,2]", "[null,2]"), certificate_of(two_roots)).exit_status(), 3);
}

TEST(Replay, AVanishingDenominatorIsBadInput) {
  const std::string cancelling = changed(one_loop, R"("u","v","u^2)", R"x("u*(u-0.9)/(u-0.9)","v","u^2)x");
  EXPECT_THROW(replay(cancelling, certificate_of(one_loop)), checker::Malformed);
}

TEST(Replay, MalformedCertificatesAreRefused) {
  const std::string whole = certificate_of(two_roots).dump();
  for (std::size_t length = 0; length < whole.size(); ++length)
    EXPECT_THROW(replay_text(two_roots, whole.substr(0, length)), checker::Malformed) << length;
  for (const std::string& text :
       {std::string(200'000, '['), whole + "1", changed(whole, R"("format":1)", R"("format":2)"),
        changed(whole, "{", R"({"summary":{},)"),
        changed(whole, R"("center":[")", R"("center":["0x1p-999999999","0x0p0"],"":[")"),
        changed(whole, R"("roots":2)", R"("roots":2,"faces":1)")})
    EXPECT_THROW(replay_text(two_roots, text), checker::Malformed) << text.substr(0, 100);
}

TEST(Replay, AnEndlessDescentMeetsTheLimit) {
  Tree certificate = certificate_of(two_roots);
  certificate["proof"]["cover"] = Tree(1'000'000, 0);
  EXPECT_THROW(replay(two_roots, certificate), checker::Malformed);
}

TEST(Replay, NoSingleChangeCrashesOrProvesAFalseSummary) {
  std::mt19937 random(1);
  const Tree values{nullptr,       -1, 0, 3, 1e300, "0x0p0", "-0x1p-60000", "1/0", true, Tree::array(),
                    Tree::object()};
  for (const std::string& problem : {root_on_face, loop_touching_border, loop_over_border}) {
    Tree whole = certificate_of(problem);
    whole["summary"][whole["summary"].contains("roots") ? "roots" : "cycles"] = 7;
    std::vector<Tree::json_pointer> places;
    const Tree flat = whole.flatten();
    for (const auto& item : flat.items()) places.emplace_back(item.key());
    for (int round = 0; round < 150; ++round) {
      Tree certificate = whole;
      const Tree::json_pointer& place = places[random() % places.size()];
      certificate[round % 3 == 0 ? place.parent_pointer() : place] = values[random() % values.size()];
      const auto status = [&] {
        try {
          return replay(problem, certificate).exit_status();
        } catch (const checker::Malformed&) {
          return 2;
        }
      };
      EXPECT_NE(status(), 0) << place.to_string();
    }
  }
}

TEST(Replay, BothProgramsGiveTheExitStatus) {
  const std::string file = testing::TempDir() + "verisect-certificate-" + std::to_string(getpid()) + ".json";
  const auto run = [&](const std::string& command) {
    const int status =
        std::system(("cd '" VERISECT_EXAMPLES "' && " + command + " '" + file + "' >/dev/null 2>&1").c_str());
    return WEXITSTATUS(status);
  };
  for (const std::string checker : {"'" VERISECT_PROGRAM "' check", "'" VERISECT_CHECKER "'"}) {
    ASSERT_EQ(run("'" VERISECT_PROGRAM "' intersect arch.bpt ramp.json --certificate"), 0);
    EXPECT_EQ(run(checker + " --json arch.bpt ramp.json"), 0);
    EXPECT_EQ(run(checker + " ramp.json arch.bpt"), 1);
    EXPECT_EQ(run(checker + " missing.json"), 2);
    ASSERT_EQ(run("'" VERISECT_PROGRAM "' intersect tiny-loop.json --time-limit 1e-9 --certificate"), 3);
    EXPECT_EQ(run(checker + " tiny-loop.json"), 3);
  }
  std::filesystem::remove(file);
}

}  // namespace
}  // namespace verisect::test
