// Lays out the picture of a plane curve: status, the whole curve, insets and legend.
#include <fmt/core.h>

#include <chrono>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/picture/bounds.hpp"
#include "interfaces/formats/picture/canvas.hpp"
#include "interfaces/formats/picture/curve_insets.hpp"
#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {
namespace picture {
namespace {

constexpr double curve_margin = 28, curve_top = 80, main_size = 780, curve_inset_size = 222,
                 inset_caption = 57;
constexpr std::size_t max_insets = 6, max_title = 80;
/// A view is about this many times as large as a polyline's error.
constexpr long curve_resolution = 2000;

/// Certifies further views of a curve, in the time that one set of limits allows.
class Surveyor {
 public:
  Surveyor(const curve::Problem& problem, const Limits& limits) : problem_(problem), limits_(limits) {}

  [[nodiscard]] std::optional<curve::Result> sharper(long bits) const { return run(problem_, bits, {}); }

  /// The curve's polylines in a window, with each coordinate from 0 to 1.
  [[nodiscard]] std::optional<std::vector<std::vector<Pixel>>> strokes(curve::Rectangle window) const {
    // Stretching x by a power of two makes the window about square, so that one tolerance suits both axes.
    const long stretch = magnitude(window[1].width() / window[0].width());
    curve::Problem view{Polynomial(2, 0), {}};
    for (const auto& [monomial, coefficient] : problem_.equation.terms()) {
      view.equation.add_term(monomial, scaled(coefficient, -stretch * static_cast<long>(monomial[0])));
    }
    for (const int axis : {0, 1}) {
      const solve::Side& side = problem_.box[axis];
      RationalInterval& range = window[axis];
      const long exponent = axis == 0 ? stretch : 0;
      view.box[axis] = {scaled(std::max(range.lo, side.lo.value_or(range.lo)), exponent),
                        scaled(std::min(range.hi, side.hi.value_or(range.hi)), exponent)};
      range = {scaled(range.lo, exponent), scaled(range.hi, exponent)};
    }
    const std::optional<curve::Result> result = run(view, 1, Rational(window[1].width() / curve_resolution));
    if (!result) return std::nullopt;
    std::vector<std::vector<Pixel>> lines;
    for (const curve::Edge& edge : result->edges) {
      std::vector<Pixel>& line = lines.emplace_back();
      for (const curve::Position& p : edge.polyline)
        line.push_back({share(p[0], window[0]), share(p[1], window[1])});
    }
    return lines;
  }

 private:
  [[nodiscard]] std::optional<curve::Result> run(const curve::Problem& problem, long bits,
                                                 const std::optional<Rational>& tolerance) const {
    curve::Options options;
    options.bits = bits;
    options.polyline_tolerance = tolerance;
    options.limits = limits_;
    if (limits_.seconds) {
      *options.limits.seconds -=
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
      if (*options.limits.seconds <= 0) return std::nullopt;
    }
    curve::Result result = curve::describe(problem, options);
    return result.status == Status::certified ? std::optional(std::move(result)) : std::nullopt;
  }

  const curve::Problem& problem_;
  Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// A window's place on the page.
struct Panel {
  Frame frame;
  curve::Rectangle window;

  [[nodiscard]] Pixel at(Pixel unit) const {
    return {frame.left + unit.x * frame.width, frame.top + (1 - unit.y) * frame.height};
  }
  [[nodiscard]] Pixel at(const curve::Position& p) const {
    return at(Pixel{share(p[0], window[0]), share(p[1], window[1])});
  }
};

/// Both axes have the same scale, unless that would leave a sliver.
Frame main_frame(const curve::Rectangle& window) {
  const double aspect = nearest_double(window[1].width() / window[0].width());
  if (aspect < 0.2 || aspect > 2) return {curve_margin, curve_top, main_size, main_size};
  return {curve_margin, curve_top, main_size, main_size * aspect};
}

void draw_mark(Canvas& canvas, Pixel at, curve::VertexKind kind) {
  if (kind == curve::VertexKind::singular) {
    canvas.circle(at, 4.5, R"(fill="#2563eb" stroke="white")");
  } else {
    using enum intersect::VertexKind;
    canvas.vertex(at, kind == curve::VertexKind::border ? border : turning, 3.2);
  }
}

void draw_panel(Canvas& canvas, const Panel& panel, const curve::Result& result,
                const std::vector<std::vector<Pixel>>& strokes) {
  const bool is_filled = result.summary.whole_domain;
  canvas.rectangle(panel.frame, result.status != Status::certified ? style::open_region
                                : is_filled                        ? R"(fill="#111827")"
                                                                   : style::panel);
  canvas.begin_group(style::curve);
  for (std::vector<Pixel> line : strokes) {
    for (Pixel& point : line) point = panel.at(point);
    canvas.polyline(line, "");
  }
  canvas.end_group();
  using enum curve::VertexKind;
  for (const curve::VertexKind kind : {turning, border, singular}) {
    for (const curve::Vertex& vertex : result.vertices) {
      if (vertex.kind == kind && is_marked_in(vertex, panel.window))
        draw_mark(canvas, panel.at(vertex.position), kind);
    }
  }
}

std::vector<std::vector<Pixel>> straight_edges(const curve::Result& result, const curve::Rectangle& window) {
  const auto place = [&](std::size_t vertex) {
    const curve::Position& p = result.vertices[vertex].position;
    return Pixel{share(p[0], window[0]), share(p[1], window[1])};
  };
  std::vector<std::vector<Pixel>> lines;
  lines.reserve(result.edges.size());
  for (const curve::Edge& edge : result.edges) lines.push_back({place(edge.from), place(edge.to)});
  return lines;
}

std::string approximately(const Rational& x, long digits) {
  return short_exact({x, x}, digits).value_or(x == 0 ? "0" : rounded_decimal({x, x}, digits));
}

void draw_inset_labels(Canvas& canvas, const Panel& inset, const Panel& parent, std::size_t number) {
  const curve::Position centre{inset.window[0].midpoint(), inset.window[1].midpoint()};
  const Pixel ring = parent.at(centre);
  canvas.circle(ring, 11, style::magnified);
  canvas.text({ring.x + 11, ring.y - 9}, std::to_string(number), R"(font-weight="bold" fill="#7c3aed")");
  const double below = inset.frame.top + inset.frame.height;
  canvas.text({inset.frame.left, below + 17},
              fmt::format("{}. About {} by {}", number, approximately(inset.window[0].width(), 1),
                          approximately(inset.window[1].width(), 1)),
              R"(font-weight="bold" fill="#7c3aed")");
  canvas.text({inset.frame.left, below + 32},
              fmt::format("around ({}, {})", approximately(centre[0], 4), approximately(centre[1], 4)),
              style::note);
}

void draw_legend(Canvas& canvas, const Panel& main, bool is_straight) {
  const double y = main.frame.top + main.frame.height;
  const curve::Rectangle& window = main.window;
  canvas.text({curve_margin, y + 17},
              fmt::format("[{}, {}] across, [{}, {}] up{}", approximately(window[0].lo, 6),
                          approximately(window[0].hi, 6), approximately(window[1].lo, 6),
                          approximately(window[1].hi, 6),
                          is_straight ? "; edges are straight, as a limit was reached" : ""),
              style::note);
  double x = curve_margin + 6;
  using enum curve::VertexKind;
  for (const curve::VertexKind kind : {singular, border, turning}) {
    draw_mark(canvas, {x, y + 38}, kind);
    canvas.text({x + 12, y + 42.5}, fmt::format("{} point", name_of(kind)), R"(font-size="13")");
    x += 130;
  }
}

void draw_curve_status(Canvas& canvas, const curve::Result& result, std::string_view title) {
  const bool certified = result.status == Status::certified;
  const std::size_t cut = title.size() > max_title ? title.find_last_of(" +-*", max_title) : title.size();
  canvas.text({curve_margin, 34}, cut < title.size() ? std::string(title.substr(0, cut)) + " …" : title,
              R"(font-size="17" font-weight="bold")");
  canvas.text(
      {curve_margin, 58},
      fmt::format("{}: {}", name_of(result.status), certified ? describe(result.summary) : result.reason),
      fmt::format(R"(font-size="14" fill="{}")", certified ? "#047857" : "#b91c1c"));
}

}  // namespace
}  // namespace picture

std::string svg_picture(const curve::Problem& problem, const curve::Options& options,
                        const curve::Result& result, std::string_view title) {
  using namespace picture;
  const Surveyor surveyor(problem, options.limits);
  std::optional<curve::Result> sharper;
  long bits = options.bits;
  std::vector<Window> windows = choose_windows(result, bits, max_insets);
  while (result.status == Status::certified && !resolves(windows, bits)) {
    sharper = surveyor.sharper(bits *= 3);
    windows = choose_windows(sharper ? *sharper : result, bits, sharper ? max_insets : 0);
    if (!sharper) break;
  }
  const curve::Result& shown = sharper ? *sharper : result;

  Canvas canvas;
  draw_curve_status(canvas, result, title);
  std::vector<Panel> panels{{main_frame(windows[0].rectangle), windows[0].rectangle}};
  const auto smooth = shown.edges.empty() ? std::nullopt : surveyor.strokes(panels[0].window);
  draw_panel(canvas, panels[0], shown, smooth ? *smooth : straight_edges(shown, panels[0].window));
  draw_legend(canvas, panels[0], !smooth && !shown.edges.empty());
  double width = main_size + 2 * curve_margin, height = curve_top + panels[0].frame.height + inset_caption;
  for (std::size_t k = 1; k < windows.size(); ++k) {
    const auto strokes = surveyor.strokes(windows[k].rectangle);
    if (!strokes) break;
    const std::size_t column = (k - 1) / 3, row = (k - 1) % 3;
    const Frame frame{
        main_size + 2 * curve_margin + static_cast<double>(column) * (curve_inset_size + curve_margin),
        curve_top + static_cast<double>(row) * (curve_inset_size + inset_caption), curve_inset_size,
        curve_inset_size};
    panels.push_back({frame, windows[k].rectangle});
    draw_panel(canvas, panels[k], shown, *strokes);
    draw_inset_labels(canvas, panels[k], panels[windows[k].parent], k);
    width = std::max(width, frame.left + curve_inset_size + curve_margin);
    height = std::max(height, frame.top + curve_inset_size + inset_caption);
  }
  return canvas.document(width, height, title);
}

}  // namespace verisect::formats
