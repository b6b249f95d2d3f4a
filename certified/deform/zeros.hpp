// Where polynomials may vanish together, by a short subdivision.
#pragma once

#include "kernel/algebra/multi_poly.hpp"

namespace verisect::deform {

/// Boxes that hold all common zeros in `box`, which has a side for each variable up to the last that occurs.
[[nodiscard]] std::vector<RationalBox> possible_zeros(std::span<const MultiPoly> polynomials,
                                                      const RationalBox& box, double work,
                                                      const Budget& budget);

/// Requires at least one box.
[[nodiscard]] RationalBox hull_of(const std::vector<RationalBox>& boxes);

}  // namespace verisect::deform
