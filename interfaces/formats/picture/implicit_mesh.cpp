// Surface nets: a vertex in each voxel that the surface crosses, and a facet around each edge that it
// crosses.
#include "interfaces/formats/picture/implicit_mesh.hpp"

#include <cmath>
#include <map>

#include "kernel/algebra/multi_poly.hpp"

namespace verisect::formats::picture {
namespace {

using Node = std::array<int, 3>;

/// The grid runs over [-reach, reach], where the cube is [-1, 1]. No simple surface runs through its nodes.
constexpr double reach = 1.1371;

/// The equation where the cube is [-1, 1] cubed. Moved exactly, it keeps its accuracy however far off the
/// cube is.
MultiPoly centred(const Polynomial& equation, const Cube& cube) {
  MultiPoly moved = MultiPoly::cleared(equation);
  for (int c = 0; c < 3; ++c) {
    const Rational centre = cube[c].midpoint(), radius = cube[c].width() / 2;
    const Integer scale = lcm(centre.get_den(), radius.get_den());
    const MultiPoly value =
        MultiPoly(Integer(centre * scale)) + Integer(radius * scale) * MultiPoly::variable(3);
    std::array names{0, 1, 2, 3, 4};
    std::swap(names[c], names[3]);
    moved = moved.substituted(c, value, MultiPoly(scale), moved.degree(c)).renamed(names);
  }
  return moved;
}

class Samples {
 public:
  Samples(const MultiPoly& equation, int steps) : size_(steps + 1), values_(size_ * size_ * size_) {
    // Each power of z is summed over x and y once for a whole column.
    std::vector<std::pair<MultiPoly::Exponents, double>> terms;
    for (const MultiPoly::Term& term : equation.terms())
      terms.emplace_back(term.exponents, nearest_double(scaled(term.coefficient, -equation.bits())));
    for (int column = 0; column < size_ * size_; ++column) {
      const int i = column / size_, j = column % size_;
      std::vector<double> in_z(equation.degree(2) + 1);
      for (const auto& [powers, coefficient] : terms)
        in_z[powers[2]] += coefficient * std::pow(place(i), powers[0]) * std::pow(place(j), powers[1]);
      for (int k = 0; k < size_; ++k) {
        double& value = values_[column * size_ + k];
        for (std::size_t power = in_z.size(); power-- > 0;) value = value * place(k) + in_z[power];
      }
    }
  }

  /// Where the surface crosses the edge from a node along an axis, in the coordinates of the unit cube.
  [[nodiscard]] std::optional<Vector> crossing(const Node& node, int axis) const {
    Node next = node;
    if (++next[axis] == size_) return std::nullopt;
    const double from = at(node), to = at(next);
    if ((from < 0) == (to < 0) || !std::isfinite(from - to)) return std::nullopt;
    Vector point;
    for (int c = 0; c < 3; ++c) point[c] = (place(node[c] + (c == axis ? from / (from - to) : 0)) + 1) / 2;
    return point;
  }

 private:
  [[nodiscard]] double place(double index) const { return reach * (2 * index / (size_ - 1) - 1); }
  [[nodiscard]] double at(const Node& node) const {
    return values_[(node[0] * size_ + node[1]) * size_ + node[2]];
  }

  int size_;
  std::vector<double> values_;
};

/// The four voxels around an edge, in turn, each named by its lowest node.
std::array<Node, 4> voxels_around(const Node& node, int axis) {
  std::array<Node, 4> voxels{node, node, node, node};
  for (const int k : {1, 2}) --voxels[k][(axis + 1) % 3];
  for (const int k : {2, 3}) --voxels[k][(axis + 2) % 3];
  return voxels;
}

}  // namespace

std::vector<std::array<Vector, 4>> implicit_facets(const Polynomial& equation, const Cube& cube, int steps) {
  if (equation.is_constant()) return {};
  const Samples samples(centred(equation, cube), steps);
  std::vector<std::array<Node, 4>> rings;
  std::map<Node, std::pair<Vector, double>> sums;
  const int size = steps + 1;
  for (int index = 0; index < 3 * size * size * size; ++index) {
    const int axis = index % 3;
    const Node node{index / 3 / size / size, index / 3 / size % size, index / 3 % size};
    const std::optional<Vector> point = samples.crossing(node, axis);
    if (!point) continue;
    for (const Node& voxel : rings.emplace_back(voxels_around(node, axis))) {
      auto& [sum, count] = sums[voxel];
      for (int c = 0; c < 3; ++c) sum[c] += (*point)[c];
      ++count;
    }
  }
  std::vector<std::array<Vector, 4>> facets(rings.size());
  for (std::size_t k = 0; k < rings.size(); ++k) {
    std::ranges::transform(rings[k], facets[k].begin(), [&](const Node& voxel) {
      const auto& [sum, count] = sums.at(voxel);
      return Vector{sum[0] / count, sum[1] / count, sum[2] / count};
    });
  }
  return facets;
}

}  // namespace verisect::formats::picture
