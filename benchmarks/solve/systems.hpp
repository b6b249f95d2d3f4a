// The built-in systems, from formulas and fixed seeds.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "certified/solve/solve.hpp"

namespace verisect::benchmarks {

struct GeneratedSystem {
  std::string name;
  std::function<solve::Problem()> make;
};

[[nodiscard]] std::vector<GeneratedSystem> generated_systems();

}  // namespace verisect::benchmarks
