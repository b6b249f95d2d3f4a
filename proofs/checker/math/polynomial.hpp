// Sparse polynomials with rational coefficients, as the problem states them.
#pragma once

#include <map>
#include <span>

#include "math/net.hpp"

namespace verisect::checker {

/// The exponent of each variable.
using Monomial = std::vector<unsigned>;
/// No coefficient is zero.
using Polynomial = std::map<Monomial, Rational>;
using Domain = std::vector<Closed<Rational>>;

[[nodiscard]] Polynomial constant(std::size_t variables, const Rational& value);
[[nodiscard]] Polynomial variable(std::size_t variables, std::size_t index);
[[nodiscard]] bool is_constant(const Polynomial& a);
void add_term(Polynomial& a, const Monomial& monomial, const Rational& coefficient);
/// Adds `factor` times `b` to `a`.
void add_multiple(Polynomial& a, const Rational& factor, const Polynomial& b);
/// Throws TooLarge rather than expand without bound.
[[nodiscard]] Polynomial times(const Polynomial& a, const Polynomial& b);

[[nodiscard]] Polynomial derivative(const Polynomial& f, std::size_t j);
/// Holds the values over a box, to about `bits` bits.
[[nodiscard]] Interval value_over(const Polynomial& f, const Box& box, long bits);

/// In the first three variables.
[[nodiscard]] unsigned degree_in_space(const Polynomial& f);
/// W^d f(X / W, Y / W, Z / W, ...), where d is that degree, and `point` has a value for each variable.
[[nodiscard]] Polynomial substituted(const Polynomial& f, std::span<const Polynomial> point,
                                     const Polynomial& weight);

/// The net with these coefficients; with `rational`, the last column is the denominator.
[[nodiscard]] Net integer_net(Degrees degrees, const Matrix<Rational>& columns, bool rational);

/// The net of polynomials in `variables` alone, with their sides of `domain` as the unit cube. Its degrees
/// are the least that will do, but at least 1 and those in `least`.
[[nodiscard]] Net net_of(const std::vector<Polynomial>& columns, bool rational,
                         const std::vector<std::size_t>& variables, const Domain& domain,
                         const Degrees& least = {});

/// The numerators and then the denominator of a net with up to three axes, as polynomials in
/// three variables. They are scaled so that the denominator is 1 at the origin, where it must not vanish.
[[nodiscard]] std::vector<Polynomial> polynomials_of(const Net& net);

/// The part of `side` that `unit` is of [0, 1].
[[nodiscard]] Range placed(const Interval& unit, const Closed<Rational>& side);

}  // namespace verisect::checker
