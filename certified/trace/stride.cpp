#include "certified/trace/stride.hpp"

#include <algorithm>

#include "certified/trace/stretch.hpp"

namespace verisect::trace {
namespace {

/// Wider charts must be shorter, but let the subdivision stop at larger boxes.
constexpr double side_margin = 0.5;
/// Charts overlap by this part of their length.
constexpr double end_margin = 0.1;

/// For a surface pair these are the lengths of the partial derivatives, so margins are even in space, also
/// near a pole. The equations of an implicit surface or of sections have no such meaning.
Vector<double> speeds_at(const Point& point) {
  const System& system = point.system();
  Vector<double> speeds(system.unknowns(), 1);
  if (system.equations() == 1 || system.terms().size() == 1) return speeds;
  if (point.frame().is_root()) return point.speeds();
  Vector<double> where;
  for (int j = 0; j < system.unknowns(); ++j) where.push_back(point.fine(j).hi);
  PointJets evaluation;
  Jets<double> jets;
  evaluation.evaluate(system.root(), where.data(), 1);
  evaluation.approximate(jets);
  return solve::column_lengths(jets.first);
}

double in_global_units(double local, const Frame& frame, int j, int reference) {
  if (frame.is_root()) return local;
  return std::ldexp(local, static_cast<int>(frame.exponent(reference) - frame.exponent(j)));
}

}  // namespace

Stride::Stride(PointPtr from, const Frame& frame, int axis, double length)
    : from_(std::move(from)),
      frame_(&frame),
      axis_(axis),
      delta_(approximate_tangent(*from_, frame, axis)),
      speeds_(speeds_at(*from_)) {
  const double least = 0x1p-60 * *std::ranges::max_element(speeds_) + error_floor;
  double fastest = 0;
  for (int j = 0; j < delta_.size(); ++j) {
    speeds_[j] = speeds_[j] > least ? speeds_[j] : least;
    delta_[j] *= length;
    const double pace = std::fabs(in_global_units(delta_[j], frame, j, axis)) * speeds_[j];
    // An unknown whose direction is not known cannot be the axis.
    if (pace > fastest && from_->tangent()[j].sign() != 0) {
      fastest = pace;
      axis_ = j;
    }
  }
}

void Stride::scale(double factor) {
  for (double& component : delta_) component *= factor;
}

void Stride::stop_outside() {
  const Box start = from_->in(*frame_);
  double share = 1;
  for (int j = 0; j < delta_.size(); ++j) {
    if (delta_[j] == 0) continue;
    const double to_face = (frame_->face(j, delta_[j] > 0 ? 1 : 0).mid() - start[j].mid()) / delta_[j];
    const double overshoot =
        0.0313 * std::min(1.0, std::ldexp(1 / std::fabs(delta_[j]), static_cast<int>(frame_->exponent(j))));
    share = std::min(share, 1.0917 * std::max(to_face, 0.0) + overshoot);
  }
  scale(share);
}

void Stride::move_to(const Frame& frame) {
  if (&frame == frame_) return;
  for (int j = 0; j < delta_.size(); ++j) {
    delta_[j] = std::ldexp(delta_[j], static_cast<int>(frame.exponent(j) - frame_->exponent(j)));
  }
  frame_ = &frame;
}

double Stride::margin(int j, double length) const {
  const double ratio = std::clamp(speeds_[axis_] / speeds_[j], 0x1p-60, 0x1p60);
  const double even = side_margin * std::fabs(length) * in_global_units(ratio, *frame_, axis_, j);
  return std::min(even, frame_->is_root() ? 0.25 : std::ldexp(0.25, static_cast<int>(frame_->exponent(j))));
}

Place Stride::settle() {
  for (;;) {
    frame_->system().budget().poll();
    Place place{frame_, from_->in(*frame_)};
    for (int j = 0; j < delta_.size(); ++j) {
      place.box[j] =
          hull(place.box[j], Interval::point(place.box[j].mid() + delta_[j])).widened(margin(j, length()));
    }
    place = solve::settled(place);
    if (place.frame == frame_) return place;
    bool is_finer = false;
    for (int j = 0; j < delta_.size(); ++j) is_finer |= place.frame->exponent(j) > frame_->exponent(j);
    move_to(*place.frame);
    // The box may have been no more than the old frame's rounding error, so look again.
    if (!is_finer) return place;
  }
}

solve::State Stride::end() const {
  const Box start = from_->in(*frame_);
  solve::State state(2 * start.size(), 0);
  for (int j = 0; j < start.size(); ++j) state[j] = start[j].mid() + delta_[j];
  return state;
}

Box Stride::chart_box(Point& from, Point& to) const {
  const Box start = from.in(*frame_), finish = to.in(*frame_);
  const Vector<double> first = approximate_tangent(from, *frame_, axis_),
                       last = approximate_tangent(to, *frame_, axis_);
  const double length = finish[axis_].mid() - start[axis_].mid();
  Box box = hull(start, finish);
  for (int j = 0; j < box.size(); ++j) {
    const double a = start[j].mid(), b = finish[j].mid();
    const double middle = 0.5 * (a + b) + 0.125 * length * (first[j] - last[j]);
    for (const double reached :
         {a - end_margin * length * first[j], middle, b + end_margin * length * last[j]}) {
      if (std::isfinite(reached)) box[j] = hull(box[j], Interval::point(reached));
    }
    if (j != axis_) box[j] = box[j].widened(margin(j, length));
  }
  return solve::snapped(box);
}

}  // namespace verisect::trace
