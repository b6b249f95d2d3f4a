#include "certified/solve/atlas.hpp"

#include <algorithm>
#include <optional>

namespace verisect::solve {
namespace {

constexpr int fan_out = 8;

/// A frame's own boxes and those of its neighbours stay inside this range.
constexpr Interval surroundings{-4, 5};

}  // namespace

Chart::Chart(const Place& proved, Lens& lens)
    : place(proved),
      axis(lens.axis()),
      core(proved.box),
      rows(*proved.frame, lens.rows(), lens.ranges(), slack / 16) {
  if (axis != no_axis) claimed = place.box[axis];
  for (int j = 0; j < core.size(); ++j) {
    if (j == axis) continue;
    const Interval lo = Interval::point(core[j].lo), width = Interval::point(core[j].hi) - lo;
    core[j] = overlap(core[j], lo + width * lens.corridor().over(j, {0, 1}));
  }
}

bool Chart::holds(const Place& inner) const {
  return contains(place.box, inner.frame == place.frame ? inner.box : place.frame->local(inner.global()));
}

void AtlasView::add(int chart, const Box& inner, const Box& core) {
  n_ = core.size();
  std::size_t index = charts_.size();
  charts_.push_back(chart);
  inner_.insert(inner_.end(), inner.begin(), inner.end());
  for (std::size_t level = 0;; ++level, index /= fan_out) {
    if (level == hulls_.size()) {
      hulls_.emplace_back();
      // A new top level starts with the hull of the full run below it.
      for (int k = 0; level > 0 && k < fan_out * n_; ++k) {
        const Interval side = hulls_[level - 1][k];
        if (k < n_) hulls_[level].push_back(side);
        hulls_[level][k % n_] = hull(hulls_[level][k % n_], side);
      }
    }
    std::vector<Interval>& hulls = hulls_[level];
    if (hulls.size() == index * n_) hulls.insert(hulls.end(), core.begin(), core.end());
    for (int j = 0; j < n_; ++j) hulls[index * n_ + j] = hull(hulls[index * n_ + j], core[j]);
    if (index < fan_out && level + 1 == hulls_.size()) return;
  }
}

void AtlasView::find(const Box& box, Vector<int, 32>& entries) const {
  if (!hulls_.empty()) find(box, hulls_.size() - 1, 0, entries);
}

void AtlasView::find(const Box& box, std::size_t level, int group, Vector<int, 32>& entries) const {
  const std::vector<Interval>& hulls = hulls_[level];
  const int end = std::min((group + 1) * fan_out, static_cast<int>(hulls.size()) / n_);
  for (int index = group * fan_out; index < end; ++index) {
    const Interval* sides = &hulls[static_cast<std::size_t>(index) * n_];
    int met = 0;
    while (met < n_ && sides[met].meets(box[met])) ++met;
    if (met < n_) continue;
    if (level == 0) {
      entries.push_back(index);
    } else {
      find(box, level - 1, index, entries);
    }
  }
}

int AtlasView::axis_beyond_fence(const Box& box) const {
  for (const Box& fence : fences_) {
    int axis = no_axis, count = 0;
    for (int j = 0; j < box.size(); ++j) {
      if (fence[j].contains(box[j])) continue;
      axis = j;
      ++count;
    }
    if (count == 1 && fence[axis].meets(box[axis]) && fence[axis].width() > 0 &&
        2 * box[axis].width() > fence[axis].width())
      return axis;
  }
  return no_axis;
}

const AtlasView& Atlas::view(const Frame& frame) {
  AtlasView& view = views_[&frame];
  while (view.fences_.size() < fences_.size()) {
    const RationalBox& outer = fences_[view.fences_.size()].outer;
    Box& inward = view.fences_.emplace_back();
    for (int j = 0; j < std::ssize(outer); ++j)
      inward.push_back(
          {frame.local(j, {outer[j].lo, outer[j].lo}).hi, frame.local(j, {outer[j].hi, outer[j].hi}).lo});
  }
  std::optional<FrameMap> map;
  const Frame* mapped = &frame;
  for (; view.seen_ < charts_.size(); ++view.seen_) {
    const Chart& chart = *charts_[view.seen_];
    Box inner = chart.place.box, core = chart.core;
    if (chart.axis != no_axis) inner[chart.axis] = core[chart.axis] = chart.claimed;
    bool is_near = true;
    if (chart.place.frame != &frame) {
      if (mapped != chart.place.frame) map.emplace(*chart.place.frame, frame);
      mapped = chart.place.frame;
      for (int j = 0; j < core.size() && is_near && map; ++j) {
        core[j] = (*map)(j, core[j]);
        inner[j] = {(*map)(j, Interval::point(inner[j].lo)).hi, (*map)(j, Interval::point(inner[j].hi)).lo};
        is_near = core[j].meets(surroundings);
      }
    }
    if (is_near) view.add(static_cast<int>(view.seen_), inner, core);
  }
  return view;
}

Atlas::Verdict Atlas::locate(Point& point) {
  if (charts_.empty()) return Verdict::fresh;
  const Box box = point.in(point.frame());
  const AtlasView& charts = view(point.frame());
  Vector<int, 32> entries;
  charts.find(box, entries);
  for (const int entry : entries) {
    const auto holds = [](const Interval& outer, const Interval& inner) { return outer.contains(inner); };
    if (std::equal(charts.inner(entry), charts.inner(entry) + box.size(), box.begin(), holds))
      return Verdict::known;
  }
  const auto is_near = [](const Interval& side) { return surroundings.contains(side); };
  return entries.empty() && std::ranges::all_of(box, is_near) ? Verdict::fresh : Verdict::unsure;
}

}  // namespace verisect::solve
