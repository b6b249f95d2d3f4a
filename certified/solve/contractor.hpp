// Shrinks a box around the solutions of a sparse system, in interval arithmetic (proofs/contraction.md).
#pragma once

#include <vector>

#include "kernel/limits/budget.hpp"
#include "kernel/number/linear.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::solve {

/// Reuses its storage from box to box. Sides may be unbounded.
class Contractor {
 public:
  /// Requires equations that are not zero, each in `unknowns` variables.
  Contractor(const std::vector<Polynomial>& equations, int unknowns);

  /// Keeps every solution in the box. False if there is none.
  [[nodiscard]] bool contract(Box& box, const Budget& budget);
  /// After `contract` on a bounded box: how much each side adds to the equations' variation. Only a guess.
  [[nodiscard]] Vector<double> influences(const Box& box) const;
  /// Counts the operations so far.
  [[nodiscard]] double work() const { return work_; }

 private:
  /// (x + shift)^exponent.
  struct Power {
    int variable;
    unsigned exponent;
    Interval shift{0, 0};
  };
  struct Summand {
    Interval coefficient;
    std::vector<Power> powers;
  };
  using Equation = std::vector<Summand>;

  [[nodiscard]] static Equation prepared(Polynomial polynomial);
  [[nodiscard]] bool propagate(const Equation& equation, Box& box);
  [[nodiscard]] static bool project(const Summand& summand, const Interval& allowed, Box& box);
  void linearize(const Box& box);
  [[nodiscard]] bool newton_step(Box& box, const Budget& budget);

  std::vector<Equation> equations_;
  int unknowns_;
  double work_ = 0;
  std::vector<Interval> values_;
  std::vector<Interval> tails_;
  /// Equation i is residuals_[i] + slopes_(i, .) (x - center_) for some members of these intervals.
  Vector<double> center_;
  Vector<Interval> residuals_;
  Matrix<Interval> slopes_;
  Matrix<double> midpoints_;
  Preconditioner preconditioner_;
};

}  // namespace verisect::solve
