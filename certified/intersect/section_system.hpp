// The reduction of Seong, Kim, Kim, Elber and Martin, "Intersecting a freeform surface with a general swept
// surface": the equations of the sections, with a patch put in (proofs/certificate.md, "Sweeps").
#pragma once

#include "certified/surface/pieces.hpp"

namespace verisect::intersect {

struct SectionNet {
  std::unique_ptr<const Net> net;
  /// Equation i is the checker's times 2^-exponents[i].
  std::vector<long> exponents;
};

/// Two equations in u, v and the time. A triangle adds its third weight, and the equation for it.
/// Both pieces must outlive the net.
[[nodiscard]] SectionNet sections_on_patch(const surface::Piece& patch, const surface::SectionSpan& span,
                                           const surface::Placement& placement, const Budget& budget);

/// Three equations in x, y and z, over the span's box of space, and the time.
[[nodiscard]] SectionNet sections_in_space(const Polynomial& implicit, const surface::SectionSpan& span,
                                           const surface::Placement& placement, const Budget& budget);

}  // namespace verisect::intersect
