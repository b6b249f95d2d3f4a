// The events of one simple piece, in order (proofs/tracing.md, "Events").
#pragma once

#include <optional>

#include "certified/trace/survey.hpp"

namespace verisect::trace {

struct Event {
  Station station;
  /// The faces that the curve passes through here; it only touches the station's others.
  Mask crossed = 0;
};

using Events = Vector<Event, 3>;

/// Requires that the slope of each unknown that is watched or may meet a face, and is not flat, has at most
/// one zero on the piece, a simple one; those in `reversing` have one. Nothing means that the piece must be
/// split. Turning points outside the cube may be left out.
[[nodiscard]] std::optional<Events> find_events(const Piece& piece, const Sample& from, const Sample& to,
                                                Mask reversing, const SurveyContext& context);

}  // namespace verisect::trace
