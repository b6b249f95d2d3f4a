// A grid on one piece, whose cells are flat to within a tolerance (proofs/trim.md, "Triangles").
#pragma once

#include <vector>

#include "certified/surface/pieces.hpp"

namespace verisect::trimming {

using Place = std::array<double, 2>;
using Position = std::array<double, 3>;

class Grid {
 public:
  /// In placed space. Throws InvalidProblem if that takes very many cells.
  Grid(const surface::Piece& piece, double tolerance, const Budget& budget);

  /// Ascending from 0 to 1.
  [[nodiscard]] const std::vector<double>& lines(int axis) const { return lines_[axis]; }
  [[nodiscard]] int cells(int axis) const { return static_cast<int>(lines_[axis].size()) - 1; }
  [[nodiscard]] int cell_of(int axis, double x) const;
  [[nodiscard]] double least_step(int axis) const;
  /// Bounds the length of a derivative.
  [[nodiscard]] double speed(int axis) const { return speeds_[axis]; }
  /// Bounds the distance between the piece and a triangle with its corners on it, at equal parameters.
  [[nodiscard]] double deviation(const std::array<Place, 3>& corners) const;

  [[nodiscard]] Position at(const Place& place) const;
  /// Appends the positions of all nodes, with the second parameter running fastest.
  void add_nodes(std::vector<Position>& positions) const;

 private:
  /// Bounds on the lengths of the second derivatives: twice by the first parameter, mixed, twice by the
  /// second.
  using Bends = std::array<double, 3>;

  void measure(const Budget& budget);
  /// That keeps a band of tiles within the tolerance, given the steps of the other axis.
  [[nodiscard]] double longest_step(int axis, int band, const std::vector<double>& across,
                                    double tolerance) const;
  /// For each band, so that the cells are few.
  [[nodiscard]] std::array<std::vector<double>, 2> balanced_steps(double tolerance) const;
  void draw_lines(double tolerance);

  const surface::Piece& piece_;
  int tiles_ = 1;
  std::vector<Bends> bends_;
  std::array<double, 2> speeds_{};
  std::array<std::vector<double>, 2> lines_;
};

}  // namespace verisect::trimming
