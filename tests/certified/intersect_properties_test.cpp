// What must hold for every pair of surfaces, on seeded random ones.
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/certified/transformations.hpp"

namespace verisect::surfaces {
namespace {

using intersect::Result;

class RandomPair : public testing::TestWithParam<unsigned> {
 protected:
  void SetUp() override { ASSERT_EQ(result.status, Status::certified) << result.reason; }

  std::mt19937 random{GetParam()};
  Spline a = wavy(random, 4 + static_cast<int>(GetParam() % 3), false);
  Spline b = wavy(random, 4 + static_cast<int>(GetParam() % 2), GetParam() % 4 < 2);
  Result result = run(single(a), single(b));
};

TEST_P(RandomPair, ExactTransformationsKeepTheAnswer) {
  const auto turning = [](const Result& of) {
    return std::ranges::count(of.vertices, intersect::VertexKind::turning, &intersect::Vertex::kind);
  };
  const Rational size = GetParam() % 2 == 0 ? tenth_power(30) : 1 / tenth_power(5);
  const auto affine = [&](const Point3& p) {
    return Point3{size * (p[0] + 2 * p[1] - p[2]) + 7, size * (p[1] + 3 * p[2]) / 5,
                  size * (p[0] - p[2]) - 1};
  };
  for (const Result& other :
       {run(single(b), single(a)), run(single(transposed(a)), single(b)),
        run(single(with_knot(a, fraction(3, 7))), single(b)), run(single(a), listed(strips_of(b))),
        run(single(mapped(a, affine)), single(mapped(b, affine)))}) {
    EXPECT_EQ(other.status, Status::certified);
    EXPECT_EQ(other.summary, result.summary);
    EXPECT_EQ(turning(other), turning(result));
  }
}

TEST_P(RandomPair, VerticesAreNarrowAndLieOnBothSurfaces) {
  intersect::Options options;
  options.bits = 150;
  const Result finer = run(single(a), single(b), options);
  ASSERT_EQ(finer.vertices.size(), result.vertices.size());
  for (std::size_t k = 0; k < finer.vertices.size(); ++k) {
    const intersect::Vertex &fine = finer.vertices[k], &coarse = result.vertices[k];
    for (int side = 0; side < 2; ++side) {
      const auto& [u, v] = fine.parameters[side];
      EXPECT_TRUE(coarse.parameters[side][0].meets(u) && coarse.parameters[side][1].meets(v));
      const Point3 point = surface::evaluate(side == 0 ? a : b, u.lo, v.lo);
      for (std::size_t c = 0; c < 3; ++c) {
        EXPECT_LT(abs(point[c] - fine.xyz[c].lo), scaled(1, -140));
        EXPECT_TRUE(coarse.xyz[c].meets(fine.xyz[c]));
        EXPECT_LE(coarse.xyz[c].width(), scaled(1, -53));
        EXPECT_LE(fine.xyz[c].width(), scaled(1, -150));
      }
    }
  }
}

TEST_P(RandomPair, CellsAreDisjointAndHoldMonotoneArcs) {
  ASSERT_TRUE(result.cells_disjoint);
  const auto inner = [](const intersect::Rectangle& rectangle, int axis) {
    const RationalInterval &from = rectangle.from[axis], &to = rectangle.to[axis];
    return RationalInterval{std::min(from.hi, to.hi), std::max(from.lo, to.lo)};
  };
  for (std::size_t k = 0; k < 2 * result.cells.size(); ++k) {
    for (std::size_t other = 0; other < k / 2; ++other) {
      const intersect::Rectangle &first = result.cells[k / 2].rectangles[k % 2],
                                 &second = result.cells[other].rectangles[k % 2];
      const auto overlap = [&](int axis) {
        return inner(first, axis).lo < inner(second, axis).hi &&
               inner(second, axis).lo < inner(first, axis).hi;
      };
      EXPECT_FALSE(overlap(0) && overlap(1));
    }
  }
  // A missed turning point would show as a polyline that goes back.
  intersect::Options options;
  options.polyline_tolerance = tenth_power(4);
  for (const intersect::Edge& edge : run(single(a), single(b), options).edges) {
    for (std::size_t j = 0; j < 4; ++j) {
      const auto at = [&](std::size_t k) { return edge.polyline[k].parameters[j / 2][j % 2]; };
      const int direction = sgn(at(edge.polyline.size() - 1) - at(0));
      for (std::size_t k = 1; k < edge.polyline.size(); ++k) EXPECT_EQ(sgn(at(k) - at(k - 1)), direction);
    }
  }
}

TEST_P(RandomPair, ThreadsChangeNothing) {
  intersect::Options options;
  options.limits.threads = 1;
  const Result alone = run(single(a), single(b), options);
  const auto same_vertex = [](const intersect::Vertex& p, const intersect::Vertex& q) {
    return p.parameters == q.parameters && p.xyz == q.xyz;
  };
  const auto same_edge = [](const intersect::Edge& p, const intersect::Edge& q) {
    return p.from == q.from && p.to == q.to;
  };
  EXPECT_TRUE(std::ranges::equal(alone.vertices, result.vertices, same_vertex));
  EXPECT_TRUE(std::ranges::equal(alone.edges, result.edges, same_edge));
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomPair, testing::Range(0U, 12U));

}  // namespace
}  // namespace verisect::surfaces
