#include <set>
#include <sstream>

#include "tests/interfaces/program.hpp"

namespace verisect::test {
namespace {

const std::string drill = "trim drilled-torus.json --keep difference --tolerance 0.1 ";

TEST_F(Program, WritesOneClosedMeshInEachFormat) {
  const Outcome outcome = run(drill + "--json --mesh out.obj --svg out.svg");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.err, "");
  const Json mesh = Json::parse(outcome.out)["mesh"];
  const std::size_t vertices = mesh["vertices"], triangles = mesh["triangles"];
  std::istringstream lines(contents(folder / "out.obj"));
  std::set<std::string> points;
  std::set<std::pair<std::size_t, std::size_t>> halves;
  for (std::string line; std::getline(lines, line);) {
    if (line[0] == 'v') points.insert(line);
    if (line[0] != 'f') continue;
    std::array<std::size_t, 3> corners{};
    std::istringstream(line.substr(2)) >> corners[0] >> corners[1] >> corners[2];
    for (int k = 0; k < 3; ++k) halves.emplace(corners[k], corners[(k + 1) % 3]);
  }
  EXPECT_EQ(points.size(), vertices);
  ASSERT_EQ(halves.size(), 3 * triangles);
  EXPECT_EQ(halves.begin()->first, 1);
  for (const auto& [from, to] : halves) ASSERT_TRUE(halves.contains({to, from}));
  EXPECT_THAT(contents(folder / "out.svg"), HasSubstr("<polygon"));

  ASSERT_EQ(run(drill + "--mesh out.ply").status, 0);
  const std::string ply = contents(folder / "out.ply");
  EXPECT_THAT(ply, HasSubstr("element face " + std::to_string(triangles) + "\n"));
  EXPECT_EQ(std::ranges::count(ply.substr(ply.find("end_header")), '\n'), 1 + vertices + triangles);

  ASSERT_EQ(run(drill + "--mesh OUT.STL").status, 0);
  const std::string stl = contents(folder / "OUT.STL");
  ASSERT_EQ(stl.size(), 84 + 50 * triangles);
  std::set<std::string> corners;
  for (std::size_t k = 0; k < 3 * triangles; ++k)
    corners.insert(stl.substr(84 + k / 3 * 50 + 12 * (1 + k % 3), 12));
  EXPECT_EQ(corners.size(), vertices);
}

TEST_F(Program, KeepsFacesBySideAndByNumber) {
  const Json result =
      Json::parse(run("trim drilled-torus.json --tolerance 0.1 --keep 'a:inside, b:1' --json").out);
  ASSERT_GE(result["faces"].size(), 4);
  for (const Json& face : result["faces"])
    EXPECT_EQ(face["kept"], face["surface"] == "a" ? face["side"] == "back" : face["number"] == 1);
}

TEST_F(Program, NamesWhatRoundingDestroys) {
  write("p.json", pair_text(R"({"type": "parametric", "parameters": ["u", "v"], "domain": [[0, 1], [0, 1]],
                                "xyz": ["u", "v", "1 + (u-1/3)^2 + (v-2/5)^2 - 1e-20"]})",
                            R"({"type": "bezier", "points": [[[0,0,1], [0,1,1]], [[1,0,1], [1,1,1]]]})"));
  EXPECT_EQ(run("trim p.json --tolerance 0.01 --mesh out.obj").err, "");
  const Outcome outcome = run("trim p.json --tolerance 0.01 --mesh out.stl --json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("rounding to single precision destroys face a:"));
  EXPECT_THAT(outcome.err, HasSubstr("edges of the curve to points: 0, 1"));
  EXPECT_FALSE(Json::parse(outcome.out)["mesh"]["losses"].empty());
}

TEST_F(Program, RefusesATrimThatMakesNoSense) {
  expect_refusal("trim waves.json --tolerance 0", "--tolerance: expected a positive number");
  expect_refusal("trim waves.json --tolerance 1e-30", "--tolerance: ");
  expect_refusal("trim waves.json --keep union",
                 "--keep: a boolean needs two closed surfaces, and a is open");
  expect_refusal("trim waves.json --keep a:left", "a:left");
  expect_refusal("trim waves.json --keep ''", "--keep: expected");
  expect_refusal("trim waves.json --keep b:99", "b has no face 99");
  expect_refusal("trim waves.json --mesh out.step", ".obj, .ply or .stl");
  expect_refusal("trim drilled-torus.json --exact-seam", "--exact-seam: surface a is rational");
  write("huge.json", pair_text(R"({"type": "sphere", "center": [0, 0, 0], "radius": 1e50})",
                               R"({"type": "sphere", "center": [1e50, 1e49, 2e49], "radius": 1e50})"));
  expect_refusal("trim huge.json --tolerance 1e49 --mesh out.stl", "too large for single precision");
  EXPECT_FALSE(std::filesystem::exists(folder / "out.stl"));
}

TEST_F(Program, AnUndecidedTrimWritesNoMesh) {
  write("out.obj", "earlier");
  const Outcome outcome = run("trim tiny-loop.json --time-limit 1e-6 --mesh out.obj --json");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(Json::parse(outcome.out)["status"], "undecided");
  EXPECT_EQ(contents(folder / "out.obj"), "earlier");
}

}  // namespace
}  // namespace verisect::test
