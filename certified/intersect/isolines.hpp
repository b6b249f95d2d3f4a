// Parameters that turn together, or stay constant, because of how the two pieces' iso-parameter lines lie.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "certified/trace/trace.hpp"

namespace verisect::intersect {

/// A `trace::Implies` for a pair of pieces. It covers graphs over one grid, planes across or along cylinders,
/// surfaces of revolution with parallel axes, and their images under projective maps, at any algebraic
/// degree.
///
/// For an antisymmetric form w and homogeneous points P and Q, w(P, dP) is a multiple of w(Q, dQ) along the
/// curve. So if w vanishes on the iso-lines of every other parameter that moves, and not on this one's, this
/// one stands still (proofs/intersection.md, "Iso-lines").
class Isolines {
 public:
  explicit Isolines(const System& system) : system_(system) {}

  bool operator()(trace::Point& point, trace::Mask stationary, int axis);

 private:
  using Form = std::vector<Integer>;

  [[nodiscard]] const std::vector<Form>& forms_vanishing_along(trace::Mask axes);

  const System& system_;
  /// For each parameter, the linear conditions on a form to vanish along it.
  std::array<std::vector<std::vector<Rational>>, 4> conditions_;
  std::map<trace::Mask, std::vector<Form>> forms_;
};

}  // namespace verisect::intersect
