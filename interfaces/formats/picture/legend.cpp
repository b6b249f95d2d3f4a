// The legend, of only those marks that the picture has.
#include <fmt/core.h>

#include <algorithm>

#include "interfaces/formats/picture/views.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats::picture {
namespace {

constexpr double row_height = 22, letter_width = 6.8, sample_width = 18, padding = 24;

/// Sets entries from left to right, and starts a new row where one would not fit.
class Rows {
 public:
  Rows(Canvas& canvas, Pixel start, double width)
      : canvas_(canvas), left_(start.x), right_(start.x + width), at_(start) {}

  /// Writes the text, and returns the middle of the place for its sample.
  Pixel add(std::string_view text) {
    const double width = sample_width + 6 + letter_width * static_cast<double>(text.size());
    if (at_.x + width > right_) at_ = {left_, at_.y + row_height};
    const Pixel middle{at_.x + sample_width / 2, at_.y};
    canvas_.text({at_.x + sample_width + 6, at_.y + 4.5}, text, R"(font-size="13")");
    at_.x += width + padding;
    return middle;
  }

  void swatch(std::string_view attributes, std::string_view text) {
    const Pixel at = add(text);
    canvas_.rectangle({at.x - sample_width / 2, at.y - 7, sample_width, 14}, attributes);
  }

  void line(std::string_view attributes, std::string_view text) {
    const Pixel at = add(text);
    canvas_.polyline(std::array{Pixel{at.x - sample_width / 2, at.y}, Pixel{at.x + sample_width / 2, at.y}},
                     attributes);
  }

  [[nodiscard]] double last_row() const { return at_.y; }

 private:
  Canvas& canvas_;
  double left_;
  double right_;
  Pixel at_;
};

bool has_knot_lines(const surface::Surface& surface) {
  return std::ranges::any_of(surface.patches, [](const surface::Patch& patch) {
    const auto* spline = std::get_if<surface::Spline>(&patch);
    if (spline == nullptr) return false;
    const intersect::ParameterBox domain = surface::domain(patch);
    const auto along = [&](std::size_t axis) {
      return std::ranges::any_of(spline->knots[axis], [&](const Rational& knot) {
        return domain[axis].lo < knot && knot < domain[axis].hi;
      });
    };
    return along(0) || along(1);
  });
}

}  // namespace

double draw_legend(Canvas& canvas, Pixel start, double width, const intersect::Problem& problem,
                   const intersect::Result& result) {
  Rows rows(canvas, start, width);
  rows.swatch(fmt::format(R"(fill="{}")", style::surface_colour(0, 0.7)), "a");
  rows.swatch(fmt::format(R"(fill="{}")", style::surface_colour(1, 0.7)), "b");
  const std::vector<Line> lines = lines_of(result);
  for (const Line line : std::set(lines.begin(), lines.end())) rows.line(style_of(line), label_of(line));
  std::set<intersect::VertexKind> kinds;
  for (const intersect::Vertex& vertex : result.vertices) kinds.insert(vertex.kind);
  for (const intersect::VertexKind kind : kinds)
    canvas.vertex(rows.add(fmt::format("{} point", name_of(kind))), kind, 4.5);
  if (has_knot_lines(problem.a) || has_knot_lines(problem.b)) rows.line(style::knot_line, "knot line");
  if (!result.cells.empty()) {
    const bool is_paired = std::ranges::none_of(result.cells[0].rectangles, &intersect::Rectangle::implicit);
    rows.swatch(style::cell(2), is_paired ? "cell, in its partner's colour" : "cell");
  }
  if (!result.open_regions.empty()) rows.swatch(style::open_region, "open region");
  const std::span<const near::Tangency> tangencies = tangencies_of(result);
  const auto regions = std::ranges::count(tangencies, near::Kind::region, &near::Tangency::kind);
  if (regions < std::ssize(tangencies)) canvas.diamond(rows.add("near-tangency"), 8, style::near_point);
  if (regions > 0) rows.swatch(style::near_region, "region of near contact");
  return rows.last_row();
}

}  // namespace verisect::formats::picture
