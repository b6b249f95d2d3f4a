// The time of a root, compared exactly (proofs/deform.md, "Times").
#pragma once

#include "certified/deform/encounter.hpp"

namespace verisect::deform {

/// Asking about it narrows its interval and never changes the time.
class Clock {
 public:
  Clock(const Stage& stage, const Rational& value) : stage_(&stage), exact_(value) {}
  /// Requires a root in the unit cube. Throws Undecided if it may be at an end of the span.
  Clock(const Stage& stage, const Encounter& encounter, solve::PointPtr root);

  /// Within [0, 1].
  [[nodiscard]] RationalInterval interval() const;
  void refine(long bits);
  /// Nothing if it is irrational, or not known to be rational.
  [[nodiscard]] std::optional<Rational> rational();
  /// The sign of this time less the other. Throws Undecided if they may be equal.
  [[nodiscard]] int compare(Clock& other);

 private:
  /// Tries what suits this precision, and says whether the time is now an algebraic number.
  bool find_exact(long bits);
  /// Requires that the time is one of these.
  void single_out(std::vector<RealAlgebraic> candidates);

  const Stage* stage_;
  const Encounter* encounter_ = nullptr;
  solve::PointPtr root_;
  std::optional<RealAlgebraic> exact_;
  bool has_eliminated_ = false;
};

}  // namespace verisect::deform
