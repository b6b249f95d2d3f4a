// Seeded sweeps against `intersect` on the same surface, and against exact counts on single sections.
#include "certified/sweep/sweep.hpp"

#include <gtest/gtest.h>

#include "kernel/algebra/multivariate.hpp"
#include "kernel/algebra/real_algebraic.hpp"
#include "tests/certified/surfaces.hpp"

namespace verisect::surfaces {
namespace {

class SeededSweep : public testing::TestWithParam<unsigned> {
 protected:
  Rational noise(int scale) { return fraction(static_cast<long>(random_() % 2001) - 1000, 1000L * scale); }

  /// One row of a spline's net, as a curve in its second parameter.
  static sweep::Curve row_of(const Spline& spline, std::size_t row) {
    sweep::Curve curve;
    for (std::size_t c = 0; c < 3; ++c) {
      sweep::Spline coordinate{spline.degrees[1],
                               spline.knots[1],
                               {},
                               spline.weights.empty() ? std::vector<Rational>() : spline.weights[row]};
      for (const Point3& point : spline.points[row]) coordinate.values.push_back(point[c]);
      curve[c] = coordinate;
    }
    return curve;
  }

  static void expect_same(const Spline& surface, const sweep::Sweep& swept, const Spline& same) {
    const sweep::Result own = sweep::sweep({single(surface), swept});
    const intersect::Result other = run(single(surface), single(same));
    ASSERT_EQ(own.graph.status, Status::certified) << own.graph.reason;
    ASSERT_EQ(other.status, Status::certified);
    EXPECT_EQ(own.graph.summary, other.summary);
    EXPECT_GT(other.summary.components, 0U);
    const auto turns = [](const intersect::Vertex& vertex) { return vertex.stationary[1][1]; };
    EXPECT_EQ(own.tangent_sections, std::ranges::count_if(other.vertices, turns));
  }

  /// A vase about the z axis, and a sheet through it.
  std::pair<Spline, Spline> vase_and_sheet() {
    std::vector<std::array<Rational, 3>> profile;
    profile.reserve(5);
    for (int k = 0; k < 5; ++k)
      profile.push_back({fraction(1, 3) + noise(8), fraction(k - 2, 4) + noise(20), 1});
    const Point3 shift{noise(9) - fraction(1, 2), noise(9) - fraction(1, 2), 0};
    return {revolved(3, {0, 0, 0, 0, 1, 2, 2, 2, 2}, profile),
            mapped(wavy(random_, 5, GetParam() % 2 == 0),
                   [&](const Point3& p) { return Point3{p[0] + shift[0], p[1] + shift[1], p[2]}; })};
  }

  std::mt19937 random_{GetParam()};
};

TEST_P(SeededSweep, ARuledSurfaceHasTheSummaryOfItsSpline) {
  Spline ruled = mapped(wavy(random_, 6, false),
                        [](const Point3& p) { return Point3{p[0] + p[1] / 9, p[1] - p[0] / 7, p[2] / 3}; });
  ruled.points = {ruled.points.front(), ruled.points.back()};
  ruled.degrees[0] = 1;
  ruled.knots[0] = {0, 0, 1, 1};
  expect_same(wavy(random_, 6, GetParam() % 2 == 0),
              {sweep::Ruled{row_of(ruled, 0), row_of(ruled, 1), RationalInterval{0, 1}}, {0, 3}}, ruled);
}

TEST_P(SeededSweep, AVaseHasTheSummaryOfItsSplineAsAnyKindOfSweep) {
  const auto [vase, sheet] = vase_and_sheet();
  const sweep::Curve profile = row_of(vase, 0);
  const sweep::Function zero = sweep::constant(0), one = sweep::constant(1);
  const sweep::Motion motion{{{{profile[0], zero, zero}, {zero, profile[0], zero}, {zero, zero, one}}},
                             {zero, zero, profile[2]}};
  sweep::Curve circle{zero, zero, zero};
  for (std::size_t c = 0; c < 2; ++c) {
    sweep::Spline coordinate{2, vase.knots[0], {}, {}};
    for (std::size_t i = 0; i < vase.points.size(); ++i) {
      coordinate.values.emplace_back(vase.points[i][0][c] / vase.points[0][0][0]);
      coordinate.weights.push_back(vase.weights[i][0]);
    }
    circle[c] = coordinate;
  }
  const auto unknown = [](std::size_t k) { return Polynomial::variable(4, k); };
  expect_same(sheet, {sweep::Ringed{{zero, zero, profile[2]}, {zero, zero, one}, profile[0]}, {0, 2}}, vase);
  expect_same(sheet, {sweep::ParametricSweep{circle, {0, 4}, motion}, {0, 2}}, vase);
  expect_same(sheet,
              {sweep::ImplicitSweep{
                   {unknown(0).power(2) + unknown(1).power(2) - Polynomial(4, 1), unknown(2)}, motion},
               {0, 2}},
              vase);
}

TEST_P(SeededSweep, EachSpanHasTheRootsOfItsRulings) {
  Polynomial cubic(3, 0);
  for (unsigned k = 0; k < 64; ++k) {
    if (k % 4 + k / 4 % 4 + k / 16 <= 3) cubic.add_term({k % 4, k / 4 % 4, k / 16}, noise(1));
  }
  std::array<sweep::Curve, 2> ends;
  for (int k = 0; k < 6; ++k)
    ends[k / 3][k % 3] = sweep::Spline{1, {0, 0, 1, 2, 2}, {2 * noise(1), 2 * noise(1), 2 * noise(1)}};
  const sweep::Result result =
      sweep::sweep({single(surface::Implicit{cubic}), {sweep::Ruled{ends[0], ends[1]}, {0, 2}}});
  ASSERT_EQ(result.graph.status, Status::certified) << result.graph.reason;
  ASSERT_FALSE(result.spans.empty());
  const Budget budget({});
  for (const sweep::Span& span : result.spans) {
    for (const Rational& time : {span.time.midpoint(), Rational(span.time.lo + span.time.width() / 1000),
                                 Rational(span.time.hi - span.time.width() / 1000)}) {
      Polynomial along(1, 0);
      for (const auto& [powers, coefficient] : cubic.terms()) {
        Polynomial term(1, coefficient);
        for (std::size_t c = 0; c < 3; ++c) {
          const Rational from = evaluate(ends[0][c], time), to = evaluate(ends[1][c], time);
          term =
              term *
              (Polynomial(1, from) + Polynomial(1, to - from) * Polynomial::variable(1, 0)).power(powers[c]);
        }
        along += term;
      }
      EXPECT_EQ(span.points, real_roots(verisect::along(along, 0, {0}), budget).size()) << time.get_d();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Sweep, SeededSweep, testing::Range(1U, 7U));

}  // namespace
}  // namespace verisect::surfaces
