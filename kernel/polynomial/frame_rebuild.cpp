// Rebuilds double coefficients over a small box from the exact ones (proofs/bernstein.md, "Frames").
#include <algorithm>
#include <utility>

#include "kernel/number/ladder.hpp"
#include "kernel/polynomial/system.hpp"

namespace verisect {
namespace {

/// One polynomial's coefficients.
using Column = std::vector<BigInterval>;

/// De Casteljau's algorithm at `t` along one axis, keeping the part over [t, 1], or over [0, t] if
/// `reversed`.
void cut(Column& column, Fibres fibres, const Rational& t, bool reversed, long precision,
         const Budget& budget) {
  const BigInterval next(reversed ? 1 - t : t, precision), own(reversed ? t : 1 - t, precision),
      zero(0, precision);
  if (next.exponent() == BigInterval::zero_exponent) return;
  const std::ptrdiff_t step = reversed ? -fibres.inner : fibres.inner;
  BigInterval sum;
  for (std::ptrdiff_t fibre = 0; fibre < fibres.outer * fibres.inner; ++fibre) {
    BigInterval* first =
        &column[fibre / fibres.inner * (fibres.degree + 1) * fibres.inner + fibre % fibres.inner];
    if (reversed) first += fibres.degree * fibres.inner;
    for (std::ptrdiff_t rows = fibres.degree; rows > 0; --rows) {
      budget.poll();
      for (std::ptrdiff_t i = 0; i < rows; ++i) {
        sum = zero;
        sum.add_product(own, first[i * step]);
        sum.add_product(next, first[(i + 1) * step]);
        swap(first[i * step], sum);
      }
    }
  }
}

Column restricted(const Term& term, int column, const Frame& frame, long precision) {
  const Shape& shape = term.shape();
  const std::vector<BigInterval>& net = term.net->at_precision(precision);
  Column result;
  result.reserve(shape.count);
  for (std::ptrdiff_t point = 0; point < shape.count; ++point) {
    const BigInterval& value = net[point * shape.columns() + column];
    result.push_back(term.negated && column < shape.channels ? -value : value);
  }
  for (int axis = 0; axis < shape.dimension(); ++axis) {
    const auto [lo, hi] = frame.global(term.unknowns[axis], Interval{0, 1});
    const Fibres fibres{shape.slabs[axis], shape.degrees[axis], shape.strides[axis]};
    const bool lower_first = hi >= 1 - lo;
    const Rational second = lower_first ? Rational(lo / hi) : (hi - lo) / (1 - lo);
    cut(result, fibres, lower_first ? hi : lo, lower_first, precision, frame.system().budget());
    cut(result, fibres, second, !lower_first, precision, frame.system().budget());
  }
  return result;
}

const BigInterval& largest(const Column& column) {
  return *std::ranges::max_element(column, {}, &BigInterval::exponent);
}

/// Whether the errors are too small to matter in doubles.
bool is_sharp(const Column& column) {
  const long size = largest(column).exponent();
  return std::ranges::all_of(column, [&](const BigInterval& x) { return x.width_exponent() < size - 58; });
}

/// All equations over a frame: for each, the coefficients of all terms one after the other.
class Rebuild {
 public:
  Rebuild(const Frame& frame, long precision)
      : equations_(frame.system().equations()), mix_(equations_.size()) {
    for (const Term& term : frame.system().terms()) {
      const Shape& shape = term.shape();
      Column weights = shape.rational ? restricted(term, shape.channels, frame, precision)
                                      : Column(shape.count, BigInterval(1, precision));
      // Any common factor of a term's numerators and its weight cancels.
      const long size = shape.rational ? largest(weights).exponent() : 0;
      for (BigInterval& weight : weights) weight.scale(-size);
      for (int c = 0; c < shape.channels; ++c) {
        for (BigInterval& value : restricted(term, c, frame, precision)) {
          value.scale(-size);
          equations_[c].push_back(std::move(value));
        }
      }
      weights_.push_back(std::move(weights));
    }
    for (std::size_t i = 0; i < mix_.size(); ++i) {
      mix_[i].resize(mix_.size());
      mix_[i][i] = 1;
    }
  }

  /// False if the precision does not suffice.
  bool simplify() {
    if (!std::ranges::all_of(weights_, is_sharp)) return false;
    for (Column& equation : equations_) move_constants_to_first_term(equation);
    for (std::size_t row = 0; row < equations_.size(); ++row) {
      if (!is_sharp(equations_[row])) return false;
      eliminate_below(row);
    }
    return true;
  }

  [[nodiscard]] const Column& equation(int index) const { return equations_[index]; }
  [[nodiscard]] const Column& weights(int term) const { return weights_[term]; }
  std::vector<std::vector<Rational>> take_mix() { return std::move(mix_); }

 private:
  /// The terms' values nearly cancel near a solution, and doubles could not hold the difference.
  void move_constants_to_first_term(Column& equation) const {
    std::size_t start = weights_[0].size();
    for (std::size_t term = 1; term < weights_.size(); start += weights_[term++].size()) {
      const Column& weights = weights_[term];
      const BigInterval& heaviest = largest(weights);
      const BigInterval constant =
          (equation[start + (&heaviest - weights.data())] * reciprocal(heaviest)).midpoint();
      const BigInterval negated = -constant;
      for (std::size_t i = 0; i < weights.size(); ++i) equation[start + i].add_product(negated, weights[i]);
      for (std::size_t i = 0; i < weights_[0].size(); ++i) equation[i].add_product(constant, weights_[0][i]);
    }
  }

  /// Scales a row to size 1, and clears its largest coefficient from the later rows.
  void eliminate_below(std::size_t row) {
    Column& pivot_row = equations_[row];
    const BigInterval& pivot = largest(pivot_row);
    const long size = pivot.exponent();
    for (BigInterval& value : pivot_row) value.scale(-size);
    for (Rational& entry : mix_[row]) entry = scaled(entry, -size);
    for (std::size_t later = row + 1; later < equations_.size(); ++later) {
      const BigInterval factor =
          -(equations_[later][&pivot - pivot_row.data()] * reciprocal(pivot)).midpoint();
      for (std::size_t i = 0; i < pivot_row.size(); ++i)
        equations_[later][i].add_product(factor, pivot_row[i]);
      const Rational exact_factor = factor.rational().lo;
      for (std::size_t i = 0; i <= row; ++i) mix_[later][i] += exact_factor * mix_[row][i];
    }
  }

  std::vector<Column> equations_;
  std::vector<Column> weights_;
  std::vector<std::vector<Rational>> mix_;
};

/// Writes one lane of a net, and returns its unit of error.
double round_lane(const BigInterval* values, const Shape& shape, double* lane) {
  double size = 0, error = 0;
  for (std::ptrdiff_t point = 0; point < shape.count; ++point) {
    const Interval value = values[point].interval();
    lane[point * shape.lanes] = value.magnitude() < error_floor ? 0 : value.lo;
    size = std::max(size, value.magnitude());
    error = std::max(error, value.width());
  }
  return safe_bound(std::max(unit_roundoff * size, error));
}

/// A precision beyond which an equation that still cancels is taken to be a combination of the others.
long hopeless_precision(const Frame& frame) {
  long degree = 0, input_bits = 0;
  for (const Term& term : frame.system().terms()) {
    degree = std::max<long>(degree, term.shape().total_degree);
    for (const Rational& x : term.net->exact()) {
      const std::size_t bits = mpz_sizeinbase(x.get_num_mpz_t(), 2) + mpz_sizeinbase(x.get_den_mpz_t(), 2);
      input_bits = std::max(input_bits, static_cast<long>(bits));
    }
  }
  return 256 + 2 * degree * (frame.depth() + 1) + 2 * input_bits * frame.system().equations();
}

}  // namespace

Frame::Frame(const System& system, Position position)
    : system_(&system),
      position_(std::move(position)),
      coefficients_(system.offset(system.terms().size())),
      units_(system.terms().size(), system.lanes(), error_floor) {
  for (int axis = 0; axis < system.unknowns(); ++axis)
    faces_.push_back({local(axis, {0, 0}), local(axis, {1, 1})});
  const auto attempt = [this](long precision) { return rebuild(precision); };
  if (!climb(system.budget(), 80 + 2 * depth(), hopeless_precision(*this), attempt)) {
    throw Undecided("the equations are linearly dependent");
  }
}

bool Frame::rebuild(long precision) {
  const auto bytes_per_interval = static_cast<double>(precision) / 4 + 96;
  system_->budget().require_memory(2 * bytes_per_interval * static_cast<double>(coefficients_.size()));
  Rebuild work(*this, precision);
  if (!work.simplify()) return false;
  std::ptrdiff_t start = 0;
  for (int t = 0; t < system_->terms().size(); ++t) {
    const Shape& shape = system_->terms()[t].shape();
    double* net = coefficients_.data() + system_->offset(t);
    for (int c = 0; c < shape.columns(); ++c) {
      const BigInterval* values = c < shape.channels ? &work.equation(c)[start] : work.weights(t).data();
      units_(t, c) = round_lane(values, shape, net + c);
    }
    start += shape.count;
  }
  mix_ = work.take_mix();
  return true;
}

}  // namespace verisect
