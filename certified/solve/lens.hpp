// What preconditioning tells about the solutions in one box (proofs/charts.md).
#pragma once

#include "kernel/number/linear.hpp"
#include "kernel/polynomial/ranges.hpp"

namespace verisect::solve {

/// Every test leaves this much room, in units of the box, so that the checker's own roundings cannot fail it.
inline constexpr double slack = 0x1p-11;

/// Every solution in a box has y[j] in offset[j] + slope[j] * y[axis], in the box's unit coordinates.
/// For a square system there is no axis, and the slopes are zero.
struct Corridor {
  int axis = no_axis;
  Vector<double, 4> slope;
  Box offset;

  [[nodiscard]] Interval over(int j, const Interval& along) const { return offset[j] + slope[j] * along; }
  [[nodiscard]] double widest() const {
    double width = 0;
    for (const Interval& side : offset) width = std::max(width, side.width());
    return width;
  }
};

/// Looks at one box after another, reusing its storage. For n - 1 or n equations in n unknowns.
class Lens {
 public:
  /// Restricts the system to `place`, preconditions it as a graph over `axis`, and finds the corridor.
  /// False if a weight may vanish or the secant is singular.
  [[nodiscard]] bool aim(const Place& place, int axis);

  /// The steps of `aim`, for a caller that has the model already and lets the pivots choose the axis.
  [[nodiscard]] Ranges& ranges() { return ranges_; }
  [[nodiscard]] bool precondition(int skipped);
  void find_corridor();

  /// With true, the box holds at most one solution for each value along the axis, and each is regular.
  /// Requires a true `precondition`.
  [[nodiscard]] bool differentiate(int order);

  [[nodiscard]] bool is_noisy() const { return ranges_.is_noisy(); }
  /// After `precondition`, whatever its result: a row for each equation. After a true one, row i belongs to
  /// the i-th unknown other than the axis.
  [[nodiscard]] const Matrix<double>& rows() const { return rows_; }
  [[nodiscard]] const Matrix<double>& secant() const { return *secant_; }
  [[nodiscard]] int axis() const { return corridor_.axis; }
  [[nodiscard]] int unknown_of(int row) const { return axis() != no_axis && row >= axis() ? row + 1 : row; }
  [[nodiscard]] const Corridor& corridor() const { return corridor_; }
  /// Whether the corridor stays strictly inside the box. With that and a true `differentiate`, the box is a
  /// chart.
  [[nodiscard]] bool is_corridor_inside() const;
  /// After `differentiate`: about 1 where it starts to fail, and proportional to the size of the box.
  [[nodiscard]] double strain() const;
  /// After a true `differentiate` with an axis: enclose the first and, at order 2, the second derivatives of
  /// the curve along the axis, in unit coordinates.
  [[nodiscard]] const Box& slopes() const { return slopes_; }
  [[nodiscard]] const Box& bends() const { return bends_; }

 private:
  Model model_;
  Ranges ranges_;
  const Matrix<double>* secant_ = nullptr;
  Preconditioner pivoting_;
  Matrix<double> rows_;
  Corridor corridor_;
  Jets<Interval> jets_;
  Box slopes_;
  Box bends_;
};

/// Rounds outward to a grid of about 1/32 of each side, which keeps the numbers in a certificate short.
[[nodiscard]] Box snapped(Box box);

/// The same box, in another frame if it has left this one or is too small for its coordinates.
[[nodiscard]] Place settled(const Place& place);

}  // namespace verisect::solve
