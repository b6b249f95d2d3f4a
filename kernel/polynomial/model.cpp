#include "kernel/polynomial/model.hpp"

#include <algorithm>

namespace verisect {

void Model::restrict(const Place& place) {
  frame_ = place.frame;
  coefficients_ = frame_->coefficients();
  error_ = growth_ = 1;
  const VectorKernels& loops = kernels();
  const System& system = frame_->system();
  for (int t = 0; t < system.terms().size(); ++t) {
    const Term& term = system.terms()[t];
    double growth = 1;
    int levels = 0;
    const auto cut = [&](int axis, double at, bool keep_lower) {
      if (at == (keep_lower ? 1 : 0)) return;
      loops.cut(coefficients_.data() + system.offset(t), term.shape().fibres(axis), at, keep_lower);
      growth *= basis_growth(Interval::point(at), term.shape().degrees[axis]);
    };
    for (int axis = 0; axis < term.shape().dimension(); ++axis) {
      const auto [lo, hi] = place.box[term.unknowns[axis]];
      if (lo == 0 && hi == 1) continue;
      // The longer of the two ways leaves a divisor of at least 1/2 for the second cut.
      const bool lower_first = hi >= 1 - lo;
      cut(axis, lower_first ? hi : lo, lower_first);
      cut(axis, lower_first ? lo / hi : (hi - lo) / (1 - lo), !lower_first);
      levels += 2 * term.shape().degrees[axis];
    }
    growth_ = std::max(growth_, safe_bound(growth));
    error_ = std::max(error_, safe_bound(growth * (1 + 10 * levels)));
  }
  if (!(growth_ < 0x1p100)) error_ = HUGE_VAL;
}

void Model::halve(int axis, Model& lower) {
  const System& system = frame_->system();
  lower.coefficients_.resize(coefficients_.size());
  int levels = 0;
  for (int t = 0; t < system.terms().size(); ++t) {
    const Term& term = system.terms()[t];
    double* own = coefficients_.data() + system.offset(t);
    double* other = lower.coefficients_.data() + system.offset(t);
    const auto along = static_cast<int>(std::ranges::find(term.unknowns, axis) - term.unknowns.begin());
    if (along == term.unknowns.size()) {
      std::copy_n(own, term.shape().doubles(), other);
    } else {
      kernels().halve(own, other, own, term.shape().fibres(along));
      levels = std::max(levels, term.shape().degrees[along]);
    }
  }
  error_ = safe_bound(error_ + levels * growth_);
  lower.frame_ = frame_;
  lower.error_ = error_;
  lower.growth_ = growth_;
}

}  // namespace verisect
