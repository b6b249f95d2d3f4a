// Two patches that all but coincide (proofs/contact.md, "Nearly coincident patches").
#pragma once

#include "certified/contact/patch_lifting.hpp"

namespace verisect::contact {

/// At every solution, each parameter of b is within `width` of its value under the map.
struct Thin {
  Affine map;
  Rational width;
};

/// Nothing unless the patches are squares that are close, point for point, under a symmetry of the square.
[[nodiscard]] std::optional<Thin> find_thin(const Patches& patches);

/// Positive multiples of each parameter of b, and then that factor, in the parameters of a and the variables
/// 2 and 3. As those run from 0 to 1, the parameters run over the whole width to both sides of the map.
[[nodiscard]] std::array<MultiPoly, 3> shifted_parameters(const Thin& thin);

/// a - b, times both weights, at those parameters.
[[nodiscard]] std::array<MultiPoly, 3> shifted_difference(const Patches& patches, const Thin& thin);

}  // namespace verisect::contact
