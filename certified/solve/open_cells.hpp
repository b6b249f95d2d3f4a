// The open cells of a cylindrical decomposition (proofs/real-sets.md, "Open cells").
#pragma once

#include <functional>
#include <vector>

#include "certified/solve/solve.hpp"
#include "kernel/algebra/effort.hpp"

namespace verisect::solve {

/// Square-free, pairwise coprime polynomials, none constant, that stand for the union of their zeros.
class Walls {
 public:
  /// Requires a polynomial that is not zero.
  void add(const Polynomial& polynomial, Effort& effort);
  [[nodiscard]] const std::vector<Polynomial>& polynomials() const { return polynomials_; }

  /// Walls without `variable`. Off them, the roots in `variable` of these walls and the ends of `side` stay
  /// finite, simple and apart, unless a root is an end throughout.
  [[nodiscard]] Walls projected(std::size_t variable, const Side& side, Effort& effort) const;

 private:
  std::vector<Polynomial> polynomials_;
};

/// Looks at a point, which has an entry for every variable, and returns true to end the search.
using SampleVisitor = std::function<bool(const std::vector<Rational>&)>;

/// Visits a point of each connected component of the open box less the walls, in the space of `variables`.
/// No other variable may occur in the walls, and the sides of these have positive width. Says whether a visit
/// ended the search.
bool visit_open_cells(const Walls& walls, const std::vector<std::size_t>& variables,
                      const std::vector<Side>& box, const SampleVisitor& visit, Effort& effort);

}  // namespace verisect::solve
