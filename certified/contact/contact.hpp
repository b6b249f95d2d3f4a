// Every kind of contact between two pieces, by exact algebra (proofs/contact.md).
#pragma once

#include "certified/contact/graph.hpp"
#include "certified/contact/patch_lifting.hpp"

namespace verisect::contact {

/// How much algebra may be tried.
struct Reach {
  /// Of the target's equation.
  long degree = 0;
  /// The product of the two degrees of the plane curve.
  long size = 0;
};

/// A way to all solutions of a pair. Making one is quick beside following it, and starts no parallel work.
struct Plan {
  /// A rough guess, in the operations that the tracer counts.
  double work = 0;
  /// Throws Undecided if a step cannot be taken.
  std::function<Graph()> follow;
};

/// Substitutes one patch into the other's equation. Nothing if neither has one within reach.
[[nodiscard]] std::optional<Plan> plan_elimination(const Patches& patches, Reach reach);

/// For patches of any degree that overlap, adjoin, or differ in one direction only, once their parameters
/// are shifted and scaled. Nothing for any others.
[[nodiscard]] std::optional<Plan> plan_common_chart(const Patches& patches);

/// For a second patch that is a span of sections. Nothing if no projection of the curve is within reach.
[[nodiscard]] std::optional<Plan> plan_sections(const Patches& patches, Reach reach);

/// One of the strands that gluing makes one edge, with the same point of the edge for all.
struct Copy {
  const Graph* graph = nullptr;
  std::size_t strand = 0;
  Point sample;
};

struct Label {
  enum class Kind { crossing, touching, border, overlap, singular };
  Kind kind = Kind::crossing;
  /// The surfaces have a common tangent plane all along the edge.
  bool is_tangent = false;
};

/// How the surfaces meet along an edge, given all its copies.
[[nodiscard]] Label label_of(const std::vector<Copy>& copies);

}  // namespace verisect::contact
