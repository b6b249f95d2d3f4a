// The picture of a trimmed mesh: opaque triangles from back to front, each with its part of the seam.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "interfaces/formats/picture/camera.hpp"
#include "interfaces/formats/trimmed.hpp"
#include "interfaces/formats/write/rounded_mesh.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {
namespace {

using namespace picture;
using trimming::Index;

constexpr Frame view_frame{28, 76, 900, 700};

bool is_closed(const trimming::Mesh& mesh) {
  std::array<std::vector<std::pair<Index, Index>>, 2> halves;
  for (const std::array<Index, 3>& triangle : mesh.triangles) {
    for (std::size_t k = 0; k < 3; ++k)
      halves[triangle[k] < triangle[(k + 1) % 3] ? 0 : 1].emplace_back(
          std::minmax(triangle[k], triangle[(k + 1) % 3]));
  }
  for (auto& way : halves) std::ranges::sort(way);
  return halves[0] == halves[1];
}

void draw_mesh(Canvas& canvas, const trimming::Mesh& mesh) {
  Camera camera(view_frame, {});
  for (const Vector& vertex : mesh.vertices) camera.include(vertex);
  std::set<std::pair<Index, Index>> seam;
  for (const std::vector<Index>& edge : mesh.edges) {
    for (std::size_t k = 1; k < edge.size(); ++k) seam.insert(std::minmax(edge[k - 1], edge[k]));
  }
  // Sorting errs at sharp edges, so a closed mesh does not show its hidden side at all.
  const bool hides_backs = is_closed(mesh);
  std::vector<std::tuple<double, std::size_t, std::size_t>> order;
  for (const trimming::Mesh::Group& group : mesh.groups) {
    for (std::size_t k = group.first; k < group.first + group.count; ++k) {
      if (hides_backs && dot(normal_of(mesh.vertices, mesh.triangles[k]), camera.view().toward_eye) < 0)
        continue;
      double nearness = 0;
      for (const Index corner : mesh.triangles[k])
        nearness += dot(mesh.vertices[corner], camera.view().toward_eye);
      order.emplace_back(nearness, k, group.surface);
    }
  }
  std::ranges::sort(order);
  canvas.begin_group(R"(stroke-width="0.5" stroke-linejoin="round")");
  for (const auto& [nearness, index, surface] : order) {
    const std::array<Index, 3>& triangle = mesh.triangles[index];
    std::array<Pixel, 3> outline;
    for (std::size_t k = 0; k < 3; ++k) outline[k] = camera(mesh.vertices[triangle[k]]);
    const double light =
        0.15 + 0.85 * std::pow(dot(normal_of(mesh.vertices, triangle), camera.view().toward_lamp), 2);
    canvas.polygon(
        outline, fmt::format(R"(fill="{}" stroke="{}")", style::surface_colour(surface, std::min(light, 1.0)),
                             style::surface_colour(surface, 0.6 * light)));
    for (std::size_t k = 0; k < 3; ++k) {
      if (seam.contains(std::minmax(triangle[k], triangle[(k + 1) % 3])))
        canvas.polyline(std::array{outline[k], outline[(k + 1) % 3]}, style::curve);
    }
  }
  canvas.end_group();
}

}  // namespace

std::string svg_picture(const trimming::Result& result, std::string_view title) {
  Canvas canvas;
  canvas.text({view_frame.left, 34}, title, R"(font-size="19" font-weight="bold")");
  const std::string contents =
      counted(result.mesh.groups.size(), "face") + ", " + counted(result.mesh.triangles.size(), "triangle");
  canvas.text({view_frame.left, 58},
              fmt::format("{}: {}", name_of(result.status),
                          result.status == Status::certified ? contents : result.reason),
              R"(font-size="15")");
  canvas.rectangle(view_frame, style::panel);
  draw_mesh(canvas, result.mesh);
  return canvas.document(view_frame.width + 2 * view_frame.left,
                         view_frame.top + view_frame.height + view_frame.left, title);
}

}  // namespace verisect::formats
