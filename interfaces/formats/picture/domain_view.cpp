// Parameter domains, with the first parameter to the right and the second upward.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "interfaces/formats/picture/views.hpp"
#include "interfaces/formats/write/decimal.hpp"

namespace verisect::formats::picture {
namespace {

constexpr std::size_t max_tiles = 100;

/// What lies in one patch.
struct Contents {
  std::vector<const Stroke*> strokes;
  std::vector<const intersect::OpenRegion*> regions;
  std::vector<const near::Tangency*> tangencies;
};

bool is_implicit(const surface::Patch& patch) { return std::holds_alternative<surface::Implicit>(patch); }

intersect::ParameterBox window_of(const surface::Patch& patch) {
  return is_implicit(patch) ? intersect::ParameterBox{{{0, 1}, {0, 1}}} : surface::domain(patch);
}

/// A rectangle of parameters that fills a frame.
class Tile {
 public:
  Tile(Canvas& canvas, const Frame& frame, intersect::ParameterBox window, std::size_t side)
      : canvas_(canvas), frame_(frame), window_(std::move(window)), side_(side) {}

  void draw(const surface::Patch& patch, const Contents& contents) {
    if (is_implicit(patch)) return draw_no_domain();
    draw_outline(patch);
    if (const auto* spline = std::get_if<surface::Spline>(&patch)) draw_knot_lines(*spline);
    for (const Stroke* stroke : contents.strokes) {
      if (stroke->points.size() < 2 || !stroke->has_cell) continue;
      canvas_.rectangle(between(at(stroke->points.front()), at(stroke->points.back()), 0.2),
                        style::cell(stroke->edge));
    }
    for (const intersect::OpenRegion* region : contents.regions)
      draw_region(region->parameters[side_].value_or(window_), style::open_region);
    for (const near::Tangency* tangency : contents.tangencies) draw_tangency(*tangency);
    for (const Stroke* stroke : contents.strokes) {
      std::vector<Pixel> line;
      line.reserve(stroke->points.size());
      for (const intersect::PolylinePoint& point : stroke->points) line.push_back(at(point));
      canvas_.polyline(line, style_of(stroke->line));
    }
    const double mark_size = std::clamp(frame_.width / 45, 2.2, 4.0);
    for (const Stroke* stroke : contents.strokes) {
      canvas_.vertex(at(stroke->points.front()), stroke->kinds[0], mark_size);
      canvas_.vertex(at(stroke->points.back()), stroke->kinds[1], mark_size);
    }
  }

 private:
  [[nodiscard]] Pixel at(const Rational& u, const Rational& v) const {
    return {frame_.left + frame_.width * share(u, window_[0]),
            frame_.top + frame_.height * (1 - share(v, window_[1]))};
  }

  [[nodiscard]] Pixel at(const intersect::PolylinePoint& point) const {
    return at(point.parameters[side_][0], point.parameters[side_][1]);
  }

  /// Widened to `least` pixels, so that it stays visible.
  static Frame between(Pixel a, Pixel b, double least) {
    const double width = std::max(std::abs(a.x - b.x), least), height = std::max(std::abs(a.y - b.y), least);
    return {(a.x + b.x - width) / 2, (a.y + b.y - height) / 2, width, height};
  }

  void draw_no_domain() {
    canvas_.rectangle(frame_, style::panel);
    canvas_.text(frame_.centre(), frame_.width > 200 ? "An implicit surface has no domain." : "implicit",
                 fmt::format(R"({} text-anchor="middle")", style::note));
  }

  void draw_outline(const surface::Patch& patch) {
    const std::string attributes =
        fmt::format(R"(fill="white" stroke="{}" stroke-width="1.5")", style::surface_colour(side_, 0.25));
    if (std::holds_alternative<surface::Triangle>(patch) && window_ == window_of(patch)) {
      canvas_.polygon(std::array{at(0, 0), at(1, 0), at(0, 1)}, attributes);
    } else {
      canvas_.rectangle(frame_, attributes);
    }
  }

  void draw_region(const intersect::ParameterBox& box, std::string_view attributes) {
    canvas_.rectangle(between(at(box[0].lo, box[1].lo), at(box[0].hi, box[1].hi), 10), attributes);
  }

  void draw_tangency(const near::Tangency& tangency) {
    const intersect::ParameterBox box = tangency.parameters[side_].value_or(window_);
    if (tangency.kind == near::Kind::region) return draw_region(box, style::near_region);
    canvas_.diamond(at(box[0].midpoint(), box[1].midpoint()), 9, style::near_point);
  }

  void draw_knot_lines(const surface::Spline& spline) {
    const auto& [u, v] = window_;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      Rational previous = window_[axis].lo;
      for (const Rational& knot : spline.knots[axis]) {
        if (knot <= previous || knot >= window_[axis].hi) continue;
        previous = knot;
        canvas_.polyline(axis == 0 ? std::array{at(knot, v.lo), at(knot, v.hi)}
                                   : std::array{at(u.lo, knot), at(u.hi, knot)},
                         style::knot_line);
      }
    }
  }

  Canvas& canvas_;
  Frame frame_;
  intersect::ParameterBox window_;
  std::size_t side_;
};

std::string describe_domain(const surface::Patch& patch) {
  if (is_implicit(patch)) return "";
  if (std::holds_alternative<surface::Triangle>(patch)) return "the weights of i and j";
  const auto range = [](const RationalInterval& x) {
    return fmt::format("[{}, {}]", decimal_bound(x.lo, Direction::down, 5),
                       decimal_bound(x.hi, Direction::up, 5));
  };
  const intersect::ParameterBox domain = surface::domain(patch);
  return range(domain[0]) + " × " + range(domain[1]);
}

/// `frame` is square.
void draw_tiles(Canvas& canvas, const Frame& frame, const surface::Surface& surface, std::size_t side,
                const std::map<std::size_t, Contents>& patches) {
  constexpr double label_height = 15;
  const std::size_t count = std::min(patches.size(), max_tiles);
  const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(count)));
  const double pitch = frame.width / std::max(1.0, static_cast<double>(columns));
  const double size = pitch - label_height;
  auto patch = patches.begin();
  for (std::size_t k = 0; k < count; ++k, ++patch) {
    const std::size_t row = k / columns, column = k % columns;
    const Frame tile{frame.left + static_cast<double>(column) * pitch,
                     frame.top + label_height + static_cast<double>(row) * pitch, size, size};
    canvas.text({tile.left, tile.top - 3}, fmt::format("{}{}", columns > 6 ? "" : "patch ", patch->first),
                style::note);
    const surface::Patch& shape = surface.patches.at(patch->first);
    Tile(canvas, tile, window_of(shape), side).draw(shape, patch->second);
  }
}

}  // namespace

void draw_domains(Canvas& canvas, const Frame& frame, const surface::Surface& surface, std::size_t side,
                  const std::vector<Strokes>& components, const intersect::Result& result) {
  std::map<std::size_t, Contents> patches;
  for (const Strokes& component : components) {
    for (const Stroke& stroke : component) patches[stroke.patches[side]].strokes.push_back(&stroke);
  }
  for (const intersect::OpenRegion& region : result.open_regions)
    patches[region.patches[side]].regions.push_back(&region);
  for (const near::Tangency& tangency : tangencies_of(result))
    patches[tangency.patches[side]].tangencies.push_back(&tangency);

  std::string note;
  if (surface.patches.size() == 1) {
    const surface::Patch& patch = surface.patches.front();
    Tile(canvas, frame, window_of(patch), side).draw(patch, patches[0]);
    note = describe_domain(patch);
  } else {
    draw_tiles(canvas, frame, surface, side, patches);
    note = fmt::format("{} of {} patches met", patches.size(), surface.patches.size());
    if (patches.size() > max_tiles) note += fmt::format(", the first {} shown", max_tiles);
  }
  canvas.text({frame.left, frame.top - 10}, side == 0 ? "Domain of a" : "Domain of b",
              fmt::format(R"({} fill="{}")", style::heading, style::surface_colour(side, 0)));
  canvas.text({frame.left + frame.width, frame.top - 10}, note,
              fmt::format(R"({} text-anchor="end")", style::note));
}

void draw_magnified_domain(Canvas& canvas, const Frame& frame, const surface::Surface& surface,
                           std::size_t side, const Strokes& component) {
  const std::size_t patch = component.front().patches[side];
  Contents contents;
  Bounds<2> bounds;
  for (const Stroke& stroke : component) {
    if (stroke.patches[side] != patch) continue;
    contents.strokes.push_back(&stroke);
    for (const intersect::PolylinePoint& point : stroke.points) bounds.add(point.parameters[side]);
  }
  Tile(canvas, frame, bounds.cube(fraction(5, 4)), side).draw(surface.patches.at(patch), contents);
  canvas.text(
      {frame.left, frame.top + frame.height + 14},
      fmt::format("on {}{}", side == 0 ? "a" : "b", surface.is_list ? fmt::format(", patch {}", patch) : ""),
      style::note);
}

}  // namespace verisect::formats::picture
