// The direction from which space is seen.
#pragma once

#include <numeric>
#include <span>

#include "interfaces/formats/picture/canvas.hpp"
#include "interfaces/formats/picture/mesh.hpp"

namespace verisect::formats::picture {

[[nodiscard]] inline double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// An orthonormal basis that looks down on the xy plane, obliquely to every axis, and a lamp beside the eye.
struct Viewpoint {
  Vector rightward{0.8829, 0.4695, 0};
  Vector upward{-0.2693, 0.5064, 0.8192};
  Vector toward_eye{0.3846, -0.7232, 0.5736};
  Vector toward_lamp{-0.30, -0.52, 0.80};

  [[nodiscard]] Pixel projected(const Vector& point) const {
    return {dot(point, rightward), -dot(point, upward)};
  }
};

/// The usual viewpoint, unless that sees the curve through these points nearly edge-on.
[[nodiscard]] Viewpoint viewpoint_for(std::span<const Vector> curve);

}  // namespace verisect::formats::picture
