// Polynomial equations over a rational box, as a system over the unit cube.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "kernel/polynomial/system.hpp"

namespace verisect::solve {

/// Variables that share no monomial go into separate nets. A sparse system in many unknowns gets one net for
/// each largest set of variables that share a monomial. Each equation is scaled by a power of two.
class BoxSystem {
 public:
  /// Requires at least one equation, none of them zero, and sides of positive width.
  /// Throws Undecided if the nets would be too large.
  BoxSystem(const std::vector<Polynomial>& equations, const RationalBox& box, const Budget& budget);

  [[nodiscard]] const System& system() const { return *system_; }
  /// The system's equation i is the given one times 2^-exponents[i].
  [[nodiscard]] const std::vector<long>& exponents() const { return exponents_; }

 private:
  std::vector<long> exponents_;
  std::deque<Net> nets_;
  std::unique_ptr<System> system_;
};

}  // namespace verisect::solve
