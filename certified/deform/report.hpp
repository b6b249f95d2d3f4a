// From the unit cubes of the pieces to the problem's own parameters and time.
#pragma once

#include "certified/deform/certify.hpp"
#include "certified/deform/timeline.hpp"

namespace verisect::deform {

/// The bits of the unit of time that give `bits` of the problem's time.
[[nodiscard]] long bits_of_time(const Stage& stage, long bits);

/// Widens an enclosure that is no single point, so that a checker's own fits in, and shortens its ends.
[[nodiscard]] RationalInterval padded(const RationalInterval& side, long bits);
/// The same in place. False if it is too wide for `bits`.
[[nodiscard]] bool round_for_report(RationalInterval& side, long bits);
[[nodiscard]] bool round_for_report(Foot& foot, long bits);

/// Writes the status, the events, the spans and the irregular regions.
void report(const Stage& stage, const Timeline& line, long bits, Result& result);

/// Requires recorded encounters and slices, and that the events have been reported.
[[nodiscard]] Proof certify(const Stage& stage, const Encounters& encounters, const Timeline& line);

}  // namespace verisect::deform
