// The boundary loops of faces, in the user's parameters.
#pragma once

#include "certified/trim/sheet.hpp"

namespace verisect::trimming {

[[nodiscard]] Parameters parameters_at(const surface::Piece& piece, const Place& place);

/// Without their sides.
[[nodiscard]] std::vector<Face> describe_faces(const intersect::Analysis& analysis, int side,
                                               const Sheet& sheet);

}  // namespace verisect::trimming
