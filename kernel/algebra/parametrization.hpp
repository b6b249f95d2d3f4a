// The zeros of an ideal, when they are finitely many, as functions of the roots of one polynomial
// (proofs/elimination.md, "Parametrizations").
#pragma once

#include <optional>
#include <vector>

#include "kernel/algebra/staircase.hpp"
#include "kernel/algebra/univariate.hpp"

namespace verisect {

/// A rational univariate representation. The complex zeros correspond one to one, with their multiplicities,
/// to the roots t of `eliminant`, and real zeros to real roots: x_j = numerators[j](t) / denominator(t).
struct Parametrization {
  IntPoly eliminant;
  /// Has no root in common with the eliminant.
  IntPoly denominator;
  std::vector<IntPoly> numerators;
};

/// A polynomial in t that vanishes at a root of the eliminant exactly when `polynomial` does at that zero: a
/// multiple of `polynomial` at the parametrized point by a power of the denominator.
/// Throws Undecided if it would be too large.
[[nodiscard]] IntPoly substituted(const Polynomial& polynomial, const Parametrization& parametrization,
                                  Effort& effort);

/// Guesses modulo primes, and verifies over the integers. A result also proves that the draft behind
/// `staircase` is a Gröbner basis of `generators`. Fails if it is not, or if the Jacobian at some zero has a
/// kernel of more than one dimension.
[[nodiscard]] std::optional<Parametrization> parametrize_by_primes(const Staircase& staircase,
                                                                   const std::vector<Polynomial>& generators,
                                                                   Effort& effort);

/// Slower, but for all zeros. Requires the staircase of a Gröbner basis.
[[nodiscard]] Parametrization parametrize_by_traces(const Staircase& staircase, Effort& effort);

}  // namespace verisect
