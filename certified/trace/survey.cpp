#include "certified/trace/survey.hpp"

#include <algorithm>
#include <bit>

#include "certified/trace/events.hpp"

namespace verisect::trace {
namespace {

/// More pieces than this in one chart mean an unknown that is all but constant.
constexpr std::size_t most_stops = std::size_t{1} << 17U;

/// Off the middle, so that symmetric curves do not put their events on our samples.
constexpr double split_share = 0.4871;

/// The same sample, with the heading of each unknown in `wanted`.
Sample sure_of(Mask wanted, Sample sample) {
  for (Mask left = sample.unsure & wanted; left != 0; left &= left - 1) {
    const int j = std::countr_zero(left), heading = sample.point->tangent_sign(j);
    if (heading == 0) throw Undecided("the curve may run along a line of constant parameter");
    if (heading < 0) sample.falling |= bit(j);
  }
  sample.unsure &= ~wanted;
  return sample;
}

/// The unknowns that may be 0 or 1 in a box.
Mask near_faces(const Place& place) {
  Mask near = 0;
  for (int j = 0; j < place.box.size(); ++j) {
    if (place.box[j].meets(place.frame->face(j, 0)) || place.box[j].meets(place.frame->face(j, 1)))
      near |= bit(j);
  }
  return near;
}

class Survey {
 public:
  Survey(const solve::Chart& chart, int direction, const SurveyContext& context)
      : chart_(chart), direction_(direction), context_(context), all_(bit(chart.place.box.size()) - 1) {}

  std::vector<Stop> run(const Outline& outline, const Sample& from, const Sample& to) {
    stops_.reserve(8);
    add_sample(from);
    const Frame& frame = *outline.place().frame;
    const Mask simple =
        simple_in(outline, from.point->in(frame), to.point->in(frame), bit(chart_.axis) | context_.flat);
    examine(outline, from, to, simple, true);
    return std::move(stops_);
  }

 private:
  void add_sample(const Sample& sample) {
    stops_.push_back({{sample.point, 0, 0, nullptr}, sample.beyond == 0, sample.beyond == 0});
  }

  [[nodiscard]] static Mask simple_in(const Outline& outline, const Box& from, const Box& to, Mask simple) {
    for (int j = 0; j < from.size(); ++j) {
      if ((simple & bit(j)) == 0 && outline.is_simple(j, from, to)) simple |= bit(j);
    }
    return simple;
  }

  [[nodiscard]] static bool is_outside(const Place& place) {
    for (int j = 0; j < place.box.size(); ++j) {
      if (place.box[j].hi < place.frame->face(j, 0).lo || place.box[j].lo > place.frame->face(j, 1).hi)
        return true;
    }
    return false;
  }

  [[nodiscard]] Mask reversing(const Sample& from, const Sample& to) const {
    return (from.falling_along(chart_.axis) ^ to.falling_along(chart_.axis)) & all_ & ~context_.flat;
  }

  /// Adds the stops after `from`, up to `to`. `outer` covers them, and the slopes of the unknowns in `simple`
  /// are known to have at most one zero, a simple one.
  void examine(const Outline& outer, const Sample& from, const Sample& to, Mask simple, bool is_whole) {
    const int axis = chart_.axis;
    context_.last = from.point;
    outer.place().frame->system().budget().poll();
    if (stops_.size() > most_stops) throw Undecided("a parameter is all but constant along the curve");
    const Mask monotone = simple & ~reversing(from, to) & ~(from.unsure | to.unsure);
    const Frame& frame = *outer.place().frame;
    Piece piece{&chart_, outer.enclose(from.point->in(frame), to.point->in(frame), monotone, context_.flat),
                direction_, (context_.watched & all_) == all_};
    if (is_outside(piece.place)) return finish(std::move(piece), {}, from, to);

    // An unknown that is not watched matters only where it may meet a face.
    const Mask wanted = (context_.watched & all_) | near_faces(piece.place);
    const bool needs_look = (wanted & ~simple) != 0 || !is_whole;
    const Outline outline =
        needs_look ? Outline::of(outer.padded(piece.place), axis, context_.lens) : Outline(piece.place, axis);
    piece.place = outline.place();
    simple = simple_in(outline, from.point->in(*piece.place.frame), to.point->in(*piece.place.frame), simple);
    if ((wanted & ~simple) == 0) {
      const Mask turns = wanted & reversing(sure_of(wanted, from), sure_of(wanted, to));
      if (std::optional<Events> events = find_events(piece, from, to, turns, context_)) {
        return finish(std::move(piece), std::move(*events), from, to);
      }
    }
    const Sample middle = sample_between(piece, from, to);
    examine(outline, from, middle, simple, false);
    examine(outline, middle, to, simple, false);
  }

  [[nodiscard]] Sample sample_between(const Piece& piece, const Sample& from, const Sample& to) const {
    for (const double share : {split_share, 0.75 * split_share}) {
      const std::optional<Sample> sample =
          sample_at(point_between(piece, *from.point, *to.point, share), context_);
      if (sample) return *sample;
    }
    throw Undecided("the curve may run along a line of constant parameter");
  }

  void finish(Piece piece, Events events, const Sample& from, const Sample& to) {
    const auto onward = std::make_shared<const Piece>(std::move(piece));
    stops_.back().station.onward = onward;
    Mask beyond = from.beyond;
    for (Event& event : events) {
      const bool is_inside = (beyond & ~event.station.faces) == 0;
      beyond ^= event.crossed;
      event.station.onward = onward;
      stops_.push_back({std::move(event.station), is_inside, beyond == 0});
    }
    add_sample(to);
  }

  const solve::Chart& chart_;
  int direction_;
  const SurveyContext& context_;
  Mask all_;
  std::vector<Stop> stops_;
};

}  // namespace

std::optional<Sample> sample_at(PointPtr point, const SurveyContext& context) {
  Sample sample{std::move(point)};
  for (int j = 0; j < sample.point->system().unknowns(); ++j) {
    const bool is_watched = (context.watched & bit(j)) != 0;
    const int heading = (context.flat & bit(j)) != 0 ? 1
                        : is_watched                 ? sample.point->tangent_sign(j)
                                                     : sample.point->tangent()[j].sign();
    if (heading == 0 && is_watched) return std::nullopt;
    if (heading == 0) sample.unsure |= bit(j);
    if (heading < 0) sample.falling |= bit(j);
    const int above_lower = sample.point->compare_with_face(j, 0),
              above_upper = sample.point->compare_with_face(j, 1);
    if (above_lower == 0 || above_upper == 0) return std::nullopt;
    if (above_lower < 0) sample.beyond |= face_bit(j, 0);
    if (above_upper > 0) sample.beyond |= face_bit(j, 1);
  }
  return sample;
}

std::vector<Stop> survey(const solve::Chart& chart, const Outline& outline, int direction, const Sample& from,
                         const Sample& to, const SurveyContext& context) {
  return Survey(chart, direction, context)
      .run(outline, sure_of(bit(chart.axis), from), sure_of(bit(chart.axis), to));
}

}  // namespace verisect::trace
