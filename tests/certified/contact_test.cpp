// What a result says about each kind of contact.
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "tests/certified/contacts.hpp"
#include "tests/certified/transformations.hpp"

namespace verisect::surfaces {
namespace {

using intersect::Contact;
using intersect::Result;
using intersect::Summary;
using intersect::VertexKind;
using Labels = std::set<std::pair<Contact, bool>>;

Result settled(const Surface& a, const Surface& b, intersect::Options options = {}) {
  options.limits.seconds = 60;
  Result result = run(a, b, options);
  EXPECT_EQ(result.status, Status::certified) << result.reason;
  return result;
}

Result settled(const surface::Patch& a, const surface::Patch& b) { return settled(single(a), single(b)); }

Labels labels_of(const Result& result) {
  Labels labels;
  for (const intersect::Edge& edge : result.edges) labels.emplace(edge.contact, edge.tangent);
  return labels;
}

surface::Implicit coordinate_plane(std::size_t axis) { return {Polynomial::variable(3, axis)}; }

const intersect::Vertex& singular_vertex(const Result& result) {
  EXPECT_EQ(std::ranges::count(result.vertices, VertexKind::singular, &intersect::Vertex::kind), 1);
  return result.vertices.at(
      std::ranges::find(result.vertices, VertexKind::singular, &intersect::Vertex::kind) -
      result.vertices.begin());
}

/// How often the star turns about the z axis, one way or the other. Once, if it is in cyclic order.
long windings_of_star(const Result& result) {
  const intersect::Vertex& center = singular_vertex(result);
  EXPECT_TRUE(center.star_is_ordered);
  std::vector<double> angles;
  for (const auto& [edge, is_start] : center.star) {
    const intersect::Edge& own = result.edges[edge];
    EXPECT_EQ(&result.vertices[is_start ? own.from : own.to], &center);
    const intersect::Vertex& far = result.vertices[is_start ? own.to : own.from];
    angles.push_back(std::atan2(far.xyz[1].lo.get_d(), far.xyz[0].lo.get_d()));
  }
  long descents = 0;
  for (std::size_t k = 0; k < angles.size(); ++k)
    descents += angles[(k + 1) % angles.size()] < angles[k] ? 1 : 0;
  return std::min(descents, std::ssize(angles) - descents);
}

TEST(Contact, OrdersAStarInAPieceAcrossKnotLinesAndAroundAPole) {
  Polynomial lines = x();
  for (const int slope : {1, 2, 3, -1}) lines = lines * (y() - number(slope, 2) * x());
  const Spline saddle = sheet(lines), floor = flat({0, 0, 0}, {1, 0, 0}, {0, 1, 0});
  const Spline quartered = with_knot(transposed(with_knot(saddle, fraction(1, 2))), fraction(1, 2));
  const Spline disc = revolved(1, {0, 0, 1, 1}, {{0, 0, 1}, {fraction(1, 2), 0, 1}});
  for (const Result& result : {settled(saddle, floor), settled(quartered, floor), settled(disc, saddle)}) {
    EXPECT_EQ(result.summary, (Summary{1, 0, 10, 0, {10}, 0}));
    EXPECT_EQ(windings_of_star(result), 1);
    EXPECT_FALSE(result.cells_disjoint);
  }
}

TEST(Contact, TellsCrossingFromTouching) {
  const Polynomial line = y() - number(1, 3) * x();
  EXPECT_EQ(labels_of(settled(sheet(line), plane())), (Labels{{Contact::crossing, false}}));
  EXPECT_EQ(labels_of(settled(sheet(line.power(2)), plane())), (Labels{{Contact::touching, true}}));
  EXPECT_EQ(labels_of(settled(plane(), sheet(line.power(3)))), (Labels{{Contact::crossing, true}}));
  EXPECT_EQ(labels_of(settled(sheet(line.power(2)), coordinate_plane(2))),
            (Labels{{Contact::touching, true}}));
  EXPECT_EQ(labels_of(settled(sheet(y(), {-1, 1}, {0, 1}), plane())), (Labels{{Contact::border, false}}));
  EXPECT_EQ(labels_of(settled(ball({0, 0, 0}, 2), tube({0, 0, 0}, {0, 0, 1}, 2))),
            (Labels{{Contact::touching, true}}));
}

TEST(Contact, TellsThemAlongCreasesOfBothSurfaces) {
  const auto creased = [](const Polynomial& left, const Polynomial& right) {
    return listed({sheet(left, {-1, 0}), sheet(right, {0, 1})});
  };
  const Polynomial square = x() * x();
  EXPECT_EQ(labels_of(settled(creased(-x(), x()), single(plane()))), (Labels{{Contact::touching, false}}));
  EXPECT_EQ(labels_of(settled(creased(-square, square), single(plane()))),
            (Labels{{Contact::crossing, true}}));
  const Surface groove = creased(number(-2) * x(), number(2) * x());
  EXPECT_EQ(labels_of(settled(creased(-x(), x()), groove)), (Labels{{Contact::touching, false}}));
  EXPECT_EQ(labels_of(settled(creased(-x(), number(3) * x()), groove)), (Labels{{Contact::crossing, false}}));
  EXPECT_EQ(labels_of(settled(creased(-x(), number(2) * x() + square), groove)),
            (Labels{{Contact::crossing, true}}));
  EXPECT_EQ(labels_of(settled(creased(-x(), number(2) * x() - square), groove)),
            (Labels{{Contact::touching, true}}));
}

TEST(Contact, BoundsAnOverlapInBothDomains) {
  const Result result = settled(graph(x() * y(), {0, 2}, {0, 2}), graph(x() * y(), {1, 3}, {1, 3}));
  ASSERT_EQ(result.overlaps.size(), 1U);
  EXPECT_EQ(result.overlaps[0].boundary.size(), 4U);
  for (const std::size_t edge : result.overlaps[0].boundary) {
    for (const intersect::Rectangle& rectangle : result.cells[edge].rectangles) {
      for (const RationalInterval& side : rectangle.from)
        EXPECT_TRUE(side.contains(Rational(1)) || side.contains(Rational(2)));
    }
  }
  const Result whole = settled(ball({0, 0, 0}, 1), ball({0, 0, 0}, 1, {1, 0, 0}));
  ASSERT_EQ(whole.overlaps.size(), 1U);
  EXPECT_TRUE(whole.overlaps[0].boundary.empty());
}

TEST(Contact, CountsAnOverlapWithAHoleOnceAndSeparateOnesEach) {
  const Spline washer = revolved(1, {0, 0, 1, 1}, {{1, 0, 1}, {2, 0, 1}});
  EXPECT_EQ(settled(washer, plane()).summary, (Summary{0, 0, 0, 0, {}, 1}));
  EXPECT_EQ(settled(washer, sheet(number(0), {-3, 3}, {fraction(-1, 2), fraction(1, 3)})).summary,
            (Summary{0, 0, 0, 0, {}, 2}));
  const Surface with_bowl =
      listed({washer, sheet(x() * x() + y() * y() - number(1, 4), {-fraction(2, 3), fraction(2, 3)})});
  EXPECT_EQ(settled(with_bowl, single(coordinate_plane(2))).summary, (Summary{1, 1, 0, 0, {}, 1}));
}

TEST(Contact, FindsACuspBetweenGeneralPatches) {
  const Polynomial axis = y() - number(1, 2) * x();
  const Result result = settled(general(axis * axis - x().power(3), 6, 4), general(number(0), 7, 4, {-1, 1}));
  EXPECT_EQ(result.summary, summary(1, 0, 2));
  EXPECT_EQ(singular_vertex(result).star.size(), 2U);
  for (const RationalInterval& side : singular_vertex(result).xyz) EXPECT_TRUE(side.contains(Rational(0)));
}

TEST(Contact, FindsATouchAtIrrationalParametersBetweenGeneralPatches) {
  const auto bowl = [](int first, int second, int sign) {
    const Polynomial u = x() * x() + x() - number(first), v = y() * y() + y() - number(second);
    return patch_of({u + number(1, 9) * u * v, v + number(sign, 7) * u * x(), number(sign) * (u * u + v * v)},
                    {0, 2}, {0, 2});
  };
  EXPECT_EQ(settled(bowl(1, 3, 1), bowl(4, 1, -1)).summary, summary(1, 0, 0, 1));
}

TEST(Contact, PassesATurningPointOfHigherOrder) {
  const Result result = settled(general(y() - x().power(3), 8, 4), general(number(0), 9, 4, {-1, 1}));
  EXPECT_EQ(result.summary, summary(1, 0, 2));
}

TEST(Contact, SeparatesGeneralPatchesThatAllButCoincide) {
  const Spline a = general(x() * y(), 10, 2), other = general(x() * x() + y() * y() - number(1, 9), 11, 3),
               zero = general(number(0), 12, 3);
  for (const unsigned digits : {6U, 40U}) {
    Spline b = a;
    for (std::size_t k = 0; k < 48; ++k) {
      const std::size_t i = k % 4, j = k / 4 % 4, c = k / 16;
      b.points[i][j][c] += tenth_power(digits) * (other.points[i][j][c] - zero.points[i][j][c]);
    }
    EXPECT_EQ(settled(a, b).summary, summary(1, 1, 0)) << digits;
  }
}

TEST(Contact, SeparatesAThinAnnulus) {
  const Polynomial disc = x() * x() + y() * y() - number(1, 4);
  const Result result = settled(sheet(disc * disc - constant(tenth_power(40))), sheet(number(0)));
  EXPECT_EQ(result.summary, summary(2, 2, 0));
  EXPECT_FALSE(result.cells_disjoint);
}

TEST(Contact, MarksWhereTheCurveCrossesItselfInADomain) {
  const Spline loop =
      patch_of({x() * x() - number(1), x().power(3) - x(), y()}, {fraction(-3, 2), fraction(7, 5)});
  const Result result = settled(loop, flat({0, 0, 0}, {1, 0, fraction(1, 9)}, {0, 1, fraction(1, 7)}));
  EXPECT_EQ(result.summary, summary(1, 0, 2));
  EXPECT_TRUE(result.cells_disjoint);
  EXPECT_EQ(std::ranges::count(result.vertices, VertexKind::self_crossing, &intersect::Vertex::kind), 2);
  for (const intersect::Vertex& vertex : result.vertices) {
    if (vertex.kind != VertexKind::self_crossing) continue;
    for (const RationalInterval& side : vertex.xyz)
      EXPECT_TRUE(side.contains(Rational(0)) && side.width() <= scaled(1, -53));
    EXPECT_FALSE(result.vertices.at(vertex.crosses.value()).parameters[0][0].meets(vertex.parameters[0][0]));
  }
}

TEST(Contact, FollowsTheSidesOfTriangles) {
  const surface::Triangle first{1, {{1, 0, 0}, {0, 1, 0}, {0, 0, 0}}, {}},
      second{1, {{0, 1, 0}, {1, 0, 0}, {1, 1, 1}}, {}};
  const Spline wall = flat({1, 0, 0}, {1, -1, 0}, {0, 0, 1});
  const Result result = settled(Surface{{first, second}, true}, single(wall));
  EXPECT_EQ(result.summary, summary(1, 0, 2));
  EXPECT_EQ(labels_of(result), (Labels{{Contact::crossing, false}}));
  EXPECT_EQ(settled(first, plane()).summary.overlaps, 1U);
  EXPECT_EQ(settled(second, coordinate_plane(0)).summary, summary(1, 0, 0, 1));
}

TEST(Contact, GluesAPoleToTheMiddleOfABorder) {
  const Spline below = sheet(number(0), {0, 2}, {-1, 0});
  const Spline fan = surface::bezier({{{1, 0, 0}, {1, 0, 0}}, {{2, 0, 0}, {1, 1, 0}}});
  EXPECT_EQ(settled(listed({below, fan}), single(flat({0, 0, 0}, {1, 0, 0}, {0, 0, 1}))).summary,
            summary(1, 0, 2));
  EXPECT_EQ(settled(listed({fan, below}), single(coordinate_plane(1))).summary, summary(1, 0, 2));
}

TEST(Contact, GluesABorderThatFoldsBackToItself) {
  const Spline folded = patch_of({x() * x() - y() * y(), number(2) * x() * y(), y() * y()}, {-1, 1}, {0, 1});
  EXPECT_EQ(settled(folded, coordinate_plane(2)).summary, summary(1, 0, 2));
  EXPECT_EQ(labels_of(settled(folded, plane())), (Labels{{Contact::touching, true}}));
}

TEST(Contact, EndsAtASideInAnImplicitPlane) {
  EXPECT_EQ(settled(sheet(number(0), {0, 2}, {0, 1}), coordinate_plane(1)).summary, summary(1, 0, 2));
}

TEST(Contact, KeepsPolylinesOfATangentialLoopWithinTheirTolerance) {
  intersect::Options options;
  options.polyline_tolerance = tenth_power(4);
  const Polynomial disc = x() * x() + y() * y() - number(1, 4);
  const Result result = settled(single(sheet(disc * disc)), single(coordinate_plane(2)), options);
  const Rational inner = fraction(1, 2) - tenth_power(4);
  for (const intersect::Edge& edge : result.edges) {
    ASSERT_GT(edge.polyline.size(), 2U);
    for (std::size_t k = 1; k < edge.polyline.size(); ++k) {
      const Point3 &from = edge.polyline[k - 1].xyz, &to = edge.polyline[k].xyz;
      const Rational mx = (from[0] + to[0]) / 2, my = (from[1] + to[1]) / 2;
      EXPECT_GT(mx * mx + my * my, inner * inner);
    }
  }
}

TEST(Contact, KeepsWhatIsProvedBesideAContactThatStaysOpen) {
  // The first patch lies in the plane and folds, which no method decides.
  const Spline folded = patch_of({x() * x(), y(), number(0)}),
               bowl = sheet((x() - number(4)).power(2) + y() * y() - number(1, 4), {3, 5});
  intersect::Options options;
  options.limits.seconds = 20;
  const Result result = run(listed({folded, bowl}), single(plane()), options);
  EXPECT_EQ(result.status, Status::undecided);
  EXPECT_EQ(result.summary, summary(1, 1, 0));
  ASSERT_FALSE(result.open_regions.empty());
  for (const intersect::OpenRegion& region : result.open_regions) EXPECT_EQ(region.patches[0], 0U);
}

}  // namespace
}  // namespace verisect::surfaces
