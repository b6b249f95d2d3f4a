// Closed surfaces as the boundaries of solids (proofs/trim.md, "Sides").
#pragma once

#include "certified/trim/sheet.hpp"

namespace verisect::trimming {

/// A finer mesh may tell what this one does not.
class TooThin : public Undecided {
 public:
  using Undecided::Undecided;
};

/// How often the faces of one shell, or else all, wind around a point, by the sum of their solid angles.
/// Nothing if the point may be within `margin` of a triangle.
[[nodiscard]] std::optional<long> winding(const Sheet& sheet, const Vertices& vertices, const Position& point,
                                          double margin, std::optional<std::size_t> shell = std::nullopt);

/// Some triangles spread over a face.
struct Probe {
  Position center;
  /// Of length 1, toward the front.
  Position normal;
};
[[nodiscard]] std::vector<Probe> probes_of(const Sheet& sheet, std::size_t face, const Vertices& vertices);

/// Whether two shells of a surface have a common point. Throws Undecided.
[[nodiscard]] bool shells_meet(const surface::Surface& surface, const surface::Pieces& pieces,
                               const Borders& borders, const std::function<Limits()>& limits_left);

/// Makes the front of a closed sheet its outside. `tolerance` is that of its triangles. Throws TooThin.
void face_outward(Sheet& sheet, const Vertices& vertices, double tolerance, const Budget& budget);

}  // namespace verisect::trimming
