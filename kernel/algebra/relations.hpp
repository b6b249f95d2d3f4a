// Polynomial identities among given polynomials, found modulo primes and proved by substitution.
#pragma once

#include "kernel/algebra/multi_poly.hpp"

namespace verisect {

/// Up to `most` independent combinations of `monomials` that vanish identically when variable k is set to
/// values[k], a polynomial in the variables 0 and 1. There are none only if no such combination exists.
[[nodiscard]] std::vector<MultiPoly> relations_among(std::span<const MultiPoly> values,
                                                     const std::vector<MultiPoly::Exponents>& monomials,
                                                     std::size_t most, const Budget& budget);

}  // namespace verisect
