// A real zero of a parametrized ideal: enclosures of any width, exact signs and minimal polynomials.
#pragma once

#include <memory>
#include <vector>

#include "kernel/algebra/parametrization.hpp"
#include "kernel/algebra/real_algebraic.hpp"

namespace verisect {

/// Asking about it narrows its enclosure and never changes the point. The zeros of one ideal share what they
/// learn, so they are for one thread at a time.
class RealZero {
 public:
  [[nodiscard]] static std::vector<RealZero> all_of(
      const std::shared_ptr<const Parametrization>& parametrization, Effort& effort);

  /// The length of the ideal's local ring.
  [[nodiscard]] int multiplicity() const { return multiplicity_; }
  /// No side is wider than 2^-bits.
  const RationalBox& box(long bits, Effort& effort);
  /// Makes the box a single point if the zero is rational, and otherwise each side that is a short fraction.
  void recognize_rationals(Effort& effort);
  /// Makes a side of the box a single point, if the coordinate equals `value`.
  void recognize(std::size_t variable, const Rational& value, Effort& effort);
  [[nodiscard]] int sign_of(const Polynomial& polynomial, Effort& effort);
  /// Encloses the value to within 2^-bits.
  [[nodiscard]] RationalInterval value_of(const Polynomial& polynomial, long bits, Effort& effort);
  /// Of one coordinate: irreducible and primitive.
  [[nodiscard]] IntPoly minimal_polynomial(std::size_t variable, Effort& effort);

 private:
  struct Family;

  RealZero(std::shared_ptr<Family> family, RealAlgebraic parameter, int multiplicity);
  [[nodiscard]] bool is_root_of(const Polynomial& polynomial, Effort& effort);
  void enclose_at(long precision, Effort& effort);

  std::shared_ptr<Family> family_;
  RealAlgebraic parameter_;
  int multiplicity_;
  RationalBox box_;
  /// No side of the box is wider than 2^-bits_, unless it is empty.
  long bits_ = 0;
  long precision_ = 64;
};

}  // namespace verisect
