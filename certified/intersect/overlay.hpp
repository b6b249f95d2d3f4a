// Curves that run along glued sides, and so lie in several pairs (proofs/contact.md, "Curves along sides").
#pragma once

#include "certified/contact/contact.hpp"
#include "certified/intersect/seams.hpp"

namespace verisect::intersect {

/// The exact strands that are one edge.
struct Bundle {
  /// The one that stands for all.
  const Pair* pair = nullptr;
  std::size_t strand = 0;
  contact::Label label;
  /// How many of them bound an overlap.
  int overlapping_sides = 0;
  /// Each of them, by its pair and its place there.
  std::vector<std::pair<const Pair*, std::size_t>> members;
};

/// Splits the strands of the exact pairs until those that gluing identifies have the same ends, and groups
/// them. The bundles are sorted by their pairs.
[[nodiscard]] std::vector<Bundle> overlay(const Scene& scene, Seams& seams);

}  // namespace verisect::intersect
