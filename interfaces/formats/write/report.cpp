// Results as a few lines for a person.
#include <fmt/core.h>

#include <algorithm>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {
namespace {

constexpr std::size_t shown_roots = 20, shown_vertices = 6, shown_regions = 3;
constexpr long bound_digits = 6;

long digits_for(long bits) { return std::max(1L, bits * 30103 / 100000); }

std::string remainder_line(std::size_t total, std::size_t shown) {
  return total > shown ? fmt::format("  and {} more; --json lists all\n", total - shown) : "";
}

std::string stats_line(const Stats& stats) {
  const bool is_short = stats.cpu_seconds < 1;
  return fmt::format("{:.2f} {} of processor time, highest precision {} bits\n",
                     is_short ? 1000 * stats.cpu_seconds : stats.cpu_seconds, is_short ? "ms" : "s",
                     stats.max_precision_bits);
}

std::string coordinate(std::string_view name, const RationalInterval& x, long digits) {
  if (const auto exact = short_exact(x, digits)) return fmt::format("{} = {}", name, *exact);
  return fmt::format("{} ≈ {}", name, rounded_decimal(x, digits));
}

std::string range(const solve::Side& side) {
  return fmt::format("{}, {}",
                     side.lo ? "[" + decimal_bound(*side.lo, Direction::down, bound_digits) : "(-inf",
                     side.hi ? decimal_bound(*side.hi, Direction::up, bound_digits) + "]" : "inf)");
}

template <class Region, class Describe>
std::string open_region_lines(const std::vector<Region>& regions, Describe describe_region) {
  if (regions.empty()) return "";
  std::string text = counted(regions.size(), "open region") + ":\n";
  for (std::size_t i = 0; i < std::min(regions.size(), shown_regions); ++i) {
    text += "  " + describe_region(regions[i]) + "\n";
  }
  return text + remainder_line(regions.size(), shown_regions);
}

Rational largest_difference(const RationalBox& a, const RationalBox& b) {
  Rational most;
  for (std::size_t i = 0; i < a.size(); ++i) {
    most = std::max<Rational>({most, a[i].hi - b[i].lo, b[i].hi - a[i].lo});
  }
  return most;
}

std::string root_lines(const std::vector<solve::Root>& roots, const std::vector<std::string>& variables,
                       long digits) {
  std::string text;
  std::vector<std::string> points;
  for (std::size_t k = 0; k < std::min(roots.size(), shown_roots); ++k) {
    std::string point;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      point += (i == 0 ? "" : ", ") + coordinate(variables[i], roots[k].box.at(i), digits);
    }
    text += fmt::format("  {}: {}", k + 1, point);
    if (roots[k].multiplicity > 1) text += fmt::format(" (multiplicity {})", roots[k].multiplicity);
    if (const auto twin = std::ranges::find(points, point); twin != points.end()) {
      const std::size_t index = twin - points.begin();
      text +=
          fmt::format(" (distinct from root {}, but within {})", index + 1,
                      decimal_bound(largest_difference(roots[k].box, roots[index].box), Direction::up, 1));
    }
    text += '\n';
    points.push_back(std::move(point));
  }
  return text + remainder_line(roots.size(), shown_roots);
}

std::string graph_line(const intersect::Result& result) {
  using enum intersect::VertexKind;
  std::string kinds;
  for (const intersect::VertexKind kind : {border, turning, seam, regular}) {
    const auto count = std::ranges::count(result.vertices, kind, &intersect::Vertex::kind);
    if (count > 0) kinds += fmt::format("{}{} {}", kinds.empty() ? "" : ", ", count, name_of(kind));
  }
  return fmt::format("{} ({}), {}, {}{}\n", counted(result.vertices.size(), "vertex", "vertices"), kinds,
                     counted(result.edges.size(), "edge"), counted(result.cells.size(), "paired cell"),
                     result.cells.empty()    ? ""
                     : result.cells_disjoint ? " (disjoint)"
                                             : " (may overlap)");
}

std::string vertex_lines(const std::vector<intersect::Vertex>& vertices, long digits) {
  std::string text;
  std::size_t shown = 0;
  for (const auto kind : {intersect::VertexKind::border, intersect::VertexKind::turning}) {
    for (const intersect::Vertex& vertex : vertices) {
      if (vertex.kind != kind || shown == shown_vertices) continue;
      ++shown;
      text += fmt::format("  {:8} {}, {}, {}\n", name_of(kind), coordinate("x", vertex.xyz[0], digits),
                          coordinate("y", vertex.xyz[1], digits), coordinate("z", vertex.xyz[2], digits));
    }
  }
  return shown == 0 ? "" : text + remainder_line(vertices.size(), shown);
}

std::string region_on(const surface::Surface& surface, const intersect::OpenRegion& region,
                      std::size_t side) {
  std::string name = side == 0 ? "a" : "b";
  if (surface.is_list) name += fmt::format(" (patch {})", region.patches[side]);
  const auto& box = region.parameters[side];
  if (!box) return "all of " + name;
  return fmt::format("{} in {} x {}", name, range({(*box)[0].lo, (*box)[0].hi}),
                     range({(*box)[1].lo, (*box)[1].hi}));
}

}  // namespace

std::string report(const solve::Result& result, const std::vector<std::string>& variables, long bits) {
  std::string text;
  const std::string count = counted(result.roots.size(), "real root");
  if (result.status == Status::certified) {
    text = fmt::format("certified: {}\n", result.roots.empty() ? "no real root" : count);
  } else {
    text = fmt::format("undecided: {}\n", printable(result.reason));
    if (!result.roots.empty()) text += fmt::format("proved so far: {}\n", count);
  }
  text += root_lines(result.roots, variables, digits_for(bits));
  text += open_region_lines(result.open_regions, [&](const std::vector<solve::Side>& box) {
    std::string line;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      line += fmt::format("{}{} in {}", i == 0 ? "" : ", ", variables[i], range(box.at(i)));
    }
    return line;
  });
  return text + stats_line(result.stats);
}

std::string report(const intersect::Problem& problem, const intersect::Result& result, long bits) {
  const bool certified = result.status == Status::certified;
  std::string text = fmt::format("{}: {}\n", name_of(result.status),
                                 certified ? describe(result.summary) : printable(result.reason));
  if (!result.vertices.empty()) {
    text += (certified ? "" : "proved so far: ") + graph_line(result);
    text += vertex_lines(result.vertices, digits_for(bits));
  }
  text += open_region_lines(result.open_regions, [&](const intersect::OpenRegion& region) {
    return region_on(problem.a, region, 0) + ", " + region_on(problem.b, region, 1);
  });
  return text + stats_line(result.stats);
}

}  // namespace verisect::formats
