#include "rules/view.hpp"

#include <algorithm>

namespace verisect::checker {
namespace {

constexpr long precision = 28;

const Dyadic& unit() {
  static const Dyadic value(1, -precision);
  return value;
}

/// The mean rise of the coefficients along the edges that are parallel to `axis`. Any value would be sound.
Integer mean_rise(const Column& values, const Degrees& degrees, std::size_t axis) {
  std::vector<std::size_t> corners{0};
  for (std::size_t other = 0; other < degrees.size(); ++other) {
    for (std::size_t k = other == axis ? 0 : corners.size(); k-- > 0;)
      corners.push_back(corners[k] + degrees[other] * stride(degrees, other));
  }
  Integer sum;
  for (const std::size_t corner : corners)
    sum += values[corner + degrees[axis] * stride(degrees, axis)] - values[corner];
  return sum / corners.size();
}

Interval range_of_derivative(const Column& column, Degrees degrees, std::initializer_list<std::size_t> axes) {
  Column result;
  const Column* from = &column;
  for (const std::size_t axis : axes) {
    result = derivative(*from, degrees, axis);
    from = &result;
  }
  return range_of(result);
}

}  // namespace

View::View(const System& system, const std::vector<const Net*>& nets, Box box,
           std::optional<std::size_t> axis, const Json& step)
    : system_(&system),
      box_(std::move(box)),
      axis_(axis),
      rows_(system.read_rows(step["rows"], system.equations())),
      offsets_(system.equations()),
      tilts_(system.equations()) {
  for (const Interval& side : box_) widths_.push_back(side.hi - side.lo);
  const long shift = rows_.exponent + precision;
  parts_.reserve(nets.size());
  Matrix<Integer> rises(offsets_.size(), Column(system.unknowns()));
  for (std::size_t t = 0; t < nets.size(); ++t) {
    require_positive_weights(*nets[t], step);
    Part& part = parts_.emplace_back(Part{nets[t]->degrees, nets[t]->weights, {}, {}, {}});
    for (Integer& weight : part.weights) weight <<= std::max(-shift, 0L);
    part.per_weight = reciprocal(range_of(part.weights));
    for (std::size_t row = 0; row < offsets_.size(); ++row) {
      std::vector<Integer> factors = rows_.factors[row];
      for (Integer& factor : factors) factor <<= std::max(shift, 0L);
      combine(*nets[t], factors, part.numerators.emplace_back());
      offsets_[row] = offsets_[row] - unit() * remainder(part, row, system.terms()[t].unknowns, rises[row]);
    }
  }
  // The rises that the terms took out along a shared unknown nearly cancel, or add up to that of the row's
  // own.
  for (std::size_t row = 0; row < offsets_.size(); ++row) {
    for (std::size_t j = 0; j < system.unknowns(); ++j) {
      if (!system.is_shared(j)) continue;
      const Dyadic left = unit() * Dyadic(rises[row][j], 0) - (j == unknown_of(row) ? 1 : 0);
      offsets_[row] = offsets_[row] - left * Interval{0, 1};
    }
  }
}

/// Holds a term's share of a row, less the row's own local coordinate and less a multiple of that of the
/// axis. Along a shared unknown it is less a multiple instead, which is added to `rises`.
Interval View::remainder(Part& part, std::size_t row, const std::vector<std::size_t>& unknowns,
                         Column& rises) {
  static thread_local Column values;
  const Column& numerators = part.numerators[row];
  const bool is_rational = part.weights.size() > 1;
  values.resize(numerators.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    mpz_fdiv_q(values[i].get_mpz_t(), numerators[i].get_mpz_t(),
               part.weights[is_rational ? i : 0].get_mpz_t());
  Interval error{0, 1};
  part.values.push_back(is_rational ? range_of(values) + error : Interval());

  for (std::size_t k = 0; k < unknowns.size(); ++k) {
    const bool is_shared = system_->is_shared(unknowns[k]),
               is_own = !is_shared && unknowns[k] == unknown_of(row);
    if (!is_own && !is_shared && unknowns[k] != axis_) continue;
    const std::size_t degree = part.degrees[k], step = stride(part.degrees, k);
    const Integer rise = (is_own ? Integer(1L << precision) : mean_rise(values, part.degrees, k)) / degree;
    for (std::size_t i = 0; i < values.size(); ++i)
      mpz_submul_ui(values[i].get_mpz_t(), rise.get_mpz_t(), i / step % (degree + 1));
    // The division of the own coordinate's rise dropped less than `degree` units.
    if (is_own) error.lo = error.lo - static_cast<long>(degree);
    if (is_shared) rises[unknowns[k]] += rise * degree;
    if (!is_own && !is_shared) tilts_[row] = {-rise * degree, -precision};
    // The weighted mean of i / degree differs from the coordinate y by y (1 - y) W' / (degree W).
    if (is_rational) {
      const Interval drift = range_of_derivative(part.weights, part.degrees, {k}) * part.per_weight;
      error = error + shortened(Interval{0, {1, -2}} * (Dyadic(rise, 0) * drift));
    }
  }
  return range_of(values) + error;
}

View View::read(const System& system, std::optional<std::size_t> axis, const Json& step) {
  Box box = read_box(step["box"], system.unknowns());
  for (const Interval& side : box) {
    if (side.lo == side.hi) step["box"].refuse("expected sides of positive width");
  }
  std::vector<Net> nets;
  std::vector<const Net*> pointers;
  nets.reserve(system.terms().size());
  for (const Term& term : system.terms())
    pointers.push_back(&nets.emplace_back(restricted(term.net, term.unknowns, box)));
  View view(system, pointers, std::move(box), axis, step);
  view.differentiate();
  return view;
}

std::optional<std::size_t> View::read_axis(const System& system, const Json& step) {
  if (system.unknowns() == system.equations()) return std::nullopt;
  if (system.unknowns() != system.equations() + 1)
    step.refuse("this rule does not fit the number of equations");
  return step["axis"].natural(system.unknowns());
}

void View::require_room_for(std::size_t copies) const {
  for (const Part& part : parts_) {
    for (const Column& column : part.numerators) {
      const Interval range = range_of(column);
      require_room(copies * parts_.size() * (offsets_.size() + 1) * column.size(),
                   std::max({bit_length(range.lo.mantissa), bit_length(range.hi.mantissa),
                             bit_length(part.weights[0])}));
    }
  }
}

Box View::corridor(const Interval& along) const {
  Box result(box_.size());
  Interval local;
  if (axis_) {
    result[*axis_] = along;
    local = shortened((along - exactly(box_[*axis_].lo)) * reciprocal(exactly(widths_[*axis_])));
  }
  for (std::size_t row = 0; row < offsets_.size(); ++row) {
    const std::size_t j = unknown_of(row);
    const Interval side = widths_[j] * (offsets_[row] + tilts_[row] * local);
    result[j] = {box_[j].lo + side.lo, box_[j].lo + side.hi};
  }
  return result;
}

/// Holds (D N - f D W) / W, for the derivative D along `axes` and the quotient f = N / W. It is linear in f,
/// so the two bounds on f decide.
Interval View::quotient_derivative(const Part& part, std::size_t row,
                                   std::initializer_list<std::size_t> axes) {
  const Column& numerators = part.numerators[row];
  const auto at = [&](const Dyadic& bound) {
    const Integer value = bound.floor(0);
    Column shifted = numerators;
    for (std::size_t i = 0; i < shifted.size(); ++i)
      mpz_submul(shifted[i].get_mpz_t(), value.get_mpz_t(), part.weights[i].get_mpz_t());
    return range_of_derivative(shifted, part.degrees, axes);
  };
  const Interval top = part.weights.size() > 1 ? hull(at(part.values[row].lo), at(part.values[row].hi))
                                               : range_of_derivative(numerators, part.degrees, axes);
  return unit() * shortened(shortened(top) * part.per_weight);
}

void View::differentiate() {
  const std::size_t m = offsets_.size();
  Matrix<Interval> minor(m, Box(m));
  Box along(m);
  for (std::size_t t = 0; t < parts_.size(); ++t) {
    const std::vector<std::size_t>& unknowns = system_->terms()[t].unknowns;
    for (std::size_t row = 0; row < m; ++row) {
      for (std::size_t k = 0; k < unknowns.size(); ++k) {
        const std::size_t j = unknowns[k];
        Interval& entry = j == axis_ ? along[row] : minor[row][axis_ && j > *axis_ ? j - 1 : j];
        entry = entry + quotient_derivative(parts_[t], row, {k});
      }
    }
  }
  jacobian_ = Elimination::of(std::move(minor));
  if (!jacobian_ || !axis_) return;
  for (const Interval& slope : jacobian_->solve(std::move(along))) slopes_.push_back(-slope);
  slopes_.insert(slopes_.begin() + static_cast<std::ptrdiff_t>(*axis_), {1, 1});
}

int View::bend_sign(std::size_t j) const {
  if (slopes_.empty() || j == axis_) return 0;
  Box curvature(offsets_.size());
  for (std::size_t t = 0; t < parts_.size(); ++t) {
    const Part& part = parts_[t];
    const std::vector<std::size_t>& unknowns = system_->terms()[t].unknowns;
    for (std::size_t row = 0; row < curvature.size(); ++row) {
      const auto mixed = [&](std::size_t a, std::size_t b) {
        if (part.weights.size() == 1) return Interval();
        return quotient_derivative(part, row, {a}) * range_of_derivative(part.weights, part.degrees, {b}) *
               part.per_weight;
      };
      for (std::size_t a = 0; a < unknowns.size(); ++a) {
        for (std::size_t b = 0; b < unknowns.size(); ++b) {
          Interval speeds = slopes_[unknowns[a]] * slopes_[unknowns[b]];
          if (a == b) speeds.lo = std::max<Dyadic>(speeds.lo, 0);
          const Interval second = quotient_derivative(part, row, {a, b}) - mixed(a, b) - mixed(b, a);
          curvature[row] = curvature[row] + second * speeds;
        }
      }
    }
  }
  return -sign(jacobian_->solve(std::move(curvature))[j > *axis_ ? j - 1 : j]);
}

}  // namespace verisect::checker
