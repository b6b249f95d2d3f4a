// Multiplicities in a system whose complex zeros may be infinitely many (proofs/real-sets.md,
// "Multiplicities").
#pragma once

#include <optional>
#include <vector>

#include "certified/solve/real_set.hpp"

namespace verisect::solve {

/// For each zero of the stratum, the length of the local ring of the problem's equations alone, or nothing
/// if the zero is not isolated over the complex numbers.
[[nodiscard]] std::vector<std::optional<int>> multiplicities(const Problem& problem, Stratum& stratum,
                                                             Effort& effort);

}  // namespace verisect::solve
