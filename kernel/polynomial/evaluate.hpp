// A system's jets at one point, on each rung of the precision ladder.
#pragma once

#include "kernel/polynomial/jets.hpp"

namespace verisect {

/// One evaluation in doubles of a frame's equations, which serves both guesses and proofs.
class PointJets {
 public:
  void evaluate(const Frame& frame, const double* point, int order);

  /// Without error bounds.
  void approximate(Jets<double>& result) const;
  /// Encloses the jets up to `order` at every point within `radius` in each coordinate
  /// (proofs/bernstein.md, lemma 4). Requires an order that was evaluated.
  void enclose(double radius, int order, Jets<Interval>& result) const;

 private:
  const VectorKernels& loops_ = kernels();
  const Frame* frame_ = nullptr;
  Vector<double> point_;
  int order_ = 0;
  Vector<TermJets<double>, 2> terms_;
};

/// The system's own equations at a point of the root frame, to order 0 or 1.
[[nodiscard]] Jets<Twofold> twofold_jets(const System& system, const double* point, int order);

/// The system's own equations over a box in global coordinates. Throws std::domain_error if a weight may
/// vanish.
[[nodiscard]] Jets<BigInterval> big_jets(const System& system, const Vector<BigInterval>& box, int order,
                                         long precision);

}  // namespace verisect
