// From space to pixels.
#pragma once

#include <algorithm>
#include <cmath>

#include "interfaces/formats/picture/viewpoint.hpp"

namespace verisect::formats::picture {

/// A parallel projection that fits all the points it was shown into a frame.
class Camera {
 public:
  Camera(const Frame& frame, std::span<const Vector> curve) : frame_(frame), view_(viewpoint_for(curve)) {
    for (const Vector& point : curve) include(point);
  }

  [[nodiscard]] const Viewpoint& view() const { return view_; }

  void include(const Vector& point) {
    const Pixel at = view_.projected(point);
    low_ = {std::min(low_.x, at.x), std::min(low_.y, at.y)};
    high_ = {std::max(high_.x, at.x), std::max(high_.y, at.y)};
  }

  [[nodiscard]] Pixel operator()(const Vector& point) const {
    const double extent =
        std::max({(high_.x - low_.x) / frame_.width, (high_.y - low_.y) / frame_.height, 1e-12});
    const double scale = 0.9 / extent;
    const Pixel at = view_.projected(point), centre = frame_.centre();
    return {centre.x + scale * (at.x - (low_.x + high_.x) / 2),
            centre.y + scale * (at.y - (low_.y + high_.y) / 2)};
  }

 private:
  Frame frame_;
  Viewpoint view_;
  Pixel low_{HUGE_VAL, HUGE_VAL};
  Pixel high_{-HUGE_VAL, -HUGE_VAL};
};

}  // namespace verisect::formats::picture
