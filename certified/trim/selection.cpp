#include "certified/trim/selection.hpp"

#include <algorithm>

#include "certified/trim/shells.hpp"

namespace verisect::trimming {
namespace {

Selection::Faces wanted_of(const Selection& keep, std::size_t surface) {
  if (keep.boolean == Boolean::none) return keep.faces[surface];
  const bool takes_outside =
      keep.boolean == Boolean::unite || (keep.boolean == Boolean::subtract && surface == 0);
  Selection::Faces faces{false, {takes_outside ? Side::front : Side::back}, {}};
  // Where the surfaces overlap, a's faces stand for both.
  if (surface == 0) faces.sides.push_back(keep.boolean == Boolean::subtract ? Side::opposite : Side::same);
  return faces;
}

/// Whether the faces are chosen by side, with this one of the two.
bool is_one_side(const Selection& keep, std::size_t surface, Side side) {
  const Selection::Faces wanted = wanted_of(keep, surface);
  const auto has = [&](Side one) { return std::ranges::count(wanted.sides, one) > 0; };
  return !wanted.all && wanted.numbers.empty() && has(side) && has(Side::front) != has(Side::back);
}

}  // namespace

void select_faces(const Selection& keep, Result& result) {
  for (std::size_t side = 0; side < 2; ++side) {
    const std::string name = side == 0 ? "a" : "b";
    std::vector<Face>& faces = result.faces[side];
    if (keep.boolean != Boolean::none && !result.is_closed[side])
      throw InvalidProblem("keep",
                           "a boolean needs two closed surfaces, and " + name + " is " +
                               (faces.empty() ? "implicit" : "open, or has parts that meet each other"));
    const Selection::Faces wanted = wanted_of(keep, side);
    for (const std::size_t number : wanted.numbers) {
      if (number >= faces.size())
        throw InvalidProblem("keep", name + " has no face " + std::to_string(number) + "; it has " +
                                         std::to_string(faces.size()) + ", numbered from 0");
      faces[number].is_kept = true;
    }
    for (Face& face : faces)
      face.is_kept = face.is_kept || wanted.all || std::ranges::count(wanted.sides, face.side) > 0;
  }
  for (const std::vector<Face>& faces : result.faces) {
    if (keep.boolean != Boolean::none && std::ranges::count(faces, Side::unknown, &Face::side) > 0)
      throw TooThin("a face is too close to the other surface to tell its side at this tolerance");
  }
}

Mesh mesh_of(const Result& result, const Selection& keep, const Sheets& sheets, const Seam& seam,
             Vertices& vertices) {
  Mesh mesh;
  std::size_t triangles = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    for (std::size_t face = 0; face < result.faces[side].size(); ++face) {
      if (!result.faces[side][face].is_kept) continue;
      mesh.groups.push_back({side, face, 0, 0});
      triangles += sheets[side].triangles_of(face);
    }
  }
  mesh.triangles.reserve(triangles);
  std::vector<char> is_used(vertices.size());
  for (Mesh::Group& group : mesh.groups) {
    const bool turns =
        is_one_side(keep, group.surface, Side::back) && is_one_side(keep, 1 - group.surface, Side::front);
    group.first = mesh.triangles.size();
    sheets[group.surface].each_triangle(group.face, [&](Index a, Index b, Index c) {
      mesh.triangles.push_back({a, turns ? c : b, turns ? b : c});
      is_used[a] = is_used[b] = is_used[c] = 1;
    });
    group.count = mesh.triangles.size() - group.first;
  }
  for (const std::vector<std::size_t>& polyline : seam.polylines) {
    std::vector<Index>& edge = mesh.edges.emplace_back();
    for (const std::size_t point : polyline) edge.push_back(vertices.name_of(seam.points[point].vertex));
    if (!std::ranges::all_of(edge, [&](Index vertex) { return is_used[vertex] != 0; })) edge.clear();
  }
  const std::vector<Index> numbers = vertices.move_out(is_used, mesh.vertices);
  for (std::array<Index, 3>& triangle : mesh.triangles) {
    for (Index& vertex : triangle) vertex = numbers[vertex];
  }
  for (std::vector<Index>& edge : mesh.edges) {
    for (Index& vertex : edge) vertex = numbers[vertex];
  }
  return mesh;
}

}  // namespace verisect::trimming
