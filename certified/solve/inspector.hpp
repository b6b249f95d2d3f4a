// The verdict on one box of the subdivision (proofs/cover.md).
#pragma once

#include "certified/solve/atlas.hpp"

namespace verisect::solve {

/// Reuses its storage from box to box.
class Inspector {
 public:
  enum class Verdict {
    done,       ///< no solution, or none outside the charts
    promising,  ///< `guess` may lead to a solution that has no chart yet
    noisy,      ///< needs a finer frame
    halve,
  };

  /// `model` is the system over `place`, whose sides are powers of two. A leaf's witness goes to `step`, if
  /// any.
  [[nodiscard]] Verdict inspect(const Place& place, const Model& model, const AtlasView& charts, Step* step);

  /// After `promising`: a point in the frame's coordinates, and the axis over which its curve is a graph.
  [[nodiscard]] const State& guess() const { return guess_; }
  [[nodiscard]] int guess_axis() const { return lens_.axis(); }
  /// After any verdict but `done`: the axis whose halving helps most.
  [[nodiscard]] int axis_to_halve(const Place& place);

 private:
  [[nodiscard]] bool is_excluded_by_one_equation(const Place& place, Step* step);
  [[nodiscard]] bool is_excluded_by_combination(const Place& place, bool has_full_rank, Step* step);
  [[nodiscard]] Verdict follow_corridor(const Place& place, const AtlasView& charts, Step* step);
  void record_exclusion(const Place& place, const double* row, const Interval& range, Step* step);

  Lens lens_;
  Matrix<double> directions_;
  State guess_;
  /// The axis across a face of the cube that the last corridor kept close to.
  int hugged_axis_ = no_axis;
};

}  // namespace verisect::solve
