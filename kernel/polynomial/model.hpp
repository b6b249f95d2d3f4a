// A system's Bernstein coefficients over one box, in doubles, with a rigorous error bound.
#pragma once

#include <vector>

#include "kernel/polynomial/system.hpp"

namespace verisect {

/// Reusing a model reuses its storage, so loops over boxes do not allocate. The error bounds are those of
/// proofs/bernstein.md, lemma 2.
class Model {
 public:
  /// Requires sides of positive width. The box may reach outside its frame, at a cost in accuracy.
  void restrict(const Place& place);
  /// Makes `lower` the lower half of this model's box along `axis`, and this model the upper half.
  void halve(int axis, Model& lower);

  [[nodiscard]] const Frame& frame() const { return *frame_; }
  [[nodiscard]] const double* net(int term) const {
    return coefficients_.data() + frame_->system().offset(term);
  }
  /// Bounds the error of each coefficient in a lane. Infinite if the coefficients are of no use.
  [[nodiscard]] double error(int term, int lane) const { return error_ * frame_->unit(term, lane); }
  /// Bounds 2^-53 times the size of each coefficient in a lane.
  [[nodiscard]] double roundoff(int term, int lane) const { return growth_ * frame_->unit(term, lane); }

 private:
  const Frame* frame_ = nullptr;
  std::vector<double> coefficients_;
  // Both in the frame's units.
  double error_ = 1;
  double growth_ = 1;
};

}  // namespace verisect
