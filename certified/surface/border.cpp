#include "certified/surface/border.hpp"

#include <algorithm>
#include <ranges>

#include "kernel/algebra/square_net.hpp"

namespace verisect::surface {
namespace {

/// The homogeneous control points of one side of a piece.
class Border {
 public:
  Border(const Piece& piece, int side)
      : Border(side == Piece::hypotenuse ? *piece.fan : *piece.net, side == Piece::hypotenuse ? 1 : side) {}

  [[nodiscard]] int degree() const { return shape_.degrees[along_]; }
  [[nodiscard]] const Rational& operator()(int index, int column) const {
    static const Rational one = 1;
    return column == shape_.columns()
               ? one
               : net_[(first_ + index * shape_.strides[along_]) * shape_.columns() + column];
  }

  /// The four columns as polynomials in one variable, times a common factor.
  [[nodiscard]] std::array<MultiPoly, 4> polynomials(int variable) const {
    Integer common = 1;
    for (int k = 0; k < 4 * (degree() + 1); ++k) common = lcm(common, (*this)(k / 4, k % 4).get_den());
    std::array<MultiPoly, 4> columns;
    for (int c = 0; c < 4; ++c) {
      IntPoly differences;
      for (int i = 0; i <= degree(); ++i) differences.emplace_back((*this)(i, c) * common);
      for (int level = 1; level <= degree(); ++level) {
        for (int i = degree(); i >= level; --i) differences[i] -= differences[i - 1];
      }
      for (int i = 0; i <= degree(); ++i) differences[i] *= binomial(degree(), i);
      columns[c] = MultiPoly(differences, variable);
    }
    return columns;
  }

 private:
  Border(const Net& net, int side)
      : shape_(net.shape()),
        net_(net.exact()),
        along_(1 - side / 2),
        first_(static_cast<std::ptrdiff_t>(side % 2) * shape_.degrees[side / 2] * shape_.strides[side / 2]) {}

  const Shape& shape_;
  const ExactCoefficients& net_;
  int along_;
  std::ptrdiff_t first_;
};

RationalInterval range_of(const IntPoly& polynomial, const RationalInterval& r) {
  RationalInterval sum{0, 0};
  for (const Integer& term : std::views::reverse(polynomial)) {
    const auto [lo, hi] = std::minmax<Rational>({sum.lo * r.lo, sum.lo * r.hi, sum.hi * r.lo, sum.hi * r.hi});
    sum = {lo + term, hi + term};
  }
  return sum;
}

/// Variable `to` as a function of the other, if the relation is linear in it.
std::optional<BorderMap> solved_for(const MultiPoly& relation, int to) {
  if (relation.degree(to) != 1) return std::nullopt;
  const BivariatePoly rows = relation.bivariate(1 - to, to);
  BorderMap map{rows[0], rows[1]};
  for (Integer& coefficient : map.denominator.back() > 0 ? map.numerator : map.denominator)
    coefficient = -coefficient;
  return map;
}

}  // namespace

std::optional<RationalInterval> BorderMap::operator()(const RationalInterval& r) const {
  const RationalInterval top = range_of(numerator, r), bottom = range_of(denominator, r);
  if (bottom.contains(Rational(0))) return std::nullopt;
  const auto [lo, hi] =
      std::minmax<Rational>({top.lo / bottom.lo, top.lo / bottom.hi, top.hi / bottom.lo, top.hi / bottom.hi});
  return RationalInterval{lo, hi};
}

int BorderMap::direction_over(const RationalInterval& r) const {
  const MultiPoly top(numerator, 0), bottom(denominator, 0);
  const RationalInterval slope =
      range_of((top.derivative(0) * bottom - top * bottom.derivative(0)).univariate(0), r);
  return slope.lo > 0 ? 1 : slope.hi < 0 ? -1 : 0;
}

std::optional<Point3> pole_of(const Piece& piece, int side) {
  const Border border(piece, side);
  for (int k = 3; k < 3 * (border.degree() + 1); ++k) {
    if (border(k / 3, k % 3) * border(0, 3) != border(0, k % 3) * border(k / 3, 3)) return std::nullopt;
  }
  return Point3{border(0, 0) / border(0, 3), border(0, 1) / border(0, 3), border(0, 2) / border(0, 3)};
}

IntPoly standstills_of(const Piece& piece, int side) {
  const std::array<MultiPoly, 4> point = Border(piece, side).polynomials(0);
  IntPoly common;
  for (int c = 0; c < 3; ++c)
    common =
        gcd(common, (point[c].derivative(0) * point[3] - point[c] * point[3].derivative(0)).univariate(0));
  return common;
}

std::optional<BorderMap> match_control_points(const Piece& from, int from_side, const Piece& to,
                                              int to_side) {
  if (from.sections != nullptr) return std::nullopt;
  const Border first(from, from_side), second(to, to_side);
  const int degree = first.degree();
  if (degree != second.degree()) return std::nullopt;
  for (const bool forward : {true, false}) {
    const auto other = [&](int i) { return forward ? i : degree - i; };
    const Rational &first_weight = first(0, 3), &second_weight = second(other(0), 3);
    const bool same_scale = first_weight == second_weight;
    bool same = true;
    for (int k = 0; same && k < 4 * (degree + 1); ++k) {
      const Rational &mine = first(k / 4, k % 4), &theirs = second(other(k / 4), k % 4);
      same = same_scale ? mine == theirs : mine * second_weight == theirs * first_weight;
    }
    if (same) return forward ? BorderMap::identity() : BorderMap::reversal();
  }
  return std::nullopt;
}

bool run_together(const Piece& from, int from_side, const Piece& to, int to_side) {
  if (match_control_points(from, from_side, to, to_side) == BorderMap::identity()) return true;
  const auto first = Border(from, from_side).polynomials(0), second = Border(to, to_side).polynomials(0);
  return std::ranges::all_of(std::array{0, 1, 2},
                             [&](int c) { return first[c] * second[3] == second[c] * first[3]; });
}

BorderRelation relate_borders(const Piece& from, int from_side, const Piece& to, int to_side,
                              const Budget& budget) {
  if (from.sections != nullptr) {
    const bool is_itself = &from == &to && from_side == to_side;
    if (is_itself || !are_equal_sections(*from.sections, from_side % 2, *to.sections, to_side % 2, budget))
      return {};
    return {true, BorderMap::identity(), BorderMap::identity()};
  }
  // The pairs (r, r') with one position form a curve only along a common factor of the three differences.
  const std::array<MultiPoly, 4> first = Border(from, from_side).polynomials(0);
  const std::array<MultiPoly, 4> second = Border(to, to_side).polynomials(1);
  MultiPoly common;
  for (int c = 0; c < 3; ++c) common = gcd(common, first[c] * second[3] - second[c] * first[3]);
  if (&from == &to && from_side == to_side)
    common = quotient(common, MultiPoly::variable(0) - MultiPoly::variable(1)).value();
  std::vector<MultiFactor> factors = factors_of(common, budget);
  std::erase_if(factors, [](const MultiFactor& factor) {
    return factor.polynomial.degree(0) == 0 || factor.polynomial.degree(1) == 0 ||
           has_no_zero(factor.polynomial, {0, 1});
  });
  if (factors.size() != 1) return {!factors.empty(), std::nullopt, std::nullopt};
  return {true, solved_for(factors[0].polynomial, 1), solved_for(factors[0].polynomial, 0)};
}

}  // namespace verisect::surface
