// Finding a point, and reading its enclosures.
#include "certified/solve/point.hpp"

#include <algorithm>

namespace verisect::solve {
namespace {

/// The same guess, in another frame's coordinates for the same box.
State carried_over(State state, const Place& from, const Place& to, const Condition& condition) {
  const int n = from.box.size();
  for (int j = 0; j < n; ++j) {
    const double stretch = to.box[j].width() / from.box[j].width();
    state[j] = to.box[j].lo + (state[j] - from.box[j].lo) * stretch;
    if (condition.is_turning())
      state[n + j] *= stretch * from.box[condition.along].width() / to.box[condition.along].width();
  }
  if (condition.is_turning()) state[n + condition.along] = 1;
  return state;
}

bool is_sharp(const Box& offsets, double radius, const Box& scale) {
  for (int j = 0; j < scale.size(); ++j) {
    if (offsets[j].width() > 0x1p-18 * scale[j].width() || radius > 0x1p-10 * scale[j].width()) return false;
  }
  return true;
}

}  // namespace

PointPtr Point::find(const Place& near, const State& guess, const Condition& condition) {
  near.frame->system().charge(4000);
  PointPtr point;
  const auto attempt = [&](const Place& place) {
    State start = place.frame == near.frame ? guess : carried_over(guess, near, place, condition);
    if (condition.face >= 0) {
      const Interval face = place.frame->face(condition.axis, condition.face);
      if (face.lo != face.hi) return true;
      start[condition.axis] = face.lo;
    }
    Krawczyk krawczyk(*place.frame, condition);
    if (!krawczyk.converge(start, place.box)) return !krawczyk.is_noisy(place.box);
    for (int tries = 0; tries < 2; ++tries) {
      const std::optional<Box> offsets = krawczyk.prove(false);
      if (offsets && is_sharp(*offsets, krawczyk.radius(), place.box)) {
        point = std::make_shared<Point>(*place.frame, condition, krawczyk, *offsets);
        const auto is_unsure = [](const Interval& x) { return x.sign() == 0; };
        if (std::ranges::none_of(point->tangent(), is_unsure) || condition.face >= 0) break;
      }
      if (!krawczyk.step()) break;
    }
    return point != nullptr;
  };
  Place place = near;
  with_enough_precision(place, attempt);
  return point;
}

Point::Point(const Frame& frame, const Condition& condition, const Krawczyk& proof, const Box& offsets)
    : condition_(condition),
      region_{&frame, Box(offsets.size())},
      box_(offsets.size()),
      fine_(offsets.size()) {
  const int n = offsets.size();
  // Rounded inward, the ball still holds the offsets, which fill at most half of it.
  for (int j = 0; j < n; ++j) {
    const double center = proof.state()[j];
    const bool fixed = condition.fixes(j);
    box_[j] = fixed ? Interval::point(center) : Interval::point(center) + offsets[j];
    region_.box[j] =
        fixed ? box_[j] : Interval{round_up(center - proof.radius()), round_down(center + proof.radius())};
    fine_[j] = fixed ? Twofold::point(center) : Twofold::around(center, offsets[j]);
  }
  if (condition.is_turning()) {
    for (int j = 0; j < n; ++j) tangent_.push_back(Interval::point(proof.state()[n + j]));
  } else if (condition.kind == Condition::Kind::level && condition.face < 0) {
    tangent_ = proof.tangent();
    speeds_ = column_lengths(proof.jacobian());
  }
  if (frame.is_root()) {
    measure_fine();
  } else {
    set_deep(frame.global(box_), {});
  }
}

void Point::measure_fine() {
  double radius = error_floor;
  for (const Twofold& coordinate : fine_) radius = std::max(radius, coordinate.radius);
  bits_ = -std::ilogb(radius) - 2;
}

void Point::set_deep(RationalBox box, Vector<BigInterval> state) {
  // Callers compute with as many bits as are known, so an exact point does not claim them all.
  bits_ = 2 * state[0].precision();
  for (int j = 0; j < fine_.size(); ++j) {
    fine_[j] = Twofold::enclosing(box[j]);
    if (box[j].lo != box[j].hi) bits_ = std::min(bits_, -magnitude(box[j].width()));
  }
  deep_ = std::make_unique<Deep>(Deep{std::move(box), std::move(state)});
}

Box Point::in(const Frame& frame) {
  if (&frame == region_.frame) return box_;
  for (int j = 0; j < box_.size(); ++j) {
    const Rational width = side(j).width();
    if (width != 0 && magnitude(width) > -frame.exponent(j) - 36) refine(frame.depth() + 48);
  }
  return frame.local(box());
}

RationalInterval Point::side(int axis) const { return deep_ ? deep_->box[axis] : to_rational(fine_[axis]); }

RationalBox Point::box() const {
  RationalBox result;
  for (int j = 0; j < fine_.size(); ++j) result.push_back(side(j));
  return result;
}

int apparent_order(const Point& a, int axis_a, const Point& b, int axis_b) {
  const int sign = (a.fine(axis_a) - b.fine(axis_b)).interval().sign();
  if (sign != 0 || !(a.is_beyond_twofold() || b.is_beyond_twofold())) return sign;
  const RationalInterval first = a.side(axis_a), second = b.side(axis_b);
  return static_cast<int>(first.lo > second.hi) - static_cast<int>(first.hi < second.lo);
}

}  // namespace verisect::solve
