// The curve at one time, as polylines of beads.
#pragma once

#include "certified/deform/track/mover.hpp"

namespace verisect::deform {

struct Thread {
  /// A component with branch points has several threads.
  std::size_t name = 0;
  /// The first bead is not repeated.
  bool is_closed = false;
  std::vector<Bead> beads;
};

struct Threads {
  /// Their distinct names, ascending.
  [[nodiscard]] std::vector<std::size_t> names() const;

  Rational time;
  std::vector<Thread> list;
  /// Each is a loop or runs from border to border, and each bead has its drift.
  bool can_move = false;
  /// Whether they have moved since the certified intersection that they came from.
  bool has_moved = false;
};

/// From the certified intersection, with the names 0, 1 and so on. Throws Undecided.
[[nodiscard]] Threads seed_threads(Mover& mover, const Rational& time, double tolerance);

/// Adds beads where a chord is too far from the curve or turns too sharply, and drops those that are not
/// needed. Requires the mover at the thread's time.
void resample(Mover& mover, Thread& thread, double tolerance);

/// Moves all beads to another time, and resamples. False, with the threads in no useful state, if the step
/// was too long.
[[nodiscard]] bool step_threads(Mover& mover, Threads& threads, const Rational& time, double tolerance);

}  // namespace verisect::deform
