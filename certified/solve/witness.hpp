// What a checker needs to replay a subdivision.
#pragma once

#include <memory>
#include <vector>

#include "kernel/polynomial/ranges.hpp"

namespace verisect::solve {

/// Combinations of a frame's equations, with a note of how coarsely they may be written down.
struct Multipliers {
  Multipliers() = default;
  /// Any change of a combination by less than `tolerance` over the box of `ranges` does no harm.
  Multipliers(const Frame& owner, const Matrix<double>& combinations, const Ranges& ranges, double tolerance)
      : frame(&owner), rows(combinations.rows(), combinations.columns()), steps(combinations.columns()) {
    std::copy_n(combinations.row(0), rows.rows() * rows.columns(), rows.row(0));
    for (int c = 0; c < steps.size(); ++c)
      steps[c] = tolerance / (steps.size() * ranges.equation(c).magnitude());
  }

  const Frame* frame = nullptr;
  Matrix<double, 9> rows;
  /// How far each column's entries may move.
  Vector<double, 3> steps;
};

/// The part of a corridor up to `end`, in unit coordinates, lies in this chart, or outside the box if there
/// is none.
struct Slice {
  double end = 1;
  int chart = -1;
};

/// A node of the subdivision of the unit cube.
struct Step {
  enum class Rule { open, halved, excluded, charted };

  Rule rule = Rule::open;
  /// The axis that is halved, or that of the corridor.
  int axis = -1;
  /// One combination without a zero, or the rows that give the corridor.
  Multipliers multipliers;
  Vector<Slice, 3> slices;
  std::unique_ptr<Step> lower;
  std::unique_ptr<Step> upper;
};

}  // namespace verisect::solve
