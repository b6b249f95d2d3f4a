#include "certified/trace/events.hpp"

#include <algorithm>

namespace verisect::trace {
namespace {

using solve::Condition;

class EventFinder {
 public:
  EventFinder(const Piece& piece, const Sample& from, const Sample& to, const SurveyContext& context)
      : piece_(piece),
        frame_(*piece.place.frame),
        from_(from),
        to_(to),
        context_(context),
        start_(from.point->in(frame_)),
        end_(to.point->in(frame_)) {}

  /// A monotone or convex unknown whose ends lie on different sides of a face crosses it exactly once.
  bool add_crossing(int j, int side) {
    const double share = (frame_.face(j, side).mid() - start_[j].mid()) / (end_[j].mid() - start_[j].mid());
    const PointPtr point = find(interpolate(start_, end_, clamped(share)), Condition::level(j, side));
    if (point) insert({{point, face_bit(j, side), 0, nullptr}, face_bit(j, side)});
    return point != nullptr;
  }

  bool add_turning(int j) {
    const Vector<double> first = tangent_of(*from_.point), last = tangent_of(*to_.point);
    const double share = clamped(first[j] / (first[j] - last[j]));
    const int n = start_.size(), axis = piece_.chart->axis;
    solve::State guess = interpolate(start_, end_, share);
    const double length = end_[axis].mid() - start_[axis].mid();
    for (int k = 0; k < n; ++k) {
      guess[k] += 0.5 * share * (1 - share) * length * (first[k] - last[k]);
      guess[n + k] = k == j ? 0 : k == axis ? 1 : first[k] + share * (last[k] - first[k]);
    }
    const PointPtr point = find(guess, Condition::turning(j, axis));
    if (!point) return false;
    Event event{{point, 0, bit(j), nullptr}};
    // With both ends on one side of a face, the extreme value tells whether the curve reaches it.
    for (int side = 0; side < 2; ++side) {
      const Mask face = face_bit(j, side);
      if (((from_.beyond ^ to_.beyond) & face) != 0) continue;
      const int outward = point->compare_with_face(j, side) * (side == 0 ? -1 : 1);
      if (outward == 0) event.station.faces |= face;
      if (outward != 0 && (outward > 0) != ((from_.beyond & face) != 0)) return false;
    }
    if ((context_.watched & bit(j)) == 0 && event.station.faces == 0) return true;
    for (int k = 0; k < n; ++k) {
      if (!point->fine(k).interval().meets({0, 1})) return true;
    }
    insert(std::move(event));
    return true;
  }

  Events take() { return std::move(events_); }

 private:
  static double clamped(double share) { return std::isfinite(share) ? std::clamp(share, 0.0, 1.0) : 0.5; }

  [[nodiscard]] PointPtr find(const solve::State& guess, const Condition& condition) const {
    PointPtr point = Point::find(piece_.place, guess, condition);
    return point && lies_between(piece_, *from_.point, *point, *to_.point) ? point : nullptr;
  }

  [[nodiscard]] Vector<double> tangent_of(const Point& sample) const {
    return approximate_tangent(sample, frame_, piece_.chart->axis);
  }

  /// Each event is the only point of the piece that meets its condition, so one that meets the other's is it.
  bool is_known_to_coincide(Event& a, Event& b) const {
    Point &first = *a.station.point, &second = *b.station.point;
    const auto implies = [&](const Station& known, const Condition& other) {
      return context_.implies(*known.point, {context_.flat | known.turning, known.faces}, other);
    };
    return implies(a.station, second.condition()) || implies(b.station, first.condition()) ||
           (first.bits() >= 56 && first.satisfies(second.condition()));
  }

  /// Negative if `a` comes first along the arc, and 0 if they are one point.
  int order(Event& a, Event& b) const {
    const int axis = piece_.chart->axis;
    for (;;) {
      const int sign = solve::apparent_order(*a.station.point, axis, *b.station.point, axis);
      if (sign != 0) return sign * piece_.direction;
      if (std::min(a.station.point->bits(), b.station.point->bits()) >= 56 && is_known_to_coincide(a, b))
        return 0;
      if (!solve::sharpen_coarser(*a.station.point, *b.station.point)) {
        throw Undecided("two turning or border points may coincide");
      }
    }
  }

  void insert(Event event) {
    int position = 0;
    for (; position < events_.size(); ++position) {
      const int sign = order(events_[position], event);
      if (sign > 0) break;
      if (sign < 0) continue;
      events_[position].crossed |= event.crossed;
      events_[position].station.faces |= event.station.faces;
      events_[position].station.turning |= event.station.turning;
      return;
    }
    events_.push_back(event);
    std::rotate(events_.begin() + position, events_.end() - 1, events_.end());
  }

  const Piece& piece_;
  const Frame& frame_;
  const Sample& from_;
  const Sample& to_;
  const SurveyContext& context_;
  Box start_;
  Box end_;
  Events events_;
};

}  // namespace

std::optional<Events> find_events(const Piece& piece, const Sample& from, const Sample& to, Mask reversing,
                                  const SurveyContext& context) {
  const Mask crossed = from.beyond ^ to.beyond;
  if (crossed == 0 && reversing == 0) return Events();
  EventFinder finder(piece, from, to, context);
  const int n = piece.place.box.size();
  for (int face = 0; face < 2 * n; ++face) {
    if ((crossed & bit(face)) != 0 && !finder.add_crossing(face / 2, face % 2)) return std::nullopt;
  }
  for (int j = 0; j < n; ++j) {
    if ((reversing & bit(j)) != 0 && !finder.add_turning(j)) return std::nullopt;
  }
  return finder.take();
}

}  // namespace verisect::trace
