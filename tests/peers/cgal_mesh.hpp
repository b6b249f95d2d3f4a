// CGAL's verdicts on a triangle mesh.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace verisect::peers {

struct MeshVerdict {
  /// The triangles are oriented alike, and form a manifold. Otherwise nothing else is set.
  bool is_manifold = false;
  bool is_closed = false;
  bool intersects_itself = false;
  long euler_characteristic = 0;
};

[[nodiscard]] MeshVerdict judge_mesh(const std::vector<std::array<double, 3>>& vertices,
                                     const std::vector<std::array<std::uint32_t, 3>>& triangles);

}  // namespace verisect::peers
