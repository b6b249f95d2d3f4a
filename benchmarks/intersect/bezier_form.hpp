// Rewrites a parametric patch for the peers, which take no expressions.
#pragma once

#include "certified/surface/surface.hpp"

namespace verisect::benchmarks {

/// The same points, exactly, as a rational Bézier patch over the unit square.
/// Throws std::invalid_argument if one of its weights is zero.
[[nodiscard]] surface::Spline bezier_form(const surface::Parametric& patch);

}  // namespace verisect::benchmarks
