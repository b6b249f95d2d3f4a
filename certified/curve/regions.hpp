// The pieces of the box that the curve leaves free, and how they join (proofs/curve.md, "Faces and nesting").
#pragma once

#include <optional>
#include <vector>

#include "certified/curve/sweep.hpp"

namespace verisect::curve {

/// Sector k of a strip is below its arc k, and gap k of a column is below its point k; each has one more on
/// top. A face is a connected union of these in the box. A hole is a bounded component of the whole plane
/// less the part of the curve in the box.
class Regions {
 public:
  Regions(const Reduced& curve, const Sweep& sweep);

  /// Their member `inside` is not yet set.
  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
  /// None for a sector that an arc along the border squeezes out.
  [[nodiscard]] std::optional<std::size_t> face_of_sector(std::size_t strip, std::size_t k) const {
    return face_of_[first_sector_[strip] + k];
  }

  /// An arc on the outer boundary of a hole.
  struct Rim {
    std::size_t strip = 0;
    std::size_t arc = 0;
  };
  /// None outside all holes.
  [[nodiscard]] std::optional<Rim> rim_around_gap(std::size_t column, std::size_t k) const {
    return rim_of_[first_gap_[column] + k];
  }
  [[nodiscard]] std::optional<Rim> rim_around_face(std::size_t face) const {
    return rim_of_[first_piece_[face]];
  }

 private:
  void find_faces(const Reduced& curve, const Sweep& sweep);
  void find_holes(const Sweep& sweep);

  std::size_t pieces_ = 0;
  std::vector<std::size_t> first_sector_;
  std::vector<std::size_t> first_gap_;
  std::vector<std::optional<std::size_t>> face_of_;
  std::vector<std::optional<Rim>> rim_of_;
  std::vector<Face> faces_;
  std::vector<std::size_t> first_piece_;
};

/// The sector that touches a gap of a column, in the strip on its left (side 0) or its right.
[[nodiscard]] std::size_t sector_beside(const Column& column, int side, std::size_t gap);

}  // namespace verisect::curve
