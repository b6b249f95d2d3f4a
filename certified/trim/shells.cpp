#include "certified/trim/shells.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "kernel/number/vector3.hpp"

namespace verisect::trimming {
namespace {

Position gap_between(const Position& from, const Position& to) {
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
  const Position normal = cross(gap_between(corners[0], corners[1]), gap_between(corners[0], corners[2]));
  for (int k = 0; k < 3; ++k) {
    const Position side = gap_between(corners[k], corners[(k + 1) % 3]);
    if (separates(corners[k]) || separates(cross(cross(side, corners[k]), side))) return true;
  }
  return separates(normal);
}

/// The first answer of `test` at the probes of some faces.
template <class Test>
std::optional<long> first_answer(const Sheet& sheet, const std::vector<std::size_t>& faces,
                                 const Vertices& vertices, Test test) {
  for (const std::size_t face : faces) {
    for (const Probe& probe : probes_of(sheet, face, vertices)) {
      if (const std::optional<long> answer = test(probe)) return answer;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<long> winding(const Sheet& sheet, const Vertices& vertices, const Position& point,
                            double margin, std::optional<std::size_t> shell) {
  double angle = 0;
  bool is_clear = true;
  for (std::size_t face = 0; face < sheet.faces(); ++face) {
    if (shell && sheet.shell_of(face) != shell) continue;
    sheet.each_triangle(face, [&](Index i, Index j, Index k) {
      if (!is_clear) return;
      const Position a = gap_between(point, vertices[i]), b = gap_between(point, vertices[j]),
                     c = gap_between(point, vertices[k]);
      const double la = std::sqrt(dot(a, a)), lb = std::sqrt(dot(b, b)), lc = std::sqrt(dot(c, c));
      is_clear = avoids_origin({a, b, c}, margin);
      // The formula of Van Oosterom and Strackee.
      angle += 2 * std::atan2(dot(a, cross(b, c)),
                              la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
    });
  }
  const double turns = angle / (4 * std::numbers::pi);
  return is_clear && std::fabs(turns - std::round(turns)) < 0.01 ? std::optional(std::lround(turns))
                                                                 : std::nullopt;
}

std::vector<Probe> probes_of(const Sheet& sheet, std::size_t face, const Vertices& vertices) {
  constexpr std::size_t most_probes = 24;
  const std::size_t stride = sheet.triangles_of(face) / most_probes + 1;
  std::size_t count = 0;
  std::vector<Probe> probes;
  sheet.each_triangle(face, [&](Index a, Index b, Index c) {
    if (count++ % stride != stride / 2) return;
    Probe probe{{}, cross(gap_between(vertices[a], vertices[b]), gap_between(vertices[a], vertices[c]))};
    const double length = std::sqrt(dot(probe.normal, probe.normal));
    for (int k = 0; k < 3; ++k) {
      probe.center[k] = (vertices[a][k] + vertices[b][k] + vertices[c][k]) / 3;
      probe.normal[k] /= length;
    }
    if (length > 0) probes.push_back(probe);
  });
  return probes;
}

bool shells_meet(const surface::Surface& surface, const surface::Pieces& pieces, const Borders& borders,
                 const std::function<Limits()>& limits_left) {
  std::map<std::size_t, surface::Surface> shells;
  if (std::ranges::all_of(borders.outlines, [](const Outline& outline) { return outline.shell == 0; }))
    return false;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    if (piece == 0 || pieces[piece].patch != pieces[piece - 1].patch)
      shells[borders.outlines[piece].shell].patches.push_back(surface.patches[pieces[piece].patch]);
  }
  Problem pair{{{}, true}, {{}, true}};
  for (auto& [number, shell] : shells) {
    pair.b.patches = std::move(shell.patches);
    if (!pair.a.patches.empty()) {
      intersect::Options options;
      options.limits = limits_left();
      options.max_cells = 0;
      const intersect::Result result = intersect::intersect(pair, options);
      if (result.status != Status::certified) throw Undecided(result.reason);
      if (!result.vertices.empty()) return true;
    }
    pair.a.patches.insert(pair.a.patches.end(), pair.b.patches.begin(), pair.b.patches.end());
  }
  return false;
}

void face_outward(Sheet& sheet, const Vertices& vertices, double tolerance, const Budget& budget) {
  std::map<std::size_t, std::vector<std::size_t>> shells;
  for (std::size_t face = 0; face < sheet.faces(); ++face) shells[sheet.shell_of(face)].push_back(face);
  for (const auto& entry : shells) {
    // Further than the tolerance from the mesh, a point has the winding number that the surface gives it.
    const auto sense =
        first_answer(sheet, entry.second, vertices, [&](const Probe& probe) -> std::optional<long> {
          for (const double step : {-1.5 * tolerance, 1.5 * tolerance}) {
            budget.poll();
            Position point = probe.center;
            for (int c = 0; c < 3; ++c) point[c] += step * probe.normal[c];
            if (const std::optional<long> turns = winding(sheet, vertices, point, tolerance, entry.first);
                turns.value_or(0) != 0)
              return turns;
          }
          return std::nullopt;
        });
    if (!sense) throw TooThin("a closed surface is too thin to tell its inside at this tolerance");
    bool is_turned = *sense < 0;
    // A shell inside another bounds a cavity.
    for (const auto& other : shells) {
      if (other.first == entry.first) continue;
      const auto turns = first_answer(sheet, entry.second, vertices, [&](const Probe& probe) {
        budget.poll();
        return winding(sheet, vertices, probe.center, 2.1 * tolerance, other.first);
      });
      if (!turns)
        throw TooThin("two shells of one surface are too close to tell which is inside at this tolerance");
      is_turned = is_turned != (*turns != 0);
    }
    if (is_turned) sheet.turn(entry.first);
  }
}

}  // namespace verisect::trimming
