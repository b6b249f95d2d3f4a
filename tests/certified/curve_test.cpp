#include "certified/curve/curve.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/certified/random_curves.hpp"
#include "tests/peers/cgal_curve.hpp"

namespace verisect::curve {
namespace {

using namespace samples;

Polynomial circle(long center, long squared_radius) {
  return (x - constant(center)).power(2) + y * y - constant(squared_radius);
}

std::size_t count_in_curve(const Result& result, bool Vertex::* flag) {
  return std::ranges::count(result.vertices, true, flag);
}

TEST(Curve, AgreesWithCgalOnSingularCurves) {
  std::mt19937 random(1);
  for (int round = 0; round < 150; ++round) {
    const Problem problem{random_singular_curve(random), {}};
    if (problem.equation.is_constant()) continue;
    Summary summary = described(problem).summary;
    summary.singular_points = summary.nesting = summary.faces = 0;
    ASSERT_EQ(summary, peers::CgalCurve(problem).summary()) << "round " << round;
  }
}

TEST(Curve, KeepsItsSummaryUnderAffineMapsOfThePlane) {
  std::mt19937 random(2);
  for (int round = 0; round < 200; ++round) {
    const Polynomial f = random_singular_curve(random);
    const Polynomial u = x + constant(fraction(small(random, 3), 2)) * y + constant(small(random, 2));
    const Polynomial v = y + constant(small(random, 2)) * u;
    const Result result = described({f, {}});
    ASSERT_EQ(result.status, Status::certified);
    ASSERT_EQ(result.summary, described({substituted(f, u, v), {}}).summary) << "round " << round;
  }
}

TEST(Curve, KeepsItsSummaryAndTurningPointsWhenTheBoxIsTurned) {
  std::mt19937 random(3);
  for (int round = 0; round < 600; ++round) {
    const Problem problem{random_singular_curve(random), random_box(random)};
    Problem turned{substituted(problem.equation, y, -x), {solve::Side{}, problem.box[0]}};
    if (problem.box[1].hi) turned.box[0].lo = -*problem.box[1].hi;
    if (problem.box[1].lo) turned.box[0].hi = -*problem.box[1].lo;
    const Result a = described(problem), b = described(turned);
    ASSERT_EQ(a.status, Status::certified);
    ASSERT_EQ(a.summary, b.summary) << "round " << round;
    ASSERT_EQ(count_in_curve(a, &Vertex::horizontal), count_in_curve(b, &Vertex::vertical))
        << "round " << round;
    ASSERT_EQ(count_in_curve(a, &Vertex::vertical), count_in_curve(b, &Vertex::horizontal))
        << "round " << round;
  }
}

TEST(Curve, GoesRoundEachVertexFromFaceToFace) {
  std::mt19937 random(4);
  for (int round = 0; round < 200; ++round) {
    const Problem problem{random_singular_curve(random), random_box(random)};
    const Result result = described(problem);
    for (const Face& face : result.faces) ASSERT_EQ(sgn(problem.equation.evaluate(face.sample)), face.sign);
    for (std::size_t v = 0; v < result.vertices.size(); ++v) {
      const Vertex& vertex = result.vertices[v];
      if (vertex.kind == VertexKind::infinity || vertex.on_border) continue;
      for (std::size_t k = 0; k < vertex.edges.size(); ++k) {
        const Edge& edge = result.edges[vertex.edges[k]];
        const Edge& next = result.edges[vertex.edges[(k + 1) % vertex.edges.size()]];
        ASSERT_EQ(edge.from == v ? edge.left : edge.right, next.from == v ? next.right : next.left);
      }
    }
  }
}

TEST(Curve, NestsComponentsAndFaces) {
  const Result result =
      described({circle(0, 100) * circle(-4, 9) * circle(-4, 0) * circle(4, 1) * circle(20, 1), {}});
  std::vector<std::optional<std::size_t>> components, faces;
  for (const Component& component : result.components) components.push_back(component.inside);
  for (const Face& face : result.faces) faces.push_back(face.inside);
  EXPECT_EQ(components, (decltype(components){std::nullopt, 0, 1, 0, std::nullopt}));
  EXPECT_EQ(faces, (decltype(faces){std::nullopt, 0, 1, 3, 4}));
  EXPECT_EQ(result.summary.nesting, 3U);
}

TEST(Curve, SurvivesAnAsymptoteAtItsFirstEvaluationPoint) {
  const Polynomial x = Polynomial::variable(2, 0), y = Polynomial::variable(2, 1);
  const Polynomial asymptote = x - Polynomial(2, 0x12F5A9C36B7D4E1L);
  EXPECT_EQ(described({asymptote * y * y - Polynomial(2, 1), {}}).summary.components, 2U);
}

TEST(Curve, EnclosesVerticesToTheBitsAskedFor) {
  Options options;
  options.bits = 500;
  const Result result = describe({circle(0, 2), {}}, options);
  for (const Vertex& vertex : result.vertices) {
    for (const RationalInterval& side : vertex.xy) EXPECT_LE(side.width(), scaled(1, -500));
  }
  const RationalInterval& rightmost = result.vertices.back().xy[0];
  EXPECT_LT(rightmost.lo * rightmost.lo, 2);
  EXPECT_GT(rightmost.hi * rightmost.hi, 2);
}

TEST(Curve, PolylinesStayWithinTheTolerance) {
  Options options;
  const Rational tolerance = fraction(1, 100000);
  options.polyline_tolerance = tolerance;
  std::size_t points = 0;
  for (const Edge& edge : describe({circle(0, 1), {}}, options).edges) {
    points += edge.polyline.size();
    for (std::size_t k = 1; k < edge.polyline.size(); ++k) {
      const Position &a = edge.polyline[k - 1], &b = edge.polyline[k];
      for (const Position& p : {a, b, Position{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}}) {
        EXPECT_LE(abs(circle(0, 1).evaluate(p)), 2 * tolerance - tolerance * tolerance);
      }
    }
  }
  EXPECT_GT(points, 500U);
  EXPECT_LT(points, 5000U);
}

TEST(Curve, PolylinesFollowAsymptotesOutOfTheFrame) {
  Options options;
  options.polyline_tolerance = fraction(1, 100);
  const Result result = describe({y * (x * x - constant(2)) - x, {}}, options);
  ASSERT_EQ(result.summary.endpoints, 6U);
  for (const Edge& edge : result.edges) {
    const bool comes_in = result.vertices[edge.from].kind == VertexKind::infinity;
    if (!comes_in && result.vertices[edge.to].kind != VertexKind::infinity) continue;
    const Position& far = comes_in ? edge.polyline.front() : edge.polyline.back();
    EXPECT_TRUE(far[0] <= result.frame[0].lo || far[0] >= result.frame[0].hi ||
                !result.frame[1].contains(far[1]));
  }
}

TEST(Curve, ReportsTheZeroPolynomialAndRefusesAnInvertedBox) {
  EXPECT_TRUE(described({constant(0), {}}).summary.whole_domain);
  EXPECT_THROW(std::ignore = described({x, {solve::Side{1, 0}, solve::Side{}}}), InvalidProblem);
}

TEST(Curve, ClaimsNothingAtALimit) {
  Options options;
  options.limits.memory_mib = 1;
  const Result result = describe({circle(0, 2), {}}, options);
  EXPECT_EQ(result.status, Status::undecided);
  EXPECT_TRUE(result.vertices.empty());
  EXPECT_EQ(result.open_regions.size(), 1U);
}

}  // namespace
}  // namespace verisect::curve
