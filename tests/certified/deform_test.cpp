// Seeded deformations against their exact transforms, and against `intersect` on single slices.
#include "certified/deform/deform.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/certified/surfaces.hpp"

namespace verisect::surfaces {
namespace {

using deform::Kind;

class SeededDeformation : public testing::TestWithParam<unsigned> {
 protected:
  SeededDeformation() {
    const bool is_rational = GetParam() % 3 == 0;
    const Spline sheet = wavy(random_, 4 + static_cast<int>(GetParam() % 2), is_rational);
    const Spline field =
        mapped(sheet, [&](const Point3&) { return Point3{noise(20), noise(20), 1 + noise(3)}; });
    const Spline other = mapped(wavy(random_, 4, false), [](const Point3& p) {
      return Point3{p[0] + fraction(1, 7), p[1] - fraction(1, 9), p[2]};
    });
    problem_ = {{single(sheet), single(field)}, {single(other)}, {fraction(-1, 2), fraction(1, 2)}};
  }

  Rational noise(int scale) { return fraction(static_cast<long>(random_() % 2001) - 1000, 1000L * scale); }

  static deform::Result certified(const deform::Problem& problem, const deform::Options& options = {}) {
    deform::Result result = deform::deform(problem, options);
    EXPECT_EQ(result.status, Status::certified) << result.reason;
    EXPECT_GT(result.events.size(), 2U);
    return result;
  }

  [[nodiscard]] intersect::Result slice(const Rational& time, const intersect::Options& options = {}) const {
    return run(deform::surface_at(problem_.a, time), deform::surface_at(problem_.b, time), options);
  }

  static Kind reversed(Kind kind) {
    constexpr std::array opposites{Kind::annihilation, Kind::creation, Kind::split, Kind::merge};
    return kind <= Kind::split ? opposites[static_cast<std::size_t>(kind)] : kind;
  }

  /// To the nearest chord of a certified intersection.
  static double gap_to(const intersect::Result& exact, const std::array<double, 3>& point) {
    double least = HUGE_VAL;
    for (const intersect::Edge& edge : exact.edges) {
      for (std::size_t k = 1; k < edge.polyline.size(); ++k) {
        double along = 0, length = 0, reach = 0;
        for (std::size_t c = 0; c < 3; ++c) {
          const double start = edge.polyline[k - 1].xyz[c].get_d(),
                       chord = edge.polyline[k].xyz[c].get_d() - start;
          along += chord * (point[c] - start);
          length += chord * chord;
          reach += (point[c] - start) * (point[c] - start);
        }
        const double share = std::clamp(along / length, 0.0, 1.0);
        least = std::min(least, reach - 2 * share * along + share * share * length);
      }
    }
    return std::sqrt(std::max(least, 0.0));
  }

  std::mt19937 random_{GetParam()};
  deform::Problem problem_;
};

TEST_P(SeededDeformation, ReversingTimeReversesTheEvents) {
  const deform::Result forward = certified(problem_);
  auto& field = std::get<Spline>(std::get<Surface>(problem_.a.offset).patches[0]);
  field = mapped(field, [](const Point3& p) { return Point3{-p[0], -p[1], -p[2]}; });
  // The order of the surfaces must not matter either.
  std::swap(problem_.a, problem_.b);
  const deform::Result backward = certified(problem_);
  ASSERT_EQ(forward.events.size(), backward.events.size());
  for (std::size_t k = 0; k < forward.events.size(); ++k) {
    const deform::Event &own = forward.events[k], &other = backward.events[forward.events.size() - 1 - k];
    EXPECT_EQ(reversed(own.kind), other.kind) << k;
    EXPECT_TRUE(own.time.meets({-other.time.hi, -other.time.lo})) << k;
    EXPECT_TRUE(std::ranges::equal(own.xyz, other.xyz, &RationalInterval::meets)) << k;
    EXPECT_LE(own.time.width(), scaled(1, -53));
  }
}

TEST_P(SeededDeformation, EachSpanHasTheSummaryOfItsSlices) {
  const deform::Result result = certified(problem_);
  ASSERT_EQ(result.spans.size(), result.events.size() + 1);
  for (const deform::Span& span : result.spans) {
    for (const Rational& share :
         {Rational(fraction(1, 2) + noise(2) * fraction(999, 1000)), fraction(1, 100'000)}) {
      const intersect::Result still = slice(span.time.lo + span.time.width() * share);
      ASSERT_EQ(still.status, Status::certified);
      EXPECT_EQ(still.summary, span.summary);
    }
  }
}

TEST_P(SeededDeformation, FramesFollowTheCurveAndKeepTheirNames) {
  deform::Options options;
  options.polyline_tolerance = fraction(1, 2000);
  for (int k = -20; k <= 20; ++k) options.frames.push_back(fraction(k, 41));
  const deform::Result result = certified(problem_, options);
  ASSERT_EQ(result.frames.size(), options.frames.size());
  EXPECT_GE(std::ranges::count(result.frames, true, &deform::Frame::is_tracked), 38);
  intersect::Options fine;
  fine.polyline_tolerance = fraction(1, 20'000);
  for (const deform::Frame& frame : result.frames) {
    const intersect::Result exact = slice(frame.time, fine);
    std::vector<std::size_t> names;
    for (const deform::TrackedCurve& curve : frame.curves) {
      names.push_back(curve.component);
      for (std::size_t k = 1; k < curve.points.size(); k += 3) {
        const auto &a = curve.points[k - 1].xyz, &b = curve.points[k].xyz;
        EXPECT_LT(gap_to(exact, a), 1e-4);
        EXPECT_LT(gap_to(exact, {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2}), 1e-3);
      }
    }
    EXPECT_EQ(names, result.spans[frame.span.value()].components);
    EXPECT_EQ(names.size(), exact.summary.components);
    EXPECT_EQ(std::ranges::count(frame.curves, true, &deform::TrackedCurve::is_closed), exact.summary.cycles);
  }
  const std::map<Kind, std::pair<std::size_t, std::size_t>> sizes{{Kind::creation, {0, 1}},
                                                                  {Kind::annihilation, {1, 0}},
                                                                  {Kind::merge, {2, 1}},
                                                                  {Kind::split, {1, 2}},
                                                                  {Kind::exchange, {2, 2}}};
  for (const deform::Change& change : result.history.value()) {
    const auto size = sizes.find(result.events[change.events.at(0)].kind);
    EXPECT_TRUE(size == sizes.end() || size->second == std::pair(change.before.size(), change.after.size()));
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, SeededDeformation, testing::Range(1U, 5U));

}  // namespace
}  // namespace verisect::surfaces
