#include "rules/pair.hpp"

#include <algorithm>
#include <span>

#include "rules/chart.hpp"

namespace verisect::checker {
namespace {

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
  if (pieces_[surface]->sections) return {2, pieces_[0]->is_implicit() ? 3U : 2U};
  const std::size_t first = pieces_[0]->is_implicit() ? 0 : 2 * surface;
  return {first, first + 1};
}

std::size_t PiecePair::third_weight(std::size_t surface) const {
  if (pieces_[1 - surface]->is_implicit()) return 2;
  if (pieces_[1]->sections) return 3;
  return surface == 1 && pieces_[0]->is_triangle() ? 5 : 4;
}

bool PiecePair::lies_on_side(const Box& enclosure, std::size_t surface, std::size_t side) const {
  const Piece& piece = *pieces_[surface];
  if (piece.sections) return side / 2 == 1 && lies_on_face(enclosure, 2 * parameters(1)[1] + side % 2);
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
    columns = {substituted(*other.equation, std::span(columns).first(3), columns[3]), constant(3, 1)};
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

Term PiecePair::sections_term() const {
  const Piece& piece = *pieces_[0];
  const Sections& sections = *pieces_[1]->sections;
  std::vector<Polynomial> columns(sections.equations.begin(), sections.equations.end());
  std::vector<std::size_t> unknowns{0, 1, 2, 3};
  if (piece.is_implicit()) {
    if (piece.equation->empty() || sections.space.empty())
      throw NoRule("there is no rule for a bound on where these sections meet an implicit surface");
    columns.emplace_back();
    for (const auto& [powers, coefficient] : *piece.equation)
      add_term(columns[2], {powers[0], powers[1], powers[2], 0},
               coefficient / piece.equation->rbegin()->second);
    return {
        net_of(columns, false, unknowns, {sections.space[0], sections.space[1], sections.space[2], {0, 1}}),
        unknowns};
  }
  // The third variable is the time.
  std::vector<Polynomial> point = polynomials_of(piece.net);
  const Polynomial weight = std::exchange(point[3], variable(3, 2));
  Degrees degrees{1, 1, 1, 1};
  for (Polynomial& column : columns) {
    for (std::size_t axis = 0; axis < 2; ++axis)
      degrees[axis] = std::max(degrees[axis], degree_in_space(column) * piece.net.degrees[axis]);
    for (const auto& term : column) degrees[2] = std::max<std::size_t>(degrees[2], term.first[3]);
    Polynomial wider;
    for (const auto& [powers, coefficient] : substituted(column, point, weight))
      wider.emplace(Monomial{powers[0], powers[1], powers[2], 0}, coefficient);
    column = std::move(wider);
  }
  if (piece.is_triangle())
    columns.push_back({{{0, 0, 0, 0}, -1}, {{1, 0, 0, 0}, 1}, {{0, 1, 0, 0}, 1}, {{0, 0, 0, 1}, 1}});
  unknowns.resize(columns.size() + 1);
  return {net_of(columns, false, unknowns, Domain(4, {0, 1}), degrees), unknowns};
}

System PiecePair::system(const Json& bases) const {
  if (pieces_[1]->sections) return {{sections_term()}, bases};
  std::vector<Term> terms;
  for (std::size_t surface = 0; surface < 2; ++surface) {
    if (!pieces_[surface]->is_implicit()) terms.push_back(term(surface));
  }
  if (terms.size() == 2) negate(terms[1].net, 3);
  return {std::move(terms), bases};
}

}  // namespace verisect::checker
