// Chooses faces, and collects their triangles.
#pragma once

#include "certified/trim/sides.hpp"

namespace verisect::trimming {

/// Marks the kept faces of a result whose faces have their sides. Throws InvalidProblem at "keep" on a face
/// that does not exist or a boolean of open surfaces, and Undecided if a boolean needs a side that is
/// unknown.
void select_faces(const Selection& keep, Result& result);

/// In placed space.
/// Leaves `vertices` empty.
[[nodiscard]] Mesh mesh_of(const Result& result, const Selection& keep, const Sheets& sheets,
                           const Seam& seam, Vertices& vertices);

}  // namespace verisect::trimming
