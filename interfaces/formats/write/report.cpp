// Results as a few lines for a person.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {
namespace {

constexpr std::size_t shown_roots = 20, shown_vertices = 6, shown_regions = 3, shown_tangencies = 10;
constexpr long bound_digits = 6;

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

std::string point_text(const RationalBox& box, const std::vector<std::string>& variables, long digits) {
  std::string text;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const RationalInterval& side = box.at(i);
    const bool is_long_fraction = side.lo == side.hi && !short_exact(side, digits);
    text += i == 0 ? "" : ", ";
    text +=
        is_long_fraction ? variables[i] + " = " + side.lo.get_str() : coordinate(variables[i], side, digits);
  }
  return text;
}

/// "2*x^2 - 1". Requires a positive leading coefficient.
std::string polynomial_text(const std::vector<Integer>& coefficients, const std::string& variable) {
  std::string text;
  for (std::size_t k = coefficients.size(); k-- > 0;) {
    if (coefficients[k] == 0) continue;
    if (!text.empty()) text += coefficients[k] < 0 ? " - " : " + ";
    const Integer size = abs(coefficients[k]);
    if (k == 0 || size != 1) text += size.get_str() + (k == 0 ? "" : "*");
    if (k > 0) text += k == 1 ? variable : fmt::format("{}^{}", variable, k);
  }
  return text;
}

std::string asked_lines(const solve::Root& root, const std::vector<std::string>& variables, long digits) {
  std::string text;
  for (std::size_t i = 0; i < root.minimal_polynomials.size(); ++i) {
    text += fmt::format("     {} = 0\n", polynomial_text(root.minimal_polynomials[i], variables.at(i)));
  }
  for (std::size_t i = 0; i < root.values.size(); ++i) {
    const solve::Value& value = root.values[i];
    text += fmt::format("     {}{}\n", coordinate(fmt::format("value {}", i + 1), value.enclosure, digits),
                        value.sign == 0  ? ""
                        : value.sign > 0 ? " (positive)"
                                         : " (negative)");
  }
  return text;
}

std::string root_lines(const std::vector<solve::Root>& roots, const std::vector<std::string>& variables,
                       long digits) {
  std::string text;
  std::vector<std::string> points;
  for (std::size_t k = 0; k < std::min(roots.size(), shown_roots); ++k) {
    std::string point = point_text(roots[k].box, variables, digits);
    text += fmt::format("  {}: {}", k + 1, point);
    if (!roots[k].multiplicity) text += " (not isolated over the complex numbers)";
    if (roots[k].multiplicity > 1) text += fmt::format(" (multiplicity {})", *roots[k].multiplicity);
    if (const auto twin = std::ranges::find(points, point); twin != points.end()) {
      const std::size_t index = twin - points.begin();
      text +=
          fmt::format(" (distinct from root {}, but within {})", index + 1,
                      decimal_bound(largest_difference(roots[k].box, roots[index].box), Direction::up, 1));
    }
    text += '\n' + asked_lines(roots[k], variables, digits);
    points.push_back(std::move(point));
  }
  return text + remainder_line(roots.size(), shown_roots);
}

std::string graph_line(const intersect::Result& result) {
  using enum intersect::VertexKind;
  std::string kinds;
  for (const intersect::VertexKind kind : {singular, border, self_crossing, turning, seam, regular}) {
    const auto count = std::ranges::count(result.vertices, kind, &intersect::Vertex::kind);
    if (count > 0) kinds += fmt::format("{}{} {}", kinds.empty() ? "" : ", ", count, name_of(kind));
  }
  return fmt::format("{} ({}), {}, {}{}\n", counted(result.vertices.size(), "vertex", "vertices"), kinds,
                     counted(result.edges.size(), "edge"), counted(result.cells.size(), "paired cell"),
                     result.cells.empty()    ? ""
                     : result.cells_disjoint ? " (disjoint)"
                                             : " (may overlap)");
}

/// Nothing where the surfaces only cross at an angle.
std::string contact_line(const std::vector<intersect::Edge>& edges) {
  std::map<std::pair<intersect::Contact, bool>, std::size_t> counts;
  for (const intersect::Edge& edge : edges)
    ++counts[{edge.contact, edge.tangent && edge.contact != intersect::Contact::overlap}];
  if (counts.size() == counts.count({intersect::Contact::crossing, false})) return "";
  std::string text;
  for (const auto& [kind, count] : counts)
    text += fmt::format("{}{} {}{}", text.empty() ? "edges: " : ", ", count, name_of(kind.first),
                        kind.second ? " (tangent)" : "");
  return text + '\n';
}

std::string vertex_lines(const std::vector<intersect::Vertex>& vertices, long digits) {
  std::string text;
  std::size_t shown = 0;
  for (const auto kind :
       {intersect::VertexKind::singular, intersect::VertexKind::border, intersect::VertexKind::turning}) {
    for (const intersect::Vertex& vertex : vertices) {
      if (vertex.kind != kind || shown == shown_vertices) continue;
      ++shown;
      text += fmt::format("  {:8} {}, {}, {}", name_of(kind), coordinate("x", vertex.xyz[0], digits),
                          coordinate("y", vertex.xyz[1], digits), coordinate("z", vertex.xyz[2], digits));
      if (kind == intersect::VertexKind::singular)
        text += fmt::format(" ({})", counted(vertex.star.size(), "half-branch", "half-branches"));
      text += '\n';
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

std::string tangency_text(const intersect::Problem& problem, const near::Tangency& tangency) {
  if (tangency.kind == near::Kind::region) {
    const intersect::OpenRegion region{tangency.patches, tangency.parameters};
    return fmt::format("gap in {}, {}, {}", range({tangency.gap.lo, tangency.gap.hi}),
                       region_on(problem.a, region, 0), region_on(problem.b, region, 1));
  }
  const std::array<RationalInterval, 3>& xyz = tangency.xyz[0];
  return fmt::format("{} at {}", coordinate("gap", tangency.gap, bound_digits),
                     point_text({xyz.begin(), xyz.end()}, {"x", "y", "z"}, bound_digits));
}

std::string tangency_lines(const intersect::Problem& problem, const near::Tangencies& tangencies) {
  const std::vector<near::Tangency>& items = tangencies.items;
  const auto regions =
      static_cast<std::size_t>(std::ranges::count(items, near::Kind::region, &near::Tangency::kind));
  std::string text = counted(items.size() - regions, "near-tangency", "near-tangencies");
  if (items.empty() && tangencies.incomplete.empty()) return "no near-tangency within the gap\n";
  if (regions > 0)
    text += fmt::format(", and {} where they are not isolated or not resolved", counted(regions, "region"));
  if (!tangencies.incomplete.empty())
    text += fmt::format(" (the list is incomplete: {})", printable(tangencies.incomplete));
  text += items.empty() ? "\n" : ":\n";
  for (std::size_t i = 0; i < std::min(items.size(), shown_tangencies); ++i)
    text += fmt::format("  {:8} {}\n", name_of(items[i].kind), tangency_text(problem, items[i]));
  return text + remainder_line(items.size(), shown_tangencies);
}

}  // namespace

std::string report(const solve::Result& result, const std::vector<std::string>& variables, long bits) {
  std::string text;
  const std::string count = counted(result.roots.size(), "real root");
  if (result.dimension > 0) {
    text = fmt::format("certified: infinitely many real solutions, of dimension {}\n  for example: {}\n",
                       result.dimension, point_text(result.witness, variables, digits_for(bits)));
  } else if (result.status == Status::certified) {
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
    text += (certified ? "" : "proved so far: ") + graph_line(result) + contact_line(result.edges);
    text += vertex_lines(result.vertices, digits_for(bits));
  }
  text += open_region_lines(result.open_regions, [&](const intersect::OpenRegion& region) {
    return region_on(problem.a, region, 0) + ", " + region_on(problem.b, region, 1);
  });
  if (result.near_tangencies) text += tangency_lines(problem, *result.near_tangencies);
  return text + stats_line(result.stats);
}

std::string report(const curve::Result& result, const std::vector<std::string>& variables, long bits) {
  std::string text =
      fmt::format("{}: {}\n", name_of(result.status),
                  result.status == Status::certified ? describe(result.summary) : printable(result.reason));
  std::size_t total = 0;
  using enum curve::VertexKind;
  for (const curve::VertexKind kind : {singular, border, turning}) {
    for (const curve::Vertex& vertex : result.vertices) {
      if (vertex.kind != kind || ++total > shown_roots) continue;
      text += fmt::format("  {:8} {}, {}", name_of(kind),
                          coordinate(variables.at(0), vertex.xy[0], digits_for(bits)),
                          coordinate(variables.at(1), vertex.xy[1], digits_for(bits)));
      if (kind == singular)
        text += fmt::format(" ({})", counted(vertex.edges.size(), "half-branch", "half-branches"));
      if (vertex.horizontal || vertex.vertical) text += vertex.horizontal ? " (horizontal)" : " (vertical)";
      text += '\n';
    }
  }
  return text + remainder_line(total, shown_roots) + stats_line(result.stats);
}

}  // namespace verisect::formats
