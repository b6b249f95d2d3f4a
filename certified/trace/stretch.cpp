#include "certified/trace/stretch.hpp"

#include <algorithm>

namespace verisect::trace {
namespace {

Interval width_of(const Interval& side) { return Interval::point(side.hi) - Interval::point(side.lo); }

void narrow(Interval& side, const Interval& other) {
  if (side.meets(other)) side = overlap(side, other);
}

/// A box around two points of a piece, shaped like the piece's, in a frame that resolves it.
Place place_around(const Piece& piece, Point& from, Point& to) {
  const int axis = piece.chart->axis;
  Place place = piece.place;
  for (;;) {
    const Box ends = hull(from.in(*place.frame), to.in(*place.frame));
    const double ratio = std::max(ends[axis].width() / place.box[axis].width(), 0x1p-16);
    for (int j = 0; j < ends.size(); ++j) {
      place.box[j] = ends[j].widened(std::max(0.0, ratio * place.box[j].width() - ends[j].width()) / 2);
    }
    place = solve::settled(place);
    if (ratio > 0x1p-16) return place;
  }
}

}  // namespace

Outline::Outline(Place place, const solve::Lens& lens, int order)
    : place_(std::move(place)),
      axis_(lens.axis()),
      order_(order),
      corridor_(lens.corridor()),
      slopes_(lens.slopes()) {
  if (order >= 2) bends_ = lens.bends();
  const Interval per_length = reciprocal(width_of(place_.box[axis_]));
  for (int j = 0; j < slopes_.size(); ++j) {
    if (j == axis_) continue;
    const Interval scale = width_of(place_.box[j]) * per_length;
    slopes_[j] = slopes_[j] * scale;
    if (order >= 2) bends_[j] = bends_[j] * (scale * per_length);
  }
}

Outline Outline::of(Place place, int axis, solve::Lens& lens) {
  place = solve::settled(place);
  bool aimed = false;
  with_enough_precision(place, [&](const Place& here) {
    aimed = lens.aim(here, axis);
    return !lens.is_noisy();
  });
  return aimed && lens.differentiate(2) ? Outline(std::move(place), lens, 2)
                                        : Outline(std::move(place), axis);
}

bool Outline::is_simple(int j, const Box& from, const Box& to) const {
  if (order_ >= 1 && slopes_[j].sign() != 0) return true;
  if (order_ < 2) return false;
  if (bends_[j].sign() != 0) return true;
  // The slope differs from its mean by at most half the length times the bend.
  const Interval length = to[axis_] - from[axis_];
  const Interval mean = (to[j] - from[j]) / length;
  return mean.widened(safe_bound(0.5 * length.magnitude() * bends_[j].magnitude())).sign() != 0;
}

Place Outline::padded(Place place) const {
  for (int j = 0; j < place.box.size() && order_ >= 1; ++j) {
    const double lacking = slopes_[j].width() * place.box[axis_].width() / 4 - place.box[j].width();
    if (j != axis_ && lacking > 0)
      place.box[j] = overlap(place.box[j].widened(lacking / 2), hull(place.box[j], place_.box[j]));
  }
  return place;
}

Place Outline::enclose(const Box& from, const Box& to, Mask monotone, Mask flat) const {
  Place result{place_.frame, hull(from, to)};
  const Interval length = width_of(result.box[axis_]);
  const Interval along =
      (result.box[axis_] - Interval::point(place_.box[axis_].lo)) / width_of(place_.box[axis_]);
  const double ratio = length.hi / place_.box[axis_].width();
  for (int j = 0; j < from.size(); ++j) {
    if (j == axis_) continue;
    Interval& side = result.box[j];
    if ((monotone & bit(j)) == 0) {
      const Interval ends = side;
      side = place_.box[j];
      if (order_ >= 1) narrow(side, Interval::point(side.lo) + width_of(side) * corridor_.over(j, along));
      // A function differs from its chord by at most the square of the length over 8, times its bend.
      if (order_ >= 2) narrow(side, ends - Interval{0, 0.125} * (length * length) * bends_[j]);
    }
    // A side must follow its unknown down to any size, or doubles cannot see it turn. A constant one need
    // not.
    const double least = ((flat & bit(j)) != 0 ? 1 : 0x1p-9) * ratio * place_.box[j].width();
    side = side.widened(std::max(0.0, least - side.width()) / 2);
  }
  return result;
}

bool lies_between(const Piece& piece, Point& from, Point& point, Point& to) {
  if (!piece.chart->holds(point.region())) return false;
  const int axis = piece.chart->axis;
  const Interval& side = point.region().box[axis];
  const Interval lower = (piece.direction > 0 ? from : to).in(point.frame())[axis];
  const Interval upper = (piece.direction > 0 ? to : from).in(point.frame())[axis];
  return lower.hi < side.lo && side.hi < upper.lo;
}

Vector<double> approximate_tangent(const Point& point, const Frame& frame, int axis) {
  const auto shift = [&](int j) { return frame.exponent(j) - point.frame().exponent(j); };
  Vector<double> tangent(point.tangent().size());
  const double scale = 1 / point.tangent()[axis].mid();
  for (int j = 0; j < tangent.size(); ++j) {
    tangent[j] = j == axis ? 1 : point.tangent()[j].mid() * scale;
    if (&frame != &point.frame())
      tangent[j] = std::ldexp(tangent[j], static_cast<int>(shift(j) - shift(axis)));
  }
  return tangent;
}

solve::State interpolate(const Box& from, const Box& to, double share) {
  solve::State state(2 * from.size(), 0);
  for (int j = 0; j < from.size(); ++j) state[j] = from[j].mid() + share * (to[j].mid() - from[j].mid());
  return state;
}

PointPtr point_between(const Piece& piece, Point& from, Point& to, double share) {
  const Place place = place_around(piece, from, to);
  const Box start = from.in(*place.frame), end = to.in(*place.frame);
  // Near an end the chord is a better guess.
  for (const double closer : {1.0, 0.61, 0.23, 0.03}) {
    const PointPtr point = Point::find(place, interpolate(start, end, share * closer),
                                       solve::Condition::level(piece.chart->axis));
    if (point && lies_between(piece, from, *point, to)) return point;
  }
  throw Undecided("the curve cannot be followed");
}

std::optional<Motion> motion_between(const Piece& piece, Point& from, Point& to) {
  const int axis = piece.chart->axis;
  solve::Lens lens;
  const Box& whole = piece.place.box;
  const auto around = [&] {
    // A monotone curve stays in the box of its ends.
    if (piece.is_monotone) return place_around(piece, from, to);
    const Outline chart = Outline::of(piece.chart->place, axis, lens);
    const Frame& own = *chart.place().frame;
    return chart.padded(chart.enclose(from.in(own), to.in(own), 0, 0));
  };
  const Outline outline = Outline::of(around(), axis, lens);
  if (outline.order() < 2) return std::nullopt;
  const Frame& frame = *outline.place().frame;
  const Interval length = to.in(frame)[axis] - from.in(frame)[axis];
  Motion motion{{}, {}, outline.place()};
  for (int j = 0; j < whole.size(); ++j) {
    motion.speed.push_back(scaled(outline.slope(j) * length, -frame.exponent(j)).magnitude());
    motion.acceleration.push_back(scaled(outline.bend(j) * length * length, -frame.exponent(j)).magnitude());
  }
  return motion;
}

}  // namespace verisect::trace
