#include "certified/intersect/pair_system.hpp"

#include <algorithm>

#include "kernel/algebra/multivariate.hpp"
#include "kernel/algebra/square_net.hpp"
#include "kernel/number/ladder.hpp"

namespace verisect::intersect {
namespace {

constexpr int third_weight = 2;

/// Zero just where the three weights of a triangle add up to 1.
MultiPoly excess() {
  return MultiPoly::variable(0) + MultiPoly::variable(1) + MultiPoly::variable(third_weight) -
         MultiPoly(Integer(1));
}

/// The value at a corner of the unit square.
Integer at_corner(const MultiPoly& polynomial, int u = 0, int v = 0) {
  const MultiPoly value = polynomial.at(0, u).at(1, v);
  return value.is_zero() ? Integer(0) : value.terms()[0].coefficient;
}

/// The same triangle where the excess is 0, but with a weight that is positive over the whole cube
/// (proofs/certificate.md, lemma 16). Forms in all three barycentric weights vanish only at the origin, so a
/// mild multiple of the squared excess is enough; a large one would make the charts tiny.
contact::Homogeneous extended_to_cube(const contact::Homogeneous& point, int degree) {
  const MultiPoly sum = excess() + MultiPoly(Integer(1)), square = excess().power(2);
  const Integer corner = at_corner(point[3]),
                least = std::min({corner, at_corner(point[3], 1, 0), at_corner(point[3], 0, 1)});
  contact::Homogeneous extended;
  for (int c = 0; c < 4; ++c) {
    std::vector<MultiPoly::Term> terms = point[c].terms();
    for (MultiPoly::Term& term : terms) term.exponents[2] = degree - term.exponents[0] - term.exponents[1];
    const std::array weights{MultiPoly::variable(0), MultiPoly::variable(1), sum};
    extended[c] = corner * MultiPoly(terms).composed(weights) + Integer(least * at_corner(point[c])) * square;
  }
  return extended;
}

/// In three variables, over `divisor`.
Polynomial divided(const MultiPoly& polynomial, const Rational& divisor) {
  Polynomial result = polynomial.sparse(3);
  return result *= 1 / divisor;
}

/// A power of two of about the size of the largest Bernstein coefficient.
Rational size_of(const MultiPoly& polynomial) {
  const std::array degrees{polynomial.degree(0), polynomial.degree(1)};
  long bits = 0;
  for (const Integer& entry : bernstein_numerators(polynomial, {0, 1}, degrees))
    bits = std::max(bits, bit_size(entry));
  return scaled(
      1, bits - std::lround((std::lgamma(degrees[0] + 1) + std::lgamma(degrees[1] + 1)) / std::log(2)));
}

/// W^d f(X / W, Y / W, Z / W) for f of degree d, with W scaled to 1 at the corner, and then divided by
/// 2^exponent to be of about size 1.
Polynomial substituted(const Polynomial& equation, const contact::Homogeneous& point, long& exponent) {
  const unsigned degree = total_degree(equation);
  Integer common = 1;
  for (const auto& term : equation.terms()) common = lcm(common, term.second.get_den());
  std::vector<MultiPoly::Term> terms;
  for (const auto& [powers, x] : equation.terms()) {
    terms.push_back({{powers[0], powers[1], powers[2], degree - powers[0] - powers[1] - powers[2]},
                     common / x.get_den() * x.get_num()});
  }
  const MultiPoly gap = MultiPoly(terms).composed(point);
  if (gap.is_zero()) throw Undecided("a patch lies in the implicit surface");
  const Integer corner = at_corner(point[3]);
  for (unsigned k = 0; k < degree; ++k) common *= corner;
  exponent = magnitude(size_of(gap) / common);
  return divided(gap, scaled(common, exponent));
}

}  // namespace

PairSystem::PairSystem(const surface::Piece& a, const surface::Piece& b, const Budget& budget) {
  system_.emplace(4, Vector<Term, 2>{{a.net, {0, 1}, false}, {b.net, {2, 3}, true}}, budget);
}

PairSystem::PairSystem(const surface::Piece& a, const surface::SectionSpan& b,
                       const surface::Placement& placement, const Budget& budget)
    : sections_(a.net != nullptr ? sections_on_patch(a, b, placement, budget)
                                 : sections_in_space(*a.equation, b, placement, budget)) {
  if (a.net != nullptr) layout_.parameters = {0, 1, Layout::absent, 2};
  if (a.kind == surface::Piece::Kind::triangle) layout_.weights[0] = 3;
  Vector<int> unknowns;
  while (unknowns.size() < sections_.net->shape().dimension()) unknowns.push_back(unknowns.size());
  system_.emplace(unknowns.size(), Vector<Term, 2>{{sections_.net.get(), unknowns, false}}, budget);
}

PairSystem::PairSystem(const contact::Patches& patches) {
  const Budget& budget = patches[0]->budget();
  int unknowns = 0;
  for (int j = 0; j < 4; ++j)
    layout_.parameters[j] = patches[j / 2]->is_implicit() ? Layout::absent : unknowns++;
  const int first_weight = unknowns, gaps = unknowns - 1;
  for (int side = 0; side < 2; ++side) {
    if (patches[side]->is_triangle()) layout_.weights[side] = unknowns++;
  }
  std::array<contact::Homogeneous, 2> points;
  for (int side = 0; side < 2; ++side) {
    if (!patches[side]->is_implicit()) points[side] = contact::point_of(*patches[side]->piece().net);
  }
  Vector<Term, 2> terms;
  for (int side = 0; side < 2; ++side) {
    const contact::Patch &patch = *patches[side], &other = *patches[1 - side];
    if (patch.is_implicit()) continue;
    std::vector<Polynomial> columns(unknowns - 1, Polynomial(3, 0));
    contact::Homogeneous& point = points[side];
    MultiPoly weight(Integer(1));
    Rational size = 1;
    if (other.is_implicit()) {
      columns[0] = substituted(*other.piece().equation, point, implicit_exponent_.emplace());
      gap_ = MultiPoly::cleared(columns[0]);
    } else {
      size = point[3].is_constant() ? Rational(at_corner(point[3])) : size_of(point[3]);
      if (patch.is_triangle() && !point[3].is_constant()) {
        size *= at_corner(point[3]);
        point = extended_to_cube(point, patch.piece().net->shape().degrees[0]);
      }
      weight = point[3];
      for (int c = 0; c < 3; ++c) columns[c] = divided(point[c], side == 0 ? size : Rational(-size));
    }
    Vector<int> own{layout_.parameters[2 * side], layout_.parameters[2 * side + 1]};
    if (patch.is_triangle()) {
      own.push_back(layout_.weights[side]);
      columns[gaps + layout_.weights[side] - first_weight] = divided(excess() * weight, size);
    }
    // All nets of a system have equally many lanes.
    const bool rational =
        !other.is_implicit() && !(weight.is_constant() && points[1 - side][3].is_constant());
    if (rational) columns.push_back(divided(weight, size));
    add_term(terms, columns, rational, own, budget);
  }
  system_.emplace(unknowns, terms, budget);
}

PairSystem::PairSystem(const contact::Patches& patches, const contact::Thin& thin) {
  const Budget& budget = patches[0]->budget();
  const std::array<MultiPoly, 3> difference = shifted_difference(patches, thin),
                                 parameters = shifted_parameters(thin);
  const Rational size = scaled(1, std::ranges::max_element(difference, {}, &MultiPoly::bits)->bits() - 4);
  std::vector<Polynomial> shifted, own(3, Polynomial(2, 0));
  for (const MultiPoly& column : difference) shifted.push_back(column.sparse(4) *= 1 / size);
  for (int axis = 0; axis < 2; ++axis) {
    shifted.push_back(parameters[axis].sparse(4) *= fraction(-1, thin.width.get_den()));
    own.push_back(Polynomial::variable(2, axis));
  }
  Vector<Term, 2> terms;
  add_term(terms, shifted, false, {0, 1, 4, 5}, budget);
  add_term(terms, own, false, {2, 3}, budget);
  system_.emplace(6, terms, budget);
}

std::vector<long> PairSystem::exponents(const surface::Placement& placement) const {
  if (sections_.net) return sections_.exponents;
  // The origin cancels in the difference of two pieces, and an implicit equation is placed with its piece.
  std::vector<long> exponents =
      implicit_exponent_ ? std::vector{*implicit_exponent_} : std::vector(3, placement.exponent);
  for (const int weight : layout_.weights) {
    if (weight != Layout::absent) exponents.push_back(0);
  }
  return exponents;
}

bool PairSystem::runs_along_isoline(const trace::Point& point, int axis) {
  if (!implicit_exponent_) return false;
  std::optional<Polynomial>& others = other_factors_[axis];
  if (!others) {
    const MultiPoly along =
        axis == third_weight ? gap_.derivative(0) - gap_.derivative(1) : gap_.derivative(1 - axis);
    others = quotient(gap_, gcd(gap_, along)).value().sparse(2);
  }
  // Where the other factors have no zero, the common one vanishes on the curve, and so does the derivative
  // along the line. The curve is regular, so the line is its tangent (proofs/intersection.md, "Iso-lines").
  const RationalInterval value =
      enclose(*others, {point.side(0), point.side(1)}, rung_for(point.bits() + 32));
  return value.lo > 0 || value.hi < 0;
}

void PairSystem::add_term(Vector<Term, 2>& terms, const std::vector<Polynomial>& columns, bool rational,
                          const Vector<int>& unknowns, const Budget& budget) {
  Vector<int> degrees(unknowns.size(), 1), variables;
  double points = 1;
  for (int axis = 0; axis < unknowns.size(); ++axis) {
    for (const Polynomial& column : columns)
      degrees[axis] = std::max(degrees[axis], static_cast<int>(column.degree(axis)));
    variables.push_back(axis);
    points *= degrees[axis] + 1;
  }
  budget.require_memory(2048 * points);
  const auto shape =
      std::make_shared<const Shape>(degrees, std::ssize(columns) - (rational ? 1 : 0), rational);
  const Net& net = nets_.emplace_back(
      shape, bernstein_form(columns, *shape, variables, RationalBox(columns[0].variables(), {0, 1}), budget));
  terms.push_back({&net, unknowns, false});
}

}  // namespace verisect::intersect
