#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats {
namespace {

using Json = nlohmann::json;
using testing::HasSubstr;

solve::Result two_close_roots() {
  const Rational third = fraction(1, 3), gap = read_number("1e-200"), radius = read_number("1e-210");
  solve::Result result;
  result.status = Status::certified;
  result.roots = {{{{third - radius, third + radius}, {2, 2}}, 1},
                  {{{third + gap - radius, third + gap + radius}, {2, 2}}, 3}};
  result.stats = {0.0125, 1024};
  return result;
}

intersect::Result one_edge() {
  const intersect::ParameterBox start{{{0, 0}, {fraction(1, 3), fraction(1, 2)}}}, end{{{1, 1}, {1, 1}}};
  intersect::Result result;
  result.status = Status::certified;
  result.summary = {1, 0, 2, 0, {}, 0};
  result.vertices = {
      {intersect::VertexKind::border, {0, 4}, {start, end}, {}, {{{false, true}, {false, false}}}},
      {intersect::VertexKind::seam, {0, 4}, {end, start}, {}, {}}};
  const intersect::PolylinePoint point{{read_number("1.00000000000000000000001"), -2, 0},
                                       {{{fraction(1, 4), 0}, {1, 1}}}};
  result.edges = {{0, 1, {point}}};
  result.cells = {{0, {{{0, start, end}, {4, end, start}}}}};
  result.cells_disjoint = true;
  return result;
}

TEST(ResultJson, SummarisesACertifiedSystem) {
  const Json json = Json::parse(result_json(two_close_roots()));
  EXPECT_EQ(json["format"], 1);
  EXPECT_EQ(json["status"], "certified");
  EXPECT_EQ(json["summary"], Json::parse(R"({"dimension": 0, "roots": 2, "singular_roots": 1})"));
  EXPECT_EQ(json["stats"], Json::parse(R"({"cpu_seconds": 0.0125, "max_precision_bits": 1024})"));
  EXPECT_EQ(json["roots"][1]["multiplicity"], 3);
  EXPECT_EQ(read_number(json["roots"][1]["box"][0][1].get<std::string>()),
            two_close_roots().roots[1].box[0].hi);

  solve::Result none;
  none.status = Status::certified;
  EXPECT_EQ(Json::parse(result_json(none))["summary"]["dimension"], -1);
}

TEST(ResultJson, ClaimsNoDimensionWhenUndecided) {
  solve::Result result;
  result.reason = R"(a "quoted" \ reason)";
  result.open_regions = {{{fraction(1, 3), std::nullopt}}};
  const Json json = Json::parse(result_json(result));
  EXPECT_EQ(json["status"], "undecided");
  EXPECT_EQ(json["reason"], result.reason);
  EXPECT_EQ(json["summary"], Json::parse(R"({"proved_roots": 0})"));
  EXPECT_EQ(json["open_regions"], Json::parse(R"([{"box": [["1/3", null]]}])"));
  EXPECT_THAT(report(result, {"x"}, 53), HasSubstr("1 open region:\n  x in [0.333333, inf)\n"));
}

TEST(ResultJson, HoldsTheGraphAndItsCells) {
  const std::string text = result_json(one_edge());
  const Json json = Json::parse(text);
  EXPECT_EQ(json["summary"]["endpoints"], 2);
  EXPECT_EQ(json["vertices"][0], Json::parse(R"({"kind": "border", "patches": [0, 4],
      "a": [["0", "0"], ["1/3", "1/2"]], "b": [["1", "1"], ["1", "1"]],
      "xyz": [["0", "0"], ["0", "0"], ["0", "0"]], "stationary": {"a": [false, true], "b": [false, false]}})"));
  EXPECT_EQ(json["edges"][0]["to"], 1);
  EXPECT_EQ(json["cells"][0]["b"]["patch"], 4);
  EXPECT_EQ(json["cells"][0]["b"]["to"], json["vertices"][0]["a"]);
  EXPECT_EQ(json["cells_disjoint"], true);
  EXPECT_THAT(text,
              HasSubstr(R"([{"xyz": [1.00000000000000000000001, -2, 0], "a": [0.25, 0], "b": [1, 1]}])"));
}

TEST(Report, TellsApartRootsThatPrintAlike) {
  EXPECT_EQ(report(two_close_roots(), {"x", "y"}, 53),
            "certified: 2 real roots\n"
            "  1: x ≈ 0.333333333333333, y = 2\n"
            "  2: x ≈ 0.333333333333333, y = 2 (multiplicity 3) (distinct from root 1, but within 2e-200)\n"
            "12.50 ms of processor time, highest precision 1024 bits\n");
}

TEST(Report, GivesNoTopologyWhenUndecided) {
  intersect::Problem problem;
  problem.b.is_list = true;
  intersect::Result result = one_edge();
  EXPECT_THAT(report(problem, result, 53),
              testing::StartsWith("certified: 1 component, 0 cycles, 2 endpoints\n"));
  result.status = Status::undecided;
  result.reason = "the time is up";
  result.open_regions = {{{0, 7}, {result.vertices[0].parameters[0], std::nullopt}}};
  const std::string text = report(problem, result, 53);
  EXPECT_THAT(text, testing::StartsWith("undecided: the time is up\nproved so far: 2 vertices"));
  EXPECT_THAT(text, HasSubstr("a in [0, 0] x [0.333333, 0.5], all of b (patch 7)"));
  EXPECT_THAT(text, testing::Not(HasSubstr("component")));
}

}  // namespace
}  // namespace verisect::formats
