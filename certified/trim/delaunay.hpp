// A constrained Delaunay triangulation with exact predicates. Only its source file compiles CGAL.
#pragma once

#include <memory>

#include "certified/trim/grid.hpp"

namespace verisect::trimming {

class Delaunay {
 public:
  /// The second coordinate is multiplied by 2^stretch, to make the triangles even in space.
  explicit Delaunay(int stretch);
  Delaunay(const Delaunay&) = delete;
  Delaunay& operator=(const Delaunay&) = delete;
  ~Delaunay();

  /// Points are numbered from 0 as they are added. Returns the number that the point has, new or not.
  int add(const Place& place);
  int add(const std::array<Rational, 2>& place);
  /// Returns false if the segment crosses a constraint or passes through another point.
  bool constrain(int from, int to);
  [[nodiscard]] bool has_edge(int from, int to) const;

  /// Counter-clockwise. The regions to the left of the `fences`, which must be constraints, are left out.
  [[nodiscard]] std::vector<std::array<int, 3>> triangles(
      const std::vector<std::array<int, 2>>& fences) const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace verisect::trimming
