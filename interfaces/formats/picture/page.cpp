// Lays out the picture: status, domains, the view in space, legend and magnified components.
#include <fmt/core.h>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/picture/mesh.hpp"
#include "interfaces/formats/picture/views.hpp"
#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {
namespace picture {
namespace {

constexpr double margin = 28, heading_height = 40, panels_top = 104;
constexpr double domain_size = 400, space_width = 900, inset_size = 206, inset_gap = 14;
constexpr double panels_height = 2 * domain_size + heading_height;
constexpr double page_width = domain_size + space_width + 3 * margin;
constexpr std::size_t max_magnified = 6;

/// A component smaller than the scene by this factor is magnified.
constexpr long too_small = 50;
/// A view is about this many times as large as a polyline's error.
constexpr long resolution = 4000;

template <class... Parts>
Rational size_of(const Parts&... parts) {
  Bounds<3> bounds;
  (add_to_bounds(parts, bounds), ...);
  return bounds.size();
}

/// A power of two keeps the tolerance short, whatever the coordinates are.
Rational tolerance_for(const Rational& size) { return scaled(1, magnitude(size / resolution) - 1); }

void draw_status(Canvas& canvas, const intersect::Result& result, std::string_view title,
                 const std::string& findings) {
  const bool certified = result.status == Status::certified;
  canvas.text({margin, 34}, title, R"(font-size="19" font-weight="bold")");
  canvas.text({margin, 58},
              fmt::format("{}: {}", name_of(result.status), certified ? findings : result.reason),
              fmt::format(R"(font-size="15" fill="{}")", certified ? "#047857" : "#b91c1c"));
}

/// Two to a row from `top` down. Returns where they end.
double draw_magnified(Canvas& canvas, double top, const intersect::Problem& problem,
                      const std::vector<const Strokes*>& components) {
  constexpr double pitch = inset_size + inset_gap, row_height = inset_size + heading_height + 24;
  double bottom = top;
  for (std::size_t k = 0; k < components.size(); ++k) {
    if (k % 2 == 0) bottom += row_height;
    const double left = k % 2 == 0 ? margin : page_width - margin - 3 * pitch + inset_gap;
    const auto frame = [&](double column) {
      return Frame{left + column * pitch, bottom - row_height + heading_height, inset_size, inset_size};
    };
    const Rational size = size_of(*components[k]);
    canvas.text({left, frame(0).top - 10},
                fmt::format("{}. Magnified: about {} across", k + 1, rounded_decimal({size, size}, 1)),
                style::heading);
    draw_magnified_domain(canvas, frame(0), problem.a, 0, *components[k]);
    draw_magnified_domain(canvas, frame(1), problem.b, 1, *components[k]);
    draw_magnified_space(canvas, frame(2), *components[k]);
  }
  return bottom;
}

}  // namespace
}  // namespace picture

std::string picture::page(const intersect::Problem& problem, const intersect::Result& result,
                          const std::vector<Strokes>& components, std::string_view title,
                          const std::string& findings, const DrawPanel& second_domain) {
  const Rational scene = size_of(problem.a, problem.b);
  std::vector<const Strokes*> magnified;
  for (const Strokes& component : components) {
    const Rational size = size_of(component);
    if (size > 0 && size * too_small < scene && magnified.size() < max_magnified)
      magnified.push_back(&component);
  }

  Canvas canvas;
  draw_status(canvas, result, title, findings);
  draw_domains(canvas, {margin, panels_top, domain_size, domain_size}, problem.a, 0, components, result);
  second_domain(canvas, {margin, panels_top + domain_size + heading_height, domain_size, domain_size});
  draw_space(canvas, {domain_size + 2 * margin, panels_top, space_width, panels_height}, problem, result,
             components, magnified);
  const double legend = draw_legend(canvas, {margin, panels_top + panels_height + 30},
                                    page_width - 2 * margin, problem, result);
  const double bottom = draw_magnified(canvas, legend + 12, problem, magnified);
  return canvas.document(page_width, bottom + 16, title);
}

std::string svg_picture(const intersect::Problem& problem, const intersect::Result& result,
                        std::string_view title) {
  const std::vector<picture::Strokes> components = picture::components_of(result);
  return picture::page(problem, result, components, title, describe(result.summary),
                       [&](picture::Canvas& canvas, const picture::Frame& frame) {
                         draw_domains(canvas, frame, problem.b, 1, components, result);
                       });
}

Rational picture_tolerance(const intersect::Problem& problem) {
  const Rational a = picture::size_of(problem.a), b = picture::size_of(problem.b);
  // The curve lies within the smaller surface, unless that is a point or implicit.
  const Rational& size = a == 0 || b == 0 ? std::max(a, b) : std::min(a, b);
  return picture::tolerance_for(size == 0 ? 1 : size);
}

std::optional<Rational> magnified_tolerance(const intersect::Problem& problem,
                                            const intersect::Result& result) {
  Rational largest;
  for (const picture::Strokes& component : picture::components_of(result)) {
    largest = std::max(largest, picture::size_of(component));
  }
  if (largest == 0) return std::nullopt;
  Rational tolerance = picture::tolerance_for(largest);
  if (tolerance * picture::too_small >= picture_tolerance(problem)) return std::nullopt;
  return tolerance;
}

}  // namespace verisect::formats
