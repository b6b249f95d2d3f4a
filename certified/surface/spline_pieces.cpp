// Cuts a spline at its knots: at once in twofold arithmetic, and exactly for the pieces that come to need it.
#include <algorithm>

#include "certified/surface/knot_insertion.hpp"
#include "certified/surface/pieces.hpp"

namespace verisect::surface {
namespace {

constexpr std::ptrdiff_t lanes = 4;

/// A spline's control points as the nets take them: placed, and multiplied by weights that are scaled to
/// about 1.
class PlacedSpline {
 public:
  PlacedSpline(const Spline& spline, const Placement& placement)
      : spline_(spline),
        placement_(placement),
        spans_{insertions(spline.knots[0], spline.degrees[0]),
               insertions(spline.knots[1], spline.degrees[1])} {
    long heaviest = std::numeric_limits<int>::min();
    for (const std::vector<Rational>& row : spline.weights) {
      for (const Rational& weight : row) {
        rational_ = rational_ || weight != spline.weights[0][0] || weight == 0;
        if (weight != 0) heaviest = std::max(heaviest, magnitude(weight));
      }
    }
    if (std::abs(heaviest) > 30 && heaviest != std::numeric_limits<int>::min()) weight_exponent_ = heaviest;
  }

  [[nodiscard]] bool is_rational() const { return rational_; }
  [[nodiscard]] const std::vector<SpanInsertions>& spans(int axis) const { return spans_[axis]; }

  /// Whether the spline is continuous by construction where span `span` along `axis` starts, within span
  /// `across` of the other axis. At a knot of full multiplicity that takes a repeated row, as knot insertion
  /// leaves it.
  [[nodiscard]] bool is_joined(int axis, int span, int across) const {
    if (span == 0 || span == std::ssize(spans_[axis])) return false;
    const std::size_t before = spans_[axis][span - 1].index,
                      after = spans_[axis][span].index - spline_.degrees[axis];
    if (after <= before) return true;
    const std::size_t last = spans_[1 - axis][across].index;
    for (std::size_t k = last - spline_.degrees[1 - axis]; k <= last; ++k) {
      const auto same = [&](const auto& net) {
        return axis == 0 ? net[before][k] == net[after][k] : net[k][before] == net[k][after];
      };
      if (!same(spline_.points) || (rational_ && !same(spline_.weights))) return false;
    }
    return true;
  }

  [[nodiscard]] std::array<Twofold, lanes> rounded(std::size_t i, std::size_t j) const {
    std::array<Twofold, lanes> point{};
    if (rational_)
      point[3] = Twofold::enclosing(weight_exponent_ == 0 ? spline_.weights[i][j] : weight(i, j));
    for (std::size_t c = 0; c < 3; ++c) {
      point[c] = Twofold::enclosing(placement_.is_identity ? spline_.points[i][j][c] : placed(i, j, c));
      if (rational_) point[c] = point[c] * point[3];
    }
    return point;
  }

  [[nodiscard]] ExactCoefficients exact(std::size_t span_u, std::size_t span_v) const {
    const int p = spline_.degrees[0], q = spline_.degrees[1], columns = rational_ ? 4 : 3;
    const SpanInsertions &along_u = spans_[0][span_u], &along_v = spans_[1][span_v];
    ExactCoefficients net;
    for (std::size_t i = along_u.index - p; i <= along_u.index; ++i) {
      for (std::size_t j = along_v.index - q; j <= along_v.index; ++j) {
        for (std::size_t c = 0; c < 3; ++c)
          net.push_back(rational_ ? placed(i, j, c) * weight(i, j) : placed(i, j, c));
        if (rational_) net.push_back(weight(i, j));
      }
    }
    const auto insert = [](const SpanInsertions& span, Rational* rows, std::ptrdiff_t length) {
      for (const Insertion& step : span.steps) {
        const Rational* first = rows + step.first * length;
        for (std::ptrdiff_t k = 0; k < length; ++k) {
          rows[step.target * length + k] = Rational(first[k] + step.share * (first[length + k] - first[k]));
        }
      }
    };
    const std::ptrdiff_t row = static_cast<std::ptrdiff_t>(q + 1) * columns;
    insert(along_u, net.data(), row);
    for (int i = 0; i <= p; ++i) insert(along_v, net.data() + i * row, columns);
    return net;
  }

 private:
  [[nodiscard]] Rational weight(std::size_t i, std::size_t j) const {
    return scaled(spline_.weights[i][j], -weight_exponent_);
  }
  [[nodiscard]] Rational placed(std::size_t i, std::size_t j, std::size_t c) const {
    return scaled(spline_.points[i][j][c] - placement_.origin[c], -placement_.exponent);
  }

  const Spline& spline_;
  const Placement placement_;
  std::array<std::vector<SpanInsertions>, 2> spans_;
  bool rational_ = false;
  long weight_exponent_ = 0;
};

/// Rows of twofold control points.
class Sheet {
 public:
  Sheet(std::ptrdiff_t rows, std::ptrdiff_t points)
      : rows_(rows), length_(points * lanes), parts_(2 * rows * length_) {}

  [[nodiscard]] TwofoldArray at(std::ptrdiff_t row, std::ptrdiff_t point = 0) {
    double* hi = parts_.data() + row * length_ + point * lanes;
    return {hi, hi + rows_ * length_};
  }
  static void copy(TwofoldArray from, TwofoldArray to, std::ptrdiff_t count = lanes) {
    std::copy_n(from.hi, count, to.hi);
    std::copy_n(from.lo, count, to.lo);
  }
  /// The Bézier rows of one span.
  [[nodiscard]] Sheet span(const SpanInsertions& insertions, int degree) {
    Sheet result(degree + 1, length_ / lanes);
    copy(at(static_cast<std::ptrdiff_t>(insertions.index) - degree), result.at(0), result.rows_ * length_);
    for (const Insertion& step : insertions.steps) {
      kernels().blend(result.at(step.first), result.at(step.first + 1), step.rounded_share.hi,
                      step.rounded_share.lo, length_, result.at(step.target));
    }
    return result;
  }
  std::vector<double> take() { return std::move(parts_); }

 private:
  std::ptrdiff_t rows_;
  std::ptrdiff_t length_;
  std::vector<double> parts_;
};

}  // namespace

void Pieces::add_spline(const Spline& spline, std::size_t patch, const Placement& placement,
                        const Budget& budget) {
  const auto source = std::make_shared<const PlacedSpline>(spline, placement);
  const int p = spline.degrees[0], q = spline.degrees[1];
  const auto rows = static_cast<std::ptrdiff_t>(spline.points.size());
  const auto columns = static_cast<std::ptrdiff_t>(spline.points[0].size());
  Sheet control(rows, columns);
  Vector<double> errors(lanes, 0);
  for (std::ptrdiff_t i = 0; i < rows; ++i) {
    budget.poll();
    for (std::ptrdiff_t j = 0; j < columns; ++j) {
      const std::array<Twofold, lanes> point = source->rounded(i, j);
      for (int c = 0; c < lanes; ++c) {
        control.at(i, j).hi[c] = point[c].hi;
        control.at(i, j).lo[c] = point[c].lo;
        // Each point passes through at most 2 (p + q) convex blends, whose shares are rounded too.
        const double error = point[c].radius + 4 * (p + q) * blend_error * std::fabs(point[c].hi);
        errors[c] = error < HUGE_VAL ? std::max(errors[c], safe_bound(2 * error)) : HUGE_VAL;
      }
    }
  }

  // The first pass leaves one row for each of the second parameter's points, so the second also runs on long
  // rows.
  const std::vector<SpanInsertions>&along_u = source->spans(0), &along_v = source->spans(1);
  const auto count_u = static_cast<int>(along_u.size()), count_v = static_cast<int>(along_v.size());
  budget.require_memory(128.0 * count_u * count_v * (p + 2) * (q + 2));
  Sheet transposed(columns, static_cast<std::ptrdiff_t>(count_u) * (p + 1));
  std::array<std::vector<const Span*>, 2> spans;
  for (int u = 0; u < count_u; ++u) {
    budget.poll();
    Sheet strip = control.span(along_u[u], p);
    for (int i = 0; i <= p; ++i) {
      for (std::ptrdiff_t j = 0; j < columns; ++j)
        Sheet::copy(strip.at(i, j), transposed.at(j, u * (p + 1) + i));
    }
    spans[0].push_back(add_span({spline.knots[0][along_u[u].index], spline.knots[0][along_u[u].index + 1]}));
  }
  const std::shared_ptr<const Shape> shape = shape_for(p, q, source->is_rational());
  const auto first = static_cast<int>(pieces_.size());
  pieces_.resize(pieces_.size() + along_u.size() * along_v.size());
  for (int v = 0; v < count_v; ++v) {
    budget.poll();
    Sheet strip = transposed.span(along_v[v], q);
    spans[1].push_back(add_span({spline.knots[1][along_v[v].index], spline.knots[1][along_v[v].index + 1]}));
    for (int u = 0; u < count_u; ++u) {
      Sheet net(p + 1, q + 1);
      for (int i = 0; i <= p; ++i) {
        for (int j = 0; j <= q; ++j) Sheet::copy(strip.at(j, u * (p + 1) + i), net.at(i, j));
      }
      const int index = first + u * count_v + v;
      pieces_[index] = {
          patch,
          {spans[0][u], spans[1][v]},
          &nets_.emplace_back(shape, net.take(), errors, [source, u, v] { return source->exact(u, v); }),
          {source->is_joined(0, u, v) ? index - count_v : Piece::outer,
           source->is_joined(0, u + 1, v) ? index + count_v : Piece::outer,
           source->is_joined(1, v, u) ? index - 1 : Piece::outer,
           source->is_joined(1, v + 1, u) ? index + 1 : Piece::outer}};
    }
  }
}

}  // namespace verisect::surface
