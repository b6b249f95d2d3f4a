#include "certified/trim/sides.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "certified/contact/vectors.hpp"

namespace verisect::trimming {
namespace {

using contact::cross;
using contact::dot;

Position gap(const Position& from, const Position& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

/// True only if a plane keeps the triangle more than `margin` from the origin.
bool avoids_origin(const std::array<Position, 3>& corners, double margin) {
  const auto separates = [&](const Position& direction) {
    const auto [lo, hi] =
        std::minmax({dot(corners[0], direction), dot(corners[1], direction), dot(corners[2], direction)});
    return std::max(lo, -hi) > margin * std::sqrt(dot(direction, direction));
  };
  if (separates(corners[0])) return true;
  const Position normal = cross(gap(corners[0], corners[1]), gap(corners[0], corners[2]));
  for (int k = 0; k < 3; ++k) {
    const Position side = gap(corners[k], corners[(k + 1) % 3]);
    if (separates(corners[k]) || separates(cross(cross(side, corners[k]), side))) return true;
  }
  return separates(normal);
}

/// How often the faces for which `counts(face)` wind around a point, by the sum of their solid angles.
/// Nothing if the point may be within `margin` of a triangle.
template <class Counts>
std::optional<long> winding(const Sheet& sheet, const Vertices& vertices, const Position& point,
                            double margin, Counts counts) {
  double angle = 0;
  bool is_clear = true;
  for (std::size_t face = 0; face < sheet.faces() && is_clear; ++face) {
    if (!counts(face)) continue;
    sheet.each_triangle(face, [&](Index i, Index j, Index k) {
      const Position a = gap(point, vertices[i]), b = gap(point, vertices[j]), c = gap(point, vertices[k]);
      const double la = std::sqrt(dot(a, a)), lb = std::sqrt(dot(b, b)), lc = std::sqrt(dot(c, c)),
                   volume = dot(a, cross(b, c));
      is_clear = is_clear && avoids_origin({a, b, c}, margin);
      // The formula of Van Oosterom and Strackee.
      angle += 2 * std::atan2(volume, la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
    });
  }
  const double turns = angle / (4 * std::numbers::pi);
  return is_clear && std::fabs(turns - std::round(turns)) < 0.01 ? std::optional(std::lround(turns))
                                                                 : std::nullopt;
}

/// The first answer of `test` at some points spread over a face. Each is within the tolerance of the face.
template <class Test>
auto first_answer(const Sheet& sheet, std::size_t face, const Vertices& vertices, Test test) {
  constexpr std::size_t tries = 24;
  const std::size_t stride = sheet.triangles_of(face) / tries + 1;
  std::size_t count = 0;
  decltype(test(Position())) answer;
  sheet.each_triangle(face, [&](Index a, Index b, Index c) {
    if (answer || count++ % stride != stride / 2) return;
    Position center{};
    for (int k = 0; k < 3; ++k) center[k] = (vertices[a][k] + vertices[b][k] + vertices[c][k]) / 3;
    answer = test(center);
  });
  return answer;
}

/// Evaluates pieces at points of the seam.
class Normals {
 public:
  explicit Normals(const intersect::Scene& scene) : scene_(scene) {}

  /// 1 if the edge through this point, along which the parameters move by `heading`, runs along the cross
  /// product of the normals of a and b; -1 if against it; 0 if that is not found.
  int sense_at(const SeamPoint& point, const std::array<int, 4>& heading) {
    const int own = patch(*point.pair, 0).is_implicit() ? 1 : 0;
    const auto quick = [&](int j) { return point.site.quick(j); };
    int sense = sense_in(contact::InDoubles(), quick, *point.pair, own, heading);
    for (long bits = 128; sense == 0 && bits <= 4096; bits *= 2) {
      point.site.refine(bits);
      const auto fine = [&](int j) {
        return BigInterval(point.site.side(j).lo, point.site.side(j).hi, bits + 64);
      };
      sense = sense_in(contact::InMpfr{bits}, fine, *point.pair, own, heading);
    }
    return own == 0 ? sense : -sense;
  }

  const contact::Patch& patch(const intersect::Pair& pair, int side) {
    return patch(scene_.piece(pair, side));
  }
  const contact::Patch& patch(const surface::Piece& piece) {
    return patches_.try_emplace(&piece, piece, scene_.budget()).first->second;
  }

 private:
  /// The curve runs along own normal x other normal as (ds, dt) = (-p_t . n, p_s . n), for the other's normal
  /// n.
  template <class Arithmetic, class Coordinate>
  int sense_in(const Arithmetic& arithmetic, Coordinate at, const intersect::Pair& pair, int own,
               const std::array<int, 4>& heading) {
    const auto jet = [&](int side) {
      return contact::jet_over(patch(pair, side), std::array{at(2 * side), at(2 * side + 1)});
    };
    const auto here = jet(own);
    if (!here) return 0;
    const contact::Patch& other = patch(pair, 1 - own);
    const auto there = other.is_implicit() ? here : jet(1 - own);
    if (!there) return 0;
    const auto normal =
        other.is_implicit() ? gradient_over(arithmetic, *other.implicit(0), here->position) : there->normal();
    const int by_first = -dot(here->velocity[1], normal).sign() * heading[2 * own];
    return by_first != 0 ? by_first : dot(here->velocity[0], normal).sign() * heading[2 * own + 1];
  }

  const intersect::Scene& scene_;
  std::map<const surface::Piece*, contact::Patch> patches_;
};

/// For each edge, as `Normals::sense_at` but for the fronts of the sheets. 0 unless the surfaces cross at an
/// angle.
std::vector<int> senses_of(const intersect::Analysis& analysis, const Seam& seam, const Sheets& sheets,
                           Normals& normals) {
  std::vector<int> senses(seam.polylines.size());
  for (std::size_t edge = 0; edge < senses.size(); ++edge) {
    const intersect::Strand& strand = analysis.graph.strands[edge];
    const auto kind = strand.label.kind;
    if (strand.label.is_tangent ||
        (kind != contact::Label::Kind::crossing && kind != contact::Label::Kind::border))
      continue;
    const intersect::Mask falling = falling_along(analysis.graph, strand);
    std::array<int, 4> heading{};
    for (int j = 0; j < 4; ++j)
      heading[j] = (strand.flat & trace::bit(j)) != 0 ? 0 : (falling & trace::bit(j)) != 0 ? -1 : 1;
    const std::vector<std::size_t>& polyline = seam.polylines[edge];
    SeamPoint point = seam.points[polyline[polyline.size() / 2]];
    if (polyline.size() == 2) {
      intersect::Graph scratch{
          {analysis.graph.nodes[strand.from], analysis.graph.nodes[strand.to]}, {}, {}, {}};
      intersect::Strand whole = strand;
      whole.from = 0;
      whole.to = 1;
      if (!split(scratch, whole)) continue;
      point.site = scratch.nodes.back().site;
    }
    const bool flips =
        sheets[0].is_flipped(point.pair->pieces[0]) != sheets[1].is_flipped(point.pair->pieces[1]);
    senses[edge] = normals.sense_at(point, heading) * (flips ? -1 : 1);
  }
  return senses;
}

/// Of a face that no edge tells about.
std::optional<Side> side_by_points(const intersect::Scene& scene, int side, std::size_t face,
                                   const Sheets& sheets, const Vertices& vertices, double tolerance,
                                   Normals& normals) {
  const surface::Pieces& others = scene.pieces(1 - side);
  const bool is_implicit = others.size() == 1 && others[0].kind == surface::Piece::Kind::implicit;
  if (!is_implicit && !sheets[1 - side].is_closed()) return std::nullopt;
  return first_answer(sheets[side], face, vertices, [&](const Position& point) -> std::optional<Side> {
    scene.budget().poll();
    if (is_implicit) {
      const auto around = [&](int c) { return Interval::around(point[c], tolerance); };
      const int sign = normals.patch(others[0])
                           .implicit(0)
                           ->value.at(std::array{around(0), around(1), around(2), Interval::point(1)})[0]
                           .sign();
      return sign == 0 ? std::nullopt : std::optional(sign > 0 ? Side::front : Side::back);
    }
    const std::optional<long> turns =
        winding(sheets[1 - side], vertices, point, 2.1 * tolerance, [](std::size_t) { return true; });
    return turns ? std::optional(*turns % 2 == 0 ? Side::front : Side::back) : std::nullopt;
  });
}

}  // namespace

void face_outward(Sheet& sheet, const Vertices& vertices, double tolerance) {
  std::map<std::size_t, std::pair<double, std::size_t>> shells;
  for (std::size_t face = 0; face < sheet.faces(); ++face) {
    double& volume = shells.try_emplace(sheet.shell_of(face), 0, face).first->second.first;
    sheet.each_triangle(face, [&](Index a, Index b, Index c) {
      volume += dot(gap(vertices[0], vertices[a]),
                    cross(gap(vertices[a], vertices[b]), gap(vertices[a], vertices[c])));
    });
  }
  for (const auto& [shell, known] : shells) {
    const auto is_other = [&, own = shell](std::size_t face) { return sheet.shell_of(face) != own; };
    // A shell inside another bounds a cavity.
    const auto depth = [&](const Position& point) {
      return winding(sheet, vertices, point, 2.1 * tolerance, is_other);
    };
    const std::optional<long> around =
        shells.size() == 1 ? 0 : first_answer(sheet, known.second, vertices, depth);
    if (!around) throw Undecided("two shells of one surface are too close to tell which is inside");
    if ((known.first < 0) != (*around % 2 != 0)) sheet.turn(shell);
  }
}

std::array<std::vector<Side>, 2> sides_of_faces(const intersect::Analysis& analysis, const Seam& seam,
                                                const Sheets& sheets, const Vertices& vertices,
                                                double tolerance) {
  Normals normals(analysis.scene);
  const std::vector<int> senses = senses_of(analysis, seam, sheets, normals);
  std::array<std::vector<Side>, 2> sides;
  for (int side = 0; side < 2; ++side) {
    const Sheet& sheet = sheets[side];
    std::vector<std::array<bool, 2>> seen(sheet.faces());
    for (const Rim& rim : sheet.rims()) {
      if (rim.chord == nullptr || senses[rim.chord->edge] == 0) continue;
      // Along a crease of the other surface, one piece's normal may not tell its inside.
      const intersect::Strand& strand = analysis.graph.strands[rim.chord->edge];
      const auto is_on_side = [&](int surface) { return (strand.faces & contact::faces_on(surface)) != 0; };
      if (is_on_side(1 - side) && is_on_side(side) && sheets[1 - side].is_closed()) continue;
      const bool is_left = (rim.chord->from == rim.vertices[0]) != sheet.is_flipped(rim.piece);
      // Along own normal x other normal, the left of the curve is behind the other surface.
      const bool is_behind = is_left == ((senses[rim.chord->edge] > 0) == (side == 0));
      seen[rim.face][is_behind ? 1 : 0] = true;
    }
    for (std::size_t face = 0; face < sheet.faces(); ++face) {
      const auto [front, back] = seen[face];
      sides[side].push_back(
          front != back ? (front ? Side::front : Side::back)
          : front       ? Side::unknown
                        : side_by_points(analysis.scene, side, face, sheets, vertices, tolerance, normals)
                        .value_or(Side::unknown));
    }
  }
  return sides;
}

}  // namespace verisect::trimming
