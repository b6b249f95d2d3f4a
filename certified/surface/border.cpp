#include "certified/surface/border.hpp"

#include <algorithm>
#include <ranges>

namespace verisect::surface {
namespace {

/// The homogeneous control points of one side of a piece.
class Border {
 public:
  Border(const Piece& piece, int side)
      : shape_(piece.net->shape()),
        net_(piece.net->exact()),
        along_(1 - side / 2),
        first_(static_cast<std::ptrdiff_t>(side % 2) * shape_.degrees[side / 2] * shape_.strides[side / 2]) {}

  [[nodiscard]] int degree() const { return shape_.degrees[along_]; }
  [[nodiscard]] const Rational& operator()(int index, int column) const {
    static const Rational one = 1;
    return column == shape_.columns()
               ? one
               : net_[(first_ + index * shape_.strides[along_]) * shape_.columns() + column];
  }

  /// One column as a polynomial in one of two variables.
  [[nodiscard]] Polynomial polynomial(int column, std::size_t variable) const {
    const Polynomial r = Polynomial::variable(2, variable), rest = Polynomial(2, 1) - r;
    Polynomial sum(2, 0);
    for (int i = 0; i <= degree(); ++i) {
      sum +=
          Polynomial(2, binomial(degree(), i) * (*this)(i, column)) * r.power(i) * rest.power(degree() - i);
    }
    return sum;
  }

 private:
  const Shape& shape_;
  const ExactCoefficients& net_;
  int along_;
  std::ptrdiff_t first_;
};

RationalInterval range_of(const Univariate& polynomial, const RationalInterval& r) {
  RationalInterval sum{0, 0};
  for (const Rational& term : std::views::reverse(polynomial)) {
    const auto [lo, hi] = std::minmax<Rational>({sum.lo * r.lo, sum.lo * r.hi, sum.hi * r.lo, sum.hi * r.hi});
    sum = {lo + term, hi + term};
  }
  return sum;
}

Univariate derivative_of(const Univariate& polynomial) {
  Univariate result;
  for (std::size_t i = 1; i < polynomial.size(); ++i) result.emplace_back(polynomial[i] * i);
  return result;
}

}  // namespace

std::optional<RationalInterval> BorderMap::operator()(const RationalInterval& r) const {
  const RationalInterval top = range_of(numerator, r), bottom = range_of(denominator, r);
  if (bottom.contains(Rational(0))) return std::nullopt;
  const auto [lo, hi] =
      std::minmax<Rational>({top.lo / bottom.lo, top.lo / bottom.hi, top.hi / bottom.lo, top.hi / bottom.hi});
  return RationalInterval{lo, hi};
}

int BorderMap::direction_at(const Rational& r) const {
  const auto at = [&](const Univariate& polynomial) -> Rational { return range_of(polynomial, {r, r}).lo; };
  return sgn(at(derivative_of(numerator)) * at(denominator) - at(numerator) * at(derivative_of(denominator)));
}

int compare_control_points(const Piece& from, int from_side, const Piece& to, int to_side) {
  const Border first(from, from_side), second(to, to_side);
  const int degree = first.degree();
  if (degree != second.degree()) return 0;
  for (const int direction : {1, -1}) {
    const auto other = [&](int i) { return direction > 0 ? i : degree - i; };
    const Rational &first_weight = first(0, 3), &second_weight = second(other(0), 3);
    const bool same_scale = first_weight == second_weight;
    bool same = true, moves = false;
    for (int k = 0; same && k < 4 * (degree + 1); ++k) {
      const Rational &mine = first(k / 4, k % 4), &theirs = second(other(k / 4), k % 4);
      same = same_scale ? mine == theirs : mine * second_weight == theirs * first_weight;
      moves = moves || mine * first_weight != first(0, k % 4) * first(k / 4, 3);
    }
    // A border that collapses to a point has no one partner for each of its points.
    if (same && moves) return direction;
  }
  return 0;
}

BorderRelation relate_borders(const Piece& from, int from_side, const Piece& to, int to_side) {
  // The pairs (r, r') with one position form a curve only along a common factor of the three differences.
  const Border first(from, from_side), second(to, to_side);
  Polynomial common(2, 0);
  for (int c = 0; c < 3; ++c) {
    common = gcd(common, first.polynomial(c, 0) * second.polynomial(3, 1) -
                             second.polynomial(c, 1) * first.polynomial(3, 0));
  }
  if (common.degree(1) != 1) return {common.is_zero() || !common.is_constant(), std::nullopt};
  BorderMap map{Univariate(common.degree(0) + 1), Univariate(common.degree(0) + 1)};
  for (const auto& [monomial, coefficient] : common.terms()) {
    (monomial[1] == 0 ? map.numerator : map.denominator)[monomial[0]] =
        monomial[1] == 0 ? -coefficient : coefficient;
  }
  // The derivative's numerator has degree below twice the map's.
  for (unsigned r = 0; r < 2 * common.degree(0); ++r) {
    if (map.direction_at(r) != 0) return {true, map};
  }
  return {true, std::nullopt};
}

}  // namespace verisect::surface
