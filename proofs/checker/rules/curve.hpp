// The whole curve of n - 1 equations in the unit cube of n unknowns (proofs/certificate.md, "Arcs").
#pragma once

#include <array>

#include "rules/step.hpp"

namespace verisect::checker {

/// A point of the curve that the certificate marks with a "vertex".
struct Node {
  Json step;
  /// A coordinate that is 0 or 1 is exactly so.
  Box enclosure;
  /// Whether the watched unknown grows (1) or falls (-1) along the arc, just before and just after.
  std::array<int, 2> headings{};
};

/// A loop that stays in the closed cube.
struct Ring {
  /// One of its nodes.
  std::size_t node;
  /// In order. Each lies in the charts of the legs before and after it.
  std::vector<Box> joints;
};

/// The solutions in the closed cube are these distinct points and, between them, these disjoint open arcs,
/// which touch no face.
struct Curve {
  std::vector<Node> nodes;
  std::vector<std::array<std::size_t, 2>> strands;
  std::vector<Ring> rings;
};

/// `proof` has the "arcs" and the "cover". A watched unknown is strictly monotone along each strand.
[[nodiscard]] Curve check_curve(const System& system, const Json& proof,
                                std::optional<std::size_t> watched = std::nullopt);

}  // namespace verisect::checker
