// One surface's triangles, grouped into the faces that the seam cuts it into (proofs/trim.md, "Faces").
#pragma once

#include "certified/trim/tessellation.hpp"

namespace verisect::trimming {

/// An edge of the mesh that bounds a face, with the face on its left in the parameters of its piece.
struct Rim {
  std::array<Index, 2> vertices{};
  std::array<Place, 2> places{};
  std::size_t piece = 0;
  std::size_t face = 0;
  /// Null on a border.
  const Chord* chord = nullptr;
};

class Sheet {
 public:
  /// The arguments must outlive it. Throws Undecided.
  Sheet(const intersect::Scene& scene, int side, const Grids& grids, const Seam& seam, const Borders& borders,
        const Chords& chords, double tolerance, Vertices& vertices);

  [[nodiscard]] std::size_t faces() const { return parts_.size(); }
  [[nodiscard]] const std::vector<Rim>& rims() const { return rims_; }
  /// Each edge has two triangles, and the pieces can be oriented alike.
  [[nodiscard]] bool is_closed() const { return is_closed_; }
  /// For one that bounds no solid, although each edge has two triangles.
  void count_as_open() { is_closed_ = false; }
  [[nodiscard]] std::size_t shell_of(std::size_t face) const {
    return borders_.outlines[parts_[face][0].piece].shell;
  }
  /// Whether a piece's own normal points to the back.
  [[nodiscard]] bool is_flipped(std::size_t piece) const {
    const Outline& outline = borders_.outlines[piece];
    return outline.is_flipped != (outline.shell < turned_.size() && turned_[outline.shell]);
  }
  /// Whether the face of a rim on the seam is to the left of its edge, as seen from the front.
  [[nodiscard]] bool is_left_of_edge(const Rim& rim) const {
    return (rim.chord->from == rim.vertices[0]) != is_flipped(rim.piece);
  }
  /// Makes the back of a shell its front.
  void turn(std::size_t shell);

  /// Ascending.
  [[nodiscard]] std::vector<std::size_t> pieces_of(std::size_t face) const;
  /// At least their number.
  [[nodiscard]] std::size_t triangles_of(std::size_t face) const;

  /// Calls `visit(a, b, c)` for each triangle, counter-clockwise from the front.
  template <class Visit>
  void each_triangle(std::size_t face, Visit visit) const {
    for (const Part& part : parts_[face]) {
      const bool flipped = is_flipped(part.piece);
      const auto emit = [&](Index a, Index b, Index c) {
        if (a != b && b != c && c != a) visit(a, flipped ? c : b, flipped ? b : c);
      };
      const Tessellation& tessellation = tessellations_[part.piece];
      if (part.index < tessellation.triangles.size()) {
        const auto& [a, b, c] = tessellation.triangles[part.index].vertices;
        emit(a, b, c);
        continue;
      }
      const Run& run = tessellation.runs[part.index - tessellation.triangles.size()];
      const Grid& grid = *grids_[part.piece];
      const Index left = node(part.piece, run.column, 0), right = node(part.piece, run.column + 1, 0);
      Index a = vertices_.name_of(left + run.first), b = vertices_.name_of(right + run.first);
      for (int row = run.first + 1; row <= run.last; ++row) {
        const Index c = vertices_.name_of(right + row), d = vertices_.name_of(left + row);
        // A diagonal that cuts off a corner would be another piece's too, if both sides are glued to that.
        const bool turns =
            (run.column == 0 && row == grid.cells(1)) || (run.column + 1 == grid.cells(0) && row == 1);
        emit(a, b, turns ? d : c);
        emit(turns ? b : a, c, d);
        a = d;
        b = c;
      }
    }
  }

 private:
  /// A triangle of a tessellation, or after those a run.
  struct Part {
    std::size_t piece = 0;
    std::size_t index = 0;
  };
  class Joiner;

  /// Before any merging.
  [[nodiscard]] Index node(std::size_t piece, int column, int row) const {
    return borders_.outlines[piece].first_node +
           static_cast<Index>(column * (grids_[piece]->cells(1) + 1) + row);
  }

  const std::vector<std::optional<Grid>>& grids_;
  const Borders& borders_;
  const Vertices& vertices_;
  std::vector<Tessellation> tessellations_;
  /// For each face.
  std::vector<std::vector<Part>> parts_;
  std::vector<Rim> rims_;
  std::vector<bool> turned_;
  bool is_closed_ = false;
};

}  // namespace verisect::trimming
