// Ringed surfaces and implicit sweeps as facets, and a place along their sections. Good for drawing only.
#pragma once

#include "certified/sweep/sweep.hpp"
#include "interfaces/formats/picture/mesh.hpp"

namespace verisect::formats::picture {

/// Something that looks like the sweep. It has at least one patch.
[[nodiscard]] surface::Surface likeness_of(const sweep::Problem& problem, const sweep::Result& result);

/// The angle of a point round its section, in degrees from 0 to 360: about the centre of a circle, or about
/// the middle of the curve in the template's space.
class Angles {
 public:
  Angles(const sweep::Sweep& sweep, const intersect::Result& graph);

  [[nodiscard]] double operator()(const surface::Point3& point, const Rational& time) const;

 private:
  [[nodiscard]] Vector in_template(const surface::Point3& point, const Rational& time) const;

  const sweep::Sweep& sweep_;
  /// For a ringed surface, a direction that no normal comes close to.
  Vector reference_{};
  Vector middle_{};
  std::array<int, 2> axes_{0, 1};
};

}  // namespace verisect::formats::picture
