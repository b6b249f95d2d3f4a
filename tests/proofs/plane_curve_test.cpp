// The checker recomputes a smooth curve's summary from the tracer's record, and the sweep claims it, so each
// certificate that holds is also an agreement of two methods.
#include <random>

#include "tests/proofs/replay.hpp"

namespace verisect::test {
namespace {

struct Certified {
  std::string problem;
  Tree certificate;
};

Certified certified(const std::string& equation, const std::string& bound = "3") {
  const std::string side = R"(["-)" + bound + R"(",")" + bound + R"("])";
  const formats::ProblemFile file =
      formats::read_typed_curve({{equation}, {}, {"-" + bound, bound, "-" + bound, bound}});
  curve::Options options;
  options.certify = true;
  options.limits.threads = 1;
  return {R"({"problem":"curve","variables":["x","y"],"equation":")" + equation + R"(","box":[)" + side +
              "," + side + "]}",
          Tree::parse(
              formats::certificate_json(curve::describe(std::get<curve::Problem>(file.problem), options)))};
}

const std::string nest = "(x^2+y^2-7)*(x^2+2*y^2-x-3)*((x-1)^2+y^2-1/9)*((x+1/2)^2+y^2-1/100)*(x+y-5)";

TEST(PlaneCurve, SmoothCurvesHold) {
  for (const char* equation :
       {nest.c_str(), "7", "x^2+y^2+1", "x^2+y^2-9", "x^2+y^2-18", "x*y-1/10", "x-y"}) {
    const Certified curve = certified(equation);
    const checker::Verdict verdict = replay(curve.problem, curve.certificate);
    EXPECT_EQ(verdict.exit_status(), 0) << equation << "\n" << verdict.report();
  }
}

TEST(PlaneCurve, RandomProductsOfEllipsesHold) {
  std::mt19937 random(1);
  const auto number = [&](int least, int most) {
    return "(" + std::to_string(least + static_cast<int>(random() % (most - least))) + "/97)";
  };
  for (int round = 0; round < 15; ++round) {
    std::string equation = number(-40, -1);
    for (int k = 0; k < 3; ++k) {
      equation += k == 0 ? "+((x-" : "*((x-";
      for (const auto& part : {number(-99, 99), std::string(")^2+"), number(50, 200), std::string("*(y-"),
                               number(-99, 99), std::string(")^2-"), number(10, 600), std::string(")")}) {
        equation += part;
      }
    }
    const Certified curve = certified(equation, "5/2");
    const checker::Verdict verdict = replay(curve.problem, curve.certificate);
    EXPECT_EQ(verdict.exit_status(), 0) << equation << "\n" << verdict.report();
  }
}

TEST(PlaneCurve, EachFalseCountIsRejected) {
  const Certified curve = certified(nest);
  ASSERT_EQ(curve.certificate["summary"]["nesting"], 3);
  for (const auto& claim : curve.certificate["summary"].items()) {
    Tree forged = curve.certificate;
    forged["summary"][claim.key()] =
        claim.value().is_array() ? Tree::array({4}) : Tree(claim.value().get<int>() + 1);
    EXPECT_EQ(replay(curve.problem, forged).failed, checker::Condition::summary) << claim.key();
  }
}

TEST(PlaneCurve, ACertificateFitsNoOtherCurve) {
  EXPECT_EQ(replay(certified("x^2+y^2-2").problem, certified("x^2+y^2-1").certificate).exit_status(), 1);
}

TEST(PlaneCurve, WhatHasNoRuleStaysUnchecked) {
  for (const char* equation : {"y^2-x^3", "(x^2+y^2-1)^2", "x-1", "y-1", "y-x^3", "x-y^4", "0"}) {
    const Certified curve = certified(equation);
    EXPECT_EQ(replay(curve.problem, curve.certificate).exit_status(), 3) << equation;
  }
}

}  // namespace
}  // namespace verisect::test
