#include "interfaces/formats/picture/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace verisect::formats::picture {
namespace {

using Homogeneous = std::array<double, 4>;
using ExactGrid = std::vector<std::vector<surface::Point3>>;

/// Empty if a denominator vanishes at one of the points.
ExactGrid exact_grid(const surface::Patch& patch, std::size_t steps) {
  const std::array<RationalInterval, 2> domain = surface::domain(patch);
  const auto parameter = [&](std::size_t axis, std::size_t step) {
    return Rational(domain[axis].lo + domain[axis].width() * fraction(step, steps));
  };
  const bool is_triangle = std::holds_alternative<surface::Triangle>(patch);
  ExactGrid grid(steps + 1);
  try {
    for (std::size_t i = 0; i <= steps; ++i) {
      for (std::size_t j = 0; j <= (is_triangle ? steps - i : steps); ++j) {
        grid[i].push_back(surface::evaluate(patch, parameter(0, i), parameter(1, j)));
      }
    }
  } catch (const std::domain_error&) {
    return {};
  }
  return grid;
}

/// The points of a spline curve at equal steps through its domain, which `knots` maps to [0, 1].
std::vector<Homogeneous> sample_curve(const std::vector<Homogeneous>& points,
                                      const std::vector<double>& knots, std::size_t steps) {
  const std::size_t degree = knots.size() - points.size() - 1;
  std::vector<Homogeneous> samples, row(degree + 1);
  std::size_t span = degree;
  for (std::size_t step = 0; step <= steps; ++step) {
    const double t = static_cast<double>(step) / static_cast<double>(steps);
    while (knots[span + 1] <= t && knots[span + 1] < 1) ++span;
    std::copy_n(&points[span - degree], degree + 1, row.begin());
    for (std::size_t level = 1; level <= degree; ++level) {
      for (std::size_t j = degree; j >= level; --j) {
        const double start = knots[j + span - degree];
        const double part = (t - start) / (knots[j + span + 1 - level] - start);
        for (std::size_t c = 0; c < 4; ++c) row[j][c] = row[j - 1][c] + part * (row[j][c] - row[j - 1][c]);
      }
    }
    samples.push_back(row[degree]);
  }
  return samples;
}

std::vector<std::vector<Homogeneous>> homogeneous_net(const surface::Spline& spline, const Cube& cube) {
  Rational heaviest;
  for (const auto& row : spline.weights) {
    for (const Rational& weight : row) heaviest = std::max<Rational>(heaviest, abs(weight));
  }
  std::vector<std::vector<Homogeneous>> net(spline.points.size());
  for (std::size_t i = 0; i < net.size(); ++i) {
    for (std::size_t j = 0; j < spline.points[i].size(); ++j) {
      const double weight = heaviest == 0 ? 1 : nearest_double(spline.weights[i][j] / heaviest);
      const Vector point = inside(cube, spline.points[i][j]);
      net[i].push_back({weight * point[0], weight * point[1], weight * point[2], weight});
    }
  }
  return net;
}

Grid sample_spline(const surface::Spline& spline, const std::array<RationalInterval, 2>& domain,
                   const Cube& cube, std::size_t steps) {
  std::array<std::vector<double>, 2> knots;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (const Rational& knot : spline.knots[axis]) knots[axis].push_back(share(knot, domain[axis]));
  }
  std::vector<std::vector<Homogeneous>> columns(steps + 1);
  for (const auto& row : homogeneous_net(spline, cube)) {
    const std::vector<Homogeneous> samples = sample_curve(row, knots[1], steps);
    for (std::size_t j = 0; j <= steps; ++j) columns[j].push_back(samples[j]);
  }
  Grid grid(steps + 1);
  for (std::size_t j = 0; j <= steps; ++j) {
    for (const auto& [x, y, z, weight] : sample_curve(columns[j], knots[0], steps)) {
      if (!std::isfinite(x / weight + y / weight + z / weight)) return {};
      grid[j].push_back({x / weight, y / weight, z / weight});
    }
  }
  return grid;
}

}  // namespace

void add_to_bounds(const surface::Surface& surface, Bounds<3>& bounds) {
  constexpr std::size_t steps = 7;
  const auto add = [&](const ExactGrid& grid) {
    for (const auto& row : grid) {
      for (const surface::Point3& point : row) bounds.add(point);
    }
  };
  for (const surface::Patch& patch : surface.patches) {
    if (const auto* spline = std::get_if<surface::Spline>(&patch)) add(spline->points);
    if (const auto* triangle = std::get_if<surface::Triangle>(&patch)) add({triangle->points});
    if (std::holds_alternative<surface::Parametric>(patch)) add(exact_grid(patch, steps));
  }
}

Vector inside(const Cube& cube, const surface::Point3& point) {
  return {share(point[0], cube[0]), share(point[1], cube[1]), share(point[2], cube[2])};
}

Grid sample(const surface::Patch& patch, const Cube& cube, std::size_t steps) {
  if (std::holds_alternative<surface::Implicit>(patch)) return {};
  if (const auto* spline = std::get_if<surface::Spline>(&patch)) {
    return sample_spline(*spline, surface::domain(patch), cube, steps);
  }
  Grid grid;
  for (const auto& row : exact_grid(patch, steps)) {
    grid.emplace_back();
    for (const surface::Point3& point : row) grid.back().push_back(inside(cube, point));
  }
  return grid;
}

}  // namespace verisect::formats::picture
