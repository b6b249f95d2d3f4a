// Where the borders of two pieces coincide exactly (proofs/intersection.md, "Gluing").
#pragma once

#include <optional>

#include "certified/surface/pieces.hpp"
#include "kernel/algebra/univariate.hpp"

namespace verisect::surface {

/// One border at r is the other at numerator(r) / denominator(r), wherever that is defined.
struct BorderMap {
  IntPoly numerator;
  IntPoly denominator;

  [[nodiscard]] static BorderMap identity() { return {{0, 1}, {1}}; }
  [[nodiscard]] static BorderMap reversal() { return {{1, -1}, {1}}; }
  /// Nothing if the denominator may vanish.
  [[nodiscard]] std::optional<RationalInterval> operator()(const RationalInterval& r) const;
  /// The sign of the derivative, or 0 if that may vanish.
  [[nodiscard]] int direction_over(const RationalInterval& r) const;

  friend bool operator==(const BorderMap&, const BorderMap&) = default;
};

/// The point in placed space that a side collapses to, if it does.
[[nodiscard]] std::optional<Point3> pole_of(const Piece& piece, int side);

/// Vanishes where a side that does not collapse has no velocity.
[[nodiscard]] IntPoly standstills_of(const Piece& piece, int side);

struct BorderRelation {
  /// If false, the two sides share at most single points.
  bool may_overlap = false;
  /// From the first side to the second, and back. Neither is constant. Where one is given, all stretches that
  /// the sides share are on its graph. There is one if the side that it leads to is parametrized one to one.
  std::optional<BorderMap> forth;
  std::optional<BorderMap> back;
};

/// Requires sides that do not collapse. A side is not related to itself by the identity.
[[nodiscard]] BorderRelation relate_borders(const Piece& from, int from_side, const Piece& to, int to_side,
                                            const Budget& budget);

/// Whether two sides have the same point at each parameter.
[[nodiscard]] bool run_together(const Piece& from, int from_side, const Piece& to, int to_side);

/// The map between two sides that have the same control points and proportional weights, forward or backward.
[[nodiscard]] std::optional<BorderMap> match_control_points(const Piece& from, int from_side, const Piece& to,
                                                            int to_side);

}  // namespace verisect::surface
