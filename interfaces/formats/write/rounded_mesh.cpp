#include "interfaces/formats/write/rounded_mesh.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <span>

#include "interfaces/formats/write/decimal.hpp"
#include "interfaces/formats/write/json_text.hpp"
#include "kernel/number/vector3.hpp"

namespace verisect::formats {
namespace {

using trimming::Index;
using trimming::Mesh;

/// The part of the tolerance that the triangles leave for the file's rounding.
constexpr long rounding_parts = 32;
constexpr std::size_t named_edges = 20;

std::string_view name_of(Precision precision) { return precision == Precision::single ? "single" : "double"; }

Position direction(const Position& from, const Position& to) {
  const Position gap{to[0] - from[0], to[1] - from[1], to[2] - from[2]};
  const double length = std::max({std::fabs(gap[0]), std::fabs(gap[1]), std::fabs(gap[2])});
  return length > 0 ? Position{gap[0] / length, gap[1] / length, gap[2] / length} : gap;
}

/// The vertices that rounding puts on another.
std::vector<bool> merged_vertices(const Mesh& mesh, const std::vector<Position>& rounded) {
  std::vector<Index> order(rounded.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](Index a, Index b) { return rounded[a] < rounded[b]; });
  std::vector<bool> merged(rounded.size());
  for (std::size_t k = 1; k < order.size(); ++k) {
    const Index a = order[k - 1], b = order[k];
    if (rounded[a] == rounded[b] && mesh.vertices[a] != mesh.vertices[b]) merged[a] = merged[b] = true;
  }
  return merged;
}

Rational largest_error(const std::vector<Position>& rounded, Precision precision) {
  double size = 0;
  for (const auto& [x, y, z] : rounded) size = std::max({size, std::fabs(x), std::fabs(y), std::fabs(z)});
  const bool is_single = precision == Precision::single;
  return Rational(size) * (is_single ? FLT_EPSILON : 2 * DBL_EPSILON) +
         (is_single ? FLT_TRUE_MIN : DBL_TRUE_MIN) * Rational(2);
}

}  // namespace

std::vector<Position> rounded_vertices(const Mesh& mesh, Precision precision) {
  const double largest = precision == Precision::single ? FLT_MAX : DBL_MAX;
  const auto exponent = static_cast<int>(std::clamp(mesh.exponent, -100'000L, 100'000L));
  std::vector<Position> rounded = mesh.vertices;
  for (std::size_t c = 0; c < 3; ++c) {
    const double origin = abs(mesh.origin[c]) <= DBL_MAX ? nearest_double(mesh.origin[c]) : HUGE_VAL;
    for (Position& vertex : rounded) {
      const double x = origin + std::ldexp(vertex[c], exponent);
      if (!(std::fabs(x) <= largest))
        throw std::range_error(
            fmt::format("the coordinates are too large for {} precision", name_of(precision)));
      vertex[c] = precision == Precision::single ? static_cast<float>(x) : x;
    }
  }
  return rounded;
}

Position normal_of(const std::vector<Position>& vertices, const std::array<Index, 3>& triangle) {
  const Position a = direction(vertices[triangle[0]], vertices[triangle[1]]),
                 b = direction(vertices[triangle[0]], vertices[triangle[2]]);
  const Position normal = cross(a, b);
  const double length = std::hypot(normal[0], normal[1], normal[2]);
  return length > 0 ? Position{normal[0] / length, normal[1] / length, normal[2] / length} : Position{};
}

std::vector<std::string> losses_of(const trimming::Result& result, const std::vector<Position>& rounded,
                                   Precision precision) {
  const Mesh& mesh = result.mesh;
  std::vector<std::string> losses;
  const auto say = [&](const std::string& what) {
    losses.push_back(fmt::format("rounding to {} precision {}", name_of(precision), what));
  };
  if (const Rational error = largest_error(rounded, precision);
      !rounded.empty() && error * rounding_parts > result.tolerance)
    say(fmt::format("moves vertices by up to {}, so the tolerance may be exceeded",
                    decimal_bound(error, Direction::up, 2)));
  const std::vector<bool> merged = merged_vertices(mesh, rounded);
  const auto is_spoiled = [&](const std::array<Index, 3>& triangle) {
    const auto [a, b, c] = triangle;
    if (merged[a] || merged[b] || merged[c] || rounded[a] == rounded[b] || rounded[b] == rounded[c] ||
        rounded[c] == rounded[a])
      return true;
    const Position before = normal_of(mesh.vertices, triangle), after = normal_of(rounded, triangle);
    return before != Position{} && dot(before, after) <= 0;
  };
  for (const Mesh::Group& group : mesh.groups) {
    const auto spoiled = static_cast<std::size_t>(
        std::ranges::count_if(std::span(mesh.triangles).subspan(group.first, group.count), is_spoiled));
    const std::string face = fmt::format("face {}:{}", "ab"[group.surface], group.face);
    if (spoiled == 0) continue;
    say(spoiled == group.count ? "destroys " + face
                               : fmt::format("collapses, joins or turns over {} of the {} triangles of {}",
                                             spoiled, group.count, face));
  }
  std::vector<std::size_t> vanished;
  for (std::size_t edge = 0; edge < mesh.edges.size(); ++edge) {
    const std::vector<Index>& along = mesh.edges[edge];
    if (!along.empty() &&
        std::ranges::all_of(along, [&](Index vertex) { return rounded[vertex] == rounded[along[0]]; }))
      vanished.push_back(edge);
  }
  const std::string more =
      vanished.size() > named_edges ? fmt::format(" and {} more", vanished.size() - named_edges) : "";
  vanished.resize(std::min(vanished.size(), named_edges));
  if (!vanished.empty())
    say("shrinks these edges of the curve to points: " +
        joined(vanished, ", ", [](std::size_t edge) { return std::to_string(edge); }) + more);
  return losses;
}

}  // namespace verisect::formats
