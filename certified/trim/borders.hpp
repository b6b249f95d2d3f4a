// The vertices along the sides of one surface's pieces, shared by all sides that are glued.
#pragma once

#include <unordered_map>

#include "certified/trim/seam.hpp"

namespace verisect::trimming {

/// An edge of a mesh, without its direction.
[[nodiscard]] inline std::uint64_t key_of(Index a, Index b) {
  return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
}

/// A chord of the seam.
struct Chord {
  std::size_t edge = 0;
  /// The vertex at which it starts, along the edge.
  Index from = 0;
};

using Chords = std::unordered_map<std::uint64_t, Chord>;

/// By the present names of the vertices.
[[nodiscard]] Chords chords_of(const Seam& seam, const Vertices& vertices);

/// A vertex on a side.
struct Mark {
  double along = 0;
  Index vertex = 0;
  /// If the seam has it in this piece.
  const SeamPoint* point = nullptr;
  /// It stands at a node of the piece's grid, and is not the seam's.
  bool is_node = false;
};

struct Outline {
  /// The vertex of the grid's first node.
  Index first_node = 0;
  /// Ascending, from corner to corner.
  std::array<std::vector<Mark>, surface::Piece::sides> sides;
  /// Pieces that are glued, directly or not, have one shell.
  std::size_t shell = 0;
  /// Whether its front is the back of its shell's first piece.
  bool is_flipped = false;
};

struct Borders {
  std::vector<Outline> outlines;
  bool is_orientable = true;
};

/// Adds the nodes of all grids to `vertices`. Throws Undecided if two borders may coincide, and no map
/// between them is known.
[[nodiscard]] Borders mark_borders(const intersect::Scene& scene, int side, const Grids& grids,
                                   const Seam& seam, Vertices& vertices);

[[nodiscard]] Place place_on_side(int side, double along);

}  // namespace verisect::trimming
