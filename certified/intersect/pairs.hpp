// The curves of all pairs of pieces that may meet.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "certified/intersect/intersect.hpp"
#include "certified/surface/pieces.hpp"
#include "certified/trace/trace.hpp"

namespace verisect::intersect {

/// Unknowns 0 and 1 are the parameters of the piece of a, and 2 and 3 those of the piece of b. So faces 0 to
/// 3 of the cube are the sides of the first piece, and 4 to 7 those of the second.
struct Pair {
  std::array<std::size_t, 2> pieces{};
  /// Both are null if the pieces are known not to meet, unless a certificate needs them.
  std::unique_ptr<System> system;
  std::unique_ptr<trace::Curve> curve;

  [[nodiscard]] bool is_open() const { return curve && !curve->cover.open.empty(); }
};

class Scene {
 public:
  /// Requires splines and parametric patches that pass `check_shape`.
  Scene(const Problem& problem, bool record, const Budget& budget);

  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] const surface::Placement& placement() const { return placement_; }
  [[nodiscard]] const surface::Pieces& pieces(int side) const { return side == 0 ? a_ : b_; }
  [[nodiscard]] const surface::Piece& piece(const Pair& pair, int side) const {
    return pieces(side)[pair.pieces[side]];
  }
  /// Sorted by their pieces. Pieces that are in no pair together have disjoint bounds.
  [[nodiscard]] const std::vector<Pair>& pairs() const { return pairs_; }
  /// Null if the pieces are in no pair.
  [[nodiscard]] const Pair* find(const std::array<std::size_t, 2>& pieces) const;

 private:
  const Budget& budget_;
  surface::Placement placement_;
  surface::Pieces a_;
  surface::Pieces b_;
  std::vector<Pair> pairs_;
};

/// The pairs of pieces whose bounds meet, sorted.
[[nodiscard]] std::vector<std::array<std::size_t, 2>> overlapping_bounds(const surface::Pieces& a,
                                                                         const surface::Pieces& b,
                                                                         const Budget& budget);

}  // namespace verisect::intersect
