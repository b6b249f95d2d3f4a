// The view in space: translucent facets from back to front, and the curve on top.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "interfaces/formats/picture/camera.hpp"
#include "interfaces/formats/picture/implicit_mesh.hpp"
#include "interfaces/formats/picture/views.hpp"

namespace verisect::formats::picture {
namespace {

constexpr double facets_per_surface = 3600, most_steps = 48;
constexpr int implicit_steps = 48;
constexpr std::size_t most_refined_facets = 30000;
/// Facets between two lines of the wireframe.
constexpr std::size_t wire_spacing = 4;

Vector difference(const Vector& a, const Vector& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }

struct Facet {
  std::array<Vector, 4> corners;
  std::size_t side = 0;
  /// Whether the edge from each corner to the next belongs to the wireframe.
  std::array<bool, 4> wired{};

  [[nodiscard]] double nearness(const Vector& toward_eye) const {
    return dot(corners[0], toward_eye) + dot(corners[2], toward_eye);
  }

  [[nodiscard]] double light(const Vector& toward_lamp) const {
    const Vector a = difference(corners[2], corners[0]), b = difference(corners[3], corners[1]);
    const Vector normal{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    const double cosine = std::abs(dot(normal, toward_lamp)) / std::sqrt(dot(normal, normal));
    return std::isfinite(cosine) ? std::min(1.0, 0.15 + 0.85 * cosine * cosine) : 0.5;
  }
};

Vector middle(const Vector& a, const Vector& b) {
  return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
}

void add_facets(const surface::Surface& surface, std::size_t side, const Cube& cube,
                std::vector<Facet>& facets) {
  const double fair_steps = std::sqrt(facets_per_surface / static_cast<double>(surface.patches.size()));
  auto steps = static_cast<std::size_t>(std::clamp(std::ceil(fair_steps), 1.0, most_steps));
  if (steps > wire_spacing) steps += (wire_spacing - steps % wire_spacing) % wire_spacing;
  const auto wired = [&](std::size_t line) { return line % wire_spacing == 0 || line == steps; };
  for (const surface::Patch& patch : surface.patches) {
    if (const auto* implicit = std::get_if<surface::Implicit>(&patch)) {
      for (const auto& corners :
           implicit_facets(implicit->equation, cube, std::clamp(static_cast<int>(steps), 8, implicit_steps)))
        facets.push_back({corners, side, {}});
    }
    const Grid grid = sample(patch, cube, steps);
    for (std::size_t i = 0; i + 1 < grid.size(); ++i) {
      for (std::size_t j = 0; j + 1 < grid[i].size(); ++j) {
        const bool at_hypotenuse = j + 1 == grid[i + 1].size();
        const Vector far = at_hypotenuse ? middle(grid[i + 1][j], grid[i][j + 1]) : grid[i + 1][j + 1];
        facets.push_back(
            {{grid[i][j], grid[i + 1][j], far, grid[i][j + 1]},
             side,
             {wired(j), at_hypotenuse || i + 1 == steps, at_hypotenuse || j + 1 == steps, wired(i)}});
      }
    }
  }
}

void add_quarters(const Facet& facet, std::vector<Facet>& facets) {
  const auto& corners = facet.corners;
  const Vector centre = middle(middle(corners[0], corners[2]), middle(corners[1], corners[3]));
  for (std::size_t k = 0; k < 4; ++k) {
    const std::size_t next = (k + 1) % 4, previous = (k + 3) % 4;
    facets.push_back(
        {{corners[k], middle(corners[k], corners[next]), centre, middle(corners[k], corners[previous])},
         facet.side,
         {facet.wired[k], false, false, facet.wired[previous]}});
  }
}

/// Sorting by depth errs where the surfaces are closer than a facet is wide, which would fray the curve's
/// surroundings. So facets are split where both surfaces enter one voxel, on ever finer voxels.
std::vector<Facet> refined_near_contact(std::vector<Facet> facets) {
  for (const double voxels_per_side : {32.0, 64.0, 128.0}) {
    const auto voxel = [&](const Vector& point) {
      return Vector{std::floor(point[0] * voxels_per_side), std::floor(point[1] * voxels_per_side),
                    std::floor(point[2] * voxels_per_side)};
    };
    std::array<std::set<Vector>, 2> entered;
    for (const Facet& facet : facets) {
      for (const Vector& corner : facet.corners) entered[facet.side].insert(voxel(corner));
    }
    std::vector<Facet> finer;
    for (const Facet& facet : facets) {
      const auto near_other = [&](const Vector& corner) {
        return entered[1 - facet.side].contains(voxel(corner));
      };
      if (std::ranges::any_of(facet.corners, near_other)) {
        add_quarters(facet, finer);
      } else {
        finer.push_back(facet);
      }
    }
    if (finer.size() > most_refined_facets) break;
    facets = std::move(finer);
  }
  return facets;
}

void draw_facets(Canvas& canvas, const Camera& camera, std::vector<Facet> facets) {
  std::ranges::stable_sort(facets, {},
                           [&](const Facet& facet) { return facet.nearness(camera.view().toward_eye); });
  // Smoothing the edges of translucent neighbours would leave a pale seam between them.
  canvas.begin_group(
      R"(shape-rendering="crispEdges" fill-opacity="0.72" stroke-width="0.6" stroke-opacity="0.5")");
  for (const Facet& facet : facets) {
    std::array<Pixel, 4> outline;
    std::ranges::transform(facet.corners, outline.begin(), camera);
    canvas.polygon(outline,
                   fmt::format(R"(fill="{}")",
                               style::surface_colour(facet.side, facet.light(camera.view().toward_lamp))));
    for (std::size_t k = 0; k < 4; ++k) {
      if (!facet.wired[k]) continue;
      canvas.polyline(
          std::array{outline[k], outline[(k + 1) % 4]},
          fmt::format(R"(stroke="{}" shape-rendering="auto")", style::surface_colour(facet.side, 0)));
    }
  }
  canvas.end_group();
}

void add_points(const Cube& cube, const Strokes& strokes, std::vector<Vector>& curve) {
  for (const Stroke& stroke : strokes) {
    for (const intersect::PolylinePoint& point : stroke.points) curve.push_back(inside(cube, point.xyz));
  }
}

void draw_curve(Canvas& canvas, const Camera& camera, const Cube& cube, const Strokes& strokes) {
  for (const Stroke& stroke : strokes) {
    std::vector<Pixel> line;
    line.reserve(stroke.points.size());
    for (const intersect::PolylinePoint& point : stroke.points)
      line.push_back(camera(inside(cube, point.xyz)));
    canvas.polyline(line, style_of(stroke.line));
  }
  // The other vertices belong to the parametrization, and would only hide the curve here.
  using enum intersect::VertexKind;
  for (const Stroke& stroke : strokes) {
    for (std::size_t end = 0; end < 2; ++end) {
      const intersect::VertexKind kind = stroke.kinds[end];
      if (kind != border && kind != singular && kind != self_crossing && stroke.points.size() > 1) continue;
      const intersect::PolylinePoint& point = end == 0 ? stroke.points.front() : stroke.points.back();
      canvas.vertex(camera(inside(cube, point.xyz)), kind, 4);
    }
  }
}

/// The middle of a large region may lie far from both surfaces, so only the domains show those.
void draw_tangency(Canvas& canvas, const Camera& camera, const Cube& cube, const near::Tangency& tangency) {
  constexpr long small = 20;
  const auto& [x, y, z] = tangency.xyz[0];
  if (std::max({x.width(), y.width(), z.width()}) * small > cube[0].width()) return;
  canvas.diamond(camera(inside(cube, {x.midpoint(), y.midpoint(), z.midpoint()})), 9,
                 tangency.kind == near::Kind::region ? style::near_region : style::near_point);
}

void draw_axes(Canvas& canvas, const Viewpoint& view, Pixel origin) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto along = [&](double length) {
      return Pixel{origin.x + length * view.rightward[axis], origin.y - length * view.upward[axis]};
    };
    canvas.polyline(std::array{origin, along(34)}, R"(stroke="#64748b")");
    canvas.text({along(45).x - 3, along(45).y + 4}, std::string(1, "xyz"[axis]), style::note);
  }
}

}  // namespace

void draw_space(Canvas& canvas, const Frame& frame, const intersect::Problem& problem,
                const intersect::Result& result, const std::vector<Strokes>& components,
                const std::vector<const Strokes*>& magnified) {
  Bounds<3> bounds;
  add_to_bounds(problem.a, bounds);
  add_to_bounds(problem.b, bounds);
  const Cube cube = bounds.cube(1);
  std::vector<Facet> facets;
  add_facets(problem.a, 0, cube, facets);
  add_facets(problem.b, 1, cube, facets);

  std::vector<Vector> curve;
  for (const Strokes& component : components) add_points(cube, component, curve);
  Camera camera(frame, curve);
  for (const Facet& facet : facets) {
    for (const Vector& corner : facet.corners) camera.include(corner);
  }

  canvas.text({frame.left, frame.top - 10}, "In space", style::heading);
  canvas.rectangle(frame, style::panel);
  draw_axes(canvas, camera.view(), {frame.left + 56, frame.top + frame.height - 40});
  draw_facets(canvas, camera, refined_near_contact(std::move(facets)));
  for (const Strokes& component : components) draw_curve(canvas, camera, cube, component);
  for (const near::Tangency& tangency : tangencies_of(result)) draw_tangency(canvas, camera, cube, tangency);
  for (std::size_t k = 0; k < magnified.size(); ++k) {
    const Pixel at = camera(inside(cube, magnified[k]->front().points.front().xyz));
    canvas.circle(at, 13, style::magnified);
    canvas.text({at.x + 13, at.y - 11}, std::to_string(k + 1), style::heading);
  }
}

void draw_magnified_space(Canvas& canvas, const Frame& frame, const Strokes& component) {
  Bounds<3> bounds;
  add_to_bounds(component, bounds);
  const Cube cube = bounds.cube(1);
  std::vector<Vector> curve;
  add_points(cube, component, curve);
  const Camera camera(frame, curve);
  canvas.rectangle(frame, style::panel);
  draw_curve(canvas, camera, cube, component);
  canvas.text({frame.left, frame.top + frame.height + 14}, "in space", style::note);
}

}  // namespace verisect::formats::picture
