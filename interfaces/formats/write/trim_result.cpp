// The result of `trim`, as JSON and as a report.
#include <algorithm>

#include "interfaces/formats/trimmed.hpp"
#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/json_text.hpp"

namespace verisect::formats {
namespace {

using namespace trimming;

constexpr std::size_t shown_faces = 12;

std::string_view name_of(Side side) {
  constexpr std::array names{"unknown", "front", "back", "same", "opposite"};
  return names.at(static_cast<std::size_t>(side));
}

std::string_view preposition(Side side, bool of_closed) {
  if (side == Side::front) return of_closed ? "outside" : "in front of";
  if (side == Side::back) return of_closed ? "inside" : "behind";
  if (side == Side::unknown) return "on no known side of";
  return side == Side::same ? "lying on, and facing like," : "lying on, and facing against,";
}

template <class Items, class Write>
std::string list(const Items& items, Write write) {
  return '[' + joined(items, ", ", write) + ']';
}

constexpr auto numbers = [](const auto& items) { return list(items, [](const auto& x) { return json(x); }); };

std::string loop_json(const Loop& loop) {
  const auto stretch_json = [](const Stretch& stretch) {
    const std::string along =
        stretch.edge ? fmt::format(R"({}, "reversed": {})", *stretch.edge, stretch.reversed) : "null";
    return fmt::format(R"({{"edge": {}, "patch": {}, "from": {}, "to": {}}})", along, stretch.patch,
                       numbers(stretch.from), numbers(stretch.to));
  };
  return fmt::format(R"({{"hole": {}, "stretches": {}}})", loop.is_hole, list(loop.stretches, stretch_json));
}

std::string faces_json(const Result& result) {
  std::vector<std::string> lines;
  for (std::size_t surface = 0; surface < 2; ++surface) {
    for (std::size_t number = 0; number < result.faces[surface].size(); ++number) {
      const Face& face = result.faces[surface][number];
      lines.push_back(fmt::format(
          R"({{"surface": "{}", "number": {}, "side": "{}", "kept": {}, "patches": {}, "loops": {}}})",
          "ab"[surface], number, name_of(face.side), face.is_kept, numbers(face.patches),
          list(face.loops, loop_json)));
    }
  }
  return one_per_line(lines, std::identity());
}

std::string curve_json(const Curve& curve) {
  const auto edge_json = [](const auto& edge) {
    return fmt::format(R"({{"edge": {}, "reversed": {}}})", edge.first, edge.second);
  };
  std::string domains;
  for (std::size_t side = 0; side < 2; ++side) {
    if (!curve.parameters[side].empty())
      domains += fmt::format(R"(, "{}": {})", "ab"[side], list(curve.parameters[side], numbers));
  }
  return fmt::format(
      R"({{"edges": {}, "patches": {}, "distance": {}, "degree": 3, "knots": {}{}, "xyz": {}}})",
      list(curve.edges, edge_json), numbers(curve.patches), json(curve.distance),
      list(curve.knots, [](double knot) { return json(Rational(knot)); }), domains, list(curve.xyz, numbers));
}

std::string patch_json(const SubPatch& patch) {
  constexpr std::array parts{"whole", "below", "above"};
  return fmt::format(R"({{"surface": "{}", "cell": {}, "part": "{}", "from": {}, "to": {}, "points": {}}})",
                     "ab"[patch.surface], patch.cell ? json(*patch.cell) : "null",
                     parts.at(static_cast<std::size_t>(patch.part)), numbers(patch.from), numbers(patch.to),
                     list(patch.points, [](const auto& row) { return list(row, numbers); }));
}

std::string face_lines(const Result& result, std::size_t surface) {
  const std::vector<Face>& faces = result.faces[surface];
  const char own = "ab"[surface], other = "ba"[surface];
  if (faces.empty()) return fmt::format("surface {} is implicit, and has no faces\n", own);
  std::string text =
      fmt::format("surface {} is {}, and has {}:\n", own, result.is_closed[surface] ? "closed" : "open",
                  counted(faces.size(), "face"));
  for (std::size_t number = 0; number < std::min(faces.size(), shown_faces); ++number) {
    const Face& face = faces[number];
    const auto holes = static_cast<std::size_t>(std::ranges::count_if(face.loops, &Loop::is_hole));
    text += fmt::format("  {}:{}  {} {}, {}{}{}\n", own, number,
                        preposition(face.side, result.is_closed[1 - surface]), other,
                        counted(face.loops.size(), "loop"),
                        holes > 0 ? " with " + counted(holes, "hole") : "", face.is_kept ? ", kept" : "");
  }
  return faces.size() > shown_faces
             ? text + fmt::format("  and {} more; --json lists all\n", faces.size() - shown_faces)
             : text;
}

std::string at_most(const Rational& bound) {
  return bound == 0 ? "0" : decimal_bound(bound, Direction::up, 3);
}

}  // namespace

std::string result_json(const trimming::Result& result, const std::vector<std::string>& losses) {
  ResultObject object("trim", result.status, result.reason);
  add_graph(object, result.intersection);
  object.add("tolerance", json(result.tolerance));
  if (result.status != Status::certified) return std::move(object).finish(result.stats);
  object.add("closed", fmt::format(R"({{"a": {}, "b": {}}})", result.is_closed[0], result.is_closed[1]));
  object.add("faces", faces_json(result));
  object.add("faces_certified", json(result.faces_certified));
  object.add("trim_curves", one_per_line(result.curves, curve_json));
  object.add("mesh",
             fmt::format(R"({{"vertices": {}, "triangles": {}, "losses": {}}})", result.mesh.vertices.size(),
                         result.mesh.triangles.size(), list(losses, quoted_json)));
  if (result.exact_seam) {
    object.add("perturbation", json(result.exact_seam->perturbation));
    object.add("perturbed_patches", one_per_line(result.exact_seam->patches, patch_json));
  }
  return std::move(object).finish(result.stats);
}

std::string report(const trimming::Result& result) {
  if (result.status != Status::certified)
    return fmt::format("undecided: {}\nthere is no mesh\n", printable(result.reason)) +
           stats_line(result.stats);
  std::string text = fmt::format("certified: {}\n", describe(result.intersection.summary)) +
                     face_lines(result, 0) + face_lines(result, 1);
  if (!result.faces_certified)
    text += "the cells are not all disjoint, so these are the faces of the curve's polylines\n";
  if (!result.curves.empty()) {
    text += fmt::format("{}, within {} of the intersection\n", counted(result.curves.size(), "trim curve"),
                        at_most(std::ranges::max_element(result.curves, {}, &Curve::distance)->distance));
  }
  text += fmt::format("mesh: {} and {}, within {} of the surfaces\n",
                      counted(result.mesh.vertices.size(), "vertex", "vertices"),
                      counted(result.mesh.triangles.size(), "triangle"), at_most(result.tolerance));
  if (result.exact_seam) {
    text += fmt::format("exact seam: {}, no coordinate moved by more than {}\n",
                        counted(result.exact_seam->patches.size(), "perturbed patch", "perturbed patches"),
                        at_most(result.exact_seam->perturbation));
  }
  return text + stats_line(result.stats);
}

}  // namespace verisect::formats
