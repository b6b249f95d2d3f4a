#include "certified/trim/trim.hpp"

#include <gtest/gtest.h>

#include <map>
#include <numbers>

#include "tests/certified/contacts.hpp"
#include "tests/peers/cgal_mesh.hpp"

namespace verisect::trimming {
namespace {

using namespace surfaces;
using Position = std::array<double, 3>;
using std::numbers::pi;

Result trimmed(const Spline& a, const Spline& b, const Rational& tolerance, const Selection& keep = {}) {
  Options options;
  options.tolerance = tolerance;
  options.keep = keep;
  Result result = trim({single(a), single(b)}, options);
  EXPECT_EQ(result.status, Status::certified) << result.reason;
  return result;
}

Position position_of(const Mesh& mesh, Index vertex) {
  Position point = mesh.vertices[vertex];
  for (int c = 0; c < 3; ++c)
    point[c] = mesh.origin[c].get_d() + std::ldexp(point[c], static_cast<int>(mesh.exponent));
  return point;
}

double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (const auto& [i, j, k] : mesh.triangles) {
    const Position a = position_of(mesh, i), b = position_of(mesh, j), c = position_of(mesh, k);
    for (int n = 0; n < 3; ++n)
      volume += a[n] * (b[(n + 1) % 3] * c[(n + 2) % 3] - b[(n + 2) % 3] * c[(n + 1) % 3]) / 6;
  }
  return volume;
}

/// The directed edges of one surface's triangles, and the face of each.
std::map<std::pair<Index, Index>, std::size_t> half_edges(const Mesh& mesh, std::size_t surface) {
  std::map<std::pair<Index, Index>, std::size_t> halves;
  for (const Mesh::Group& group : mesh.groups) {
    for (std::size_t k = 0; k < 3 * group.count && group.surface == surface; ++k) {
      const auto& triangle = mesh.triangles[group.first + k / 3];
      EXPECT_TRUE(halves.emplace(std::pair(triangle[k % 3], triangle[(k + 1) % 3]), group.face).second);
    }
  }
  return halves;
}

/// The spline that maps the domain of a cubic `wavy` to itself, at these heights.
Spline over_own_domain(Spline spline) {
  const auto greville = [&](int axis, std::size_t k) -> Rational {
    const std::vector<Rational>& knots = spline.knots[axis];
    return (knots[k + 1] + knots[k + 2] + knots[k + 3]) / (3 * knots.back());
  };
  for (std::size_t i = 0; i < spline.points.size(); ++i) {
    for (std::size_t j = 0; j < spline.points[i].size(); ++j)
      spline.points[i][j] = {greville(0, i), greville(1, j), spline.points[i][j][2]};
  }
  return spline;
}

/// Seen from above, a graph over the unit square shows its own domain.
void expect_tiling(const Mesh& mesh, std::size_t surface) {
  double area = 0;
  for (const Mesh::Group& group : mesh.groups) {
    for (std::size_t k = group.first; k < group.first + group.count && group.surface == surface; ++k) {
      const Position a = position_of(mesh, mesh.triangles[k][0]), b = position_of(mesh, mesh.triangles[k][1]),
                     c = position_of(mesh, mesh.triangles[k][2]);
      const double own = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
      ASSERT_GT(own, 0);
      area += own;
    }
  }
  EXPECT_NEAR(area, 1, 1e-12);
  const auto halves = half_edges(mesh, surface);
  for (const auto& [edge, face] : halves) {
    const Position a = position_of(mesh, edge.first), b = position_of(mesh, edge.second);
    const auto is_on_border = [&](int c) { return std::fabs(std::fabs(a[c] + b[c] - 1) - 1) < 1e-12; };
    ASSERT_NE(halves.contains({edge.second, edge.first}), is_on_border(0) || is_on_border(1));
  }
}

TEST(Trim, FacesTileEachDomainAndMeetOnlyAlongTheSharedSeam) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const Spline a = over_own_domain(wavy(random, 4 + seed % 4, false)),
                 b = over_own_domain(wavy(random, 4 + seed % 3, false));
    const Result result = trimmed(a, b, fraction(1, 20 + 40 * seed));
    std::set<std::pair<Index, Index>> seam;
    for (const std::vector<Index>& edge : result.mesh.edges) {
      ASSERT_GE(edge.size(), 2);
      for (std::size_t k = 1; k < edge.size(); ++k) seam.insert(std::minmax(edge[k - 1], edge[k]));
    }
    for (std::size_t surface = 0; surface < 2; ++surface) {
      expect_tiling(result.mesh, surface);
      // Two graphs over one square change their order at the curve, and nowhere else.
      const auto halves = half_edges(result.mesh, surface);
      std::size_t cuts = 0;
      for (const auto& [edge, face] : halves) {
        const auto partner = halves.find({edge.second, edge.first});
        if (partner == halves.end() || partner->second == face) continue;
        ASSERT_TRUE(seam.contains(std::minmax(edge.first, edge.second)));
        ASSERT_NE(result.faces[surface][face].side, result.faces[surface][partner->second].side);
        ++cuts;
      }
      EXPECT_EQ(cuts, 2 * seam.size());
    }
  }
}

TEST(Trim, EachInnerEdgeOfRationalSheetsHasAPartner) {
  for (int seed = 0; seed < 12; ++seed) {
    std::mt19937 random(seed);
    const Spline a = wavy(random, 4 + seed % 3, true), b = wavy(random, 4, seed % 2 == 0);
    const Result result = trimmed(a, b, fraction(1, 10 + 20 * seed));
    for (std::size_t surface = 0; surface < 2; ++surface) {
      const auto halves = half_edges(result.mesh, surface);
      std::set<Index> vertices;
      long lone = 0;
      for (const auto& [edge, face] : halves) {
        vertices.insert(edge.first);
        lone += halves.contains({edge.second, edge.first}) ? 0 : 1;
      }
      // A crack would be a hole in the disc.
      EXPECT_EQ(std::ssize(vertices) - (std::ssize(halves) + lone) / 2 + std::ssize(halves) / 3, 1) << seed;
    }
  }
}

Spline dish(const Rational& depth) { return sheet(x() * x() + y() * y() - constant(depth)); }

TEST(Trim, ALoopIsAHoleInOneFaceAndBoundsAnother) {
  for (const Rational& depth : {fraction(1, 4), fraction(99, 100), tenth_power(60)}) {
    const Result result = trimmed(dish(depth), plane(), fraction(1, 100));
    EXPECT_TRUE(result.faces_certified);
    for (std::size_t surface = 0; surface < 2; ++surface) {
      ASSERT_EQ(result.faces[surface].size(), 2);
      for (const Face& face : result.faces[surface]) {
        const bool is_around = face.loops.size() == 2;
        EXPECT_EQ(face.side, is_around == (surface == 0) ? Side::front : Side::back);
        EXPECT_FALSE(face.loops[0].is_hole);
        EXPECT_EQ(face.loops.back().is_hole, is_around);
        EXPECT_EQ(face.loops[0].stretches.size(), is_around ? 4 : result.intersection.edges.size());
      }
    }
  }
}

TEST(Trim, TrianglesStayWithinTheTolerance) {
  const Mesh mesh =
      trimmed(ball({0, 0, 0}, 2), tube({1, 0, 0}, {0, 0, 1}, fraction(1, 2)), fraction(1, 100)).mesh;
  double most = 0;
  for (const Mesh::Group& group : mesh.groups) {
    for (std::size_t k = 3 * group.first; k < 3 * (group.first + group.count); ++k) {
      const Position a = position_of(mesh, mesh.triangles[k / 3][k % 3]),
                     b = position_of(mesh, mesh.triangles[k / 3][(k + 1) % 3]);
      const Position m{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
      most = std::max(most, std::fabs(group.surface == 0 ? std::hypot(m[0], m[1], m[2]) - 2
                                                         : std::hypot(m[0] - 1, m[1]) - 0.5));
    }
  }
  EXPECT_LT(most, 0.01);
  EXPECT_GT(most, 0.0005);
}

template <std::size_t size>
std::array<Rational, size> on_arc(const std::vector<std::array<Rational, size>>& points, std::size_t arc,
                                  const Rational& t) {
  const Rational s = 1 - t;
  std::array<Rational, size> point;
  for (std::size_t c = 0; c < size; ++c) {
    point[c] = s * s * (s * points[3 * arc][c] + 3 * t * points[3 * arc + 1][c]) +
               t * t * (3 * s * points[3 * arc + 2][c] + t * points[3 * arc + 3][c]);
  }
  return point;
}

TEST(Trim, CurvesStayWithinTheirBoundInSpaceAndOnBothSurfaces) {
  const std::array splines{dish(fraction(1, 4)), plane()};
  for (const Rational& tolerance : {fraction(1, 50), fraction(1, 20'000)}) {
    const Result result = trimmed(splines[0], splines[1], tolerance);
    ASSERT_EQ(result.curves.size(), 1);
    const Curve& curve = result.curves[0];
    EXPECT_LT(curve.distance, tolerance);
    EXPECT_EQ(curve.knots.size(), curve.xyz.size() + 4);
    EXPECT_TRUE(std::ranges::is_sorted(curve.knots));
    EXPECT_EQ(curve.knots.back(), static_cast<double>(result.intersection.edges.size()));
    EXPECT_EQ(curve.xyz.front(), curve.xyz.back());
    const auto expect_near = [&](const surface::Point3& point) {
      EXPECT_LE(std::hypot(std::hypot(point[0].get_d(), point[1].get_d()) - 0.5, point[2].get_d()),
                curve.distance.get_d());
    };
    for (std::size_t k = 0; k < curve.xyz.size() / 3 * 7; ++k) {
      const Rational t = fraction(static_cast<long>(k % 7), 7);
      expect_near(on_arc(curve.xyz, k / 7, t));
      for (std::size_t side = 0; side < 2; ++side) {
        const Parameters place = on_arc(curve.parameters[side], k / 7, t);
        expect_near(surface::evaluate(splines[side], place[0], place[1]));
      }
    }
  }
}

/// A closed cylinder about the z axis.
Spline can(const Rational& radius) {
  return revolved(1, {0, 0, 1, 2, 3, 3}, {{0, -3, 1}, {radius, -3, 1}, {radius, 3, 1}, {0, 3, 1}});
}

Spline laid_down(const Spline& spline) {
  return mapped(spline, [](const Point3& p) { return Point3{p[2], p[1], p[0]}; });
}

struct Solid {
  Boolean boolean;
  long euler_characteristic;
  double volume;
};

/// Returns the volume.
double expect_closed(const Mesh& mesh, long euler_characteristic, bool is_transversal) {
  const peers::MeshVerdict verdict = peers::judge_mesh(mesh.vertices, mesh.triangles);
  EXPECT_TRUE(verdict.is_manifold);
  EXPECT_TRUE(verdict.is_closed);
  EXPECT_EQ(verdict.euler_characteristic, euler_characteristic);
  EXPECT_FALSE(is_transversal && verdict.intersects_itself);
  return volume_of(mesh);
}

void expect_convergence(const Spline& a, const Spline& b, const Solid& solid, bool is_transversal) {
  SCOPED_TRACE(static_cast<int>(solid.boolean));
  double error = 0.1 * solid.volume;
  for (const long parts : {16, 512}) {
    const Mesh mesh = trimmed(a, b, fraction(1, parts), {.boolean = solid.boolean}).mesh;
    const double own =
        std::fabs(expect_closed(mesh, solid.euler_characteristic, is_transversal) - solid.volume);
    EXPECT_LT(own, error);
    error = own / 4;
  }
}

TEST(Trim, BooleansOfASphereAndACylinder) {
  const double whole = 32 * pi / 3, ring = 4 * pi * std::sqrt(3);
  for (const Solid& solid : {Solid{Boolean::unite, 2, ring + 6 * pi},
                             Solid{Boolean::intersect, 2, whole - ring}, Solid{Boolean::subtract, 0, ring}}) {
    expect_convergence(ball({0, 0, 0}, 2), laid_down(can(1)), solid, true);
    expect_convergence(ball({0, 0, 0}, 2), can(1), solid, true);
  }
}

TEST(Trim, BooleansOfEqualCrossedCylinders) {
  expect_convergence(can(1), laid_down(can(1)), {Boolean::intersect, 2, 16.0 / 3}, false);
  expect_convergence(can(1), laid_down(can(1)), {Boolean::unite, 2, 12 * pi - 16.0 / 3}, false);
}

TEST(Trim, TheDifferenceOfEqualCylindersIsTwoSolidsThatTouchTwice) {
  const Mesh mesh = trimmed(can(1), laid_down(can(1)), fraction(1, 256), {.boolean = Boolean::subtract}).mesh;
  auto halves = half_edges(mesh, 0);
  halves.merge(half_edges(mesh, 1));
  for (const auto& [edge, face] : halves) ASSERT_TRUE(halves.contains({edge.second, edge.first}));
  EXPECT_EQ(std::ssize(mesh.vertices) - std::ssize(halves) / 2 + std::ssize(mesh.triangles), 2 + 2 - 2);
  EXPECT_NEAR(volume_of(mesh), 6 * pi - 16.0 / 3, 0.1);
}

TEST(Trim, BooleansOfTwoTori) {
  // A thin ring passes twice through a thick one, whose volume is 2 pi^2 R r^2.
  const Spline thick = spline_of(surface::Torus{{0, 0, 0}, {0, 0, 1}, 4, fraction(3, 2)});
  const Spline thin = spline_of(
      surface::Torus{{fraction(1, 7), fraction(1, 5), fraction(1, 9)}, {0, 1, 0}, 4, fraction(1, 2)});
  double error = 10;
  for (const long parts : {16, 128}) {
    const auto volume = [&](Boolean boolean, long euler_characteristic) {
      return expect_closed(trimmed(thick, thin, fraction(1, parts), {.boolean = boolean}).mesh,
                           euler_characteristic, true);
    };
    const double both = volume(Boolean::intersect, 4);
    const double own = std::fabs(volume(Boolean::unite, -4) + both - 20 * pi * pi) +
                       std::fabs(volume(Boolean::subtract, -4) + both - 18 * pi * pi);
    EXPECT_GT(both, 4);
    EXPECT_LT(own, error);
    error = own / 4;
  }
}

TEST(Trim, ASolidInsideAnotherLeavesACavity) {
  const Mesh mesh = trimmed(ball({0, 0, 0}, 2), ball({0, fraction(1, 2), 0}, 1), fraction(1, 200),
                            {.boolean = Boolean::subtract})
                        .mesh;
  EXPECT_NEAR(expect_closed(mesh, 4, true), 28 * pi / 3, 0.2);
}

TEST(Trim, FacesChosenBySideCloseUpAlthoughTheCylinderIsOpen) {
  Selection keep;
  keep.faces = {{{false, {Side::front}, {}}, {false, {Side::back}, {}}}};
  const Mesh mesh = trimmed(ball({0, 0, 0}, 2), tube({0, 0, 0}, {1, 0, 0}, 1), fraction(1, 200), keep).mesh;
  EXPECT_NEAR(expect_closed(mesh, 0, true), 4 * pi * std::sqrt(3), 0.2);
}

TEST(Trim, EveryKindOfContactIsMeshedOnOneSeam) {
  for (const KnownContact& known : known_contacts()) {
    SCOPED_TRACE(known.name);
    if (known.name.starts_with("General")) continue;
    const Result result = trimmed(known.a, known.b, fraction(1, 10));
    for (std::size_t surface = 0; surface < 2; ++surface) {
      const auto halves = half_edges(result.mesh, surface);
      for (const std::vector<Index>& edge : result.mesh.edges) {
        for (std::size_t k = 1; k < edge.size(); ++k)
          ASSERT_TRUE(halves.contains({edge[k - 1], edge[k]}) || halves.contains({edge[k], edge[k - 1]}));
      }
    }
  }
}

TEST(Trim, ACurveThroughThePolesCutsASphereInTwo) {
  for (const Point3& across : {Point3{1, 0, 0}, Point3{0, 1, 0}, Point3{3, 4, 0}}) {
    for (const long parts : {3, 20, 100, 700}) {
      const Result result = trimmed(sphere(), flat({0, 0, 0}, across, {0, 0, 1}), fraction(1, parts),
                                    {.faces = {{{true, {}, {}}, {}}}});
      ASSERT_EQ(result.faces[0].size(), 2);
      EXPECT_NE(result.faces[0][0].side, result.faces[0][1].side);
      expect_closed(result.mesh, 2, true);
    }
  }
}

TEST(Trim, TwoPatchesWithOneBorderMakeASolid) {
  const Polynomial bulge = (number(1) - x() * x()) * (number(1) - y() * y());
  Options options;
  options.keep.boolean = Boolean::subtract;
  options.tolerance = fraction(1, 100);
  const Result result = trim({{{sheet(bulge), sheet(-bulge)}, true}, single(can(fraction(1, 3)))}, options);
  ASSERT_EQ(result.status, Status::certified);
  EXPECT_GT(expect_closed(result.mesh, 0, true), 2);
}

/// The cube of side 2 from a corner, sheared or not. Half of its patches face inward.
Surface block(const Point3& corner, const Rational& shear) {
  Surface surface{{}, true};
  for (int face = 0; face < 6; ++face) {
    std::vector<std::vector<Point3>> points(2);
    for (int k = 0; k < 4; ++k) {
      Point3 point = corner;
      for (int step = 0; step < 3; ++step)
        point[(face / 2 + step) % 3] += 2 * std::array{face % 2, k / 2, k % 2}[step];
      points[k / 2].push_back({point[0] + shear * point[1], point[1] + shear * point[2], point[2]});
    }
    surface.patches.emplace_back(surface::bezier(points));
  }
  return surface;
}

TEST(Trim, BooleansOfBlocksThatShareFacesAndEdges) {
  const Rational half = fraction(1, 2);
  for (const Point3& shift : std::vector<Point3>{
           {1, half, 1}, {1, half, 0}, {1, 0, 0}, {0, 0, 0}, {2, 0, 0}, {2, 1, half}, {2, 1, 0}}) {
    const double both = Rational((2 - shift[0]) * (2 - shift[1]) * (2 - shift[2])).get_d();
    for (const auto& [boolean, volume] :
         {std::pair(Boolean::unite, 16 - both), {Boolean::intersect, both}, {Boolean::subtract, 8 - both}}) {
      for (const Rational& shear : {Rational(0), fraction(2, 3)}) {
        SCOPED_TRACE(testing::PrintToString(shift) + " " + shear.get_str() + " " + std::to_string(volume));
        const Result result =
            trim({block({0, 0, 0}, shear), block(shift, shear)}, {.keep = {.boolean = boolean}});
        ASSERT_EQ(result.status, Status::certified) << result.reason;
        EXPECT_NEAR(expect_closed(result.mesh, volume > 0 ? 2 : 0, true), volume, 1e-12);
      }
    }
  }
}

TEST(Trim, ASolidThinnerThanTheToleranceIsNotTurnedInsideOut) {
  // One skin has two patches, so their meshes differ and cross each other.
  const Polynomial dome = (number(1) - x() * x()) * (number(1) - y() * y());
  for (const Rational& wall : {fraction(1, 100), fraction(-1, 100)}) {
    const Polynomial skin = dome * constant(1 + wall);
    const Surface plate{{sheet(dome), sheet(skin, {-1, fraction(1, 7)}), sheet(skin, {fraction(1, 7), 1})},
                        true};
    const Result result = trim({plate, single(can(fraction(1, 3)))},
                               {.tolerance = fraction(1, 4), .keep = {.boolean = Boolean::intersect}});
    ASSERT_EQ(result.status, Status::certified) << result.reason;
    EXPECT_NEAR(expect_closed(result.mesh, 2, true), 0.0033, 0.001);
  }
}

TEST(Trim, ShellsThatMeetAreNoSolid) {
  Surface both = block({0, 0, 0}, 0);
  std::ranges::copy(block({1, fraction(1, 2), fraction(1, 3)}, 0).patches, std::back_inserter(both.patches));
  EXPECT_THROW((void)trim({both, single(sphere())}, {.keep = {.boolean = Boolean::unite}}), InvalidProblem);
}

TEST(Trim, AShellInsideAnotherBoundsACavity) {
  const Surface hollow{{ball({0, 0, 0}, 1), ball({0, 0, 0}, 2)}, true};
  const Result result = trim({hollow, single(can(fraction(1, 2)))},
                             {.tolerance = fraction(1, 20), .keep = {.boolean = Boolean::intersect}});
  EXPECT_NEAR(expect_closed(result.mesh, 4, true),
              4 * pi / 3 * (8 - std::pow(3.75, 1.5) - 1 + std::pow(0.75, 1.5)), 0.1);
}

TEST(Trim, AWingOnASharedCreaseGetsNoWrongSide) {
  const auto wing = [](long across, long up, long way) {
    return patch_of({number(across) * x(), number(way) * y(), number(up) * x()}, {0, 1});
  };
  // The front of this V is its upper side, where the wing that rises lies.
  const Surface vee{{wing(1, 2, 1), wing(-1, 2, -1)}, true};
  for (const long way : {1, -1}) {
    for (const long rise : {1, -1}) {
      const Result result =
          trim({vee, {{wing(way, 5 * rise, 1), wing(way * rise > 0 ? -3 : 3, -5 * rise, -1)}, true}});
      ASSERT_EQ(result.faces[1].size(), 2);
      for (const Face& face : result.faces[1])
        EXPECT_NE(face.side, (face.patches[0] == 0) == (rise > 0) ? Side::back : Side::front);
    }
  }
}

TEST(Trim, RefusesOptionsThatDoNotSuit) {
  const auto place_of = [](const Options& options) -> std::string {
    try {
      (void)trim({single(sphere()), single(plane(fraction(1, 3)))}, options);
    } catch (const InvalidProblem& invalid) {
      return invalid.place();
    }
    return "";
  };
  EXPECT_EQ(place_of({.tolerance = 0}), "tolerance");
  EXPECT_EQ(place_of({.tolerance = tenth_power(12)}), "tolerance");
  EXPECT_EQ(place_of({.keep = {.boolean = Boolean::unite}}), "keep");
  EXPECT_EQ(place_of({.keep = {.faces = {{{false, {}, {2}}, {}}}}}), "keep");
  EXPECT_EQ(place_of({.exact_seam = true}), "exact-seam");
}

}  // namespace
}  // namespace verisect::trimming
