#include "certified/contact/patch.hpp"

#include <algorithm>
#include <climits>
#include <tuple>

#include "certified/surface/border.hpp"
#include "kernel/algebra/relations.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::contact {
namespace {

using Monomials = std::vector<MultiPoly::Exponents>;

/// Larger searches for a moving surface cost more than the resultant that stands in for one.
constexpr std::size_t most_unknowns = 280;

/// The power form of one column of a net, by forward differences.
MultiPoly power_form(const Net& net, int column, const Integer& denominator) {
  const Shape& shape = net.shape();
  if (column == shape.columns()) return MultiPoly(denominator);
  const int m = shape.degrees[0], n = shape.degrees[1];
  std::vector<MultiPoly::Term> terms;
  for (unsigned i = 0; i <= static_cast<unsigned>(m); ++i) {
    for (unsigned j = 0; j <= static_cast<unsigned>(n); ++j) {
      const Rational& x = net.exact()[terms.size() * shape.columns() + column];
      terms.push_back({{i, j}, denominator / x.get_den() * x.get_num()});
    }
  }
  const auto at = [&](int i, int j) -> Integer& { return terms[i * (n + 1) + j].coefficient; };
  for (int level = 1; level <= m; ++level) {
    for (int k = (m + 1) * (n + 1) - 1; k >= level * (n + 1); --k) at(0, k) -= at(0, k - n - 1);
  }
  for (int i = 0; i <= m; ++i) {
    for (int level = 1; level <= n; ++level) {
      for (int j = n; j >= level; --j) at(i, j) -= at(i, j - 1);
    }
    for (int j = 0; j <= n; ++j) at(i, j) *= binomial(m, i) * binomial(n, j);
  }
  return MultiPoly(terms);
}

Monomials monomials_of_degree(unsigned degree) {
  Monomials monomials;
  for (unsigned x = 0; x <= degree; ++x) {
    for (unsigned y = 0; x + y <= degree; ++y) {
      for (unsigned z = 0; x + y + z <= degree; ++z) monomials.push_back({x, y, z, degree - x - y - z, 0});
    }
  }
  return monomials;
}

/// A basis of the forms of one degree, modulo an equation.
Monomials monomials_modulo(const MultiPoly& equation, unsigned degree) {
  const MultiPoly::Exponents leading = equation.terms()[0].exponents;
  Monomials monomials = monomials_of_degree(degree);
  std::erase_if(monomials, [&](const MultiPoly::Exponents& monomial) {
    return std::ranges::equal(leading, monomial, std::less_equal());
  });
  return monomials;
}

}  // namespace

Homogeneous point_of(const Net& net) {
  Integer denominator = 1;
  for (const Rational& x : net.exact()) denominator = lcm(denominator, x.get_den());
  Homogeneous point;
  for (int c = 0; c < 4; ++c) point[c] = power_form(net, c, denominator);
  if (point[3].terms().back().coefficient < 0) {
    for (MultiPoly& column : point) column = -column;
  }
  return point;
}

Implicit::Implicit(MultiPoly homogeneous)
    : equation(std::move(homogeneous)),
      value{equation},
      gradient{equation.derivative(0), equation.derivative(1), equation.derivative(2)} {}

Patch::Patch(const surface::Piece& piece, const Budget& budget, bool is_swept)
    : piece_(piece), budget_(budget), is_swept_(is_swept) {
  if (sections() != nullptr) return;
  if (is_implicit()) {
    implicit_ = std::make_shared<const Implicit>(surface::homogenized(*piece.equation));
    return;
  }
  point_ = point_of(*piece.net);
  MultiPoly common = point_[3];
  for (int c = 0; c < 3 && !common.is_constant(); ++c) common = gcd(common, point_[c]);
  if (!common.is_constant()) {
    if (common.terms().back().coefficient < 0) common = -common;
    for (MultiPoly& column : point_) column = quotient(column, common).value();
  }
  std::vector<MultiPoly> jets(point_.begin(), point_.end());
  for (int k = 0; k < 8; ++k) jets.push_back(point_[k % 4].derivative(k / 4));
  jets_ = Family(jets);
  for (int side = 0; side < surface::Piece::sides; ++side) {
    if (piece.has_side(side) && surface::pole_of(piece, side)) poles_ |= bit(side);
  }
}

Homogeneous Patch::point_on(int surface) const {
  Homogeneous moved;
  for (int c = 0; c < 4; ++c) moved[c] = on_surface(surface, point_[c]);
  return moved;
}

long Patch::degree(int axis) const {
  long most = 0;
  for (const MultiPoly& column : point_) most = std::max(most, column.degree(axis));
  return most;
}

std::array<MultiPoly, 3> Patch::gaps_to(const surface::Point3& position) const {
  std::array<MultiPoly, 3> gaps;
  for (int c = 0; c < 3; ++c) gaps[c] = position[c].get_den() * point_[c] - position[c].get_num() * point_[3];
  return gaps;
}

std::array<MultiPoly, 3> Patch::velocity(int axis) const {
  std::array<MultiPoly, 3> result;
  for (int c = 0; c < 3; ++c)
    result[c] = point_[c].derivative(axis) * point_[3] - point_[c] * point_[3].derivative(axis);
  return result;
}

std::array<MultiPoly, 3> Patch::normal() const {
  const auto minor = [&](int a, int b) {
    return point_[a].derivative(0) * point_[b].derivative(1) -
           point_[b].derivative(0) * point_[a].derivative(1);
  };
  std::array<MultiPoly, 3> result;
  for (int c = 0; c < 3; ++c) {
    const int a = (c + 1) % 3, b = (c + 2) % 3;
    result[c] = point_[3] * minor(a, b) + point_[a] * minor(b, 3) + point_[b] * minor(3, a);
  }
  return result;
}

std::optional<int> Patch::pole_along(const MultiPoly& curve) const {
  std::optional<int> found;
  each_face(poles_, [&](int side) {
    if (curve == face_equation(face_of(0, side)).primitive()) found = side;
  });
  return found;
}

bool Patch::has_finite_fibres() const {
  // A curve that the patch maps to a point lies in the common factor of its normal.
  const std::array<MultiPoly, 3> n = normal();
  if (std::ranges::any_of(n, [](const MultiPoly& column) { return has_no_zero(column, {0, 1}, 0); }))
    return true;
  const MultiPoly common = gcd(gcd(n[0], n[1]), n[2]);
  if (common.is_zero()) return false;
  if (has_no_zero(common, {0, 1})) return true;
  const std::array<std::array<MultiPoly, 3>, 2> moves{velocity(0), velocity(1)};
  for (const auto& [curve, multiplicity] : factors_of(common, budget_)) {
    if (pole_along(curve) || has_no_zero(curve, {0, 1})) continue;
    bool collapses = true;
    for (int c = 0; c < 3 && collapses; ++c)
      collapses =
          quotient(curve.derivative(1) * moves[0][c] - curve.derivative(0) * moves[1][c], curve).has_value();
    if (collapses) return false;
  }
  return true;
}

std::shared_ptr<const Implicit> Patch::implicit(long most_degree) const {
  std::unique_lock lock(mutex_);
  if (implicit_)
    return is_implicit() || implicit_->equation.total_degree() <= most_degree ? implicit_ : nullptr;
  long searched = searched_degree_;
  lock.unlock();
  if (searched >= most_degree) return nullptr;
  std::vector<MultiPoly> equations;
  while (equations.empty() && searched < most_degree)
    equations = relations_among(point_, monomials_of_degree(++searched), 1, budget_);
  if (!equations.empty() && !has_finite_fibres()) {
    equations.clear();
    searched = LONG_MAX;
  }
  lock.lock();
  searched_degree_ = std::max(searched_degree_, searched);
  if (equations.empty()) return nullptr;
  if (!implicit_) implicit_ = std::make_shared<const Implicit>(equations[0]);
  return implicit_;
}

std::vector<MultiPoly> Patch::moving_surfaces(int axis) const {
  std::unique_lock lock(mutex_);
  if (moving_surfaces_[axis]) return *moving_surfaces_[axis];
  const MultiPoly equation = implicit_->equation;
  lock.unlock();
  // The degree of a projection grows with the product of the two degrees.
  std::vector<std::array<unsigned, 3>> sizes;
  for (unsigned in_space = 1; in_space <= 6; ++in_space) {
    for (unsigned in_parameter = 1; in_parameter <= 3 * in_space * degree(axis); ++in_parameter)
      sizes.push_back({in_space * in_parameter, in_parameter, in_space});
  }
  std::ranges::sort(sizes);
  const std::array values{point_[0], point_[1], point_[2], point_[3], MultiPoly::variable(axis)};
  std::vector<MultiPoly> found;
  for (const auto& [product, in_parameter, in_space] : sizes) {
    const Monomials forms = monomials_modulo(equation, in_space);
    if (forms.size() * (in_parameter + 1) > most_unknowns) continue;
    Monomials monomials;
    for (unsigned power = 0; power <= in_parameter; ++power) {
      for (const MultiPoly::Exponents& form : forms) monomials.emplace_back(form)[4] = power;
    }
    found = relations_among(values, monomials, 2, budget_);
    if (!found.empty()) break;
  }
  lock.lock();
  moving_surfaces_[axis] = found;
  return found;
}

MultiPoly on_surface(int surface, const MultiPoly& polynomial) {
  return surface == 0 ? polynomial : polynomial.renamed({2, 3, 0, 1, 4});
}

MultiPoly face_equation(int face) {
  const MultiPoly one(Integer(1));
  if (face >= 8) return one - MultiPoly::variable(along(face)) - MultiPoly::variable(along(face) + 1);
  return face % 2 == 0 ? MultiPoly::variable(face / 2) : one - MultiPoly::variable(face / 2);
}

std::optional<Mask> faces_at(const Point& point, int surface, const Patch& patch) {
  Mask faces = 0;
  for (int side = 0; side < surface::Piece::sides; ++side) {
    if (!patch.piece().has_side(side)) continue;
    const int face = face_of(surface, side);
    int sign = 1;
    if (side == surface::Piece::hypotenuse) {
      sign = sign_at(face_equation(face), point);
    } else if (point[face / 2]->quick().contains(side % 2) && point[face / 2]->compare(side % 2) == 0) {
      sign = 0;
    }
    if (sign < 0) return std::nullopt;
    if (sign == 0) faces |= bit(face);
  }
  return faces;
}

}  // namespace verisect::contact
