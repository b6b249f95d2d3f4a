// Exact algebra: linear systems, common factors and algebraic points.
#pragma once

#include <vector>

#include "kernel/algebra/number_field.hpp"
#include "kernel/number/rational.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect {

/// A basis of the vectors that every row annihilates. Each row has `columns` entries.
[[nodiscard]] std::vector<std::vector<Integer>> null_space(const std::vector<std::vector<Rational>>& rows,
                                                           std::size_t columns);

/// A greatest common divisor, up to a constant factor. Throws Undecided if FLINT fails.
[[nodiscard]] Polynomial gcd(const Polynomial& a, const Polynomial& b);

}  // namespace verisect
