// Proves that a denominator has no zero in its domain, or shows one.
#pragma once

#include <array>
#include <string>

#include "kernel/polynomial/net.hpp"

namespace verisect::surface {

/// `coefficients` are those of one polynomial of these degrees in Bernstein form over `domain`.
/// Throws InvalidProblem at `place` if it vanishes there, and Undecided if that stays unknown.
void require_no_zero(const ExactCoefficients& coefficients, std::array<int, 2> degrees,
                     const std::array<RationalInterval, 2>& domain, const std::string& place,
                     const Budget& budget);

}  // namespace verisect::surface
