#include "certified/intersect/pair_system.hpp"

#include <algorithm>

#include "kernel/algebra/square_net.hpp"

namespace verisect::intersect {
namespace {

constexpr int third_weight = 2;

/// Zero just where the three weights of a triangle add up to 1.
MultiPoly excess() {
  return MultiPoly::variable(0) + MultiPoly::variable(1) + MultiPoly::variable(third_weight) -
         MultiPoly(Integer(1));
}

/// A triangle's weight, changed only where the excess is not zero, and positive over the whole cube. Where
/// the parameters add up to more than 1, the excess is least with the third weight at 0.
MultiPoly positive_weight(const MultiPoly& weight) {
  if (has_no_zero(weight, {0, 1})) return weight;
  for (long bits = 0; bits < 64; bits += 2) {
    MultiPoly raised = weight + Integer(Integer(1) << (weight.bits() + bits)) * excess().power(2);
    if (has_no_zero(raised.at(third_weight, 0), {0, 1}, 1024)) return raised;
  }
  throw Undecided("the weight of a triangle nearly vanishes");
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

}  // namespace

PairSystem::PairSystem(const surface::Piece& a, const surface::Piece& b, const Budget& budget) {
  system_.emplace(4, Vector<Term, 2>{{a.net, {0, 1}, false}, {b.net, {2, 3}, true}}, budget);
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
  Vector<Term, 2> terms;
  for (int side = 0; side < 2; ++side) {
    const contact::Patch &patch = *patches[side], &other = *patches[1 - side];
    if (patch.is_implicit()) continue;
    std::vector<Polynomial> columns(unknowns - 1, Polynomial(3, 0));
    MultiPoly weight(Integer(1));
    Rational size = 1;
    if (other.is_implicit()) {
      const MultiPoly gap = other.implicit(0)->equation.composed(patch.point());
      if (gap.is_zero()) throw Undecided("a patch lies in the implicit surface");
      columns[0] = divided(gap, size_of(gap));
    } else {
      weight = patch.is_triangle() ? positive_weight(patch.point()[3]) : patch.point()[3];
      size = weight.is_constant() ? Rational(weight.terms()[0].coefficient) : size_of(patch.point()[3]);
      for (int c = 0; c < 3; ++c) columns[c] = divided(patch.point()[c], side == 0 ? size : Rational(-size));
    }
    Vector<int> own{layout_.parameters[2 * side], layout_.parameters[2 * side + 1]};
    if (patch.is_triangle()) {
      own.push_back(layout_.weights[side]);
      columns[gaps + layout_.weights[side] - first_weight] = divided(excess() * weight, size);
    }
    // All nets of a system have equally many lanes.
    const bool rational = !other.is_implicit() && !(weight.is_constant() && other.point()[3].is_constant());
    if (rational) columns.push_back(divided(weight, size));
    add_term(terms, columns, rational, own, budget);
  }
  system_.emplace(unknowns, terms, budget);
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
  const Net& net =
      nets_.emplace_back(shape, bernstein_form(columns, *shape, variables, RationalBox(3, {0, 1}), budget));
  terms.push_back({&net, unknowns, false});
}

}  // namespace verisect::intersect
