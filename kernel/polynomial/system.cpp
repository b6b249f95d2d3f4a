#include "kernel/polynomial/system.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace verisect {
namespace {

/// Shared frames have sizes 2^-4k.
constexpr long lattice_step = 4;

/// The greatest e with width <= 2^-e.
long fitting_exponent(const Rational& width) {
  long exponent = -magnitude(width);
  while (scaled(width, exponent + 1) <= 1) ++exponent;
  return exponent;
}

}  // namespace

Vector<std::ptrdiff_t> System::offsets_of(const Vector<Term, 2>& terms) {
  Vector<std::ptrdiff_t> offsets{0};
  for (const Term& term : terms) {
    if (term.shape().channels != terms[0].shape().channels || term.shape().lanes != terms[0].shape().lanes) {
      throw std::invalid_argument("the terms of a system must have equally many channels and lanes");
    }
    offsets.push_back(offsets[offsets.size() - 1] + term.shape().doubles());
  }
  return offsets;
}

System::System(int unknowns, Vector<Term, 2> terms, const Budget& budget)
    : unknowns_(unknowns),
      terms_(std::move(terms)),
      offsets_(offsets_of(terms_)),
      budget_(&budget),
      root_(*this) {
  const auto is_patch = [&](int t) {
    return std::ranges::equal(terms_[t].unknowns, std::array{2 * t, 2 * t + 1});
  };
  is_pair_ = unknowns_ == 4 && equations() == 3 && terms_.size() == 2 && is_patch(0) && is_patch(1);
  for (const Term& term : terms_) {
    for (int a = 0; a < term.unknowns.size(); ++a) {
      for (int b = a; b < term.unknowns.size(); ++b) pairs_.push_back({term.unknowns[a], term.unknowns[b]});
    }
  }
}

double System::mpfr_work() const {
  double work = 0;
  for (const Term& term : terms_) work += 1000 * static_cast<double>(term.shape().doubles());
  return work;
}

Place System::zoom(const RationalBox& box, Fit fit) const {
  Frame::Position position;
  for (const RationalInterval& side : box) {
    long exponent = fitting_exponent(side.width());
    if (exponent > budget_->max_depth()) {
      throw Undecided("a feature is singular, or smaller than 2^-" + std::to_string(budget_->max_depth()) +
                      " of the domain");
    }
    Rational origin = side.lo;
    if (fit == Fit::shared) {
      // Cells overlap by half, so a side of at most half a cell fits into one.
      exponent = std::max(exponent - 1, 0L) / lattice_step * lattice_step;
      const Rational slack = (scaled(1, -exponent - 1) - side.width()) / 2;
      origin = exponent == 0 ? 0 : rounded_outward({side.lo - slack, side.hi}, exponent + 1).lo;
    }
    position.exponents.push_back(exponent);
    position.origin.push_back(std::move(origin));
  }
  std::unique_lock lock(mutex_);
  auto known = frames_.find(position);
  if (known == frames_.end()) {
    lock.unlock();
    charge(8 * mpfr_work());
    auto frame = std::make_unique<const Frame>(*this, position);
    lock.lock();
    known = frames_.try_emplace(std::move(position), std::move(frame)).first;
  }
  const Frame* frame = known->second.get();
  lock.unlock();
  return {frame, frame->local(box)};
}

}  // namespace verisect
