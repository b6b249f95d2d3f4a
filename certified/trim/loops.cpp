#include "certified/trim/loops.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace verisect::trimming {
namespace {

using Rims = std::vector<const Rim*>;

/// Roughly, in the patch's own parameters.
Place in_patch(const surface::Pieces& pieces, const Rim& rim, int end) {
  const auto& spans = pieces[rim.piece].spans;
  return {spans[0]->start.hi + spans[0]->length.hi * rim.places[end][0],
          spans[1]->start.hi + spans[1]->length.hi * rim.places[end][1]};
}

/// Whether one rim starts at the parameters at which the other ends.
bool runs_on(const surface::Pieces& pieces, const Rim& before, const Rim& after) {
  const Place end = in_patch(pieces, before, 1), start = in_patch(pieces, after, 0);
  const auto& spans = pieces[after.piece].spans;
  return pieces[before.piece].patch == pieces[after.piece].patch &&
         std::fabs(end[0] - start[0]) / spans[0]->length.hi +
                 std::fabs(end[1] - start[1]) / spans[1]->length.hi <
             1e-6;
}

bool is_one_stretch(const surface::Pieces& pieces, const Rim& before, const Rim& after) {
  if (!runs_on(pieces, before, after) || (before.chord == nullptr) != (after.chord == nullptr)) return false;
  if (before.chord != nullptr)
    return before.chord->edge == after.chord->edge && before.vertices[0] != after.vertices[1];
  const auto stays = [](const Rim& rim, int axis) { return rim.places[0][axis] == rim.places[1][axis]; };
  return stays(before, 0) == stays(after, 0) && stays(before, 1) == stays(after, 1);
}

/// Twice the area that the corners of its cells enclose, for a loop that is too small for doubles.
Rational exact_area(const Loop& loop, const std::vector<intersect::Cell>& cells, int side) {
  Rational area;
  for (const Stretch& stretch : loop.stretches) {
    // Such a loop along a border is no hole.
    if (!stretch.edge) return 0;
    const intersect::Rectangle& cell = cells[*stretch.edge].rectangles[side];
    area += (stretch.reversed ? -1 : 1) * (cell.from[0].midpoint() * cell.to[1].midpoint() -
                                           cell.from[1].midpoint() * cell.to[0].midpoint());
  }
  return area;
}

Loop loop_of(const intersect::Analysis& analysis, int side, Rims rims, bool is_flipped) {
  const surface::Pieces& pieces = analysis.scene.pieces(side);
  const auto previous = [&](std::size_t k) -> const Rim& {
    return *rims[(k + rims.size() - 1) % rims.size()];
  };
  std::size_t start = 0;
  while (start + 1 < rims.size() && is_one_stretch(pieces, previous(start), *rims[start])) ++start;
  std::ranges::rotate(rims, rims.begin() + static_cast<std::ptrdiff_t>(start));
  Loop loop;
  bool closes = true;
  double area = 0, extent = 0;
  const Place origin = in_patch(pieces, *rims[0], 0);
  for (std::size_t k = 0; k < rims.size(); ++k) {
    const Rim& rim = *rims[k];
    const surface::Piece& piece = pieces[rim.piece];
    if (k == 0 || !is_one_stretch(pieces, previous(k), rim)) {
      Stretch& stretch = loop.stretches.emplace_back();
      if (rim.chord != nullptr) stretch.edge = rim.chord->edge;
      stretch.reversed = rim.chord != nullptr && rim.chord->from != rim.vertices[0];
      stretch.patch = piece.patch;
      stretch.from = parameters_at(piece, rim.places[0]);
    }
    if (k + 1 == rims.size() || !is_one_stretch(pieces, rim, *rims[k + 1]))
      loop.stretches.back().to = parameters_at(piece, rim.places[1]);
    closes = closes && runs_on(pieces, previous(k), rim);
    const Place a = in_patch(pieces, rim, 0), b = in_patch(pieces, rim, 1);
    area += (a[0] - origin[0]) * (b[1] - origin[1]) - (a[1] - origin[1]) * (b[0] - origin[0]);
    extent = std::max({extent, std::fabs(b[0] - origin[0]) / piece.spans[0]->length.hi,
                       std::fabs(b[1] - origin[1]) / piece.spans[1]->length.hi});
  }
  if (extent < 1e-6) area = sgn(exact_area(loop, analysis.result.cells, side));
  loop.is_hole = closes && (is_flipped ? area > 0 : area < 0);
  return loop;
}

}  // namespace

Parameters parameters_at(const surface::Piece& piece, const Place& place) {
  const auto at = [&](int axis) -> Rational {
    return piece.spans[axis]->range.lo + piece.spans[axis]->range.width() * Rational(place[axis]);
  };
  return {at(0), at(1)};
}

std::vector<Face> describe_faces(const intersect::Analysis& analysis, int side, const Sheet& sheet) {
  const surface::Pieces& pieces = analysis.scene.pieces(side);
  std::vector<Face> faces(sheet.faces());
  for (std::size_t face = 0; face < faces.size(); ++face) {
    std::vector<std::size_t>& patches = faces[face].patches;
    for (const std::size_t piece : sheet.pieces_of(face)) {
      if (patches.empty() || patches.back() != pieces[piece].patch) patches.push_back(pieces[piece].patch);
    }
  }
  std::vector<Rim> rims = sheet.rims();
  std::multimap<std::pair<std::size_t, Index>, const Rim*> leaving;
  for (Rim& rim : rims) {
    if (sheet.is_flipped(rim.piece)) {
      std::ranges::reverse(rim.vertices);
      std::ranges::reverse(rim.places);
    }
    leaving.emplace(std::pair(rim.face, rim.vertices[0]), &rim);
  }
  while (!leaving.empty()) {
    Rims chain;
    for (auto next = leaving.begin(); next != leaving.end();) {
      const Rim& rim = *chain.emplace_back(next->second);
      leaving.erase(next);
      // Where a face touches itself, a loop goes on rather than straight back.
      const auto [first, last] = leaving.equal_range({rim.face, rim.vertices[1]});
      next = std::find_if(first, last,
                          [&](const auto& entry) { return entry.second->vertices[1] != rim.vertices[0]; });
      if (next == last) next = first == last ? leaving.end() : first;
    }
    faces[chain[0]->face].loops.push_back(loop_of(analysis, side, chain, sheet.is_flipped(chain[0]->piece)));
  }
  for (Face& face : faces) std::ranges::stable_sort(face.loops, {}, &Loop::is_hole);
  return faces;
}

}  // namespace verisect::trimming
