// The points on all three surfaces (proofs/deform.md, "Triple points").
#pragma once

#include "certified/deform/body.hpp"

namespace verisect::deform {

/// Requires three bodies. Throws Undecided unless the points form a regular curve in space and time.
[[nodiscard]] Triples find_triples(const Stage& stage, long bits);

}  // namespace verisect::deform
