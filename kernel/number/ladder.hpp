// The precision ladder: doubles, then `Twofold`, then MPFR at 128 bits, 256, 512 and so on.
#pragma once

#include "kernel/limits/budget.hpp"

namespace verisect {

/// The lowest MPFR rung with at least this many bits.
[[nodiscard]] inline long rung_for(long bits) {
  long precision = 128;
  while (precision < bits) precision *= 2;
  return precision;
}

/// Calls `attempt(precision)` on each MPFR rung from `least` bits to `most`, until it returns true.
template <class Attempt>
[[nodiscard]] bool climb(const Budget& budget, long least, long most, Attempt attempt) {
  for (long precision = rung_for(least);; precision *= 2) {
    budget.poll();
    budget.note_precision(precision);
    if (attempt(precision)) return true;
    if (precision >= most) return false;
  }
}

}  // namespace verisect
