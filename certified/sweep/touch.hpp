// Whether a section is tangent to the surface at a point of the intersection (proofs/sweep.md, "Tangent
// points").
#pragma once

#include "certified/intersect/analysis.hpp"
#include "kernel/number/vector3.hpp"

namespace verisect::sweep {

class Touch {
 public:
  explicit Touch(const intersect::Scene& scene) : scene_(scene) {}

  /// Whether the section's direction is at right angles to the surface's normal. Where a parametrization
  /// makes one of them vanish along a curve, as at a pole, its limit counts. `is_stationary` says that the
  /// time is known to be so. Throws Undecided.
  [[nodiscard]] bool at(const intersect::Pair& pair, const intersect::Site& site, bool is_stationary);

 private:
  /// In the four coordinates of a site.
  struct Vectors {
    /// The normal and the direction without the factors that their coordinates share.
    std::array<Vector3<MultiPoly>, 2> reduced;
    std::array<Family, 2> families;
    /// The product of those factors.
    Family common;
  };

  [[nodiscard]] const Vectors& vectors_of(const intersect::Pair& pair);

  const intersect::Scene& scene_;
  std::map<const intersect::Pair*, Vectors> known_;
};

}  // namespace verisect::sweep
