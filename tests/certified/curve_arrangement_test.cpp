#include <gtest/gtest.h>

#include "certified/curve/arrangement.hpp"
#include "tests/certified/random_curves.hpp"

namespace verisect::curve {
namespace {

TEST(CurveArrangement, HasNoCrossingAndOneFaceForEachCycle) {
  std::mt19937 random(5);
  for (int round = 0; round < 150; ++round) {
    Problem problem{samples::random_singular_curve(random), {}};
    if (round % 2 == 0) problem.box = samples::random_box(random);
    const Result result = samples::described(problem);
    const Arrangement arrangement = to_arrangement(result);
    ASSERT_TRUE(CGAL::is_valid(arrangement)) << "round " << round;
    ASSERT_EQ(arrangement.number_of_vertices(), result.vertices.size());
    ASSERT_EQ(arrangement.number_of_edges(), result.edges.size());
    ASSERT_EQ(arrangement.number_of_faces(), result.summary.cycles + 1);
  }
}

}  // namespace
}  // namespace verisect::curve
