// The solutions of all pairs of pieces that may meet.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "certified/contact/graph.hpp"
#include "certified/intersect/intersect.hpp"
#include "certified/intersect/pair_system.hpp"

namespace verisect::intersect {

/// It has a traced curve or an exact graph, or neither if the pieces do not meet or nothing is known.
struct Pair {
  std::array<std::size_t, 2> pieces{};
  std::unique_ptr<PairSystem> system;
  /// A certificate keeps it even if it is empty.
  std::unique_ptr<trace::Curve> curve;
  /// The point inside each of the curve's fences.
  std::vector<contact::Node> centers;
  std::unique_ptr<contact::Graph> exact;
  /// Why not all of its solutions are known. Empty if they are.
  std::string reason;

  [[nodiscard]] bool is_open() const { return !reason.empty(); }
};

/// What is to be intersected, and how much is wanted of it.
struct Task {
  const surface::Surface& a;
  std::variant<const surface::Surface*, const surface::Sections*> b;
  /// The second parameter of b is a time. Only that one is then sure to be monotone along a strand, and the
  /// cells are neither made disjoint nor sure to hold their arcs.
  bool is_sweep = false;
  /// Of the two surfaces in errors.
  std::array<std::string, 2> names{"a", "b"};
};

/// Two surfaces that are cut already. Their cells are not made disjoint.
struct GivenPair {
  std::array<std::vector<surface::GivenPiece>, 2> pieces;
  surface::Placement placement;
};

class Scene {
 public:
  /// Requires patches that pass `check_shape`. Reports limits in its pairs.
  Scene(const Task& task, const Options& options, Budget& budget);
  Scene(const GivenPair& given, const Options& options, Budget& budget);

  [[nodiscard]] bool is_sweep() const { return is_sweep_; }
  [[nodiscard]] bool wants_cells() const { return wants_cells_; }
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
  void decide(const Options& options, Budget& budget);

  const Budget& budget_;
  bool is_sweep_ = false;
  bool wants_cells_ = false;
  surface::Placement placement_;
  surface::Pieces a_;
  surface::Pieces b_;
  std::vector<Pair> pairs_;
};

/// The pairs of pieces whose bounds meet, sorted.
[[nodiscard]] std::vector<std::array<std::size_t, 2>> overlapping_bounds(const surface::Pieces& a,
                                                                         const surface::Pieces& b,
                                                                         const Budget& budget);

/// Tries ever more costly methods on the pairs, until all are decided or the budget ends.
void decide_pairs(const Scene& scene, std::vector<Pair>& pairs, const Options& options, Budget& budget);

}  // namespace verisect::intersect
