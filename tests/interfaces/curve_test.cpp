#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats {
namespace {

using testing::HasSubstr;
using testing::Not;

curve::Problem typed(const std::string& equation, const std::vector<std::string>& box = {}) {
  return std::get<curve::Problem>(read_typed_curve({{equation}, {}, box}).problem);
}

std::string complaint(const std::string& equation, const std::vector<std::string>& box = {}) {
  try {
    typed(equation, box);
  } catch (const FileError& error) {
    return error.what();
  }
  return "";
}

TEST(TypedCurve, NamesThePlaceOfAMistake) {
  EXPECT_THAT(complaint("x^2 + z = 1"), HasSubstr("column 7"));
  EXPECT_THAT(complaint("y = 1/x"), HasSubstr("column"));
  EXPECT_THAT(complaint("y = x", {"0", "1", "2", "1"}), HasSubstr("range of y: the lower end is above"));
  EXPECT_THAT(complaint("y = x", {"0", "1"}), HasSubstr("expected 4 numbers"));
}

TEST(CurveResult, ListsTheHalfBranchesOfANodeInJson) {
  const auto result = nlohmann::json::parse(
      result_json(curve::describe(typed("y^2 = x^3 + x^2", {"-inf", "inf", "-2", "2"}))));
  EXPECT_EQ(result["summary"]["faces"], 3);
  std::vector<std::size_t> half_branches;
  for (const auto& vertex : result["vertices"]) {
    if (vertex["kind"] == "singular") half_branches.push_back(vertex["edges"].size());
  }
  EXPECT_EQ(half_branches, std::vector<std::size_t>{4});
}

TEST(CurvePicture, MagnifiesATinyOvalAndKeepsTheTitleText) {
  const curve::Problem problem = typed("((x - 1/3)^2 + y^2 - 1e-80) * (y - x)", {"-1", "1", "-1", "1"});
  const std::string picture = svg_picture(problem, {}, curve::describe(problem), "<b>oval</b>");
  EXPECT_THAT(picture, HasSubstr("1. About 4e-40 by 4e-40"));
  EXPECT_THAT(picture, Not(HasSubstr("<b>")));
}

}  // namespace
}  // namespace verisect::formats
