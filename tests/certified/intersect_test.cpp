// Intersections whose answers are known by construction.
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/certified/surfaces.hpp"

namespace verisect::surfaces {
namespace {

using intersect::Result;
using intersect::VertexKind;

intersect::Summary certified(const Surface& a, const Surface& b) {
  const Result result = run(a, b);
  EXPECT_EQ(result.status, Status::certified) << result.reason;
  return result.summary;
}

intersect::Summary certified(const surface::Patch& a, const surface::Patch& b) {
  return certified(single(a), single(b));
}

Polynomial bowl(const Rational& cx = fraction(1, 3), const Rational& cy = fraction(-1, 7)) {
  return (x() - constant(cx)).power(2) + (y() - constant(cy)).power(2);
}

long count(const Result& result, VertexKind kind) {
  return std::ranges::count(result.vertices, kind, &intersect::Vertex::kind);
}

TEST(Intersect, FindsTheTurningPointsOfACircleInBothDomains) {
  const Result result = run(single(graph(bowl(0, 0))), single(plane(fraction(1, 4))));
  EXPECT_EQ(result.summary, summary(1, 1, 0));
  EXPECT_EQ(count(result, VertexKind::turning), 8);
  EXPECT_TRUE(result.cells_disjoint);
  const auto is_rightmost = [](const intersect::Vertex& vertex) {
    return vertex.stationary[0][0] && vertex.xyz[0].contains(fraction(1, 2)) &&
           vertex.xyz[1].contains(Rational(0));
  };
  EXPECT_EQ(std::ranges::count_if(result.vertices, is_rightmost), 1);
}

TEST(Intersect, MergesTurningPointsThatCoincide) {
  const Polynomial bumps = x().power(3) * y().power(2) * constant(fraction(1, 9));
  const Result result =
      run(single(graph(bowl() + bumps)), single(graph(constant(fraction(1, 5)) - bumps, {-2, 3}, {-3, 2})));
  EXPECT_EQ(result.summary, summary(1, 1, 0));
  EXPECT_EQ(count(result, VertexKind::turning), 4);
}

TEST(Intersect, TellsATinyLoopFromANearMiss) {
  const Result loop = run(single(graph(bowl())), single(plane(tenth_power(200))));
  EXPECT_EQ(loop.summary, summary(1, 1, 0));
  EXPECT_TRUE(loop.cells_disjoint);
  EXPECT_GT(loop.stats.max_precision_bits, 600);
  EXPECT_EQ(certified(graph(bowl()), plane(-tenth_power(200))), summary(0, 0, 0));
}

TEST(Intersect, FollowsALoopOutOfTheDomainByAHair) {
  const Rational radius = fraction(2, 3);
  EXPECT_EQ(certified(graph(bowl()), plane(radius * radius + tenth_power(25))), summary(1, 0, 2));
  EXPECT_EQ(certified(graph(bowl()), plane(radius * radius - tenth_power(25))), summary(1, 1, 0));
  EXPECT_EQ(certified(graph(bowl()), plane(radius * radius)), summary(1, 1, 0));
}

TEST(Intersect, DecidesACurveThatOnlyTouchesTheDomain) {
  EXPECT_EQ(certified(graph(bowl(2, 0)), plane(1)), summary(1, 0, 0, 1));
  EXPECT_EQ(certified(graph(bowl(2, 3)), plane(5)), summary(1, 0, 0, 1));
  EXPECT_EQ(certified(graph(bowl(2, 3)), plane(5 - tenth_power(40))), summary(0, 0, 0));
}

TEST(Intersect, EndsOnBothBordersAtOnce) {
  const Result result = run(single(graph(bowl(fraction(3, 4), 0))), single(graph(constant(fraction(1, 3)))));
  EXPECT_EQ(result.summary, summary(1, 0, 2));
  EXPECT_EQ(count(result, VertexKind::border), 2);
}

TEST(Intersect, GluesKnotLinesAndSeams) {
  EXPECT_EQ(certified(cylinder(1), plane(fraction(1, 5), fraction(1, 7))), summary(1, 1, 0));
  EXPECT_EQ(certified(cylinder(1), plane(fraction(1, 5))), summary(1, 1, 0));
  const auto lying = [](const Point3& p) {
    return Point3{p[2], p[0] + fraction(1, 9), p[1] + fraction(1, 5)};
  };
  EXPECT_EQ(certified(sphere(), mapped(cylinder(fraction(1, 3)), lying)), summary(2, 2, 0));
}

TEST(Intersect, GluesSharedBordersAndLeavesCracksOpen) {
  const auto halves = [](const Rational& crack) {
    return Surface{
        {graph(bowl(), {-1, fraction(1, 4)}), graph(bowl() + constant(crack), {fraction(1, 4), 1})}, true};
  };
  EXPECT_EQ(certified(halves(0), single(plane(fraction(1, 5)))), summary(1, 1, 0));
  EXPECT_EQ(certified(halves(tenth_power(60)), single(plane(fraction(1, 5)))), summary(2, 0, 4));
  const Surface junction{{graph(bowl(), {-1, fraction(1, 4)}), graph(bowl(), {fraction(1, 4), 1}, {-1, 0}),
                          graph(bowl(), {fraction(1, 4), 1}, {0, 1})},
                         true};
  EXPECT_EQ(certified(junction, single(plane(fraction(1, 5)))), summary(1, 1, 0));
}

TEST(Intersect, GluesNothingToAKnotLineOfAnyMultiplicity) {
  const Spline fin = surface::bezier({{{0, -1, 0}, {0, 1, 0}}, {{0, -1, 1}, {0, 1, 1}}});
  const Spline wall = surface::bezier({{{-3, -1, -2}, {-2, -1, 3}}, {{4, 1, -3}, {3, 1, 2}}});
  Spline floor = surface::bezier({{{-1, -1, 0}, {-1, 1, 0}}, {{1, -1, 0}, {1, 1, 0}}});
  for (int insertions = 0; insertions <= 2; ++insertions) {
    EXPECT_EQ(certified(Surface{{floor, fin}, true}, single(wall)), summary(2, 0, 4)) << insertions;
    floor.knots[0].insert(floor.knots[0].begin() + 2, fraction(1, 2));
    floor.points.insert(floor.points.begin() + 1, {{0, -1, 0}, {0, 1, 0}});
  }
}

TEST(Intersect, SaysWhenCellsCannotBeDisjoint) {
  const Surface two_bowls{{graph(bowl(0, 0)), graph(bowl(fraction(1, 30), fraction(-1, 70)))}, true};
  const Result crossing = run(two_bowls, single(plane(fraction(1, 5))));
  EXPECT_EQ(crossing.summary, summary(2, 2, 0));
  EXPECT_EQ(count(crossing, VertexKind::self_crossing), 4);
  EXPECT_FALSE(crossing.cells_disjoint);

  const Surface rings = single(graph((bowl() - constant(fraction(1, 4))).power(2)));
  intersect::Options options;
  EXPECT_TRUE(run(rings, single(plane(tenth_power(3))), options).cells_disjoint);
  options.max_cells = 20;
  const Result capped = run(rings, single(plane(tenth_power(3))), options);
  EXPECT_EQ(capped.status, Status::certified);
  EXPECT_EQ(capped.summary, summary(2, 2, 0));
  EXPECT_FALSE(capped.cells_disjoint);
}

TEST(Intersect, KeepsAnIsolatedPointOutOfTheCells) {
  const Rational at = fraction(3, 5);
  const Surface planes{{graph(constant(1), {-3, 3}, {-3, 3}),
                        graph(constant(2 * at * at) - (x() + y() - constant(2 * at)), {at, 1}, {at, 1})},
                       true};
  const Result result = run(single(graph(bowl(0, 0), {-2, 2}, {-2, 2})), planes);
  EXPECT_EQ(result.summary, summary(2, 1, 0, 1));
  EXPECT_TRUE(result.cells_disjoint);
  for (const intersect::Cell& cell : result.cells) {
    const intersect::Rectangle& rectangle = cell.rectangles[0];
    const auto spans = [&](int axis) {
      return (rectangle.from[axis].lo < at) != (rectangle.to[axis].lo < at);
    };
    EXPECT_FALSE(spans(0) && spans(1));
  }
}

TEST(Intersect, LeavesPatchesThatShareOnlyACornerApart) {
  const Surface corners{{graph(x() - y(), {0, 1}, {0, 1}), graph(x() - y(), {-1, 0}, {-1, 0})}, true};
  const Result result = run(corners, single(plane()));
  EXPECT_EQ(result.summary, summary(2, 0, 4));
  EXPECT_TRUE(result.cells_disjoint);
}

TEST(Intersect, DrawsAPolylineBesideAPole) {
  surface::Parametric steep = graph(y(), {0, 1}, {0, 1});
  const Polynomial divisor = constant(100000) * x() + constant(1);
  steep.xyz[2] = {constant(1) + y() * divisor, divisor, {divisor}};
  intersect::Options options;
  options.polyline_tolerance = tenth_power(2);
  const Result result = run(single(steep), single(plane(fraction(6, 5), fraction(1, 7))), options);
  EXPECT_EQ(result.status, Status::certified);
  EXPECT_EQ(result.summary, summary(1, 0, 2));
}

TEST(Intersect, KeepsPolylinesWithinTheirTolerance) {
  intersect::Options options;
  const Rational tolerance = tenth_power(5), radius = fraction(1, 2);
  options.polyline_tolerance = tolerance;
  const Result result = run(single(graph(bowl(0, 0))), single(plane(radius * radius)), options);
  std::size_t segments = 0;
  for (const intersect::Edge& edge : result.edges) {
    for (std::size_t k = 1; k < edge.polyline.size(); ++k, ++segments) {
      // The middle of a chord is its farthest point from the circle.
      const Point3 &from = edge.polyline[k - 1].xyz, &to = edge.polyline[k].xyz;
      const Rational mx = (from[0] + to[0]) / 2, my = (from[1] + to[1]) / 2;
      EXPECT_GT(mx * mx + my * my, (radius - tolerance) * (radius - tolerance));
      EXPECT_LT(abs(to[0] - edge.polyline[k].parameters[0][0]), tenth_power(14));
    }
  }
  EXPECT_GT(segments, 490U);  // No inscribed polygon has fewer.
  EXPECT_LT(segments, 2000U);
}

TEST(Intersect, RefusesAVanishingDenominatorAndAcceptsANearlyVanishingOne) {
  const auto place_of_error = [](const Polynomial& divisor) -> std::string {
    surface::Parametric patch = graph(constant(1));
    patch.xyz[2] = {constant(1), divisor, {divisor}};
    try {
      return run(single(plane(-1)), single(patch)).reason;
    } catch (const InvalidProblem& error) {
      return error.place();
    }
  };
  EXPECT_EQ(place_of_error(x() - constant(fraction(1, 3))), "b.xyz[2]");
  EXPECT_EQ(place_of_error(bowl()), "b.xyz[2]");
  EXPECT_EQ(place_of_error((x() * x() - constant(fraction(1, 2))).power(2)), "b.xyz[2]");
  EXPECT_EQ(place_of_error(bowl() + constant(tenth_power(9))), "");
}

}  // namespace
}  // namespace verisect::surfaces
