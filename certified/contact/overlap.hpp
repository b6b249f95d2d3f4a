// Two patches of one algebraic surface (proofs/contact.md, "Overlaps").
#pragma once

#include "certified/contact/graph.hpp"
#include "certified/contact/patch_lifting.hpp"

namespace verisect::contact {

/// Those that do not collapse, in the parameters of `surface`. Throws Undecided if there are none.
[[nodiscard]] std::vector<Factor> sides_of(const Patch& patch, int surface);

/// Adds the solutions on all faces. Throws Undecided unless the others provably form a smooth surface.
void add_overlap_borders(Graph& graph, const std::shared_ptr<PatchLifting>& lifting);

/// Marks the strands that bound a region, and connects those of one region. Requires the graph of the borders
/// and the poles.
void bridge_overlap(Graph& graph, const std::shared_ptr<Lifting>& lifting);

}  // namespace verisect::contact
