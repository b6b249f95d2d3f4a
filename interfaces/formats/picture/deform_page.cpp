// The picture of a deformation: the components along the timeline, and a strip of frames.
#include <fmt/core.h>

#include <map>

#include "interfaces/formats/deformed.hpp"
#include "interfaces/formats/picture/camera.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {
namespace picture {
namespace {

constexpr double strip_left = 30, strip_width = 1040, lane_height = 14, tile_gap = 12;
constexpr std::size_t tiles_in_row = 4, most_tiles = 24, wire_steps = 16;

std::string_view colour_of(deform::Kind kind) {
  constexpr std::array<std::string_view, deform::kinds> colours{"#16a34a", "#dc2626", "#2563eb", "#ea580c",
                                                                "#9333ea", "#94a3b8", "#111827"};
  return colours[static_cast<std::size_t>(kind)];
}

std::string component_line(std::size_t name, double width) {
  constexpr std::array<std::string_view, 8> colours{"#0f766e", "#be185d", "#1d4ed8", "#b45309",
                                                    "#6d28d9", "#15803d", "#b91c1c", "#334155"};
  return fmt::format(
      R"(fill="none" stroke="{}" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round")",
      colours[name % colours.size()], width);
}

class TimeChart {
 public:
  TimeChart(Canvas& canvas, const RationalInterval& time, const deform::Result& result, double top)
      : canvas_(canvas), time_(time), result_(result), top_(top) {
    // A component takes the first lane that is free in its first span.
    for (const deform::Span& span : result.spans) {
      std::set<std::size_t> busy;
      for (const std::size_t name : span.components) {
        if (lanes_.contains(name)) busy.insert(lanes_[name]);
      }
      for (std::size_t lane = 0; const std::size_t name : span.components) {
        while (busy.contains(lane)) ++lane;
        if (lanes_.try_emplace(name, lane).second) busy.insert(lane);
        count_ = std::max(count_, lanes_[name] + 1);
      }
    }
  }

  [[nodiscard]] double x_of(const Rational& time) const {
    return strip_left + strip_width * share(time, time_);
  }
  [[nodiscard]] double axis() const { return top_ + lane_height * static_cast<double>(count_ + 1); }

  void draw() {
    canvas_.rectangle({strip_left, top_, strip_width, axis() - top_}, style::panel);
    for (const deform::OpenSpan& open : result_.open_spans)
      canvas_.rectangle(
          {x_of(open.time.lo), top_, std::max(x_of(open.time.hi) - x_of(open.time.lo), 2.0), axis() - top_},
          style::open_region);
    draw_components();
    std::set<deform::Kind> present;
    for (const deform::Event& event : result_.events) {
      present.insert(event.kind);
      mark({x_of(event.time.lo), axis()}, event.kind);
    }
    canvas_.text({strip_left, axis() + 34}, fmt::format("t = {:.6g}", nearest_double(time_.lo)), style::note);
    canvas_.text({strip_left + strip_width, axis() + 34}, fmt::format("t = {:.6g}", nearest_double(time_.hi)),
                 fmt::format(R"({} text-anchor="end")", style::note));
    for (double x = strip_left + 160; const deform::Kind kind : present) {
      mark({x, axis() + 30}, kind);
      canvas_.text({x + 9, axis() + 34}, name_of(kind), style::note);
      x += 100;
    }
  }

 private:
  void mark(Pixel at, deform::Kind kind) {
    canvas_.diamond(at, kind == deform::Kind::boundary ? 3.5 : 6,
                    fmt::format(R"(fill="{}")", colour_of(kind)));
  }
  [[nodiscard]] double y_of(std::size_t name) const {
    return top_ + lane_height * static_cast<double>(lanes_.at(name) + 1);
  }

  void draw_components() {
    for (const deform::Span& span : result_.spans) {
      for (const std::size_t name : span.components)
        canvas_.polyline(
            std::array{Pixel{x_of(span.time.lo), y_of(name)}, Pixel{x_of(span.time.hi), y_of(name)}},
            component_line(name, 3));
    }
    for (const deform::Change& change : result_.history.value_or(std::vector<deform::Change>())) {
      const deform::Event& event = result_.events[change.events[0]];
      std::vector<Pixel> ends;
      for (const std::vector<std::size_t>* names : {&change.before, &change.after}) {
        for (const std::size_t name : *names) ends.push_back({x_of(event.time.lo), y_of(name)});
      }
      const std::string colour = fmt::format(R"(stroke="{0}" fill="{0}")", colour_of(event.kind));
      canvas_.polyline(ends, colour);
      for (const Pixel& end : ends) canvas_.circle(end, 2.5, colour);
    }
  }

  Canvas& canvas_;
  const RationalInterval& time_;
  const deform::Result& result_;
  double top_;
  std::map<std::size_t, std::size_t> lanes_;
  std::size_t count_ = 1;
};

/// One camera serves all frames, so that they can be compared.
class FilmStrip {
 public:
  FilmStrip(const deform::Problem& problem, const deform::Result& result) {
    const std::size_t count = std::min(result.frames.size(), most_tiles);
    Bounds<3> bounds;
    for (std::size_t k = 0; k < count; ++k) {
      const deform::Frame& frame =
          result.frames[count == 1 ? 0 : k * (result.frames.size() - 1) / (count - 1)];
      tiles_.push_back(
          {&frame, {deform::surface_at(problem.a, frame.time), deform::surface_at(problem.b, frame.time)}});
      for (const surface::Surface& surface : tiles_.back().surfaces) add_to_bounds(surface, bounds);
    }
    cube_ = bounds.cube(1);
  }

  /// Returns the height below the last row.
  double draw(Canvas& canvas, const TimeChart& chart, double top) const {
    const double size = (strip_width + tile_gap) / tiles_in_row - tile_gap, height = 0.8 * size;
    Camera camera({0, 0, size, height}, {});
    std::vector<std::array<std::vector<Grid>, 2>> grids(tiles_.size());
    for (std::size_t k = 0; k < 2 * tiles_.size(); ++k) {
      const std::vector<surface::Patch>& patches = tiles_[k / 2].surfaces[k % 2].patches;
      for (const surface::Patch& patch : patches) {
        for (const std::vector<Vector>& row : grids[k / 2][k % 2].emplace_back(
                 sample(patch, cube_, patches.size() > 8 ? 4 : 2 * wire_steps))) {
          for (const Vector& point : row) camera.include(point);
        }
      }
    }
    double bottom = top;
    for (std::size_t k = 0; k < tiles_.size(); ++k) {
      const deform::Frame& frame = *tiles_[k].frame;
      const std::size_t row = k / tiles_in_row;
      const Pixel corner{strip_left + (size + tile_gap) * static_cast<double>(k % tiles_in_row),
                         top + (height + tile_gap) * static_cast<double>(row)};
      canvas.text({chart.x_of(frame.time), chart.axis() + 17}, std::to_string(k + 1),
                  fmt::format(R"({} text-anchor="middle")", style::note));
      canvas.begin_group(fmt::format(R"x(transform="translate({:.1f} {:.1f})")x", corner.x, corner.y));
      canvas.rectangle({0, 0, size, height}, style::panel);
      for (std::size_t side = 0; side < 2; ++side) draw_wires(canvas, camera, grids[k][side], side);
      draw_curves(canvas, camera, frame);
      canvas.text({6, 14}, fmt::format("{}: t = {:.5g}", k + 1, nearest_double(frame.time)), style::note);
      canvas.end_group();
      bottom = corner.y + height + tile_gap;
    }
    return bottom;
  }

 private:
  struct Tile {
    const deform::Frame* frame;
    std::array<surface::Surface, 2> surfaces;
  };

  static void draw_wires(Canvas& canvas, const Camera& camera, const std::vector<Grid>& grids,
                         std::size_t side) {
    canvas.begin_group(fmt::format(R"(fill="none" stroke="{}" stroke-width="0.5" stroke-opacity="0.55")",
                                   style::surface_colour(side, 0.3)));
    for (const Grid& grid : grids) {
      for (std::size_t k = 0; k < grid.size(); k += 2) {
        std::vector<Pixel> row, column;
        for (const Vector& point : grid[k]) row.push_back(camera(point));
        for (std::size_t i = 0; i < grid.size() && k < grid[i].size(); ++i)
          column.push_back(camera(grid[i][k]));
        canvas.polyline(row, "");
        canvas.polyline(column, "");
      }
    }
    canvas.end_group();
  }

  void draw_curves(Canvas& canvas, const Camera& camera, const deform::Frame& frame) const {
    for (const deform::TrackedCurve& curve : frame.curves) {
      std::vector<Pixel> line;
      for (const auto& [xyz, patches, parameters] : curve.points) {
        if (std::isfinite(xyz[0] + xyz[1] + xyz[2]))
          line.push_back(camera(inside(cube_, {xyz[0], xyz[1], xyz[2]})));
      }
      if (line.size() == 1) line.push_back(line[0]);
      canvas.polyline(line, component_line(curve.component, curve.points.size() == 1 ? 5 : 2.2));
    }
  }

  std::vector<Tile> tiles_;
  Cube cube_;
};

}  // namespace
}  // namespace picture

std::string svg_picture(const deform::Problem& problem, const deform::Result& result,
                        std::string_view title) {
  using namespace picture;
  Canvas canvas;
  canvas.text({strip_left, 30}, title, style::heading);
  canvas.text({strip_left, 48},
              result.status == Status::certified
                  ? "certified: " + counted(result.events.size(), "event") + ". Each line is a component."
                  : "undecided: " + result.reason,
              style::note);
  TimeChart chart(canvas, problem.time, result, 60);
  chart.draw();
  const double bottom = FilmStrip(problem, result).draw(canvas, chart, chart.axis() + 50);
  return canvas.document(strip_width + 2 * strip_left, bottom + 12, title);
}

}  // namespace verisect::formats
