#include "tests/interfaces/program.hpp"

namespace verisect::test {
namespace {

TEST_F(Program, ExplainsItself) {
  EXPECT_THAT(run("--version").out, StartsWith("verisect "));
  const Outcome help = run("intersect --help");
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.out, HasSubstr("--polyline TOLERANCE"));
}

TEST_F(Program, RefusesBadUsage) {
  expect_refusal("", "a command is required");
  expect_refusal("carve waves.json", "carve");
  expect_refusal("solve", "FILE is required");
  expect_refusal("solve p.json --svg p.svg", "--svg");
  expect_refusal("solve p.json q.json", "too many files");
  expect_refusal("solve p.json --bits 2.5", "--bits: expected an integer");
  expect_refusal("solve p.json --time-limit soon", R"(--time-limit: "soon" is not a number)");
  expect_refusal("solve p.json --numbers float", R"(--numbers: expected "exact" or "double")");
  expect_refusal("intersect waves.json --polyline 0", "--polyline: expected a positive number");
  expect_refusal("intersect waves.json --svg ./waves.json", "would overwrite the input");
  expect_refusal("intersect waves.json --svg none/p.svg", "none/p.svg: cannot be written");
  expect_refusal("solve waves.json", "waves.json: this is a problem for `verisect intersect`");
  expect_refusal("intersect arch.bpt", "intersect needs a second one");
}

TEST_F(Program, NamesTheFileAndPlaceOfBadInput) {
  write_equation("x +");
  expect_refusal("solve - --json <p.json",
                 "standard input:1:73: equations[0], character 4: expected a number");
}

TEST_F(Program, LocatesAVanishingDenominator) {
  write("p.json", pair_text(unit_square, R"json({"type": "parametric", "parameters": ["u", "v"],
"xyz": ["u", "v", "1/(3*u-1)"], "domain": [[0, 1], [0, 1]]})json"));
  expect_refusal("intersect p.json", "p.json:3:19: b.xyz[2]: ");
}

TEST_F(Program, ReportsCorrectDigits) {
  write_equation("x^2 = 2");
  const Outcome outcome = run("solve p.json --bits 100");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, StartsWith("certified: 1 real root\n  1: x ≈ 1.41421356237309504880168872"));
  EXPECT_THAT(run("solve circle-and-cubic.json").out, StartsWith("certified: 6 real roots\n"));
}

TEST_F(Program, ReadsDecimalsAsDoublesOnRequest) {
  write_equation("x - 1e17*(0.1 + 0.2 - 0.3) - 1");
  EXPECT_EQ(run("solve p.json --json").without_stats()["summary"]["roots"], 1);
  EXPECT_EQ(run("solve p.json --json --numbers double").without_stats()["summary"]["roots"], 0);
}

TEST_F(Program, SolvesTypedEquations) {
  EXPECT_THAT(run("solve 'x^2+y^2=1' x=y").out,
              StartsWith("certified: 2 real roots\n  1: x ≈ -0.707106781186548, y ≈ -0.707106781186548\n"));
  EXPECT_THAT(run("solve '(3*x-1)^2=0'").out, HasSubstr("1: x = 1/3 (multiplicity 2)\n"));
  const auto point = run("solve 'x^2+y^2' --json").without_stats();
  EXPECT_EQ(point["summary"]["singular_roots"], 1);
  EXPECT_TRUE(point["roots"][0]["multiplicity"].is_null());
  const auto handle = run("solve 'x^2=y^2*z' --box -1 1 -1 1 -inf -1 --json").without_stats();
  EXPECT_EQ(handle["summary"].dump(), R"({"dimension":1})");
  EXPECT_EQ(handle["witness"].size(), 3);
}

TEST_F(Program, AnswersQuestionsAboutEachRoot) {
  const std::string command = "solve x^2=2 y^2=x --minimal-polynomials --evaluate y^4-2,y";
  EXPECT_THAT(run(command).out, HasSubstr("     y^4 - 2 = 0\n     value 1 = 0\n     value 2 ≈ -1.189"));
  const auto root = run(command + " --json").without_stats()["roots"][1];
  EXPECT_EQ(root["minimal_polynomials"][0].dump(), R"(["-2","0","1"])");
  EXPECT_EQ(root["values"][1]["sign"], 1);
  expect_refusal("solve x^2=2 --evaluate z", "--evaluate: ");
}

TEST_F(Program, ExitsWithThreeWhenUndecided) {
  write("p.json", R"({"problem": "solve", "variables": ["x", "y"], "box": [[-1, 1], [-1, 1]],
                      "equations": ["x^2 + x*y + y^2 - 1e-600", "y - 2*x - x^3"]})");
  const Outcome outcome = run("solve p.json --json --memory-limit 1");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(outcome.without_stats()["status"], "undecided");
  EXPECT_FALSE(outcome.without_stats()["open_regions"].empty());
}

TEST_F(Program, GivesTheSameResultOnAnyNumberOfThreads) {
  const Outcome one = run("intersect waves.json --json --polyline 0.01 --threads 1");
  ASSERT_EQ(one.status, 0);
  EXPECT_EQ(one.without_stats()["summary"]["cycles"], 1);
  EXPECT_GE(one.without_stats()["edges"][0]["polyline"].size(), 2);
  EXPECT_TRUE(run("intersect waves.json --json --polyline 0.01 --threads 4").without_stats() ==
              one.without_stats());
}

TEST_F(Program, GluesThePatchesOfASurfaceFile) {
  const Outcome outcome = run("intersect - ramp.json <arch.bpt");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, StartsWith("certified: 1 component, 0 cycles, 2 endpoints\n"));
}

TEST_F(Program, DrawsWithoutAddingPolylinesToTheResult) {
  const Outcome outcome = run("intersect tiny-loop.json --json --svg p.svg");
  ASSERT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, Not(HasSubstr("polyline")));
  const std::string picture = contents(folder / "p.svg");
  EXPECT_THAT(picture, HasSubstr("certified: 1 component, 1 cycle, 0 endpoints"));
  EXPECT_THAT(picture, HasSubstr("Magnified: about 2e-100 across"));
}

}  // namespace
}  // namespace verisect::test
