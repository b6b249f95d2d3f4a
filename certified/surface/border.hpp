// Where the borders of two pieces coincide exactly (proofs/intersection.md, "Gluing").
#pragma once

#include <optional>

#include "certified/surface/pieces.hpp"
#include "kernel/algebra/algebra.hpp"

namespace verisect::surface {

/// One border at r is the other at numerator(r) / denominator(r), wherever that is defined.
struct BorderMap {
  Univariate numerator;
  Univariate denominator;

  [[nodiscard]] static BorderMap identity() { return {{0, 1}, {1}}; }
  [[nodiscard]] static BorderMap reversal() { return {{1, -1}, {1}}; }
  /// Nothing if the denominator may vanish.
  [[nodiscard]] std::optional<RationalInterval> operator()(const RationalInterval& r) const;
  /// The sign of the derivative.
  [[nodiscard]] int direction_at(const Rational& r) const;
};

/// 1 if the two sides have the same control points and proportional weights, -1 if so in reverse, and else 0.
[[nodiscard]] int compare_control_points(const Piece& from, int from_side, const Piece& to, int to_side);

struct BorderRelation {
  /// If false, the two sides share at most single points.
  bool may_overlap = false;
  /// Not constant. There is one if the sides are parts of one curve, and the second is parametrized one to
  /// one.
  std::optional<BorderMap> map;
};

[[nodiscard]] BorderRelation relate_borders(const Piece& from, int from_side, const Piece& to, int to_side);

}  // namespace verisect::surface
