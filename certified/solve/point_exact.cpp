// Deciding equalities at a point, which no precision can (proofs/krawczyk.md, "Exact points").
#include <stdexcept>

#include "certified/solve/point.hpp"

namespace verisect::solve {
namespace {

/// The determinant of the rows from `row` on, in the given columns, by Laplace's expansion.
Residue minor(const Matrix<Residue>& matrix, int row, const Vector<int>& columns) {
  if (columns.size() == 1) return matrix(row, columns[0]);
  Residue sum = matrix(0, 0).constant(0);
  for (int k = 0; k < columns.size(); ++k) {
    Vector<int> rest;
    for (const int column : columns) {
      if (column != columns[k]) rest.push_back(column);
    }
    const Residue term = matrix(row, columns[k]) * minor(matrix, row + 1, rest);
    sum = k % 2 == 0 ? sum + term : sum - term;
  }
  return sum;
}

/// Whether the system's equations and the condition hold at the point. A level is `level`.
bool holds_at(const System& system, const AlgebraicPoint& point, const Condition& condition,
              const Rational& level) {
  Vector<Residue> coordinates;
  for (const Univariate& coordinate : point.coordinates) coordinates.push_back({coordinate, point.modulus});
  const Residue one = coordinates[0].constant(1);
  if (condition.kind == Condition::Kind::level &&
      !(coordinates[condition.axis] - one.constant(level)).is_zero()) {
    return false;
  }
  const auto coefficients_of = [&](const Net& net) {
    system.budget().poll();
    std::vector<Residue> coefficients;
    for (const Rational& coefficient : net.exact()) coefficients.push_back(one.constant(coefficient));
    return coefficients;
  };
  Jets<Residue> jets;
  try {
    jets = system_jets(system, coordinates, condition.is_turning() ? 1 : 0, one, coefficients_of);
  } catch (const std::domain_error&) {
    return false;  // A weight vanishes at some root of the modulus.
  }
  if (!std::ranges::all_of(jets.value, &Residue::is_zero)) return false;
  if (!condition.is_turning()) return true;
  // By Cramer's rule, the tangent's coordinate is the minor without its column.
  Vector<int> columns;
  for (int j = 0; j < system.unknowns(); ++j) {
    if (j != condition.axis) columns.push_back(j);
  }
  return minor(jets.first, 0, columns).is_zero();
}

}  // namespace

const AlgebraicPoint* Point::find_exact() {
  if (!exact_ && bits_ > guessed_at_bits_) {
    system().charge(20 * static_cast<double>(bits_) * static_cast<double>(bits_));
    guessed_at_bits_ = bits_;
    const RationalBox region = region_.global();
    const Rational level =
        condition_.kind == Condition::Kind::level ? region[condition_.axis].lo : Rational(0);
    // A solution inside the region is this point and no other.
    std::optional<AlgebraicPoint> guess = guess_point(box(), region, system().budget());
    if (guess && holds_at(system(), *guess, condition_, level)) {
      exact_ = std::make_unique<AlgebraicPoint>(std::move(*guess));
    }
  }
  return exact_.get();
}

bool Point::satisfies(const Condition& other) {
  return find_exact() != nullptr && holds_at(system(), *exact_, other, other.face);
}

int Point::compare_with_face(int axis, int side) {
  for (;;) {
    if (const int sign = (fine_[axis] - Twofold::point(side)).interval().sign()) return sign;
    const RationalInterval known = this->side(axis);
    if (!known.contains(Rational(side))) return known.lo > side ? 1 : -1;
    if (known.lo == known.hi || (bits_ >= 56 && satisfies(Condition::level(axis, side)))) return 0;
    if (!sharpen()) throw Undecided("a point may lie exactly on a border");
  }
}

}  // namespace verisect::solve
