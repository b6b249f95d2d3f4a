// The triangles of one piece: those of its grid, and near the seam and foreign marks a triangulation.
#pragma once

#include "certified/trim/borders.hpp"

namespace verisect::trimming {

/// Counter-clockwise in the piece's parameters.
struct Triangle {
  std::array<Index, 3> vertices{};
  std::array<Place, 3> places{};
};

/// The cells from `first` to before `last` along the second parameter, in one column. Each is two triangles.
struct Run {
  int column = 0;
  int first = 0;
  int last = 0;
};

struct Tessellation {
  std::vector<Triangle> triangles;
  /// By column, and then upward.
  std::vector<Run> runs;
};

/// What the seam has in one piece, as indices of its points.
struct Traces {
  std::vector<std::size_t> points;
  std::vector<std::array<std::size_t, 2>> chords;
};

/// The polylines cross or touch where the curve does not.
class TooCoarse : public Undecided {
 public:
  TooCoarse() : Undecided("two arcs stay too close for their polylines to be kept apart") {}
};

struct PieceInput {
  int side = 0;
  const surface::Piece& piece;
  const Grid& grid;
  const Outline& outline;
  const Seam& seam;
  const Traces& traces;
  /// In placed space.
  double tolerance = 0;
  const Budget& budget;
};

/// Together they tile the domain, apart from triangles that collapse at a pole. Throws Undecided.
[[nodiscard]] Tessellation tessellate(const PieceInput& input, Vertices& vertices);

}  // namespace verisect::trimming
