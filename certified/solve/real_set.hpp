// The dimension of a system's real solutions in a box, and all of them if they are finitely many
// (proofs/real-sets.md).
#pragma once

#include <optional>
#include <vector>

#include "certified/solve/solve.hpp"
#include "kernel/algebra/ideal.hpp"

namespace verisect::solve {

/// Solutions that also satisfy further equations.
struct Stratum {
  /// With these the system has finitely many complex zeros. The multiplicities of `zeros` count them too.
  std::vector<Polynomial> cuts;
  std::vector<RealZero> zeros;
};

struct RealSet {
  /// -1 if it is empty.
  int dimension = -1;
  /// In dimension 0, these hold each solution once.
  std::vector<Stratum> strata;
  /// In a positive dimension, a solution at which the set has that dimension.
  std::optional<RealZero> witness;
};

[[nodiscard]] RealSet real_set(const Problem& problem, Effort& effort);

}  // namespace verisect::solve
