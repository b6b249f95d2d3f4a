// Guesses for the next chart along a curve. Nothing here needs to be right, only good.
#pragma once

#include "certified/trace/trace.hpp"

namespace verisect::trace {

/// A step along the tangent at a point of the curve.
class Stride {
 public:
  /// A step of `length` along `axis`, in the coordinates of `frame`; its sign is the direction.
  Stride(PointPtr from, const Frame& frame, int axis, double length);

  [[nodiscard]] const Frame& frame() const { return *frame_; }
  /// The unknown along which the curve moves fastest in space.
  [[nodiscard]] int axis() const { return axis_; }
  [[nodiscard]] double length() const { return delta_[axis_]; }
  [[nodiscard]] int direction() const { return length() > 0 ? 1 : -1; }

  void scale(double factor);
  /// Shortens the step to end a little beyond the first face that it passes.
  void stop_outside();
  void move_to(const Frame& frame);
  /// Moves to a frame that suits the step, and returns a box around it there.
  [[nodiscard]] Place settle();

  [[nodiscard]] solve::State end() const;
  /// A box that should hold the curve from one point to another with room to spare, in the frame of this
  /// step.
  [[nodiscard]] Box chart_box(Point& from, Point& to) const;

 private:
  /// How far a chart of this length should reach to the sides, along each unknown.
  [[nodiscard]] double margin(int j, double length) const;

  PointPtr from_;
  const Frame* frame_;
  int axis_;
  Vector<double> delta_;
  /// How fast each unknown moves the equations' terms, in global coordinates.
  Vector<double> speeds_;
};

}  // namespace verisect::trace
