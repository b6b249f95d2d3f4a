// Two patches of one algebraic surface (proofs/contact.md, "Overlaps").
#pragma once

#include "certified/contact/graph.hpp"

namespace verisect::contact {

/// Adds the solutions on all faces. Throws Undecided unless the others provably form a smooth surface.
void add_overlap_borders(Graph& graph, const std::shared_ptr<Lifting>& lifting);

/// Marks the strands that bound a region, and connects those of one region. Requires the graph of the borders
/// and the poles.
void bridge_overlap(Graph& graph, const std::shared_ptr<Lifting>& lifting);

}  // namespace verisect::contact
