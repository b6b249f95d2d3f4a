// Exact transformations of degenerate pairs, chosen by a seed, never change the summary.
#include <gtest/gtest.h>

#include "tests/certified/contacts.hpp"
#include "tests/certified/transformations.hpp"

namespace verisect::surfaces {
namespace {

class DegeneratePair : public testing::TestWithParam<std::size_t> {
 protected:
  void expect_known(const Surface& first, const Surface& second) const {
    intersect::Options options;
    options.limits.seconds = 60;
    const intersect::Result result = run(first, second, options);
    EXPECT_EQ(result.status, Status::certified) << result.reason;
    EXPECT_EQ(result.summary, known.summary);
  }

  /// With a new knot in either parameter. The middle of a span is where the contacts tend to be.
  Spline refined(const Spline& given) {
    const Spline spline = random() % 2 == 0 ? given : transposed(given);
    const auto [lo, hi] = surface::domain(spline)[0];
    return with_knot(spline, lo + (hi - lo) * fraction(1 + random() % 5, 6));
  }

  KnownContact known = known_contacts()[GetParam()];
  std::mt19937 random{static_cast<unsigned>(GetParam())};
};

TEST_P(DegeneratePair, HasItsKnownSummaryInBothOrders) {
  expect_known(single(known.a), single(known.b));
  expect_known(single(known.b), single(transposed(known.a)));
}

TEST_P(DegeneratePair, KeepsItUnderAnAffineMap) {
  std::array<Rational, 9> entries;
  for (Rational& entry : entries) entry = fraction(static_cast<long>(random() % 19) - 9, 23);
  // The diagonal dominates, so the map is invertible.
  const auto affine = [&](const Point3& p) {
    Point3 image;
    for (std::size_t c = 0; c < 3; ++c)
      image[c] = p[c] + entries[c] * p[(c + 1) % 3] + entries[3 + c] * p[(c + 2) % 3] + entries[6 + c];
    return image;
  };
  expect_known(single(mapped(known.a, affine)), single(mapped(known.b, affine)));
}

TEST_P(DegeneratePair, KeepsItUnderKnotInsertion) {
  expect_known(single(refined(known.a)), single(refined(known.b)));
}

TEST_P(DegeneratePair, KeepsItUnderSplitting) {
  expect_known(listed(strips_of(refined(known.a))), listed(strips_of(refined(known.b))));
}

TEST_P(DegeneratePair, KeepsItUnderDegreeElevation) {
  std::vector<Spline> strips = strips_of(random() % 2 == 0 ? known.a : transposed(known.a));
  for (std::size_t k = 0; k < strips.size(); k += 2) strips[k] = elevated(strips[k]);
  expect_known(listed(strips), single(known.b));
}

TEST_P(DegeneratePair, DoesNotDependOnTheThreads) {
  intersect::Options options;
  options.limits.threads = 1;
  const intersect::Result alone = run(single(known.a), single(known.b), options),
                          together = run(single(known.a), single(known.b));
  EXPECT_TRUE(std::ranges::equal(alone.vertices, together.vertices, [](const auto& p, const auto& q) {
    return p.parameters == q.parameters && p.xyz == q.xyz && p.star == q.star;
  }));
}

INSTANTIATE_TEST_SUITE_P(Known, DegeneratePair, testing::Range(std::size_t{0}, known_contacts().size()),
                         [](const auto& info) { return known_contacts()[info.param].name; });

}  // namespace
}  // namespace verisect::surfaces
