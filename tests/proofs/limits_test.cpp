// Small certificates that ask for huge numbers end in a verdict, never in an abort.
#include "tests/proofs/replay.hpp"

namespace verisect::test {
namespace {

TEST(CheckerLimits, ZeroRowsWithAHugeExponentAreRefused) {
  const std::string problem = pair_of(patch(R"x(["u","v","1/(3+u^15+v^15)"])x"), patch(R"(["u","v","1/3"])"));
  const std::string certificate = R"({"format":1,"problem":"intersect","summary":{},"vertices":[],"edges":[],
    "proof":{"borders":[],"pairs":[{"pieces":[0,0],"bases":[[-67108864,0,0,0,0,0,0,0,0,0]],"arcs":[],
    "cover":[{"axis":0,"rows":[0,-67108864,0,0,0,0,0,0,0,0,0],"cuts":[],"charts":[null]}]}]}})";
  EXPECT_THROW(replay_text(problem, certificate), checker::Malformed);
}

TEST(CheckerLimits, ACountIsNoList) {
  Tree certificate = certificate_of(one_loop);
  certificate["summary"]["components"] = Tree::array({1});
  EXPECT_THROW(replay(one_loop, certificate), checker::Malformed);
}

TEST(CheckerLimits, TheProcessEndsUncheckedAtItsMemoryLimit) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto allocate = [](unsigned long bits) {
    checker::limit_process({0, 1}, true);
    const Integer huge = Integer(1) << bits;
    std::_Exit(huge > 0 ? 0 : 1);
  };
  EXPECT_EXIT(allocate(1UL << 20U), testing::ExitedWithCode(0), "");
  EXPECT_EXIT(allocate(1UL << 24U), testing::ExitedWithCode(3), "");
}

}  // namespace
}  // namespace verisect::test
