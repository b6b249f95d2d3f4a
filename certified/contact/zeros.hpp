// The common zeros of polynomials in two variables, in the unit square.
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

}  // namespace verisect::contact
