#include "certified/deform/body.hpp"

#include <algorithm>

#include "certified/deform/zeros.hpp"

namespace verisect::deform {
namespace {

/// Up to a torus. Elimination with more would take too long.
constexpr long most_equation_degree = 4;
constexpr double work_for_regularity = 2e6;

std::optional<Column> weight_unless_constant(const Column& weight) {
  return weight.polynomial.is_constant() ? std::nullopt : std::optional(weight);
}

/// The coefficients at one value of the last axis, by de Casteljau's algorithm.
ExactCoefficients at_last_axis(const Net& net, const Rational& value) {
  const Shape& shape = net.shape();
  const ExactCoefficients& all = net.exact();
  const int columns = shape.columns(), length = shape.degrees[clock_axis] + 1;
  ExactCoefficients result;
  result.reserve(all.size() / length);
  std::vector<Rational> fibre(length);
  for (std::ptrdiff_t start = 0; start < shape.count; start += length) {
    for (int c = 0; c < columns; ++c) {
      for (int k = 0; k < length; ++k) fibre[k] = all[(start + k) * columns + c];
      for (int level = length - 1; level > 0; --level) {
        for (int k = 0; k < level; ++k) {
          if (fibre[k] != fibre[k + 1]) fibre[k] += value * (fibre[k + 1] - fibre[k]);
        }
      }
      result.push_back(fibre[0]);
    }
  }
  return result;
}

}  // namespace

std::unique_ptr<Net> net_of(const std::vector<Column>& channels, const std::optional<Column>& weight,
                            const Vector<int>& variables, const Budget& budget) {
  std::vector<Polynomial> columns;
  Vector<int> degrees(variables.size(), 1);
  const auto add = [&](const Column& column) {
    columns.push_back(column.polynomial.sparse(MultiPoly::variables));
    columns.back() *= column.factor;
    for (int k = 0; k < variables.size(); ++k)
      degrees[k] = std::max(degrees[k], static_cast<int>(column.polynomial.degree(variables[k])));
  };
  std::ranges::for_each(channels, add);
  if (weight) add(*weight);
  double size = 256.0 * static_cast<double>(columns.size());
  for (const int degree : degrees) size *= degree + 1;
  budget.require_memory(size);
  const auto shape =
      std::make_shared<const Shape>(degrees, static_cast<int>(channels.size()), weight.has_value());
  return std::make_unique<Net>(
      shape, bernstein_form(columns, *shape, variables, RationalBox(MultiPoly::variables, {0, 1}), budget));
}

surface::Placement placement_for(const std::vector<std::vector<MovingPiece>>& surfaces) {
  std::array<surface::Surface, 2> landmarks;
  for (std::size_t side = 0; side < 2; ++side) {
    const std::vector<MovingPiece>& pieces = surfaces[side];
    for (std::size_t k = 0; k < pieces.size(); k += pieces.size() / 4 + 1) {
      if (pieces[k].is_implicit()) continue;
      const auto at = [&](int sevenths) {
        Homogeneous point = pieces[k].point;
        for (int j = 0; j < 3; ++j) set_variable(point, j, fraction(sevenths * (j + 1) % 7, 7));
        return constant_of(point);
      };
      landmarks[side].patches.emplace_back(surface::bezier({{at(0), at(0)}, {at(3), at(5)}}));
    }
  }
  return surface::common_placement(landmarks[0], landmarks[1]);
}

Body::Body(std::vector<MovingPiece> pieces, const surface::Placement& placement, const Budget& budget)
    : pieces_(std::move(pieces)),
      placement_(placement),
      budget_(budget),
      strata_(pieces_, budget),
      nets_(pieces_.size()),
      irregular_(pieces_.size()),
      equations_(pieces_.size()) {
  budget.for_each(pieces_.size(), [&](std::size_t k) {
    const MovingPiece& piece = pieces_[k];
    if (piece.is_implicit()) return;
    std::vector<Column> columns = placed(k, piece.point);
    const std::optional<Column> weight = weight_unless_constant(columns.back());
    columns.pop_back();
    nets_[k] = net_of(columns, weight, {0, 1, clock_axis}, budget);
    irregular_[k] = possible_zeros(cross(piece.tangent(0), piece.tangent(1)), RationalBox(3, {0, 1}),
                                   work_for_regularity, budget);
  });
}

std::vector<Column> Body::placed(std::size_t piece, const Homogeneous& point) const {
  const Rational unit = fraction(1, constant_of(pieces_[piece].point[3]));
  std::vector<Column> columns;
  for (int c = 0; c < 3; ++c) {
    const Rational& origin = placement_.origin[c];
    columns.push_back({origin.get_den() * point[c] - origin.get_num() * point[3],
                       scaled(unit / origin.get_den(), -placement_.exponent)});
  }
  columns.push_back({point[3], unit});
  return columns;
}

std::array<Interval, 3> Body::bounds(std::size_t piece, trace::Mask faces) const {
  const std::array<Interval, 3> everywhere{Interval::whole(), Interval::whole(), Interval::whole()};
  if (pieces_[piece].is_implicit()) return everywhere;
  const Net& own = net(piece);
  const Shape& shape = own.shape();
  const auto coefficient = [&](std::ptrdiff_t k, int lane) {
    return Interval::point(own.leading()[k * shape.lanes + lane])
        .widened(safe_bound(unit_roundoff * own.magnitude(lane) + own.error(lane)));
  };
  // The convex hull property (proofs/bernstein.md, lemma 1).
  std::array<Interval, 3> hull;
  hull.fill({HUGE_VAL, -HUGE_VAL});
  for (std::ptrdiff_t k = 0; k < shape.count; ++k) {
    const auto is_off = [&](int face) {
      const int axis = face / 2, degree = shape.degrees[axis];
      return (faces & trace::bit(face)) != 0 && k / shape.strides[axis] % (degree + 1) != face % 2 * degree;
    };
    if (std::ranges::any_of(std::array{0, 1, 2, 3, 4, 5}, is_off)) continue;
    if (shape.rational && !(coefficient(k, 3).lo > 0)) return everywhere;
    for (int c = 0; c < 3; ++c) {
      const Interval x = shape.rational ? coefficient(k, c) / coefficient(k, 3) : coefficient(k, c);
      if (!(x.lo <= x.hi)) return everywhere;
      hull[c] = {std::min(hull[c].lo, x.lo), std::max(hull[c].hi, x.hi)};
    }
  }
  return hull;
}

MultiPoly Body::find_equation(const MovingPiece& piece) const {
  // The point moves by drift / common in a unit of time.
  const Vector3<MultiPoly> rate = piece.jet({clock_axis});
  const MultiPoly square = piece.point[3].power(2);
  const Integer common = constant_of(square);
  std::array<MultiPoly, 5> back{{{}, {}, {}, common * MultiPoly::variable(3), MultiPoly::variable(4)}};
  for (int c = 0; c < 3; ++c) {
    const Integer drift = constant_of(rate[c]);
    if (common * rate[c] != drift * square) return {};
    back[c] = common * MultiPoly::variable(c) - drift * MultiPoly::variable(4) * MultiPoly::variable(3);
  }
  Homogeneous start = piece.point;
  set_variable(start, clock_axis, 0);
  const Rational unit = fraction(1, constant_of(start[3]));
  const std::unique_ptr<Net> net =
      net_of({{start[0], unit}, {start[1], unit}, {start[2], unit}}, Column{start[3], unit}, {0, 1}, budget_);
  surface::Piece still;
  still.net = net.get();
  const std::shared_ptr<const contact::Implicit> found =
      contact::Patch(still, budget_).implicit(most_equation_degree);
  return found ? found->equation.composed(back).primitive() : MultiPoly();
}

const MultiPoly& Body::equation(std::size_t piece) const {
  if (pieces_[piece].is_implicit()) return pieces_[piece].equation;
  if (!equations_[piece])
    equations_[piece] = irregular_[piece].empty() ? find_equation(pieces_[piece]) : MultiPoly();
  return *equations_[piece];
}

std::vector<surface::GivenPiece> Body::slice(const Rational& time) const {
  std::vector<surface::GivenPiece> given(pieces_.size());
  for (std::size_t k = 0; k < pieces_.size(); ++k) {
    budget_.poll();
    const MovingPiece& piece = pieces_[k];
    surface::GivenPiece& still = given[k];
    still.patch = piece.patch;
    if (piece.is_implicit()) {
      const MultiPoly now = piece.equation.at(4, time).at(3, 1);
      if (now.is_zero()) throw Undecided("an implicit surface is all of space at one time");
      still.equation = now.sparse(3);
      *still.equation *= fraction(1, now.terms()[0].coefficient);
      continue;
    }
    const Shape& shape = net(k).shape();
    still.domain = piece.domain;
    still.degrees = {shape.degrees[0], shape.degrees[1]};
    still.is_rational = shape.rational;
    still.net = at_last_axis(net(k), time);
    for (int side = 0; side < 4; ++side) {
      const std::size_t edge = strata_.edge_of[k][side];
      if (edge == Strata::none || strata_.edges[edge].sides.size() != 2) continue;
      const auto& [first, second] = std::tie(strata_.edges[edge].sides[0], strata_.edges[edge].sides[1]);
      const MovingPiece &before = pieces_[first.piece], &after = pieces_[second.piece];
      const int axis = side / 2;
      if (before.patch == after.patch && first.side == 2 * axis + 1 && second.side == 2 * axis &&
          !second.is_reversed && before.domain[axis].hi == after.domain[axis].lo &&
          before.domain[1 - axis] == after.domain[1 - axis])
        still.neighbours[side] = static_cast<int>(side % 2 == 0 ? first.piece : second.piece);
    }
  }
  return given;
}

}  // namespace verisect::deform
