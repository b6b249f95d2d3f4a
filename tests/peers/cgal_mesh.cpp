#include "tests/peers/cgal_mesh.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/polygon_soup_to_polygon_mesh.h>
#include <CGAL/Polygon_mesh_processing/self_intersections.h>
#include <CGAL/Surface_mesh.h>

namespace verisect::peers {

MeshVerdict judge_mesh(const std::vector<std::array<double, 3>>& vertices,
                       const std::vector<std::array<std::uint32_t, 3>>& triangles) {
  namespace processing = CGAL::Polygon_mesh_processing;
  using Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3;
  if (!processing::is_polygon_soup_a_polygon_mesh(triangles)) return {};
  std::vector<Point> points;
  points.reserve(vertices.size());
  for (const auto& [x, y, z] : vertices) points.emplace_back(x, y, z);
  CGAL::Surface_mesh<Point> mesh;
  processing::polygon_soup_to_polygon_mesh(points, triangles, mesh);
  return {.is_manifold = true,
          .is_closed = CGAL::is_closed(mesh),
          .intersects_itself = processing::does_self_intersect(mesh),
          .euler_characteristic =
              long{mesh.number_of_vertices()} - mesh.number_of_edges() + mesh.number_of_faces()};
}

}  // namespace verisect::peers
