// Starts, ends and reconnects threads at a tangency, by the contours of the osculating paraboloid (Algorithms
// 1 to 3 of Chen, Riesenfeld, Cohen and Damon).
#pragma once

#include "certified/deform/finding.hpp"
#include "certified/deform/track/threads.hpp"

namespace verisect::deform {

/// The name of each thread that an event has touched.
inline constexpr std::size_t unnamed = static_cast<std::size_t>(-1);

/// Takes threads from shortly before a loop's or a saddle's event to as long after it. False, with the
/// threads in no useful state, if the paraboloid does not fit them.
[[nodiscard]] bool pass_tangency(Mover& mover, Threads& threads, const Finding& finding,
                                 const Rational& after, double tolerance);

}  // namespace verisect::deform
