#include "rules/pair.hpp"

#include <algorithm>
#include <span>

#include "rules/chart.hpp"

namespace verisect::checker {
namespace {

/// W^degree f(X / W, Y / W, Z / W), by Horner's rule in coordinate `c`. The terms of f count as free of the
/// coordinates before it. `weights` are the powers of W.
Polynomial substituted(const Polynomial& f, std::size_t c, unsigned degree, std::span<const Polynomial> point,
                       std::span<const Polynomial> weights) {
  Polynomial sum;
  if (f.empty()) return sum;
  if (c == 3) return times(constant(3, f.begin()->second), weights[degree]);
  std::vector<Polynomial> by_power(degree + 1);
  for (const auto& term : f) by_power[term.first[c]].insert(term);
  for (unsigned power = degree + 1; power-- > 0;) {
    sum = times(sum, point[c]);
    add_multiple(sum, 1, substituted(by_power[power], c + 1, degree - power, point, weights));
  }
  return sum;
}

Polynomial substituted(const Polynomial& f, const std::vector<Polynomial>& point) {
  unsigned degree = 0;
  for (const auto& term : f) degree = std::max(degree, term.first[0] + term.first[1] + term.first[2]);
  std::vector<Polynomial> weights{constant(3, 1)};
  while (weights.size() <= degree) weights.push_back(times(weights.back(), point[3]));
  return substituted(f, 0, degree, point, weights);
}

Polynomial excess() { return {{{0, 0, 0}, -1}, {{1, 0, 0}, 1}, {{0, 1, 0}, 1}, {{0, 0, 1}, 1}}; }

/// Lemma 16: one of a rational triangle's polynomials, changed only where the excess is not 0.
Polynomial extended_to_cube(const Polynomial& column, const Net& triangle) {
  const std::size_t degree = triangle.degrees[0];
  const Column& weights = triangle.weights;
  const Rational least =
      Rational(std::min({weights[0], weights[degree], weights[degree * (degree + 1)]})) / weights[0];
  Polynomial sum = excess(), result;
  add_multiple(sum, 1, constant(3, 1));
  // Horner's rule, which multiplies each term up to the triangle's degree.
  for (std::size_t level = 0; level <= degree; ++level) {
    result = times(result, sum);
    for (const auto& [powers, coefficient] : column) {
      if (powers[0] + powers[1] == level) add_term(result, powers, coefficient);
    }
  }
  if (const auto corner = column.find({0, 0, 0}); corner != column.end())
    add_multiple(result, least * corner->second, times(excess(), excess()));
  return result;
}

void negate(Net& net, std::size_t columns) {
  for (Column& column : std::span(net.numerators).first(columns)) {
    for (Integer& x : column) x = -x;
  }
}

}  // namespace

std::vector<std::size_t> PiecePair::parameters(std::size_t surface) const {
  const std::size_t first = pieces_[0]->is_implicit() ? 0 : 2 * surface;
  return {first, first + 1};
}

std::size_t PiecePair::third_weight(std::size_t surface) const {
  if (pieces_[1 - surface]->is_implicit()) return 2;
  return surface == 1 && pieces_[0]->is_triangle() ? 5 : 4;
}

bool PiecePair::lies_on_side(const Box& enclosure, std::size_t surface, std::size_t side) const {
  const Piece& piece = *pieces_[surface];
  if (piece.is_implicit() || (piece.is_triangle() ? side % 2 == 1 : side == Piece::hypotenuse)) return false;
  return lies_on_face(
      enclosure, side == Piece::hypotenuse ? 2 * third_weight(surface) : 2 * parameters(surface)[0] + side);
}

Term PiecePair::term(std::size_t surface) const {
  const Piece &piece = *pieces_[surface], &other = *pieces_[1 - surface];
  std::vector<std::size_t> unknowns = parameters(surface), variables{0, 1};
  if (!piece.is_triangle() && !other.is_triangle() && !other.is_implicit()) return {piece.net, unknowns};

  std::vector<Polynomial> columns = polynomials_of(piece.net);
  if (other.is_implicit()) {
    columns = {substituted(*other.equation, columns), constant(3, 1)};
  } else if (piece.is_triangle() && piece.net.is_rational()) {
    for (Polynomial& column : columns) column = extended_to_cube(column, piece.net);
  }
  for (std::size_t owner = 0; owner < 2; ++owner) {
    if (pieces_[owner]->is_triangle())
      columns.insert(columns.end() - 1, owner == surface ? times(excess(), columns.back()) : Polynomial());
  }
  if (piece.is_triangle()) {
    unknowns.push_back(third_weight(surface));
    variables.push_back(2);
  }
  // A constant denominator has been scaled to 1.
  const bool is_rational = !is_constant(columns.back());
  if (!is_rational) columns.pop_back();
  return {net_of(columns, is_rational, variables, Domain(3, {0, 1})), unknowns};
}

System PiecePair::system(const Json& bases) const {
  std::vector<Term> terms;
  for (std::size_t surface = 0; surface < 2; ++surface) {
    if (!pieces_[surface]->is_implicit()) terms.push_back(term(surface));
  }
  if (terms.size() == 2) negate(terms[1].net, 3);
  return {std::move(terms), bases};
}

}  // namespace verisect::checker
