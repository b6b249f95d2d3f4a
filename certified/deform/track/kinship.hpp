// Which components at one time are which at a nearby time, by their distances.
#pragma once

#include "certified/deform/track/threads.hpp"

namespace verisect::deform {

/// Names at the two times that belong together.
struct Kin {
  std::vector<std::size_t> before;
  std::vector<std::size_t> after;
};

/// Each name is in just one class. At each of the `births`, a component starts or ends as a point.
[[nodiscard]] std::vector<Kin> kinship(const Stage& stage, const Threads& before, const Threads& after,
                                       const std::vector<Arrow>& births);

/// Gives each component the name of the nearest among the `known`. With `one_to_one`, no name is given twice.
void rename_after(const Stage& stage, const std::vector<Thread>& known, bool one_to_one, Threads& threads);

/// From a point to the nearest bead with one of these names.
[[nodiscard]] double distance_to(const Threads& threads, const std::vector<std::size_t>& names,
                                 const Arrow& point);

}  // namespace verisect::deform
