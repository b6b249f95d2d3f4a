#include "certified/curve/connect.hpp"

#include <algorithm>

namespace verisect::curve {
namespace {

/// A simple root continues as exactly one arc, so a lone multiple root takes all the others.
std::vector<long> connect_by_count(const std::vector<FibrePoint>& points, std::size_t arcs) {
  const std::size_t simple = std::ranges::count(points, false, &FibrePoint::is_multiple);
  if (arcs < simple || (arcs > simple && simple == points.size())) {
    throw std::logic_error("the arcs do not fit the fibre");
  }
  std::vector<long> ends;
  for (long i = 0; i < std::ssize(points); ++i)
    ends.insert(ends.end(), points[i].is_multiple ? arcs - simple : 1, i);
  return ends;
}

/// One height below each point, and one above the last.
std::vector<Rational> fences_around(const std::vector<FibrePoint>& points) {
  std::vector<Rational> fences;
  std::optional<Rational> below;
  for (const FibrePoint& point : points) {
    fences.push_back(between(below, point.y.lo));
    below = point.y.hi;
  }
  fences.push_back(between(below, std::nullopt));
  return fences;
}

/// A value between the sample and the event, so near the event that no arc crosses a fence on the way.
Rational approach(const Reduced& curve, RealAlgebraic x, const Rational& sample,
                  const std::vector<Rational>& fences) {
  const bool from_left = sample < x.interval().lo;
  const BivariatePoly by_x = transposed(curve.f);
  long bits = -magnitude(sample - x.interval().lo);
  RationalInterval path;
  const auto move_to = [&](long closer) {
    bits = closer;
    x.refine(bits, curve.budget);
    const Rational step = scaled(1, -bits);
    const RationalInterval around = rounded_outward({x.interval().lo - step, x.interval().hi + step}, bits);
    path = from_left ? RationalInterval{std::max(sample, around.lo), x.interval().hi}
                     : RationalInterval{x.interval().lo, std::min(sample, around.hi)};
  };
  move_to(bits);
  for (const Rational& fence : fences) {
    const IntPoly along = at_x(by_x, fence);
    for (long stride = 2;; stride += stride / 2) {
      curve.budget.poll();
      const long precision = 64 + std::max(0L, bits + magnitude(abs(path.lo) + 1));
      if (enclose(along, BigInterval(path.lo, path.hi, precision)).sign() != 0) break;
      move_to(bits + stride);
    }
  }
  return from_left ? path.lo : path.hi;
}

}  // namespace

std::vector<long> connect(const Reduced& curve, const Event& event, const Fibre& fibre,
                          const Rational& sample, std::size_t arcs) {
  if (!fibre.loses_degree && std::ranges::count(fibre.points, true, &FibrePoint::is_multiple) < 2) {
    return connect_by_count(fibre.points, arcs);
  }
  if (arcs == 0) return {};
  const std::vector<Rational> fences = fences_around(fibre.points);
  const Rational near = approach(curve, event.x, sample, fences);
  std::vector<long> ends;
  long passed = 0;
  for (RealAlgebraic& y : simple_real_roots(at_x(curve.f, near), curve.budget)) {
    while (passed < std::ssize(fences) && y.compare(fences[passed]) > 0) ++passed;
    ends.push_back(passed - 1);
  }
  if (ends.size() != arcs) throw std::logic_error("the number of arcs changes inside a strip");
  return ends;
}

}  // namespace verisect::curve
