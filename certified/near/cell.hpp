// Enclosures of a sheet's points and normals over a box (proofs/near.md, "Cells").
#pragma once

#include <memory>

#include "certified/near/bounds.hpp"

namespace verisect::near {

/// It keeps the halves that are asked for, so it is for one thread at a time.
class Cell {
 public:
  /// Requires a box in the unit square, or a bounded one in placed space for an implicit sheet.
  Cell(const Sheet& sheet, const Box& box);

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] const Bounds& normal() const { return normal_; }
  /// The normal over its coordinate `axis`.
  [[nodiscard]] const Bounds& slopes(int axis) const { return slopes_[axis]; }
  /// Whether no point of the surface lies in it.
  [[nodiscard]] bool is_empty() const { return is_empty_; }
  /// Positive only if neither the weight nor this coordinate of the normal vanishes; the larger the better.
  [[nodiscard]] double steepness(int axis) const;
  /// Encloses the products of `direction` with the points.
  [[nodiscard]] Interval heights(const Bounds& direction) const;
  /// Roughly, in space.
  [[nodiscard]] double size() const;
  /// Null if the box is too narrow.
  [[nodiscard]] std::array<Cell, 2>* halves();

 private:
  Cell(const Sheet& sheet, Box box, std::vector<SquareNet> nets);
  void measure_patch();
  void measure_implicit();

  const Sheet* sheet_;
  Box box_;
  /// Of a patch: the point's four, then the normal's three.
  std::vector<SquareNet> nets_;
  /// The points lie in the convex hull of these.
  std::vector<Bounds> corners_;
  Bounds bounds_{};
  Bounds normal_{};
  std::array<Bounds, 3> slopes_{};
  bool is_empty_ = false;
  std::unique_ptr<std::array<Cell, 2>> halves_;
};

/// Holds the gap of each near-tangency between the cells, up to `most`. Nothing if there is none.
[[nodiscard]] std::optional<Interval> possible_gap(const Cell& a, const Cell& b, double most);

}  // namespace verisect::near
