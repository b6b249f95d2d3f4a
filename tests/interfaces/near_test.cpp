#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "interfaces/formats/formats.hpp"
#include "tests/certified/surfaces.hpp"

namespace verisect::formats {
namespace {

using namespace surfaces;
using testing::HasSubstr;
using testing::Not;

class NearOutput : public testing::Test {
 protected:
  void find(surface::Patch a) {
    problem = {single(std::move(a)), single(plane())};
    intersect::Options options;
    options.near = tenth_power(6);
    result = intersect::intersect(problem, options);
  }
  [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(result_json(result)); }
  [[nodiscard]] std::string text() const { return report(problem, result, 53); }

  intersect::Problem problem;
  intersect::Result result;
};

TEST_F(NearOutput, GivesAPointWithItsGap) {
  find(graph(x() * x() + y() * y() + constant(tenth_power(100))));
  EXPECT_THAT(text(), HasSubstr("1 near-tangency:\n  miss     gap ≈ 1.00000e-100 at x "));
  const nlohmann::json item = json()["near_tangencies"].at(0);
  EXPECT_EQ(item["kind"], "miss");
  for (const char* key : {"gap", "patches", "a", "b"}) EXPECT_EQ(item[key].size(), 2) << key;
  for (const char* key : {"xyz_a", "xyz_b"}) EXPECT_EQ(item[key].size(), 3) << key;
  EXPECT_EQ(json()["near_tangencies_complete"], true);
}

TEST_F(NearOutput, GivesARegionAndOmitsImplicitParameters) {
  find(surface::Implicit{Polynomial::variable(3, 2) - Polynomial(3, tenth_power(7))});
  EXPECT_THAT(text(), HasSubstr("region   gap in [9.99999e-8, 1.00001e-7], all of a, b in [0, 1] x [0, 1]"));
  EXPECT_FALSE(json()["near_tangencies"].at(0).contains("a"));
}

TEST_F(NearOutput, TellsNoneFromUnknownFromNotAsked) {
  find(plane(1));
  EXPECT_THAT(text(), HasSubstr("no near-tangency within the gap"));
  result.near_tangencies->incomplete = "out of time";
  EXPECT_THAT(text(), HasSubstr("the list is incomplete: out of time"));
  EXPECT_EQ(json()["near_tangencies_complete"], false);
  EXPECT_EQ(json()["near_tangencies_reason"], "out of time");
  result.near_tangencies.reset();
  EXPECT_THAT(text() + result_json(result), Not(HasSubstr("near")));
}

}  // namespace
}  // namespace verisect::formats
