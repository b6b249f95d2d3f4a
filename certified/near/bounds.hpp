// Lengths and quotients over boxes, in intervals of doubles.
#pragma once

#include "certified/near/sheet.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::near {

using Bounds = Vector3<Interval>;

[[nodiscard]] inline Interval absolute(const Interval& x) {
  return {std::max({0.0, x.lo, -x.hi}), x.magnitude()};
}

/// Of the part that is not negative. IEEE 754 rounds a square root to nearest.
[[nodiscard]] inline Interval square_root(const Interval& x) {
  return {x.lo > 0 ? std::max(0.0, round_down(std::sqrt(x.lo))) : 0,
          round_up(std::sqrt(std::max(0.0, x.hi)))};
}

[[nodiscard]] inline Interval length(const Bounds& vector) {
  Interval sum = Interval::point(0);
  for (const Interval& x : vector) sum = sum + absolute(x) * absolute(x);
  return square_root(sum);
}

[[nodiscard]] inline Bounds widened(Bounds bounds, double radius) {
  for (Interval& x : bounds) x = x.widened(radius);
  return bounds;
}

[[nodiscard]] inline bool meet(const Bounds& a, const Bounds& b) {
  return a[0].meets(b[0]) && a[1].meets(b[1]) && a[2].meets(b[2]);
}

[[nodiscard]] inline Bounds hull(const Bounds& a, const Bounds& b) {
  return {verisect::hull(a[0], b[0]), verisect::hull(a[1], b[1]), verisect::hull(a[2], b[2])};
}

/// The convex hull property of a rational function. Requires nets of equal degrees.
[[nodiscard]] inline Interval quotient_range(const SquareNet& numerator, const SquareNet& denominator) {
  if (denominator.range().sign() == 0) return Interval::whole();
  const std::vector<Interval>&above = numerator.coefficients(), &below = denominator.coefficients();
  Interval range = above[0] / below[0];
  for (std::size_t k = 1; k < above.size(); ++k) range = verisect::hull(range, above[k] / below[k]);
  return range;
}

/// The least degrees in the variables 0 and 1 that hold all of them.
[[nodiscard]] inline std::array<long, 2> common_degrees(std::span<const MultiPoly> polynomials) {
  std::array<long, 2> degrees{};
  for (const MultiPoly& polynomial : polynomials) {
    for (int axis = 0; axis < 2; ++axis) degrees[axis] = std::max(degrees[axis], polynomial.degree(axis));
  }
  return degrees;
}

/// Appends their nets over the unit square, in common degrees and all times one positive factor.
inline void add_nets(std::span<const MultiPoly> polynomials, std::vector<SquareNet>& nets) {
  long bits = 0;
  for (const MultiPoly& polynomial : polynomials) bits = std::max(bits, polynomial.bits());
  for (const MultiPoly& polynomial : polynomials)
    nets.emplace_back(polynomial, std::array{0, 1}, common_degrees(polynomials), bits);
}

[[nodiscard]] inline std::array<std::vector<SquareNet>, 2> halves_of(const std::vector<SquareNet>& nets,
                                                                     int axis) {
  std::array<std::vector<SquareNet>, 2> parts;
  for (const SquareNet& net : nets) {
    std::array<SquareNet, 2> halves = net.halves(axis);
    for (int end = 0; end < 2; ++end) parts[end].push_back(std::move(halves[end]));
  }
  return parts;
}

}  // namespace verisect::near
