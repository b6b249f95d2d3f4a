#include "certified/trim/sides.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "certified/contact/vectors.hpp"
#include "certified/trim/shells.hpp"

namespace verisect::trimming {
namespace {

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
  for (const Probe& probe : probes_of(sheets[side], face, vertices)) {
    scene.budget().poll();
    if (is_implicit) {
      const auto around = [&](int c) { return Interval::around(probe.center[c], tolerance); };
      const int sign = normals.patch(others[0])
                           .implicit(0)
                           ->value.at(std::array{around(0), around(1), around(2), Interval::point(1)})[0]
                           .sign();
      if (sign != 0) return sign > 0 ? Side::front : Side::back;
    } else if (const std::optional<long> turns =
                   winding(sheets[1 - side], vertices, probe.center, 2.1 * tolerance)) {
      return *turns % 2 == 0 ? Side::front : Side::back;
    }
  }
  return std::nullopt;
}

/// The edges along which a sheet has a piece on both hands.
std::vector<bool> inner_edges(const Sheet& sheet, std::size_t edges) {
  std::vector<bool> is_inner(edges);
  std::set<const Chord*> seen;
  for (const Rim& rim : sheet.rims()) {
    if (rim.chord != nullptr && !seen.insert(rim.chord).second) is_inner[rim.chord->edge] = true;
  }
  return is_inner;
}

}  // namespace

std::array<std::vector<Side>, 2> sides_of_faces(const intersect::Analysis& analysis, const Seam& seam,
                                                const Sheets& sheets, const Vertices& vertices,
                                                double tolerance) {
  Normals normals(analysis.scene);
  const std::vector<int> senses = senses_of(analysis, seam, sheets, normals);
  std::array<std::vector<Side>, 2> sides;
  for (int side = 0; side < 2; ++side) {
    const Sheet& sheet = sheets[side];
    const std::vector<bool> other_has_both = inner_edges(sheets[1 - side], senses.size());
    std::vector<std::array<bool, 2>> seen(sheet.faces());
    for (const Rim& rim : sheet.rims()) {
      if (rim.chord == nullptr || senses[rim.chord->edge] == 0) continue;
      // Along creases of both surfaces, one piece's normal does not tell the side.
      const intersect::Strand& strand = analysis.graph.strands[rim.chord->edge];
      const auto is_on_side = [&](int surface) { return (strand.faces & contact::faces_on(surface)) != 0; };
      if (is_on_side(1 - side) && is_on_side(side) && other_has_both[rim.chord->edge]) {
        if (!sheets[1 - side].is_closed()) seen[rim.face] = {true, true};
        continue;
      }
      // Along own normal x other normal, the left of the curve is behind the other surface.
      const bool is_behind = sheet.is_left_of_edge(rim) == ((senses[rim.chord->edge] > 0) == (side == 0));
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
