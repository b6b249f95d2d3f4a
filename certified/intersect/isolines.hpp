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
/// one stands still (proofs/intersection.md, "Iso-lines"). It also covers borders of both pieces that
/// lie in one plane, as in a plane of symmetry.
class Isolines {
 public:
  explicit Isolines(const System& system) : system_(system) {}

  bool operator()(trace::Point& point, trace::Facts facts, const solve::Condition& other);

 private:
  using Form = std::vector<Integer>;

  [[nodiscard]] bool stands_still(trace::Point& point, trace::Facts facts, int axis);
  [[nodiscard]] bool lies_on(trace::Point& point, int known_face, int face);
  /// On the given faces.
  [[nodiscard]] const std::vector<Form>& forms_vanishing_along(trace::Mask axes, trace::Mask faces);

  const System& system_;
  /// For each parameter, the linear conditions on a form to vanish along it, in the order of a net.
  std::array<std::vector<std::vector<Rational>>, 4> conditions_;
  std::map<std::pair<trace::Mask, trace::Mask>, std::vector<Form>> forms_;
  /// The planes that hold both of two sides.
  std::map<std::pair<int, int>, std::vector<Form>> planes_;
};

}  // namespace verisect::intersect
