#include <gtest/gtest.h>

#include "kernel/limits/budget.hpp"
#include "tests/certified/surfaces.hpp"

namespace verisect::near {
namespace {

using namespace surfaces;
using Items = std::vector<Tangency>;

const Rational tiny = tenth_power(10), wide = tenth_power(4);

Items within(const Rational& gap, const Surface& a, const Surface& b, int threads = 0) {
  Limits limits;
  limits.threads = threads;
  Budget budget(limits);
  Tangencies found = find_tangencies(a, b, gap, 53, budget);
  EXPECT_EQ(found.incomplete, "");
  return std::move(found.items);
}

Items within(const Rational& gap, surface::Patch a, surface::Patch b) {
  return within(gap, single(std::move(a)), single(std::move(b)));
}

bool encloses(const std::array<RationalInterval, 3>& box, const Point3& point) {
  return box[0].contains(point[0]) && box[1].contains(point[1]) && box[2].contains(point[2]);
}

void expect_one(const Items& items, Kind kind, const Rational& gap, const Point3& on_a, const Point3& on_b) {
  ASSERT_EQ(items.size(), 1);
  EXPECT_EQ(items[0].kind, kind);
  EXPECT_TRUE(items[0].gap.contains(gap));
  EXPECT_LE(items[0].gap.width(), scaled(gap, kind == Kind::region ? -10 : -53));
  EXPECT_TRUE(encloses(items[0].xyz[0], on_a));
  EXPECT_TRUE(encloses(items[0].xyz[1], on_b));
}

Polynomial shallow_bowl() { return x() * x() + constant(2) * y() * y() + x() * x() * y(); }

surface::Implicit ball(const Rational& radius, const Point3& center = {}) {
  Polynomial sum(3, -radius * radius);
  for (std::size_t c = 0; c < 3; ++c) sum += (Polynomial::variable(3, c) - Polynomial(3, center[c])).power(2);
  return {sum};
}

Spline moved_by(const Spline& spline, const Point3& step, const Rational& scale = 1) {
  return mapped(spline, [&](const Point3& p) {
    return Point3{scale * p[0] + step[0], scale * p[1] + step[1], scale * p[2] + step[2]};
  });
}

/// Along the y axis.
Spline lying_cylinder(const Rational& height) {
  return mapped(cylinder(1), [&](const Point3& p) {
    return Point3{(3 * p[0] + 4 * p[1]) / 5, p[2], (3 * p[1] - 4 * p[0]) / 5 + height};
  });
}

TEST(Near, TellsTheThreeKindsApartInEitherOrder) {
  const Polynomial saddle = x() * x() - y() * y();
  for (const Rational& gap : {tiny, tenth_power(100)}) {
    for (const auto& [shape, height, kind] :
         std::vector<std::tuple<Polynomial, Rational, Kind>>{{shallow_bowl(), gap, Kind::miss},
                                                             {shallow_bowl(), -gap, Kind::loop},
                                                             {-shallow_bowl(), -gap, Kind::miss},
                                                             {saddle, gap, Kind::node}}) {
      expect_one(within(wide, graph(shape + constant(height)), plane()), kind, gap, {0, 0, height}, {});
      expect_one(within(wide, plane(), graph(shape + constant(height))), kind, gap, {}, {0, 0, height});
    }
  }
}

TEST(Near, TakesTheKindFromBothCurvatures) {
  const auto kind_against = [](int in_x, int in_y) {
    const Polynomial other = constant(in_x) * x() * x() + constant(in_y) * y() * y() + constant(tiny);
    return within(wide, graph(constant(2) * (x() * x() + y() * y())), graph(other)).at(0).kind;
  };
  EXPECT_EQ(kind_against(3, 4), Kind::miss);
  EXPECT_EQ(kind_against(1, 1), Kind::loop);
  EXPECT_EQ(kind_against(1, 3), Kind::node);
}

TEST(Near, ComparesTheGapExactly) {
  const surface::Parametric above = graph(shallow_bowl() + constant(tiny));
  EXPECT_EQ(within(tiny, above, plane()).size(), 1);
  EXPECT_TRUE(within(tiny - tenth_power(60), above, plane()).empty());
}

TEST(Near, KeepsToTheClosedDomains) {
  const Polynomial height = shallow_bowl() + constant(tiny);
  expect_one(within(wide, graph(height, {0, 1}, {0, 1}), plane()), Kind::miss, tiny, {0, 0, tiny}, {});
  EXPECT_TRUE(within(wide, graph(height, {tenth_power(40), 1}), plane()).empty());
}

TEST(Near, FindsIrrationalPointsAndTheirParameters) {
  const Polynomial valleys = (x() * x() - constant(fraction(1, 2))).power(2) + y() * y();
  const Items items = within(wide, graph(valleys - constant(tiny)), plane());
  ASSERT_EQ(items.size(), 2);
  for (const Tangency& item : items) {
    const auto& [u, v] = item.parameters[0].value();
    EXPECT_EQ(item.kind, Kind::loop);
    EXPECT_LT((2 * u.lo * u.lo - 1) * (2 * u.hi * u.hi - 1), 0);
    EXPECT_LE(u.width(), scaled(1, -53));
    EXPECT_TRUE(v.contains(Rational(0)));
  }
  EXPECT_TRUE(within(wide, graph(valleys), plane()).empty());
  // The saddle between the valleys is a quarter above the plane.
  EXPECT_EQ(within(1, graph(valleys), plane()).at(0).kind, Kind::node);
}

TEST(Near, ListsAPointOnKnotLinesAndSeamsOnce) {
  expect_one(within(wide, sphere(), moved_by(sphere(), {2 + tiny, 0, 0})), Kind::miss, tiny, {1, 0, 0},
             {1 + tiny, 0, 0});
}

TEST(Near, FindsSpheresThatNearlyTouchInAnyDirectionAtAnyScale) {
  for (const Point3& unit : {Point3{fraction(2, 7), fraction(3, 7), fraction(6, 7)},
                             Point3{fraction(-8, 9), fraction(1, 9), fraction(-4, 9)}}) {
    for (const Rational& scale : {Rational(1), tenth_power(50), Rational(1 / tenth_power(50))}) {
      const Point3 origin{scale * 100000, 0, 0};
      const auto along = [&](const Rational& t) {
        return Point3{origin[0] + scale * t * unit[0], scale * t * unit[1], scale * t * unit[2]};
      };
      const Spline first = moved_by(sphere(), origin, scale);
      expect_one(within(scale * wide, first, moved_by(sphere(), along(2 - tiny), scale)), Kind::loop,
                 scale * tiny, along(1), along(1 - tiny));
      expect_one(within(scale * wide, ball(3 * scale, along(-2 + tiny)), first), Kind::miss, scale * tiny,
                 along(1 + tiny), along(1));
    }
  }
}

TEST(Near, TakesTrianglesAndStopsAtTheHypotenuse) {
  const surface::Triangle triangle{1, {{1, 0, 0}, {0, 1, 0}, {0, 0, 0}}, {1, 1, 5}};
  const auto under = [&](const Rational& t) { return within(wide, triangle, ball(1, {t, t, 1 + tiny})); };
  for (const Rational& t : {fraction(1, 3), fraction(1, 2)})
    expect_one(under(t), Kind::miss, tiny, {t, t, 0}, {t, t, tiny});
  EXPECT_FALSE(under(fraction(1, 3)).at(0).parameters[1]);
  EXPECT_TRUE(under(fraction(1, 2) + tiny).empty());
}

TEST(Near, IgnoresARepeatedFactor) {
  const surface::Implicit twice{ball(1, {0, 0, 1 + tiny}).equation.power(2)};
  expect_one(within(wide, plane(), twice), Kind::miss, tiny, {}, {0, 0, tiny});
}

TEST(Near, ListsNeitherCrossingsNorExactContacts) {
  EXPECT_TRUE(within(wide, sphere(), plane(fraction(1, 3), 1)).empty());
  EXPECT_TRUE(within(wide, graph(shallow_bowl()), plane()).empty());
  EXPECT_TRUE(within(wide, lying_cylinder(1), plane()).empty());
  EXPECT_TRUE(within(wide, sphere(), ball(1)).empty());
}

TEST(Near, BoundsTheGapWhereContactIsNotIsolated) {
  expect_one(within(wide, plane(), plane(tiny)), Kind::region, tiny, {}, {0, 0, tiny});
  expect_one(within(wide, sphere(), ball(1 + tiny)), Kind::region, tiny, {0, 1, 0}, {0, 0, -1 - tiny});
  const Items sunk = within(wide, lying_cylinder(1 - tiny), plane());
  expect_one(sunk, Kind::region, tiny, {0, 3, -tiny}, {0, -3, 0});
  EXPECT_LT(sunk.at(0).xyz[0][0].width(), wide);
  EXPECT_TRUE(within(tiny / 2, sphere(), moved_by(sphere(), {}, 1 + tiny)).empty());
}

TEST(Near, BoundsTheGapAtAPoleAndAtAFlatPoint) {
  expect_one(within(wide, sphere(), plane(1 + tiny)), Kind::region, tiny, {0, 0, 1}, {0, 0, 1 + tiny});
  expect_one(within(wide, graph(x().power(4) + y().power(4) + constant(tiny)), plane()), Kind::region, tiny,
             {0, 0, tiny}, {});
}

TEST(Near, AgreesBetweenASplineAndTheSameImplicitSurface) {
  std::size_t compared = 0;
  for (unsigned seed = 0; seed < 6; ++seed) {
    std::mt19937 random(seed);
    const Spline sheet = wavy(random, 6, seed % 2 == 0);
    const Point3 center{fraction(1, 2), fraction(9, 10), fraction(-9, 10)};
    const Items first = within(fraction(1, 10), sheet, moved_by(sphere(), center));
    const Items second = within(fraction(1, 10), ball(1, center), sheet);
    EXPECT_TRUE(std::ranges::equal(first, second, [](const Tangency& p, const Tangency& q) {
      return p.kind == q.kind && p.gap.meets(q.gap) &&
             std::ranges::equal(p.xyz[0], q.xyz[1], &RationalInterval::meets);
    })) << seed;
    compared += first.size();
  }
  EXPECT_GE(compared, 6);
}

TEST(Near, DoesNotDependOnTheThreads) {
  std::mt19937 random(3);
  const Surface a = single(wavy(random, 5, true)), b = single(wavy(random, 5, false));
  const Items one = within(fraction(1, 2), a, b, 1), many = within(fraction(1, 2), a, b, 4);
  ASSERT_FALSE(one.empty());
  EXPECT_TRUE(std::ranges::equal(one, many, [](const Tangency& p, const Tangency& q) {
    return p.kind == q.kind && p.gap == q.gap && p.parameters == q.parameters && p.xyz == q.xyz;
  }));
}

TEST(Near, LeavesTheIntersectionAsItIs) {
  const Surface a = single(graph(shallow_bowl() - constant(tiny))), b = single(plane());
  intersect::Options options;
  const intersect::Result plain = run(a, b, options);
  options.near = wide;
  const intersect::Result listed = run(a, b, options);
  EXPECT_FALSE(plain.near_tangencies);
  EXPECT_EQ(listed.near_tangencies.value().items.size(), 1);
  EXPECT_EQ(listed.status, Status::certified);
  EXPECT_EQ(listed.summary, plain.summary);
  EXPECT_TRUE(std::ranges::equal(plain.vertices, listed.vertices, {}, &intersect::Vertex::xyz,
                                 &intersect::Vertex::xyz));
  options.near = 0;
  EXPECT_THROW(run(a, b, options), std::invalid_argument);
}

TEST(Near, SaysWhenALimitLeavesTheListIncomplete) {
  Limits limits;
  limits.memory_mib = 1;
  Budget budget(limits);
  EXPECT_NE(find_tangencies(single(graph(shallow_bowl())), single(plane()), wide, 53, budget).incomplete, "");
}

}  // namespace
}  // namespace verisect::near
