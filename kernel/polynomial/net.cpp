#include "kernel/polynomial/net.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace verisect {
namespace {

/// De Casteljau's algorithm in twofold arithmetic, one axis after the other.
class TwofoldEvaluation {
 public:
  TwofoldEvaluation(const Shape& shape, const Twofold* point, const Vector<double>& radii)
      : shape_(shape), point_(point), radii_(radii) {}

  /// Destroys `sheet`, and uses the space behind it.
  void run(TwofoldArray sheet, int axis, Twofold* value, Matrix<Twofold, 24>* derivatives) const {
    if (axis == shape_.dimension()) {
      for (int c = 0; c < shape_.columns(); ++c) value[c] = {sheet.hi[c], sheet.lo[c], radii_[c]};
      return;
    }
    const Fibres fibres = shape_.fibres(axis);
    const auto row = [&](std::ptrdiff_t index) {
      return TwofoldArray{sheet.hi + index * fibres.inner, sheet.lo + index * fibres.inner};
    };
    const auto reduce_to = [&](std::ptrdiff_t rows) {
      kernels_.blend(sheet, row(1), point_[axis].hi, point_[axis].lo, rows * fibres.inner, sheet);
    };
    for (std::ptrdiff_t rows = fibres.degree; rows > 1; --rows) reduce_to(rows);
    if (derivatives != nullptr) {
      Matrix<Twofold> ends(2, shape_.columns());
      for (int end = 0; end < 2; ++end) {
        std::copy_n(row(end).hi, fibres.inner, row(2).hi);
        std::copy_n(row(end).lo, fibres.inner, row(2).lo);
        run(row(2), axis + 1, ends.row(end), nullptr);
      }
      for (int c = 0; c < shape_.columns(); ++c) {
        (*derivatives)(1 + axis, c) = Twofold::point(shape_.degrees[axis]) * (ends(1, c) - ends(0, c));
      }
    }
    reduce_to(1);
    run(sheet, axis + 1, value, derivatives);
  }

 private:
  const VectorKernels& kernels_ = kernels();
  const Shape& shape_;
  const Twofold* point_;
  const Vector<double>& radii_;
};

}  // namespace

Shape::Shape(const Vector<int>& axis_degrees, int channel_count, bool is_rational)
    : degrees(axis_degrees),
      channels(channel_count),
      rational(is_rational),
      lanes((columns() + 3) / 4 * 4),
      strides(dimension()),
      slabs(dimension()),
      corners{0} {
  for (int axis = 0; axis < dimension(); ++axis) {
    slabs[axis] = count;
    count *= degrees[axis] + 1;
    total_degree += degrees[axis];
  }
  for (int axis = 0; axis < dimension(); ++axis) {
    strides[axis] = count / slabs[axis] / (degrees[axis] + 1);
    const std::size_t known = corners.size();
    for (std::size_t k = 0; k < known; ++k) corners.push_back(corners[k] + degrees[axis] * strides[axis]);
  }
  abscissae.reserve(count * dimension());
  for (std::ptrdiff_t point = 0; point < count; ++point) {
    for (int axis = 0; axis < dimension(); ++axis) {
      const std::ptrdiff_t index = point / strides[axis] % (degrees[axis] + 1);
      abscissae.push_back(static_cast<double>(index) / degrees[axis]);
    }
  }
}

Net::Net(std::shared_ptr<const Shape> shape, ExactCoefficients exact)
    : shape_(std::move(shape)),
      parts_(2 * shape_->doubles()),
      errors_(shape_->lanes, 0),
      exact_(std::move(exact)) {
  for (std::ptrdiff_t point = 0; point < shape_->count; ++point) {
    for (int c = 0; c < shape_->columns(); ++c) {
      const Twofold value = Twofold::enclosing(exact_[point * shape_->columns() + c]);
      parts_[point * shape_->lanes + c] = value.hi;
      parts_[shape_->doubles() + point * shape_->lanes + c] = value.lo;
      errors_[c] = std::max(errors_[c], value.radius);
    }
  }
  measure();
}

Net::Net(std::shared_ptr<const Shape> shape, std::vector<double> parts, Vector<double> errors,
         std::function<ExactCoefficients()> make_exact)
    : shape_(std::move(shape)),
      parts_(std::move(parts)),
      errors_(std::move(errors)),
      make_exact_(std::move(make_exact)) {
  measure();
}

void Net::measure() {
  Vector<double> least(shape_->lanes);
  magnitudes_.resize(shape_->lanes);
  kernels().extremes({leading(), shape_->count, shape_->lanes, shape_->channels}, least.data(),
                     magnitudes_.data());
  for (int lane = 0; lane < shape_->lanes; ++lane) {
    magnitudes_[lane] = safe_bound(std::max(magnitudes_[lane], -least[lane]) + errors_[lane]);
    if (!(magnitudes_[lane] < 0x1p100)) magnitudes_[lane] = errors_[lane] = HUGE_VAL;
  }
}

const ExactCoefficients& Net::exact() const {
  const std::lock_guard lock(mutex_);
  if (exact_.empty()) exact_ = make_exact_();
  return exact_;
}

const std::vector<BigInterval>& Net::at_precision(long precision) const {
  const ExactCoefficients& coefficients = exact();
  const std::lock_guard lock(mutex_);
  std::vector<BigInterval>& rung = rungs_[precision];
  if (rung.empty()) {
    rung.reserve(coefficients.size());
    for (const Rational& coefficient : coefficients) rung.emplace_back(coefficient, precision);
  }
  return rung;
}

void Net::evaluate(const Twofold* point, bool derivatives, Matrix<Twofold, 24>& result) const {
  const Shape& shape = *shape_;
  // The error of de Casteljau's algorithm, and a Lipschitz bound over the ball (proofs/bernstein.md, lemma
  // 4).
  double growth = 1, relative = shape.total_degree * blend_error;
  for (int axis = 0; axis < shape.dimension(); ++axis) {
    const Interval range = point[axis].interval();
    growth *= range.magnitude() <= 2 ? basis_growth(range, shape.degrees[axis]) : HUGE_VAL;
    relative += 2 * shape.degrees[axis] * point[axis].radius;
  }
  Vector<double> radii(shape.columns());
  for (int c = 0; c < shape.columns(); ++c)
    radii[c] = safe_bound(growth * (errors_[c] + relative * magnitudes_[c]));

  thread_local std::vector<double> work;
  const std::ptrdiff_t size = shape.doubles();
  work.resize(std::max<std::size_t>(work.size(), 4 * size));
  const TwofoldArray sheet{work.data(), work.data() + 2 * size};
  std::copy_n(parts_.data(), size, sheet.hi);
  std::copy_n(parts_.data() + size, size, sheet.lo);
  result.reshape(derivatives ? 1 + shape.dimension() : 1, shape.columns());
  TwofoldEvaluation(shape, point, radii).run(sheet, 0, result.row(0), derivatives ? &result : nullptr);
}

}  // namespace verisect
