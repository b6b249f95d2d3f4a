// Vectors of polynomials over the unit cube in tensor Bernstein form, with an optional common denominator.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "kernel/limits/budget.hpp"
#include "kernel/number/big_interval.hpp"
#include "kernel/number/matrix.hpp"
#include "kernel/number/twofold.hpp"
#include "kernel/polynomial/sparse.hpp"
#include "kernel/polynomial/vector_kernels.hpp"

namespace verisect {

/// The layout of a net. Control points are stored with the last axis running fastest. Each holds its
/// channels, then its weight if the net is rational, then zeros up to `lanes`.
struct Shape {
  /// Requires degrees of at least 1.
  Shape(const Vector<int>& axis_degrees, int channel_count, bool is_rational);

  [[nodiscard]] int dimension() const { return degrees.size(); }
  /// The channels and the weight.
  [[nodiscard]] int columns() const { return channels + static_cast<int>(rational); }
  [[nodiscard]] std::ptrdiff_t doubles() const { return count * lanes; }
  [[nodiscard]] Fibres fibres(int axis) const { return {slabs[axis], degrees[axis], strides[axis] * lanes}; }

  Vector<int> degrees;
  int channels;
  bool rational;
  int lanes;
  int total_degree = 0;
  std::ptrdiff_t count = 1;
  /// In control points.
  Vector<std::ptrdiff_t> strides;
  Vector<std::ptrdiff_t> slabs;
  /// index / degree, for each control point and axis.
  std::vector<double> abscissae;
  /// The control points at the corners; bit `axis` of the position tells the side.
  std::vector<std::ptrdiff_t> corners;
};

/// Exact coefficients, [control point][column].
using ExactCoefficients = std::vector<Rational>;

/// The coefficients of one polynomial for each column of `shape`, over `box`. Axis k is variable
/// `variables[k]`, and no other variable may occur. `box` has a side for every variable.
[[nodiscard]] ExactCoefficients bernstein_form(std::span<const Polynomial> polynomials, const Shape& shape,
                                               const Vector<int>& variables, const RationalBox& box,
                                               const Budget& budget);

/// One net on every rung of the precision ladder. The higher rungs are made when first asked for.
class Net {
 public:
  /// Coefficients should be of moderate size: beyond 2^100 the lower rungs prove nothing.
  Net(std::shared_ptr<const Shape> shape, ExactCoefficients exact);
  /// `parts` holds all leading parts and then all trailing ones, each laid out by `shape`. In each lane their
  /// sums are within `errors` of what `make_exact` would return.
  Net(std::shared_ptr<const Shape> shape, std::vector<double> parts, Vector<double> errors,
      std::function<ExactCoefficients()> make_exact);

  [[nodiscard]] const Shape& shape() const { return *shape_; }
  [[nodiscard]] const double* leading() const { return parts_.data(); }
  /// Bounds the exact coefficients in a lane, and the leading parts.
  [[nodiscard]] double magnitude(int lane) const { return magnitudes_[lane]; }
  /// Bounds the distance of the twofold coefficients from the exact ones.
  [[nodiscard]] double error(int lane) const { return errors_[lane]; }

  [[nodiscard]] const ExactCoefficients& exact() const;
  [[nodiscard]] const std::vector<BigInterval>& at_precision(long precision) const;

  /// Encloses the columns over a small ball, in row 0; with `derivatives`, their derivative along axis k in
  /// row 1 + k.
  void evaluate(const Twofold* point, bool derivatives, Matrix<Twofold, 24>& result) const;

 private:
  void measure();

  std::shared_ptr<const Shape> shape_;
  std::vector<double> parts_;
  Vector<double> errors_;
  Vector<double> magnitudes_;
  std::function<ExactCoefficients()> make_exact_;
  mutable std::mutex mutex_;
  mutable ExactCoefficients exact_;
  mutable std::map<long, std::vector<BigInterval>> rungs_;
};

/// Bounds the rounding of one `VectorKernels::blend` with |t| <= 2, relative to the larger of its operands
/// (proofs/arithmetic.md, lemma 2).
inline constexpr double blend_error = 0x1p-98;

/// At least the sum of the absolute values of the Bernstein basis of `degree`, anywhere in `range`.
[[nodiscard]] inline double basis_growth(const Interval& range, int degree) {
  const double overshoot = std::max(-range.lo, range.hi - 1);
  if (overshoot <= 0) return 1;
  double growth = 1;
  for (int level = 0; level < degree; ++level) growth *= 1 + 2 * overshoot;
  return safe_bound(growth);
}

}  // namespace verisect
