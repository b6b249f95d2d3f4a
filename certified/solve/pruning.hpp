// Confines the solutions of a sparse system to a few small boxes, where subdivision has little left to do.
#pragma once

#include <vector>

#include "certified/solve/contractor.hpp"
#include "certified/solve/solve.hpp"
#include "kernel/limits/budget.hpp"

namespace verisect::solve {

/// Contracts and halves, and can be resumed (proofs/contraction.md). It only ever discards.
class Pruning {
 public:
  /// Requires a well-formed problem, which must outlive this.
  explicit Pruning(const Problem& problem);

  /// Goes on until its work in all reaches `work`, and says whether it has finished. It gives up for good
  /// on solutions that are not isolated, and on a side that it cannot bound.
  [[nodiscard]] bool advance(double work, const Budget& budget);
  /// Once finished: closed, bounded, pairwise disjoint parts of the domain that hold all solutions.
  [[nodiscard]] std::vector<RationalBox> clusters(const Budget& budget) const;

 private:
  [[nodiscard]] double resolution(const Interval& side, int axis) const;
  void split(Box box);

  const Problem& problem_;
  Contractor contractor_;
  /// For each unknown, the size below which it is resolved absolutely, and not relatively.
  Vector<double> units_;
  std::vector<Box> pending_;
  std::vector<Box> small_;
  bool has_given_up_ = false;
};

}  // namespace verisect::solve
