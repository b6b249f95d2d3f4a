// Newton's method in doubles, and Krawczyk's test on its result (proofs/krawczyk.md).
#pragma once

#include <optional>

#include "certified/solve/square_system.hpp"
#include "kernel/polynomial/evaluate.hpp"

namespace verisect::solve {

/// The point and its tangent, as in `SquareSystem`.
using State = Vector<double, 8>;

[[nodiscard]] Vector<double> column_lengths(const Matrix<double>& matrix);

class Krawczyk {
 public:
  Krawczyk(const Frame& frame, const Condition& condition)
      : frame_(frame), condition_(condition), square_(frame.system(), condition) {}

  /// Runs Newton's method from `state`, with the sides of `scale` as the units of its steps, and stays at the
  /// last point evaluated.
  [[nodiscard]] bool converge(const State& state, const Box& scale);
  /// Stays at `state`. False if the Jacobian looks singular there.
  [[nodiscard]] bool stay_at(const State& state);
  /// Takes one more step of Newton's method.
  [[nodiscard]] bool step() { return stay_at(next_state()); }
  /// Whether rounding error alone moves a step by a noticeable part of `scale`.
  [[nodiscard]] bool is_noisy(const Box& scale);

  /// With a result: exactly one root lies within `radius()` of `state()`, and these are its offsets from it,
  /// one for each unknown of the system. `twofold` takes the residual to twice the precision, in the root
  /// frame.
  [[nodiscard]] std::optional<Box> prove(bool twofold);
  /// After a proof at a level: encloses the curve's tangent at the root, scaled to 1 along the level's axis.
  [[nodiscard]] Box tangent() const;

  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] const Matrix<double>& jacobian() const { return approximate_.first; }
  [[nodiscard]] double radius() const { return radius_; }

 private:
  [[nodiscard]] State next_state() const;
  [[nodiscard]] Vector<Interval> residual(bool twofold);
  [[nodiscard]] Vector<Interval> preconditioned(const Vector<Interval>& values) const;
  void bound_contraction();

  const Frame& frame_;
  Condition condition_;
  SquareSystem square_;
  State state_;
  PointJets jets_;
  Jets<double> approximate_;
  Jets<Interval> enclosed_;
  Matrix<double> inverse_;
  double radius_ = 0;
  /// The row sums of |I - C J| over the ball.
  Vector<double> contraction_;
};

}  // namespace verisect::solve
