// Where two strands cross in one domain, because the other surface crosses itself (proofs/intersection.md,
// "Self-crossings").
#pragma once

#include "certified/intersect/graph.hpp"

namespace verisect::intersect {

/// For each strand a blurred site, which encloses a point strictly between its ends. The two points have the
/// same parameters on surface `side`, and can be located to `bits`. Nothing if no such points are found.
/// Requires strands in one piece of that surface, without stations inside.
[[nodiscard]] std::optional<std::array<Site, 2>> find_crossing(const Scene& scene, const Graph& graph,
                                                               const std::array<Strand, 2>& strands, int side,
                                                               long bits);

}  // namespace verisect::intersect
