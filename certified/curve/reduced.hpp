// The curve without repeated factors, with its vertical lines set apart.
#pragma once

#include <array>
#include <vector>

#include "certified/curve/common_factor.hpp"
#include "certified/curve/curve.hpp"

namespace verisect::curve {

/// The square-free part of the equation is vertical_lines(x) * f(x, y).
struct Reduced {
  /// Requires an equation that is not zero.
  Reduced(BivariatePoly equation, std::array<solve::Side, 2> domain, const Budget& job_budget);
  Reduced(const Problem& problem, const Budget& job_budget)
      : Reduced(to_bivariate(problem.equation), problem.box, job_budget) {}
  Reduced(const Reduced&) = delete;
  Reduced& operator=(const Reduced&) = delete;

  const Budget& budget;
  std::array<solve::Side, 2> box;
  /// A positive multiple of the equation.
  BivariatePoly given;
  IntPoly vertical_lines;
  /// Vanishes on no whole vertical line, real or complex.
  BivariatePoly f;
  /// The factor of f that depends on y alone, and its real roots.
  IntPoly horizontal_lines;
  std::vector<RealAlgebraic> line_heights;
  CommonFactor with_x_derivative;
  CommonFactor with_y_derivative;
  ZeroTest zeros;
};

}  // namespace verisect::curve
