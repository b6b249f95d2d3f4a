// A triangular patch as a net over the unit square.
#include <algorithm>

#include "certified/surface/pieces.hpp"

namespace verisect::surface {
namespace {

std::vector<Polynomial> powers_of(const Polynomial& base, int top) {
  std::vector<Polynomial> powers{Polynomial(2, 1)};
  for (int k = 0; k < top; ++k) powers.push_back(powers.back() * base);
  return powers;
}

/// The homogeneous columns in placed space, where the weights of i and j are these polynomials.
std::vector<Polynomial> columns_at(const Triangle& triangle, const Placement& placement,
                                   const Polynomial& first, const Polynomial& second, const Budget& budget) {
  const int n = triangle.degree;
  const std::array powers{powers_of(first, n), powers_of(second, n),
                          powers_of(Polynomial(2, 1) - first - second, n)};
  const bool rational = !triangle.weights.empty();
  const long size = rational && triangle.weights[0] != 0 ? magnitude(triangle.weights[0]) : 0;
  std::vector<Polynomial> columns(rational ? 4 : 3, Polynomial(2, 0));
  std::size_t index = 0;
  for (int i = n; i >= 0; --i) {
    for (int j = n - i; j >= 0; --j, ++index) {
      budget.poll();
      Polynomial basis = powers[0][i] * powers[1][j] * powers[2][n - i - j];
      basis *= binomial(n, i) * binomial(n - i, j) *
               (rational ? scaled(triangle.weights[index], -size) : Rational(1));
      for (std::size_t c = 0; c < 3; ++c)
        columns[c] += basis * Polynomial(2, scaled(triangle.points[index][c] - placement.origin[c],
                                                   -placement.exponent));
      if (rational) columns[3] += basis;
    }
  }
  return columns;
}

}  // namespace

void Pieces::add_triangle(const Triangle& triangle, std::size_t patch, const Placement& placement,
                          const Budget& budget) {
  const std::shared_ptr<const Shape> shape =
      shape_for(triangle.degree, triangle.degree, !triangle.weights.empty());
  const auto net_at = [&](const Polynomial& first, const Polynomial& second) {
    return &nets_.emplace_back(shape, bernstein_form(columns_at(triangle, placement, first, second, budget),
                                                     *shape, {0, 1}, {{0, 1}, {0, 1}}, budget));
  };
  const Polynomial x = Polynomial::variable(2, 0), y = Polynomial::variable(2, 1);
  const Span* unit = add_span({0, 1});
  Piece& piece = pieces_.emplace_back(Piece{patch, {unit, unit}, net_at(x, y)});
  piece.kind = Piece::Kind::triangle;
  piece.fan = net_at(x * y, x - x * y);
}

}  // namespace verisect::surface
