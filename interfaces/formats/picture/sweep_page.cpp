// The picture of a sweep: that of an intersection, with the critical sections in the second domain.
#include <fmt/core.h>

#include <cmath>

#include "interfaces/formats/picture/sweep_shape.hpp"
#include "interfaces/formats/picture/views.hpp"
#include "interfaces/formats/swept.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {
namespace picture {
namespace {

constexpr std::string_view tangent_section = R"(stroke="#c026d3" stroke-width="0.9")";
constexpr std::string_view boundary_section = R"(stroke="#0284c7" stroke-width="0.7" stroke-dasharray="2 3")";

/// Gives each point its angle as its first parameter, and parts the strokes where that passes 0.
std::vector<Strokes> with_angles(const std::vector<Strokes>& components, const Angles& angle_of) {
  std::vector<Strokes> result;
  for (const Strokes& component : components) {
    Strokes& parts = result.emplace_back();
    for (const Stroke& stroke : component) {
      parts.push_back(stroke);
      parts.back().points.clear();
      double before = 0;
      for (intersect::PolylinePoint point : stroke.points) {
        const double angle = angle_of(point.xyz, point.parameters[1][1]);
        if (!parts.back().points.empty() && std::fabs(angle - before) > 180) {
          point.parameters[1][0] = before > angle ? 360 : 0;
          parts.back().points.push_back(point);
          parts.back().kinds[1] = intersect::VertexKind::seam;
          point.parameters[1][0] = before > angle ? 0 : 360;
          parts.push_back({stroke.edge,
                           stroke.patches,
                           {point},
                           {intersect::VertexKind::seam, stroke.kinds[1]},
                           stroke.line,
                           false});
        }
        point.parameters[1][0] = before = angle;
        parts.back().points.push_back(std::move(point));
      }
    }
  }
  return result;
}

void draw_sections(Canvas& canvas, const Frame& frame, const RationalInterval& time,
                   const sweep::Result& result) {
  const auto height = [&](const RationalInterval& at) {
    return frame.top + frame.height * (1 - share(at.midpoint(), time));
  };
  const double right = frame.left + frame.width;
  for (const sweep::Critical& point : result.critical) {
    canvas.polyline(std::array{Pixel{frame.left, height(point.time)}, Pixel{right, height(point.time)}},
                    point.kind == sweep::Critical::Kind::tangent ? tangent_section : boundary_section);
  }
  for (const sweep::Span& span : result.spans) {
    if (frame.height * nearest_double(span.time.width() / time.width()) >= 9)
      canvas.text({right + 5, height(span.time) + 4}, span.points ? std::to_string(*span.points) : "∞",
                  style::note);
  }
  canvas.text(
      {frame.left, frame.top + frame.height + 13},
      fmt::format("{} across, t upward. Sections: tangent (solid), boundary (dotted); points at right.",
                  result.has_parameter ? "s" : "Angle"),
      R"(font-size="10" fill="#475569")");
}

}  // namespace
}  // namespace picture

std::string svg_picture(const sweep::Problem& problem, const sweep::Result& result, std::string_view title) {
  using namespace picture;
  std::vector<Strokes> components = components_of(result.graph);
  for (Strokes& component : components) {
    for (Stroke& stroke : component) stroke.has_cell = false;
  }
  if (!result.has_parameter) components = with_angles(components, Angles(problem.sweep, result.graph));
  intersect::Result shown = result.graph;
  shown.cells.clear();
  for (intersect::OpenRegion& region : shown.open_regions) {
    if (region.parameters[1] && !result.has_parameter) (*region.parameters[1])[0] = {0, 360};
  }
  const RationalInterval& time = problem.sweep.time;
  const surface::Spline angles{{1, 1}, {{{0, 0, 360, 360}, {time.lo, time.lo, time.hi, time.hi}}}, {}, {}};
  return page({problem.surface, likeness_of(problem, result)}, shown, components, title, describe(result),
              [&](Canvas& canvas, const Frame& frame) {
                draw_domains(canvas, frame, {{result.spline.value_or(angles)}}, 1, components, shown);
                draw_sections(canvas, frame, time, result);
              });
}

std::optional<Rational> picture_tolerance(const sweep::Problem& problem, const sweep::Result& result) {
  if (result.graph.edges.empty()) return std::nullopt;
  const intersect::Problem shown{problem.surface, picture::likeness_of(problem, result)};
  return result.graph.edges[0].polyline.empty() ? picture_tolerance(shown)
                                                : magnified_tolerance(shown, result.graph);
}

}  // namespace verisect::formats
