// How the pieces of a moving surface are glued, and where it is not smooth (proofs/deform.md, "Strata").
#pragma once

#include "certified/deform/moving.hpp"

namespace verisect::deform {

struct PieceSide {
  std::size_t piece = 0;
  int side = 0;
  /// Against the first side of its edge.
  bool is_reversed = false;
};

/// The sides that are one curve at all times.
struct SharedEdge {
  enum class Kind { smooth, crease, border, fork };

  std::vector<PieceSide> sides;
  Kind kind = Kind::border;
};

struct PieceCorner {
  std::size_t piece = 0;
  int corner = 0;
  friend bool operator==(const PieceCorner&, const PieceCorner&) = default;
};

/// The corners that glued sides and poles make one point.
struct SharedVertex {
  std::vector<PieceCorner> corners;
  /// The surface, and its border if it is on one, are continuously differentiable here.
  bool is_plain = false;
  /// The ends of borders that meet here.
  std::vector<std::size_t> borders{};
  /// It is on a border that does not go straight through.
  bool is_corner = false;
  /// A fork ends here, or several sheets that share no edge.
  bool has_fork = false;
};

struct Strata {
  static constexpr std::size_t none = static_cast<std::size_t>(-1);

  Strata(const std::vector<MovingPiece>& pieces, const Budget& budget);

  std::vector<SharedEdge> edges;
  std::vector<SharedVertex> vertices;
  /// For each piece. A pole has no edge.
  std::vector<std::array<std::size_t, 4>> edge_of;
  std::vector<std::array<std::size_t, 4>> vertex_of;
};

/// The corner at one end of a side.
[[nodiscard]] constexpr int corner_of(int side, int end) {
  return side < 2 ? side + 2 * end : end + 2 * (side - 2);
}

/// The side that meets a corner and lies across an axis.
[[nodiscard]] constexpr int side_at(int corner, int axis) {
  return 2 * axis + (axis == 0 ? corner % 2 : corner / 2);
}

/// Sets the polynomials to their values on a side, along which variable 0 then runs.
void put_on_side(std::span<MultiPoly> polynomials, int side, bool is_reversed = false);

}  // namespace verisect::deform
