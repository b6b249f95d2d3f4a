// The common zeros of polynomials, in the unit square or cube.
#pragma once

#include "certified/contact/number.hpp"

namespace verisect::contact {

struct Zeros {
  /// The irreducible common factors that may vanish in the square.
  std::vector<MultiPoly> curves;
  /// All other zeros, and perhaps some on those curves.
  std::vector<std::array<NumberPtr, 2>> points;
};

/// In the variables 0 and 1. Throws Undecided if all polynomials are zero.
[[nodiscard]] Zeros common_zeros(std::span<const MultiPoly> polynomials, const Budget& budget);

/// True only if polynomials in the variables 0 to 3 have no common zero in the unit cube. It gives up soon.
[[nodiscard]] bool miss_the_cube(std::span<const MultiPoly> polynomials, const Budget& budget);

}  // namespace verisect::contact
