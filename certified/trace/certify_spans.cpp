// Finds the spans that show the checker where a leg meets the faces (proofs/certificate.md, "Spans").
//
// The survey knows this already, but by second derivatives and facts that it inherits from box to box. These
// spans need only a corridor and a slope each, and the lens's slack lets the checker reach the same verdicts.
#include <algorithm>

#include "certified/trace/certify.hpp"

namespace verisect::trace {
namespace {

constexpr std::size_t most_steps = 1 << 15;
constexpr int deepest = 3000;

/// What the lens showed in one box. There are no slopes unless it is regular, and no bends unless asked for.
struct Look {
  Place place;
  solve::Corridor corridor;
  Box slopes;
  Box bends;
};

class Spans {
 public:
  Spans(const solve::Chart& chart, std::vector<Passage>& passages, solve::Lens& lens, solve::Scribe& scribe,
        int watched)
      : chart_(chart),
        axis_(chart.axis),
        watched_(watched),
        passages_(passages),
        lens_(lens),
        scribe_(scribe) {
    for (const Passage& passage : passages) {
      for (int j = 0; j < chart.core.size(); ++j) {
        const bool matters = watched == no_axis ? (passage.faces >> (2 * j) & 3U) != 0 : j == watched;
        if ((passage.turning & bit(j)) != 0 && matters) order_ = 2;
      }
    }
  }

  std::vector<SpanProof> run() && {
    const Frame& frame = *chart_.place.frame;
    const Interval ends =
        hull(passages_.front().point->in(frame)[axis_], passages_.back().point->in(frame)[axis_]);
    // The checker's enclosures of the ends are a little wider than ours.
    const double doubt =
        std::ldexp(chart_.place.box[axis_].width(), 1 - static_cast<int>(solve::chart_resolution));
    Box core = chart_.core;
    core[axis_] = overlap(ends.widened(doubt), chart_.place.box[axis_]);
    if (watched_ == no_axis ? faces_met(frame, core) == 0 : watched_ == axis_) return {SpanProof()};
    if (!lens_.aim(chart_.place, axis_)) throw std::logic_error("a chart cannot be looked at again");
    split(look(chart_.place), core[axis_], 0, {true, true});
    return std::move(steps_);
  }

 private:
  [[nodiscard]] Look look(const Place& place) {
    Look result{place, lens_.corridor(), {}, {}};
    if (!lens_.differentiate(order_)) return result;
    result.slopes = lens_.slopes();
    if (order_ == 2) result.bends = lens_.bends();
    return result;
  }

  [[nodiscard]] static bool is_outside(const Frame& frame, const Box& box) {
    for (int j = 0; j < box.size(); ++j) {
      if (box[j].hi < frame.face(j, 0).lo || box[j].lo > frame.face(j, 1).hi) return true;
    }
    return false;
  }

  /// None if the box lies outside the cube.
  [[nodiscard]] static Mask faces_met(const Frame& frame, const Box& box) {
    Mask faces = 0;
    for (int face = 0; face < 2 * box.size(); ++face)
      faces |= box[face / 2].meets(frame.face(face / 2, face % 2)) ? bit(face) : 0;
    return is_outside(frame, box) ? 0 : faces;
  }

  [[nodiscard]] Box enclosure(const Look& view, const Interval& range) const {
    Box box = view.place.box;
    const auto width = [](const Interval& side) {
      return Interval::point(side.hi) - Interval::point(side.lo);
    };
    const Interval along = (range - Interval::point(box[axis_].lo)) / width(box[axis_]);
    for (int j = 0; j < box.size(); ++j) {
      box[j] =
          j == axis_
              ? range
              : overlap(box[j], Interval::point(box[j].lo) + width(box[j]) * view.corridor.over(j, along));
    }
    return box;
  }

  [[nodiscard]] Interval level(const Passage& passage, const Look& view) const {
    return passage.point->in(*view.place.frame)[axis_];
  }

  bool settle(const Look& view, const Interval& range, bool is_at_end) {
    const bool is_settled =
        watched_ == no_axis ? settle_faces(view, range) : settle_turns(view, range, is_at_end);
    if (is_settled) steps_.emplace_back();
    return is_settled;
  }

  /// A part in which the watched unknown turns must lie between two in which it plainly does not, and so
  /// inside the cube, unless the point is known exactly.
  bool settle_turns(const Look& view, const Interval& range, bool is_at_end) {
    const Frame& frame = *view.place.frame;
    const Box box = enclosure(view, range);
    if (is_outside(frame, box)) return true;
    if (view.slopes.empty()) return false;
    std::vector<Passage*> held;
    for (Passage& passage : passages_) {
      if (range.meets(level(passage, view))) held.push_back(&passage);
    }
    if (view.slopes[watched_].sign() == 0) {
      if (is_at_end || held.size() != 1 || (held[0]->turning & bit(watched_)) == 0) return false;
      const Interval& bend = view.bends[watched_];
      if (!(std::max(bend.lo, -bend.hi) > bend.magnitude() / 16)) return false;
      if (held[0]->faces == 0 && faces_met(frame, box) != 0) return false;
    }
    for (Passage* passage : held) {
      const Interval at = level(*passage, view);
      const double room = is_at_end && (passage == &passages_.front() || passage == &passages_.back())
                              ? range.width() / 16
                              : std::min(at.lo - range.lo, range.hi - at.hi);
      if (!(room > 0)) return false;
      passage->least_bits = frame.exponent(axis_) + 4 - std::ilogb(room);
    }
    return true;
  }

  /// Whether each face that the curve may meet has a passage here, and cannot be met again.
  bool settle_faces(const Look& view, const Interval& range) {
    Mask open = faces_met(*view.place.frame, enclosure(view, range));
    if (open != 0 && view.slopes.empty()) return false;
    for (Passage& passage : passages_) {
      if ((passage.faces & open) == 0 || !range.contains(level(passage, view))) continue;
      for (int j = 0; j < view.slopes.size(); ++j) {
        const Mask faces = passage.faces & (face_bit(j, 0) | face_bit(j, 1));
        const bool touches = (passage.turning & bit(j)) != 0;
        if (faces == 0) continue;
        const Interval& rate = touches ? view.bends[j] : view.slopes[j];
        // Bends have no slack of their own.
        const double least = std::max(rate.lo, -rate.hi) - (touches ? rate.magnitude() / 16 : 0);
        if (!(least > 0)) return false;
        double fastest = 1;
        for (const Interval& slope : view.slopes) fastest = std::max(fastest, slope.magnitude());
        if (!touches)
          passage.lost_bits = solve::Depths(view.place).spread() + std::ilogb(fastest / least) + 1;
        open &= ~faces;
      }
    }
    return open == 0;
  }

  /// Looks at a box that fits the curve over `range`, which may move to another frame. Changes nothing on
  /// failure.
  bool zoom(Look& view, Interval& range) {
    const Frame& frame = *view.place.frame;
    Place place{&frame, enclosure(view, range)};
    const Mask near = faces_met(frame, place.box);
    for (int j = 0; j < place.box.size(); ++j) {
      // A thin side drowns in rounding error, so it is worth having only beside a face.
      const double least = view.place.box[j].width() * ((near >> (2 * j) & 3U) != 0 ? 0.125 : 0.25);
      if (j != axis_) place.box[j] = place.box[j].widened(std::max(0.0, least - place.box[j].width()) / 2);
    }
    place.box = solve::snapped(place.box);
    place = solve::settled(place);
    bool aimed = false;
    const auto aim = [&](const Place& here) {
      aimed = lens_.aim(here, axis_);
      return !lens_.is_noisy();
    };
    if (!with_enough_precision(place, aim) || !aimed) return false;
    if (place.frame != &frame)
      range = overlap(place.frame->local(axis_, frame.global(axis_, range)), place.box[axis_]);
    const solve::Multipliers rows(*place.frame, lens_.rows(), lens_.ranges(), solve::slack / 16);
    steps_.emplace_back(scribe_.view(place, axis_, rows));
    view = look(place);
    return true;
  }

  /// A short number near the middle, and far from the passages that matter.
  [[nodiscard]] double cut_of(const Look& view, const Interval& range) const {
    const double step = std::ldexp(1.0, std::ilogb(range.width()) - 4);
    double best = range.lo, clearance = 0;
    for (const double share : {0.5, 0.375, 0.625, 0.25, 0.75, 0.4375, 0.5625}) {
      const double cut = std::round((range.lo + share * range.width()) / step) * step;
      double room = range.width() / 8;
      for (const Passage& passage : passages_) {
        if (passage.faces == 0 && watched_ == no_axis) continue;
        const Interval at = level(passage, view);
        room = std::min(room, std::max(at.lo - cut, cut - at.hi));
      }
      if (room > clearance) std::tie(best, clearance) = std::pair(cut, room);
    }
    return best;
  }

  void split(Look view, Interval range, int depth, std::array<bool, 2> ends) {
    view.place.frame->system().budget().poll();
    if (settle(view, range, ends[0] || ends[1])) return;
    const bool is_loose = range.width() < 0.7 * view.place.box[axis_].width();
    if (is_loose && zoom(view, range) && settle(view, range, ends[0] || ends[1])) return;
    const double cut = cut_of(view, range);
    if (depth > deepest || steps_.size() > most_steps || !range.widened(-range.width() / 8).contains(cut))
      throw Undecided("the curve stays too close to a border for the checker's rules");
    steps_.emplace_back(view.place.frame->global(axis_, cut));
    split(view, {range.lo, cut}, depth + 1, {ends[0], false});
    split(std::move(view), {cut, range.hi}, depth + 1, {false, ends[1]});
  }

  const solve::Chart& chart_;
  int axis_;
  /// Without one, the spans are about the faces.
  int watched_;
  int order_ = 1;
  std::vector<Passage>& passages_;
  solve::Lens& lens_;
  solve::Scribe& scribe_;
  std::vector<SpanProof> steps_;
};

}  // namespace

std::vector<SpanProof> certify_spans(const solve::Chart& chart, std::vector<Passage>& passages,
                                     solve::Lens& lens, solve::Scribe& scribe) {
  return Spans(chart, passages, lens, scribe, no_axis).run();
}

std::vector<SpanProof> certify_turns(const solve::Chart& chart, std::vector<Passage>& passages, int unknown,
                                     solve::Lens& lens, solve::Scribe& scribe) {
  return Spans(chart, passages, lens, scribe, unknown).run();
}

}  // namespace verisect::trace
