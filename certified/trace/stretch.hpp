// Enclosures of the curve between two of its points in a chart (proofs/tracing.md, "Pieces").
#pragma once

#include <optional>

#include "certified/trace/trace.hpp"

namespace verisect::trace {

/// What one look through the lens proved about the curve in a box, in the coordinates of the box's frame.
class Outline {
 public:
  /// Knows only that the curve lies in the box.
  explicit Outline(Place place, int axis) : place_(std::move(place)), axis_(axis) {}
  /// Requires a lens on `place` after a true `differentiate(order)`.
  Outline(Place place, const solve::Lens& lens, int order);

  /// Looks at the curve in `place`, to second order and in a finer frame if need be.
  [[nodiscard]] static Outline of(Place place, int axis, solve::Lens& lens);

  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] int order() const { return order_; }
  /// The derivatives of an unknown along the axis.
  [[nodiscard]] const Interval& slope(int j) const { return slopes_[j]; }
  [[nodiscard]] const Interval& bend(int j) const { return bends_[j]; }

  /// Whether the slope of unknown `j` has at most one zero between two points, and a simple one.
  [[nodiscard]] bool is_simple(int j, const Box& from, const Box& to) const;
  /// A box around the curve between two points, along which the unknowns in `monotone` are so.
  [[nodiscard]] Place enclose(const Box& from, const Box& to, Mask monotone, Mask flat) const;
  /// Widens a box from `enclose` to the spread of the slopes. In a thinner one, rounding error would swamp
  /// the bends at every scale.
  [[nodiscard]] Place padded(Place place) const;

 private:
  Place place_;
  int axis_;
  int order_ = 0;
  solve::Corridor corridor_;
  Box slopes_;
  Box bends_;
};

/// Whether the region of `point` lies in the piece's chart, strictly between two points along its axis.
[[nodiscard]] bool lies_between(const Piece& piece, Point& from, Point& point, Point& to);

/// The tangent at a point of some level, in a frame's coordinates and scaled to 1 along `axis`. Only a guess.
[[nodiscard]] Vector<double> approximate_tangent(const Point& point, const Frame& frame, int axis);

/// The point `share` of the way from the middle of one box to the middle of another, with no tangent.
[[nodiscard]] solve::State interpolate(const Box& from, const Box& to, double share);

}  // namespace verisect::trace
