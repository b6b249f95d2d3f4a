// Chooses the origin and the scale in which the surfaces are analysed.
#include <algorithm>
#include <stdexcept>

#include "certified/surface/pieces.hpp"

namespace verisect::surface {
namespace {

/// A few points that tell where a patch lies and how large it is.
void add_landmarks(const Patch& patch, std::vector<Point3>& landmarks) {
  if (const auto* spline = std::get_if<Spline>(&patch)) {
    const std::size_t rows = spline->points.size(), columns = spline->points[0].size();
    landmarks.push_back(spline->points[0][0]);
    landmarks.push_back(spline->points[rows / 2][columns / 2]);
    landmarks.push_back(spline->points[rows - 1][0]);
    return;
  }
  if (const auto* triangle = std::get_if<Triangle>(&patch)) {
    const std::vector<Point3>& points = triangle->points;
    landmarks.insert(landmarks.end(),
                     {points.front(), points[points.size() - triangle->degree - 1], points.back()});
    return;
  }
  if (std::holds_alternative<Implicit>(patch)) return;
  const auto [u, v] = domain(patch);
  for (const int step : {0, 2, 5}) {
    try {
      landmarks.push_back(
          evaluate(patch, u.lo + u.width() * step / 7, v.hi - v.width() * (step * step % 7) / 7));
    } catch (const std::domain_error&) {
      return;  // Reported with its place when the patch is cut into pieces.
    }
  }
}

}  // namespace

Placement common_placement(const Surface& a, const Surface& b) {
  std::vector<Point3> landmarks;
  for (const Surface* surface : {&a, &b}) {
    const std::size_t stride = surface->patches.size() / 4 + 1;
    for (std::size_t k = 0; k < surface->patches.size(); k += stride)
      add_landmarks(surface->patches[k], landmarks);
  }
  constexpr long none = std::numeric_limits<int>::min();
  long reach = none, size = none;
  for (const Point3& landmark : landmarks) {
    for (std::size_t c = 0; c < 3; ++c) {
      if (landmark[c] != 0) reach = std::max(reach, magnitude(landmark[c]));
      if (landmark[c] != landmarks[0][c]) size = std::max(size, magnitude(landmark[c] - landmarks[0][c]));
    }
  }
  if (size == none) size = reach;
  // Moving costs rational arithmetic on every control point, so ordinary data stays where it is.
  if (reach == none || (reach - size < 8 && std::abs(size) < 30)) return {};
  Placement placement{{}, size, false};
  for (std::size_t c = 0; c < 3; ++c) {
    placement.origin[c] = rounded_outward({landmarks[0][c], landmarks[0][c] + scaled(1, size)}, -size).lo;
  }
  return placement;
}

Placement common_placement(const Surface& a, const Sections& b) {
  if (!b.spans[0].space) return common_placement(a, a);
  const auto& [x, y, z] = *b.spans[0].space;
  const Point3 low{x.lo, y.lo, z.lo}, high{x.hi, y.hi, z.hi};
  return common_placement(a, Surface{{bezier({{low, low}, {high, high}})}});
}

}  // namespace verisect::surface
