#include "interfaces/formats/picture/viewpoint.hpp"

namespace verisect::formats::picture {
namespace {

/// A quarter turn about the z axis.
Viewpoint turned(Viewpoint view) {
  for (Vector* direction : {&view.rightward, &view.upward, &view.toward_eye, &view.toward_lamp})
    *direction = {-(*direction)[1], (*direction)[0], (*direction)[2]};
  return view;
}

/// Between 0 for points that appear on a line, and 1/4 for points that spread evenly.
double roundness(const Viewpoint& view, std::span<const Vector> curve) {
  const Pixel first = view.projected(curve.front());
  double xx = 0, xy = 0, yy = 0;
  for (const Vector& point : curve) {
    const Pixel at = view.projected(point);
    const double x = at.x - first.x, y = at.y - first.y;
    xx += x * x;
    xy += x * y;
    yy += y * y;
  }
  return xx + yy > 0 ? (xx * yy - xy * xy) / ((xx + yy) * (xx + yy)) : 0;
}

}  // namespace

Viewpoint viewpoint_for(std::span<const Vector> curve) {
  constexpr double edge_on = 0.005;
  Viewpoint view;
  for (int turns = 0; turns < 4 && !curve.empty(); ++turns, view = turned(view)) {
    if (roundness(view, curve) > edge_on) return view;
  }
  return {};
}

}  // namespace verisect::formats::picture
