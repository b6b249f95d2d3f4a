#include "certified/trim/overlaps.hpp"

#include <algorithm>
#include <map>

namespace verisect::trimming {
namespace {

using Sides = std::array<std::vector<Side>, 2>;

/// One chord of an overlap's edge.
struct Hinge {
  bool is_inner = false;
  /// In each sheet, the rims along it whose faces have no side.
  std::array<std::vector<const Rim*>, 2> rims;
};

std::vector<Hinge> hinges_of(const intersect::Result& result, const Sheets& sheets, const Sides& sides) {
  std::map<std::size_t, std::pair<const Chord*, Hinge>> edges;
  for (const intersect::Overlap& overlap : result.overlaps) {
    for (const std::size_t edge : overlap.boundary) edges[edge].second.is_inner = false;
    for (const std::size_t edge : overlap.inner) edges[edge].second.is_inner = true;
  }
  for (int side = 0; side < 2 && !edges.empty(); ++side) {
    for (const Rim& rim : sheets[side].rims()) {
      const auto found = rim.chord == nullptr ? edges.end() : edges.find(rim.chord->edge);
      if (found == edges.end() || sides[side][rim.face] != Side::unknown) continue;
      auto& [chord, hinge] = found->second;
      if (chord == nullptr) chord = rim.chord;
      if (chord == rim.chord) hinge.rims[side].push_back(&rim);
    }
  }
  std::vector<Hinge> hinges;
  hinges.reserve(edges.size());
  for (auto& [edge, entry] : edges) hinges.push_back(std::move(entry.second));
  return hinges;
}

/// Gives all faces around an inner edge the label that one has. Returns whether any is new.
bool spread(const Hinge& hinge, Sides& sides) {
  if (!hinge.is_inner || hinge.rims[0].size() != 2 || hinge.rims[1].size() != 2) return false;
  const std::array around{&sides[0][hinge.rims[0][0]->face], &sides[0][hinge.rims[0][1]->face],
                          &sides[1][hinge.rims[1][0]->face], &sides[1][hinge.rims[1][1]->face]};
  const auto is_unknown = [](const Side* side) { return *side == Side::unknown; };
  if (std::ranges::all_of(around, is_unknown) || std::ranges::none_of(around, is_unknown)) return false;
  const Side known = **std::ranges::find_if_not(around, is_unknown);
  for (Side* side : around) *side = known;
  return true;
}

bool is_one_closed_shell(const Sheet& sheet) {
  for (std::size_t face = 0; face < sheet.faces(); ++face) {
    if (sheet.shell_of(face) != 0) return false;
  }
  return sheet.is_closed();
}

}  // namespace

void label_overlaps(const intersect::Result& result, const Sheets& sheets, Sides& sides) {
  const std::vector<Hinge> hinges = hinges_of(result, sheets, sides);
  for (const Hinge& hinge : hinges) {
    // The overlap lies beside its boundary, so a lone candidate is in it.
    if (hinge.is_inner || hinge.rims[0].size() != 1 || hinge.rims[1].size() != 1) continue;
    const auto is_left = [&](int side) { return sheets[side].is_left_of_edge(*hinge.rims[side][0]); };
    for (int side = 0; side < 2; ++side)
      sides[side][hinge.rims[side][0]->face] = is_left(0) == is_left(1) ? Side::same : Side::opposite;
  }
  for (bool is_new = true; is_new;) {
    is_new = false;
    for (const Hinge& hinge : hinges) is_new = spread(hinge, sides) || is_new;
  }
  // An overlap without a boundary is all of both shells, which then have one outside.
  if (result.overlaps.size() != 1 || !result.overlaps[0].boundary.empty() ||
      !std::ranges::all_of(sheets, is_one_closed_shell))
    return;
  for (std::vector<Side>& all : sides) std::ranges::fill(all, Side::same);
}

}  // namespace verisect::trimming
