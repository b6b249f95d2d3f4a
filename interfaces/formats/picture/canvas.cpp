#include "interfaces/formats/picture/canvas.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats::picture {
namespace {

std::string escaped(std::string_view text) {
  std::string result;
  for (const char letter : printable(text)) {
    if (letter == '<' || letter == '>' || letter == '&') {
      result += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      result += letter;
    }
  }
  return result;
}

std::string listed(std::span<const Pixel> points) {
  std::string text;
  for (const Pixel& point : points)
    text += fmt::format("{}{:.1f},{:.1f}", text.empty() ? "" : " ", point.x, point.y);
  return text;
}

std::string mark(Pixel at, intersect::VertexKind kind, double size) {
  const auto disc = [&](double radius, std::string_view attributes) {
    return fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\" {}/>\n", at.x, at.y, radius,
                       attributes);
  };
  switch (kind) {
    case intersect::VertexKind::border:
      return fmt::format(
          "<rect x=\"{0:.1f}\" y=\"{1:.1f}\" width=\"{2:.1f}\" height=\"{2:.1f}\" fill=\"#047857\" "
          "stroke=\"white\"/>\n",
          at.x - size, at.y - size, 2 * size);
    case intersect::VertexKind::turning:
      return disc(size, R"(fill="#dc2626" stroke="white")");
    case intersect::VertexKind::seam:
      return disc(0.7 * size, R"(fill="white" stroke="#111827" stroke-width="1.2")");
    case intersect::VertexKind::singular:
      return disc(1.4 * size, R"(fill="#7c3aed" stroke="white")");
    case intersect::VertexKind::self_crossing:
      return disc(size, R"(fill="white" stroke="#7c3aed" stroke-width="1.6")");
    case intersect::VertexKind::infinity:
      return disc(size, R"(fill="white" stroke="#047857" stroke-width="1.6")");
    case intersect::VertexKind::regular:
      break;
  }
  return disc(0.55 * size, R"(fill="#111827")");
}

}  // namespace

std::string style::cell(std::size_t index) {
  constexpr std::array colours{"#3b82f6", "#f59e0b", "#10b981", "#ec4899", "#8b5cf6", "#84cc16",
                               "#06b6d4", "#f97316", "#64748b", "#d946ef", "#eab308"};
  return fmt::format(R"(fill="{0}" fill-opacity="0.35" stroke="{0}" stroke-width="0.7")",
                     colours[index % colours.size()]);
}

std::string style::surface_colour(std::size_t side, double light) {
  constexpr std::array<std::array<double, 3>, 2> dark{{{24, 72, 150}, {176, 84, 12}}};
  constexpr std::array<std::array<double, 3>, 2> bright{{{168, 208, 252}, {255, 214, 140}}};
  std::string colour = "#";
  for (std::size_t i = 0; i < 3; ++i) {
    colour += fmt::format("{:02x}", std::lround(std::lerp(dark[side][i], bright[side][i], light)));
  }
  return colour;
}

void Canvas::rectangle(const Frame& frame, std::string_view attributes) {
  body_ += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" {}/>\n",
                       frame.left, frame.top, frame.width, frame.height, attributes);
}

void Canvas::polyline(std::span<const Pixel> points, std::string_view attributes) {
  body_ += fmt::format("<polyline points=\"{}\" {}/>\n", listed(points), attributes);
}

void Canvas::polygon(std::span<const Pixel> points, std::string_view attributes) {
  body_ += fmt::format("<polygon points=\"{}\" {}/>\n", listed(points), attributes);
}

void Canvas::circle(Pixel centre, double radius, std::string_view attributes) {
  body_ += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{}\" {}/>\n", centre.x, centre.y, radius,
                       attributes);
}

void Canvas::diamond(Pixel centre, double radius, std::string_view attributes) {
  const auto [x, y] = centre;
  polygon(std::array<Pixel, 4>{{{x - radius, y}, {x, y - radius}, {x + radius, y}, {x, y + radius}}},
          attributes);
}

void Canvas::text(Pixel start, std::string_view content, std::string_view attributes) {
  body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", start.x, start.y, attributes,
                       escaped(content));
}

void Canvas::vertex(Pixel at, intersect::VertexKind kind, double size) {
  const auto [element, is_new] = marks_.insert(mark(at, kind, size));
  if (is_new) body_ += *element;
}

void Canvas::begin_group(std::string_view attributes) { body_ += fmt::format("<g {}>\n", attributes); }

void Canvas::end_group() { body_ += "</g>\n"; }

std::string Canvas::document(double width, double height, std::string_view title) const {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" fill=\"#111827\">\n"
      "<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n{3}</svg>\n",
      width, height, escaped(title), body_);
}

}  // namespace verisect::formats::picture
