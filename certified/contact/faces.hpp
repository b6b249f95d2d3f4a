// The faces of the product of two pieces' domains.
#pragma once

#include "certified/surface/pieces.hpp"
#include "certified/trace/trace.hpp"

namespace verisect::contact {

using trace::bit;
using trace::Mask;

/// Faces 0 to 3 are the sides of the piece of a, and 4 to 7 those of b, as on a cube. Faces 8 and 9 are their
/// hypotenuses.
inline constexpr int face_count = 10;

[[nodiscard]] constexpr int face_of(int surface, int side) {
  return side == surface::Piece::hypotenuse ? 8 + surface : 4 * surface + side;
}
[[nodiscard]] constexpr int surface_of(int face) { return face < 8 ? face / 4 : face - 8; }
[[nodiscard]] constexpr int side_of(int face) { return face < 8 ? face % 4 : surface::Piece::hypotenuse; }
/// The parameter that runs along a face's side.
[[nodiscard]] constexpr int along(int face) { return face < 8 ? (face / 2) ^ 1 : 2 * (face - 8); }
[[nodiscard]] constexpr Mask faces_on(int surface) { return (0xFU << (4U * surface)) | bit(8 + surface); }
[[nodiscard]] constexpr Mask parameters_on(int surface) { return 3U << (2U * surface); }

/// Calls `visit(face)` for each face in the set, ascending.
template <class Visit>
void each_face(Mask faces, Visit visit) {
  for (int face = 0; face < face_count; ++face) {
    if ((faces & bit(face)) != 0) visit(face);
  }
}

}  // namespace verisect::contact
