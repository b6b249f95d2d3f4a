// Follows the curve through the spans, for the history and the frames.
#pragma once

#include "certified/deform/timeline.hpp"

namespace verisect::deform {

/// Requires a certified result with its events and spans. Throws Undecided if an intersection that it needs
/// is.
void track(const Stage& stage, const Timeline& line, const Options& options, Result& result);

}  // namespace verisect::deform
