#include "certified/trim/grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernel/polynomial/jets.hpp"
#include "kernel/polynomial/ranges.hpp"

namespace verisect::trimming {
namespace {

constexpr double most_cells = 5e7;
constexpr int most_tiles = 16;

/// Bounds the lengths of the first and then the second derivatives.
class Gauge {
 public:
  Gauge(const surface::Piece& piece, const Budget& budget)
      : system_(2, {{piece.net, {0, 1}, false}}, budget),
        is_triangle_(piece.kind == surface::Piece::Kind::triangle) {}

  /// Raises `bounds` to hold over a square.
  void include(const Place& corner, double width, std::array<double, 5>& bounds) {
    if (is_triangle_ && corner[0] + corner[1] >= 1) return;
    system_.budget().poll();
    model_.restrict({&system_.root(), {{corner[0], corner[0] + width}, {corner[1], corner[1] + width}}});
    if (!ranges_.load(model_)) {
      if (width < 0x1p-20) throw Undecided("a weight is too small to bound the surface's curvature");
      for (int k = 0; k < 4; ++k)
        include({corner[0] + (k % 2) * width / 2, corner[1] + (k < 2 ? 0 : width / 2)}, width / 2, bounds);
      return;
    }
    ranges_.differentiate_term(0, jets_);
    for (int row = 0; row < 5; ++row) {
      const double length = std::hypot(jets_(row + 1, 0).magnitude(), jets_(row + 1, 1).magnitude(),
                                       jets_(row + 1, 2).magnitude());
      bounds[row] = std::max(bounds[row], safe_bound(length / (row < 2 ? width : width * width)));
    }
  }

 private:
  System system_;
  bool is_triangle_;
  Model model_;
  Ranges ranges_;
  TermJets<Interval> jets_;
};

using Column = std::array<double, 4>;

void fill_basis(int degree, double x, double* basis) {
  basis[0] = 1;
  for (int level = 1; level <= degree; ++level) {
    basis[level] = x * basis[level - 1];
    for (int k = level - 1; k > 0; --k) basis[k] = x * basis[k - 1] + (1 - x) * basis[k];
    basis[0] *= 1 - x;
  }
}

/// The control points of the curve at one value of the first parameter.
Vector<Column, 8> curve_at(const Net& net, double s) {
  const Shape& shape = net.shape();
  Vector<double, 8> basis(shape.degrees[0] + 1);
  fill_basis(shape.degrees[0], s, basis.data());
  Vector<Column, 8> curve(shape.degrees[1] + 1, Column{});
  const double* point = net.leading();
  for (const double share : basis) {
    for (Column& sum : curve) {
      for (double& lane : sum) lane += share * *point++;
    }
  }
  return curve;
}

Position point_on(const Vector<Column, 8>& curve, const double* basis, bool rational) {
  Column sum{};
  for (int j = 0; j < curve.size(); ++j) {
    for (int c = 0; c < 4; ++c) sum[c] += basis[j] * curve[j][c];
  }
  const double scale = rational ? 1 / sum[3] : 1;
  return {sum[0] * scale, sum[1] * scale, sum[2] * scale};
}

}  // namespace

Grid::Grid(const surface::Piece& piece, double tolerance, const Budget& budget) : piece_(piece) {
  measure(budget);
  // Smaller tiles have tighter bounds, which pays once each has several cells.
  const double rough = std::sqrt((bends_[0][0] + 2 * bends_[0][1] + bends_[0][2]) / (8 * tolerance));
  while (tiles_ < most_tiles && 8 * tiles_ < rough) tiles_ *= 2;
  if (tiles_ > 1) measure(budget);
  draw_lines(tolerance);
}

void Grid::measure(const Budget& budget) {
  Gauge gauge(piece_, budget);
  bends_.clear();
  speeds_ = {};
  const double width = 1.0 / tiles_;
  for (int i = 0; i < tiles_; ++i) {
    for (int j = 0; j < tiles_; ++j) {
      std::array<double, 5> bounds{speeds_[0], speeds_[1], 0, 0, 0};
      gauge.include({i * width, j * width}, width, bounds);
      speeds_ = {bounds[0], bounds[1]};
      bends_.push_back({bounds[2], bounds[3], bounds[4]});
    }
  }
}

double Grid::longest_step(int axis, int band, const std::vector<double>& across, double tolerance) const {
  double step = 1;
  for (int k = 0; k < tiles_; ++k) {
    const Bends& tile = bends_[axis == 0 ? band * tiles_ + k : k * tiles_ + band];
    // The positive root of own h^2 + 2 mixed h = room.
    const double own = tile[axis == 0 ? 0 : 2], mixed = tile[1] * across[k];
    const double room = std::max(0.0, 8 * tolerance - tile[axis == 0 ? 2 : 0] * across[k] * across[k]);
    step = std::min(step, room / (mixed + std::sqrt(mixed * mixed + own * room) + 0x1p-900));
  }
  return step;
}

std::array<std::vector<double>, 2> Grid::balanced_steps(double tolerance) const {
  Bends most{};
  for (const Bends& tile : bends_) {
    for (int k = 0; k < 3; ++k) most[k] = std::max(most[k], tile[k]);
  }
  // Any ratio parts the mixed term: 2 h k <= ratio h^2 + k^2 / ratio.
  const double ratio = std::sqrt((most[0] + most[1] / 8 + tolerance) / (most[2] + most[1] / 8 + tolerance));
  const auto even = [&](double bend) {
    return std::vector(tiles_, std::min(1.0, std::sqrt(4 * tolerance / (bend + tolerance))));
  };
  std::array steps{even(most[0] + most[1] * ratio), even(most[2] + most[1] / ratio)};
  // Small moves let both axes share the slack.
  for (int round = 0; round < 16; ++round) {
    const int axis = round % 2;
    for (int band = 0; band < tiles_; ++band) {
      double& step = steps[axis][band];
      step *= std::cbrt(longest_step(axis, band, steps[1 - axis], tolerance) / step);
    }
  }
  return steps;
}

void Grid::draw_lines(double tolerance) {
  std::array<std::vector<double>, 2> steps = balanced_steps(0.99 * tolerance);
  double total = 1;
  for (int axis = 0; axis < 2; ++axis) {
    // A piece that may close up needs three cells around, or two edges would have the same ends.
    const double least = tiles_ > 2 || piece_.net->shape().degrees[axis] == 1 ? 1 : 3;
    std::vector<double> counts;
    for (int band = 0; band < tiles_; ++band) {
      if (axis == 1) steps[1][band] = longest_step(1, band, steps[0], 0.999 * tolerance);
      counts.push_back(std::max(least, std::ceil(1 / (steps[axis][band] * tiles_))));
      steps[axis][band] = 1 / (counts.back() * tiles_);
    }
    total *= std::accumulate(counts.begin(), counts.end(), 0.0);
    if (!(total < most_cells))
      throw InvalidProblem("tolerance", "this needs more than 100 million triangles");
    for (int band = 0; band < tiles_; ++band) {
      for (int k = 0; k < counts[band]; ++k) lines_[axis].push_back((band + k / counts[band]) / tiles_);
    }
    lines_[axis].push_back(1);
  }
}

int Grid::cell_of(int axis, double x) const {
  return std::clamp(static_cast<int>(std::ranges::upper_bound(lines_[axis], x) - lines_[axis].begin()) - 1, 0,
                    cells(axis) - 1);
}

double Grid::least_step(int axis) const {
  double least = 1;
  for (int k = 0; k < cells(axis); ++k) least = std::min(least, lines_[axis][k + 1] - lines_[axis][k]);
  return least;
}

double Grid::deviation(const std::array<Place, 3>& corners) const {
  std::array<double, 2> extent{};
  std::array<std::array<int, 2>, 2> reach{};
  for (int axis = 0; axis < 2; ++axis) {
    const auto [lo, hi] = std::minmax({corners[0][axis], corners[1][axis], corners[2][axis]});
    extent[axis] = hi - lo;
    const int first = std::min(static_cast<int>(lo * tiles_), tiles_ - 1);
    reach[axis] = {first, std::max(first, static_cast<int>(std::ceil(hi * tiles_)) - 1)};
  }
  double most = 0;
  for (int i = reach[0][0]; i <= reach[0][1]; ++i) {
    for (int j = reach[1][0]; j <= reach[1][1]; ++j) {
      const Bends& tile = bends_[i * tiles_ + j];
      most = std::max(most, (tile[0] * extent[0] + 2 * tile[1] * extent[1]) * extent[0] +
                                tile[2] * extent[1] * extent[1]);
    }
  }
  // Taylor's theorem, with Popoviciu's bound on the variance of the corners.
  return safe_bound(most / 8);
}

Position Grid::at(const Place& place) const {
  const Shape& shape = piece_.net->shape();
  Vector<double, 8> basis(shape.degrees[1] + 1);
  fill_basis(shape.degrees[1], place[1], basis.data());
  return point_on(curve_at(*piece_.net, place[0]), basis.data(), shape.rational);
}

void Grid::add_nodes(std::vector<Position>& positions) const {
  const Shape& shape = piece_.net->shape();
  const std::size_t order = shape.degrees[1] + 1;
  std::vector<double> bases(order * lines_[1].size());
  for (std::size_t j = 0; j < lines_[1].size(); ++j)
    fill_basis(shape.degrees[1], lines_[1][j], &bases[j * order]);
  for (const double s : lines_[0]) {
    const Vector<Column, 8> curve = curve_at(*piece_.net, s);
    for (std::size_t j = 0; j < lines_[1].size(); ++j)
      positions.push_back(point_on(curve, &bases[j * order], shape.rational));
  }
}

}  // namespace verisect::trimming
