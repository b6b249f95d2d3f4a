#include "certified/surface/pieces.hpp"

#include <algorithm>
#include <ranges>

#include "certified/surface/denominator.hpp"
#include "kernel/algebra/multivariate.hpp"

namespace verisect::surface {
namespace {

Vector<int> degrees_of(std::span<const Polynomial> polynomials) {
  Vector<int> degrees(2, 1);
  for (const Polynomial& polynomial : polynomials) {
    for (int axis = 0; axis < 2; ++axis)
      degrees[axis] = std::max(degrees[axis], static_cast<int>(polynomial.degree(axis)));
  }
  return degrees;
}

void check_divisors(const Parametric& patch, const std::string& place, const Budget& budget) {
  std::vector<Polynomial> checked;
  for (std::size_t c = 0; c < 3; ++c) {
    std::vector<Polynomial> divisors = patch.xyz[c].divisors;
    if (divisors.empty()) divisors.push_back(patch.xyz[c].denominator);
    for (const Polynomial& divisor : divisors) {
      if (std::ranges::find(checked, divisor) != checked.end()) continue;
      checked.push_back(divisor);
      const Shape shape(degrees_of({&divisor, 1}), 1, false);
      const ExactCoefficients coefficients =
          bernstein_form({&divisor, 1}, shape, {0, 1}, {patch.domain[0], patch.domain[1]}, budget);
      require_no_zero(coefficients, {shape.degrees[0], shape.degrees[1]}, patch.domain,
                      place + ".xyz[" + std::to_string(c) + "]", budget);
    }
  }
}

/// Sets the piece's bounds. False if its weights are not all of one sign, when they are the whole of space.
bool find_bounds(Piece& piece) {
  const Net& net = piece.fan != nullptr ? *piece.fan : *piece.net;
  const Shape& shape = net.shape();
  std::array<double, 4> lo{}, hi{};
  const auto error = [&](int lane) {
    return safe_bound(unit_roundoff * net.magnitude(lane) + net.error(lane));
  };
  kernels().extremes({net.leading(), shape.count, 4, 3}, lo.data(), hi.data());
  piece.bounds.fill(Interval::whole());
  Interval weight{1, 1};
  if (shape.rational) {
    if (!(error(3) < HUGE_VAL)) return false;
    weight = Interval{lo[3], hi[3]}.widened(error(3));
    if (weight.sign() == 0) return false;
    Vector<double, 64> projected(static_cast<int>(shape.doubles()));
    kernels().project({net.leading(), shape.count, 4, 3}, projected.data());
    kernels().extremes({projected.data(), shape.count, 4, 3}, lo.data(), hi.data());
  }
  // The convex hull property (proofs/bernstein.md, lemma 1).
  const double least = std::min(std::fabs(weight.lo), std::fabs(weight.hi));
  for (int c = 0; c < 3; ++c) {
    const double size = std::max(hi[c], -lo[c]);
    const double radius = safe_bound((error(c) + size * error(3)) / least + 2 * unit_roundoff * size);
    if (radius < HUGE_VAL) piece.bounds[c] = Interval{lo[c], hi[c]}.widened(radius);
  }
  return true;
}

void check_weights(const Piece& piece, const std::string& place, const Budget& budget) {
  const ExactCoefficients& net = (piece.fan != nullptr ? piece.fan : piece.net)->exact();
  ExactCoefficients weights;
  for (std::size_t k = 3; k < net.size(); k += 4) weights.push_back(net[k]);
  const Vector<int>& degrees = piece.net->shape().degrees;
  try {
    require_no_zero(weights, {degrees[0], degrees[1]}, {piece.spans[0]->range, piece.spans[1]->range}, place,
                    budget);
  } catch (const InvalidProblem&) {
    // The place would be in the parameters of the fan.
    if (piece.fan != nullptr) throw InvalidProblem(place, "the denominator vanishes in the triangle");
    throw;
  }
}

}  // namespace

Pieces::Pieces(const Surface& surface, const Placement& placement, const std::string& place,
               const Budget& budget) {
  for (std::size_t patch = 0; patch < surface.patches.size(); ++patch) {
    const std::size_t first = pieces_.size();
    const Patch& given = surface.patches[patch];
    if (const auto* implicit = std::get_if<Implicit>(&given)) {
      add_implicit(*implicit, patch, placement, budget);
      continue;
    }
    if (const auto* spline = std::get_if<Spline>(&given)) {
      add_spline(*spline, patch, placement, budget);
    } else if (const auto* triangle = std::get_if<Triangle>(&given)) {
      add_triangle(*triangle, patch, placement, budget);
    } else {
      const auto& parametric = std::get<Parametric>(given);
      check_divisors(parametric, place_of(surface, place, patch), budget);
      add_parametric(parametric, patch, placement, budget);
    }
    for (std::size_t k = first; k < pieces_.size(); ++k) {
      if (!find_bounds(pieces_[k]) && !std::holds_alternative<Parametric>(given)) {
        check_weights(pieces_[k], place_of(surface, place, patch) + ".weights", budget);
      }
    }
  }
}

Pieces::Pieces(const std::vector<GivenPiece>& given, const Placement& placement, const Budget& budget) {
  for (const GivenPiece& piece : given) {
    budget.poll();
    if (piece.equation) {
      add_implicit({*piece.equation}, piece.patch, placement, budget);
      continue;
    }
    const Net& net =
        nets_.emplace_back(shape_for(piece.degrees[0], piece.degrees[1], piece.is_rational), piece.net);
    pieces_.push_back(
        {piece.patch, {add_span(piece.domain[0]), add_span(piece.domain[1])}, &net, piece.neighbours});
    find_bounds(pieces_.back());
  }
}

void Pieces::add_parametric(const Parametric& parametric, std::size_t patch, const Placement& placement,
                            const Budget& budget) {
  // The common denominator is the product of the distinct ones.
  std::vector<Polynomial> denominators, columns;
  for (const RationalFunction& function : parametric.xyz) {
    if (std::ranges::find(denominators, function.denominator) == denominators.end()) {
      denominators.push_back(function.denominator);
    }
  }
  Polynomial weight(2, 1);
  for (const Polynomial& denominator : denominators) weight = weight * denominator;
  const bool rational = !weight.is_constant();
  for (std::size_t c = 0; c < 3; ++c) {
    Polynomial column = parametric.xyz[c].numerator;
    for (const Polynomial& other : denominators) {
      if (other != parametric.xyz[c].denominator) column = column * other;
    }
    column -= weight * Polynomial(2, placement.origin[c]);
    column *= scaled(rational ? Rational(1) : 1 / weight.constant_term(), -placement.exponent);
    columns.push_back(std::move(column));
  }
  if (rational) columns.push_back(weight);

  const Vector<int> degrees = degrees_of(columns);
  budget.require_memory(2048.0 * (degrees[0] + 1) * (degrees[1] + 1));
  const std::shared_ptr<const Shape> shape = shape_for(degrees[0], degrees[1], rational);
  ExactCoefficients net =
      bernstein_form(columns, *shape, {0, 1}, {parametric.domain[0], parametric.domain[1]}, budget);
  if (rational) {
    const long size = magnitude(net[3]);
    for (Rational& coefficient : net) coefficient = scaled(coefficient, -size);
  }
  pieces_.push_back({patch,
                     {add_span(parametric.domain[0]), add_span(parametric.domain[1])},
                     &nets_.emplace_back(shape, std::move(net))});
}

void Pieces::add_implicit(const Implicit& implicit, std::size_t patch, const Placement& placement,
                          const Budget& budget) {
  Polynomial& placed = equations_.emplace_back(implicit.equation);
  for (std::size_t c = 0; c < 3 && !placement.is_identity; ++c) {
    Polynomial coordinate = Polynomial::variable(3, c);
    coordinate *= scaled(1, placement.exponent);
    coordinate += Polynomial(3, placement.origin[c]);
    const std::vector<Polynomial> coefficients = coefficients_in(placed, c);
    placed = Polynomial(3, 0);
    for (const Polynomial& coefficient : std::views::reverse(coefficients)) {
      budget.poll();
      placed = placed * coordinate + coefficient;
    }
  }
  const Span* none = add_span({0, 1});
  Piece& piece = pieces_.emplace_back(Piece{patch, {none, none}});
  piece.bounds.fill(Interval::whole());
  piece.kind = Piece::Kind::implicit;
  piece.equation = &placed;
}

const Span* Pieces::add_span(const RationalInterval& range) {
  return &spans_.emplace_back(Span{range, Twofold::enclosing(range.lo), Twofold::enclosing(range.width())});
}

std::shared_ptr<const Shape> Pieces::shape_for(int degree_u, int degree_v, bool rational) {
  for (const std::shared_ptr<const Shape>& shape : shapes_) {
    if (shape->degrees[0] == degree_u && shape->degrees[1] == degree_v && shape->rational == rational)
      return shape;
  }
  return shapes_.emplace_back(std::make_shared<const Shape>(Vector<int>{degree_u, degree_v}, 3, rational));
}

}  // namespace verisect::surface
