// Counts the work of an exact computation, so that another method can take turns with it.
#pragma once

#include <cmath>
#include <functional>
#include <utility>

#include "kernel/limits/budget.hpp"

namespace verisect {

/// Work is counted in operations on machine words and never by the clock, so the turns fall at the same
/// places on every machine. For one thread at a time.
class Effort {
 public:
  explicit Effort(const Budget& budget) : budget_(budget) {}
  /// Calls `pause(spent)` after `first` units, and again whenever the work has grown fourfold. It may throw.
  Effort(const Budget& budget, double first, std::function<void(double)> pause)
      : budget_(budget), next_pause_(first), pause_(std::move(pause)) {}

  [[nodiscard]] const Budget& budget() const { return budget_; }

  /// Also polls the budget.
  void spend(double work) {
    spent_ += work;
    if (spent_ < next_poll_) return;
    next_poll_ = spent_ + poll_period;
    budget_.poll();
    if (spent_ < next_pause_) return;
    next_pause_ = 4 * spent_;
    pause_(spent_);
  }

  /// The work of multiplying two integers with these numbers of words.
  [[nodiscard]] static double product(double a, double b) {
    const double shorter = std::fmin(a, b), longer = std::fmax(a, b);
    return 12 + longer * std::fmin(shorter, 6 * std::sqrt(shorter));
  }

 private:
  static constexpr double poll_period = 1e5;

  const Budget& budget_;
  double spent_ = 0;
  double next_poll_ = 0;
  double next_pause_ = HUGE_VAL;
  std::function<void(double)> pause_;
};

}  // namespace verisect
