// The built-in problems: seeded, exact, and the same on every machine.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "certified/deform/deform.hpp"
#include "certified/sweep/sweep.hpp"

namespace verisect::benchmarks {

struct GeneratedProblem {
  std::string name;
  std::function<intersect::Problem()> make;
};

[[nodiscard]] std::vector<GeneratedProblem> generated_problems();

/// Exact tangencies, overlaps, and curves along seams and through poles.
[[nodiscard]] std::vector<GeneratedProblem> degenerate_problems();

struct GeneratedSweep {
  std::string name;
  std::function<sweep::Problem()> make;
};

[[nodiscard]] std::vector<GeneratedSweep> generated_sweeps();

struct GeneratedDeformation {
  std::string name;
  std::function<deform::Problem()> make;
};

[[nodiscard]] std::vector<GeneratedDeformation> generated_deformations();

}  // namespace verisect::benchmarks
