// A polynomial ideal over the rationals, with what is proved about its complex zeros (proofs/elimination.md).
#pragma once

#include <memory>
#include <vector>

#include "kernel/algebra/groebner.hpp"
#include "kernel/algebra/real_zero.hpp"

namespace verisect {

/// Whatever takes an `Effort` throws Undecided if the computation outgrows it.
class Ideal {
 public:
  Ideal(std::size_t variables, const std::vector<Polynomial>& generators, Effort& effort);

  /// The reduced Gröbner basis, in an order that suits the generators.
  [[nodiscard]] const Basis& basis() const { return basis_; }
  /// Of the complex zeros; -1 if there is none.
  [[nodiscard]] int dimension() const { return basis_.is_unit() ? -1 : static_cast<int>(free_.size()); }
  /// As many as the dimension, such that no member of the ideal but zero depends on them alone. Ascending.
  [[nodiscard]] const std::vector<std::size_t>& free_variables() const { return free_; }

  /// The sum of the two ideals.
  [[nodiscard]] Ideal with(std::vector<Polynomial> more, Effort& effort) const;
  /// A Gröbner basis in another order, by rising leading monomials, of which none divides another.
  [[nodiscard]] Basis basis_in(const TermOrder& order, Effort& effort) const;
  /// Polynomials that define the closure of the zeros at which `polynomial` does not vanish.
  [[nodiscard]] std::vector<Polynomial> saturation(const Polynomial& polynomial, Effort& effort) const;
  /// Each once. Throws std::logic_error if the dimension is positive.
  [[nodiscard]] std::vector<RealZero> real_zeros(Effort& effort) const;

 private:
  /// In one variable.
  void adopt_common_divisor(const std::vector<Polynomial>& generators, Effort& effort);

  std::size_t variables_;
  Basis basis_;
  std::vector<std::size_t> free_;
  /// In dimension 0.
  std::shared_ptr<const Parametrization> parametrization_;
};

}  // namespace verisect
