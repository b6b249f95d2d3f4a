// What each saddle does by itself, from the graph at its time (proofs/deform.md, "Saddles").
#pragma once

#include "certified/deform/deform.hpp"

namespace verisect::deform {

/// The vertex of an event, and what the curve near it may be just before and after.
struct Junction {
  enum class Rule {
    is_born,
    dies,
    /// Its four half-branches are paired one way before, and another way after.
    saddle,
    /// On just one side of the time, its point is missing or its two half-branches are cut apart.
    flips,
    /// The same on either side, or both, or neither.
    either,
    unknown,
  };

  std::size_t vertex = 0;
  Rule rule = Rule::unknown;
  /// In cyclic order, if that is known.
  std::vector<intersect::HalfBranch> star;
};

struct Junctions {
  std::size_t vertices = 0;
  std::vector<std::array<std::size_t, 2>> edges;
  std::vector<Junction> list;
};

/// From the components just before and after, where known: the kind of each saddle in the list, in order.
/// Throws Undecided if they leave a choice.
[[nodiscard]] std::vector<Kind> saddle_kinds(const Junctions& junctions, std::optional<std::size_t> before,
                                             std::optional<std::size_t> after);

[[nodiscard]] constexpr Kind kind_by_change(long components) {
  return components < 0 ? Kind::merge : components > 0 ? Kind::split : Kind::exchange;
}

}  // namespace verisect::deform
