// The intersection as polylines, in space and in both domains, on vertices that both meshes share.
#pragma once

#include "certified/intersect/analysis.hpp"
#include "certified/trim/grid.hpp"
#include "certified/trim/trim.hpp"

namespace verisect::trimming {

/// The vertices of both meshes. Those of the seam come first.
class Vertices {
 public:
  Index add(const Position& position);
  void add_nodes_of(const Grid& grid);
  /// Makes two vertices one, which keeps the lower number.
  void merge(Index a, Index b);
  [[nodiscard]] Index name_of(Index vertex) const {
    while (names_[vertex] != vertex) vertex = names_[vertex];
    return vertex;
  }
  [[nodiscard]] Index size() const { return static_cast<Index>(positions_.size()); }
  [[nodiscard]] const Position& operator[](Index vertex) const { return positions_[vertex]; }
  void reserve(std::size_t more);
  /// Hands over the positions that are used, without a copy. Returns their new numbers.
  [[nodiscard]] std::vector<Index> move_out(const std::vector<char>& is_used,
                                            std::vector<Position>& positions);

 private:
  std::vector<Position> positions_;
  std::vector<Index> names_;
};

/// A point of the seam in one pair of pieces.
struct SeamPoint {
  Index vertex = 0;
  const intersect::Pair* pair = nullptr;
  intersect::Site site;
  intersect::Mask faces = 0;
  std::array<Place, 2> places{};
};

struct Seam {
  /// The graph's nodes, and then the points inside its strands.
  std::vector<SeamPoint> points;
  /// For each edge, its points from end to end.
  std::vector<std::vector<std::size_t>> polylines;
  /// The vertices below this are the seam's.
  Index vertex_count = 0;
};

/// For each surface, one for each piece. An implicit piece has none.
using Grids = std::array<std::vector<std::optional<Grid>>, 2>;

/// The polylines and their images from both domains are within `distance` of the curve, in placed space. Each
/// has at least `least_steps` chords, unless it ends in a fence.
[[nodiscard]] Seam sample_seam(const intersect::Analysis& analysis, const Grids& grids, double distance,
                               int least_steps, Vertices& vertices);

}  // namespace verisect::trimming
