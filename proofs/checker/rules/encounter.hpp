// The system of two strata, and what happens at its roots (proofs/deform.md, "Systems" and "Kinds").
#pragma once

#include "rules/step.hpp"
#include "rules/strata.hpp"

namespace verisect::checker {

/// A point of each surface at one time: two parameters and the time for each.
struct Spot {
  std::array<const MovingPiece*, 2> pieces{};
  std::array<Box, 2> cubes;
};

/// The surfaces and the strata must outlive it.
struct Encounter {
  [[nodiscard]] const MovingPiece& piece(std::size_t side) const {
    return surfaces[side]->pieces[strata[side]->parts[0].piece];
  }
  /// An implicit piece has none.
  [[nodiscard]] std::size_t parameters(std::size_t side) const {
    return piece(side).point.empty() ? 0 : strata[side]->parts[0].dimension();
  }
  [[nodiscard]] std::size_t time_unknown() const { return parameters(0) + parameters(1); }
  [[nodiscard]] std::size_t charts() const { return time_unknown() > 2 ? 3 : 1; }

  [[nodiscard]] Term term(std::size_t side, std::size_t chart) const;
  /// A root on one part of each stratum.
  [[nodiscard]] Spot spot(const Box& root, const std::array<Part, 2>& parts) const;
  /// Of a root strictly inside the cube: a kind of event, "saddle", or nothing if the topology stays. Throws
  /// NoRule.
  [[nodiscard]] std::optional<std::string_view> kind(const Box& root, const Json& step) const;

  std::array<const Strata*, 2> surfaces;
  std::array<const Stratum*, 2> strata;
};

/// Enough for arithmetic with this enclosure.
[[nodiscard]] long bits_for(const Box& enclosure);

}  // namespace verisect::checker
