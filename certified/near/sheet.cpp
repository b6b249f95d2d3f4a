#include "certified/near/sheet.hpp"

namespace verisect::near {
namespace {

/// Planes, quadrics and tori.
constexpr long low_degree = 4;

}  // namespace

Sheet::Sheet(const surface::Piece& piece, const Budget& budget) : patch_(piece, budget) {
  if (!is_implicit()) {
    point_ = patch_.point();
    normal_ = patch_.normal();
    const MultiPoly common = gcd(gcd(normal_[0], normal_[1]), normal_[2]);
    if (common.is_zero()) return;
    for (MultiPoly& column : normal_) column = quotient(column, common).value();
    return;
  }
  const MultiPoly given = patch_.implicit(0)->equation;
  MultiPoly repeated = given;
  for (int c = 0; c < 3; ++c) repeated = gcd(repeated, given.derivative(c));
  square_free_ = given.is_zero() ? given : quotient(given, repeated).value();
  constraint_ = square_free_.at(3, 1);
  for (int c = 0; c < 3; ++c) {
    point_[c] = MultiPoly::variable(c);
    normal_[c] = constraint_.derivative(c);
  }
  point_[3] = MultiPoly(Integer(1));
  field_ = Family{constraint_, normal_[0], normal_[1], normal_[2]};
}

std::optional<MultiPoly> Sheet::equation() const {
  if (is_implicit()) return square_free_.is_constant() ? std::nullopt : std::optional(square_free_);
  const std::shared_ptr<const contact::Implicit> found = patch_.implicit(low_degree);
  return found ? std::optional(found->equation) : std::nullopt;
}

}  // namespace verisect::near
