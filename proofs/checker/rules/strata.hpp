// Where a moving surface is not smooth (proofs/deform.md, "Strata").
#pragma once

#include <bit>

#include "read/moving.hpp"

namespace verisect::checker {

using Vector = std::vector<Polynomial>;

[[nodiscard]] Vector cross(const Vector& a, const Vector& b);
[[nodiscard]] Polynomial dot(const Vector& a, const Vector& b);
/// The derivative of a point by these variables, up to terms along the first derivatives, times W^2.
[[nodiscard]] Vector jet(const Homogeneous& point, std::initializer_list<std::size_t> variables);

/// A side of a piece, along which the first variable runs; or a corner, on which both are fixed.
struct Part {
  std::size_t piece = 0;
  /// Bit 2 * axis + end for each side that it lies on.
  std::size_t faces = 0;
  bool is_reversed = false;

  [[nodiscard]] std::size_t dimension() const { return 2 - std::popcount(faces); }
  [[nodiscard]] std::size_t first_side() const { return std::countr_zero(faces); }
  /// What the piece's two parameters and the time are on it.
  [[nodiscard]] std::vector<Polynomial> variables() const;
};

/// A piece, or the sides or corners that are one at all times.
struct Stratum {
  std::vector<Part> parts;
  /// The borders that end at a vertex; 1 for a border itself.
  std::size_t borders = 0;
  bool is_corner = false;
  /// More than two sides meet, or several sheets that share no edge.
  bool has_fork = false;
  /// It is a closed fan of poles that the checker cannot show to be flat.
  bool may_be_flat = false;
};

struct Strata {
  explicit Strata(std::vector<MovingPiece> given);

  std::vector<MovingPiece> pieces;
  /// For each piece and side, the number of its edge. A pole has none.
  std::vector<std::array<std::optional<std::size_t>, 4>> edge_of;
  /// The pieces, the edges that are not smooth, and the vertices that are not plain.
  std::vector<Stratum> list;
};

}  // namespace verisect::checker
