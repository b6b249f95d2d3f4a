#include "certified/solve/inspector.hpp"

#include <algorithm>

namespace verisect::solve {
namespace {

/// Corridors wider than these, in units of their box, are not worth matching with charts, or seeding from.
constexpr double widest_to_match = 1.5;
constexpr double widest_to_seed = 0.25;

/// How much the length of a side counts, beside its curvature, when choosing what to halve.
constexpr double weight_of_length = 0.125;
/// The same in small boxes. Near a contact the curvature never fades, and flat sides would fall ever further
/// behind.
constexpr double weight_of_length_when_small = 16;
/// No side gets more halvings ahead of one that is still noticeably curved.
constexpr int longest_lead = 6;
constexpr double noticeable_curvature = 0.05;

/// The distance from zero, if it is more than the checker's roundings could undo; else 0.
double clearance(const Interval& range) {
  const double distance = std::max(range.lo, -range.hi);
  return distance > 0x1p-16 * range.magnitude() ? distance : 0;
}

/// The part of the corridor that one chart holds, or that lies outside the box. Estimated, and then verified.
struct Reach {
  Interval along;
  int entry;
};

/// Narrows `along` to where offset + slope * along <= limit.
void keep_below(Interval& along, double offset, double slope, double limit) {
  if (slope > 0) along.hi = std::min(along.hi, (limit - offset) / slope);
  if (slope < 0) along.lo = std::max(along.lo, (limit - offset) / slope);
  if (slope == 0 && offset > limit) along = {HUGE_VAL, -HUGE_VAL};
}

/// A corridor and the charts near it, in the unit coordinates of a box.
class Matching {
 public:
  Matching(const Box& box, const Corridor& corridor, const AtlasView& charts)
      : box_(box), corridor_(corridor), charts_(charts) {
    for (int j = 0; j < box.size(); ++j) {
      if (j == corridor.axis) continue;
      Interval below = Interval::whole(), above = Interval::whole();
      keep_below(below, corridor.offset[j].hi, corridor.slope[j], 0);
      keep_below(above, -corridor.offset[j].lo, -corridor.slope[j], -1);
      offer(below, -1);
      offer(above, -1);
    }
    charts.find(box, entries_);
    for (const int entry : entries_) {
      Interval along = Interval::whole();
      for (int j = 0; j < box.size(); ++j) {
        const Interval side = side_of(entry, j);
        if (side.hi < HUGE_VAL) keep_below(along, corridor.offset[j].hi, corridor.slope[j], side.hi);
        if (side.lo > -HUGE_VAL) keep_below(along, -corridor.offset[j].lo, -corridor.slope[j], -side.lo);
      }
      offer(along, entry);
    }
  }

  /// Covers [0, 1] greedily. Otherwise `gap` is a value along the axis that nothing covers.
  bool cover(Vector<Slice, 3>& slices, double& gap) const {
    double start = 0;
    for (const Reach* current = best_from(0); current != nullptr;) {
      const Reach* next = current->along.hi > 1 ? nullptr : best_from(current->along.hi);
      if (next == nullptr && current->along.hi <= 1) {
        start = current->along.hi;
        break;
      }
      const double end =
          next == nullptr ? 1 : short_between(std::max(start, next->along.lo), current->along.hi);
      gap = 0.5 * (start + end);
      if (!(start < end) || !verify({start, end}, current->entry)) return false;
      slices.push_back({end, current->entry < 0 ? -1 : charts_.chart(current->entry)});
      if (end == 1) return true;
      start = end;
      current = next;
    }
    double stop = 1;
    for (const Reach& reach : reaches_) {
      if (reach.along.lo >= start) stop = std::min(stop, reach.along.lo);
    }
    gap = 0.5 * (start + stop);
    return false;
  }

  [[nodiscard]] bool is_charted(const State& point) const {
    return std::ranges::any_of(entries_, [&](int entry) {
      for (int j = 0; j < box_.size(); ++j) {
        if (!charts_.inner(entry)[j].contains(point[j])) return false;
      }
      return true;
    });
  }

 private:
  void offer(const Interval& along, int entry) {
    if (along.lo < along.hi && along.hi > 0 && along.lo < 1) reaches_.push_back({along, entry});
  }

  [[nodiscard]] const Reach* best_from(double start) const {
    const Reach* best = nullptr;
    for (const Reach& reach : reaches_) {
      const double to_beat = best != nullptr ? best->along.hi : start;
      if (reach.along.lo < start && reach.along.hi > to_beat) best = &reach;
    }
    return best;
  }

  /// A number with few bits in the middle half of a range.
  static double short_between(double lo, double hi) {
    double scale = 4;
    while (scale * (hi - lo) < 2 && scale < 0x1p20) scale *= 4;
    return std::floor(0.5 * (lo + hi) * scale + 0.5) / scale;
  }

  /// A side of a chart, rounded inward, and unbounded where it passes the box.
  [[nodiscard]] Interval side_of(int entry, int j) const {
    const Interval& side = charts_.inner(entry)[j];
    const double scale = 1 / box_[j].width();
    return {side.lo <= box_[j].lo ? -HUGE_VAL : round_up(side.lo - box_[j].lo) * scale,
            side.hi >= box_[j].hi ? HUGE_VAL : round_down(side.hi - box_[j].lo) * scale};
  }

  [[nodiscard]] bool verify(const Interval& along, int entry) const {
    for (int j = 0; j < box_.size(); ++j) {
      const Interval slice = corridor_.over(j, along);
      if (entry < 0 && !slice.meets({0, 1})) return true;
      if (entry >= 0 && !side_of(entry, j).contains(slice)) return false;
    }
    return entry >= 0;
  }

  const Box& box_;
  const Corridor& corridor_;
  const AtlasView& charts_;
  Vector<int, 32> entries_;
  Vector<Reach, 32> reaches_;
};

/// A curve that runs just outside the cube takes a few flat boxes to exclude, but countless even ones.
int axis_across_hugged_face(const Place& place, const Corridor& corridor) {
  constexpr double close = 1.0 / 16;
  for (int j = 0; corridor.axis != no_axis && j < place.box.size(); ++j) {
    const Interval range = corridor.over(j, {0, 1});
    if (Interval{-close, close}.contains(range) && place.box[j].lo == place.frame->face(j, 0).lo) return j;
    if (Interval{1 - close, 1 + close}.contains(range) && place.box[j].hi == place.frame->face(j, 1).lo)
      return j;
  }
  return no_axis;
}

}  // namespace

void Inspector::record_exclusion(const Place& place, const double* row, const Interval& range, Step* step) {
  if (step == nullptr) return;
  Matrix<double> combination(1, place.frame->system().equations());
  std::copy_n(row, combination.columns(), combination.row(0));
  step->rule = Step::Rule::excluded;
  step->multipliers = Multipliers(*place.frame, combination, lens_.ranges(), clearance(range) / 2);
}

bool Inspector::is_excluded_by_one_equation(const Place& place, Step* step) {
  const int m = place.frame->system().equations();
  for (int i = 0; i < m; ++i) {
    if (clearance(lens_.ranges().equation(i)) == 0) continue;
    if (step == nullptr) return true;
    Vector<double> row(m, 0);
    row[i] = 1;
    record_exclusion(place, row.data(), lens_.ranges().equation(i), step);
    return true;
  }
  return false;
}

bool Inspector::is_excluded_by_combination(const Place& place, bool has_full_rank, Step* step) {
  // If the system were linear, the normals of the facets of the box's image would decide. For a curve those
  // are the preconditioned rows, and the combinations of two of them that lose the axis.
  const Matrix<double>& rows = lens_.rows();
  const bool is_curve = has_full_rank && lens_.axis() != no_axis;
  with_sizes(place.frame->system(), [&](auto sizes) {
    const int m = sizes.equations;
    directions_.reshape(is_curve ? m * (m + 1) / 2 : m, m);
    const double* from = rows.row(0);
    double* to = directions_.row(0);
    for (int k = 0; k < m * m; ++k) *to++ = from[k];
    Vector<double> slopes(m, 0);
    for (int i = 0; is_curve && i < m; ++i) {
      for (int c = 0; c < m; ++c) slopes[i] += from[i * m + c] * lens_.secant()(c, lens_.axis());
      for (int k = 0; k < i; ++k) {
        for (int c = 0; c < m; ++c) *to++ = slopes[k] * from[i * m + c] - slopes[i] * from[k * m + c];
      }
    }
  });
  Vector<Interval, 8> ranges;
  lens_.ranges().bound(directions_, rows.rows(), ranges);
  for (int i = 0; i < ranges.size(); ++i) {
    if (clearance(ranges[i]) == 0) continue;
    record_exclusion(place, directions_.row(i), ranges[i], step);
    return true;
  }
  return false;
}

Inspector::Verdict Inspector::follow_corridor(const Place& place, const AtlasView& charts, Step* step) {
  lens_.find_corridor();
  const Corridor& corridor = lens_.corridor();
  if (lens_.is_noisy()) return Verdict::noisy;
  // Where terms share an unknown, only the corridor sees that their slopes cancel.
  const auto is_outside = [](const Interval& side) {
    return !side.widened(0x1p-10 * side.magnitude()).meets({0, 1});
  };
  const bool misses = corridor.axis == no_axis && std::ranges::any_of(corridor.offset, is_outside);
  if (!misses && !(corridor.widest() < widest_to_match)) return Verdict::halve;
  const Matching matching(place.box, corridor, charts);
  Vector<Slice, 3> slices;
  double gap = 0.5;
  if (matching.cover(slices, gap)) {
    if (step != nullptr) {
      step->rule = Step::Rule::charted;
      step->axis = corridor.axis;
      step->multipliers = Multipliers(*place.frame, lens_.rows(), lens_.ranges(), slack / 16);
      step->slices = std::move(slices);
    }
    return Verdict::done;
  }
  hugged_axis_ = axis_across_hugged_face(place, corridor);
  if (corridor.widest() > widest_to_seed) return Verdict::halve;
  const int n = place.box.size();
  guess_ = State(2 * n, 0);
  for (int j = 0; j < n; ++j) {
    const double middle = corridor.offset[j].mid() + corridor.slope[j] * gap;
    // What seems to miss the box is cheaper to exclude than to chart.
    if (std::fabs(middle - 0.5) > 0.52) return Verdict::halve;
    guess_[j] = place.box[j].lo + place.box[j].width() * middle;
  }
  return matching.is_charted(guess_) ? Verdict::halve : Verdict::promising;
}

Inspector::Verdict Inspector::inspect(const Place& place, const Model& model, const AtlasView& charts,
                                      Step* step) {
  hugged_axis_ = no_axis;
  if (lens_.ranges().load(model)) {
    // A combination of the equations that has no zero in the box excludes it.
    if (is_excluded_by_one_equation(place, step)) return Verdict::done;
    const bool has_full_rank = lens_.precondition(no_axis);
    if (is_excluded_by_combination(place, has_full_rank, step)) return Verdict::done;
    if (has_full_rank && !lens_.is_noisy()) return follow_corridor(place, charts, step);
  }
  return lens_.is_noisy() ? Verdict::noisy : Verdict::halve;
}

int Inspector::axis_to_halve(const Place& place) {
  if (hugged_axis_ != no_axis) return hugged_axis_;
  const auto is_short = [](const Interval& side) { return side.width() < 0x1p-9; };
  const bool is_small = !place.frame->is_root() || std::ranges::any_of(place.box, is_short);
  auto [scores, variation] = lens_.ranges().unevenness();
  for (int j = 0; j < scores.size(); ++j) {
    scores[j] = variation[j] + (is_small ? weight_of_length_when_small : weight_of_length) * scores[j];
  }
  const auto best = static_cast<int>(std::ranges::max_element(scores) - scores.begin());
  const auto most_curved = static_cast<int>(std::ranges::max_element(variation) - variation.begin());
  const auto depth = [&](int j) { return place.frame->exponent(j) - std::ilogb(place.box[j].width()); };
  // An equation in one unknown would otherwise have that side halved for ever.
  if (variation[most_curved] > noticeable_curvature && depth(best) > depth(most_curved) + longest_lead)
    return most_curved;
  if (scores[best] > 0) return best;
  return static_cast<int>(std::ranges::max_element(place.box, {}, &Interval::width) - place.box.begin());
}

}  // namespace verisect::solve
