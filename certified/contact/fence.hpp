// Isolated singular points, and turning points of higher order, between patches of any degree
// (proofs/fences.md).
#pragma once

#include "certified/contact/graph.hpp"

namespace verisect::contact {

/// Every solution within `radius` of the center, in each parameter, lies on a curve that runs into the center
/// with each parameter strictly monotone, and meets no face on the way.
struct Fence {
  /// Halves the radius of the free parameters.
  void shrink();
  /// Whether a solution may lie in both.
  [[nodiscard]] bool may_meet(const Fence& other) const;

  Node center;
  std::array<double, 4> radius{};
  /// How far the solutions in it get. That is the radius for the free parameters, and at most half for the
  /// others.
  std::array<double, 4> reached{};
  /// The parameters over which the others are functions.
  Mask free = 0;
};

/// Runs downhill from `start` towards a solution at which the surfaces are tangent, or one has no normal.
/// Only a guess, in doubles.
[[nodiscard]] std::optional<std::array<double, 4>> approach_singular_point(
    const Patches& patches, const std::array<double, 4>& start);

/// Goes on in MPFR, and calls `accept` with algebraic points that fit ever better, until it returns true or
/// they would fit to more than `most_bits`.
void guess_singular_point(const Patches& patches, const std::array<double, 4>& start, long most_bits,
                          const std::function<bool(const Point&)>& accept);

struct FenceLimits {
  /// In placed space, no solution in the fence is further than this from the center.
  double reach = HUGE_VAL;
  /// A node needs 2, a cusp 3, a tacnode 4, and the isolated zero of x^4 + y^4 needs 6.
  int highest_power = 8;
};

/// Nothing unless the point is a solution in the domains, and a fence is proved.
[[nodiscard]] std::optional<Fence> fence_around(const Patches& patches, const Point& point,
                                                const FenceLimits& limits);

}  // namespace verisect::contact
