// Factors, resultants and values of polynomials in any number of variables.
#pragma once

#include <vector>

#include "kernel/algebra/effort.hpp"
#include "kernel/algebra/univariate.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect {

/// 0 for a constant.
[[nodiscard]] unsigned total_degree(const Polynomial& polynomial);
/// Those that occur, ascending.
[[nodiscard]] std::vector<std::size_t> variables_of(const Polynomial& polynomial);
[[nodiscard]] Polynomial derivative(const Polynomial& polynomial, std::size_t variable);
/// Entry k is the coefficient of the k-th power of `variable`, in the same ring.
[[nodiscard]] std::vector<Polynomial> coefficients_in(const Polynomial& polynomial, std::size_t variable);
/// A positive multiple of the polynomial in `variable`, with each other variable set to its entry in `point`.
[[nodiscard]] IntPoly along(const Polynomial& polynomial, std::size_t variable,
                            const std::vector<Rational>& point);
/// As a polynomial in one variable.
[[nodiscard]] Polynomial to_sparse(const IntPoly& polynomial);
/// Holds every value over the box. A single point if each variable that occurs has one.
[[nodiscard]] RationalInterval enclose(const Polynomial& polynomial, const RationalBox& box, long precision);

/// Up to a constant factor. Throws std::domain_error unless `b` divides `a`.
[[nodiscard]] Polynomial exact_quotient(const Polynomial& a, const Polynomial& b);

/// Square-free, pairwise coprime, primitive and not constant, with the same zeros together as `polynomial`,
/// which must not be zero. In one or two variables they are irreducible, unless the degree is high.
[[nodiscard]] std::vector<Polynomial> distinct_factors(const Polynomial& polynomial, Effort& effort);

/// Of a square-free polynomial of positive degree. Throws Undecided if it is too large.
[[nodiscard]] std::vector<IntPoly> irreducible_factors(const IntPoly& square_free, Effort& effort);

/// Up to a constant factor. Requires that both depend on `variable`.
[[nodiscard]] Polynomial resultant(const Polynomial& a, const Polynomial& b, std::size_t variable,
                                   Effort& effort);

}  // namespace verisect
