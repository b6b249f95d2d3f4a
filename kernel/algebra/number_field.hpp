// Exact arithmetic with one real algebraic number, and the search for the field of a point.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "kernel/limits/budget.hpp"
#include "kernel/number/rational.hpp"

namespace verisect {

/// A polynomial in one variable, from the constant term up.
using Univariate = std::vector<Rational>;

/// A residue of Q[t] modulo a fixed polynomial. Whatever is zero here is zero at every root of the modulus,
/// which need not be irreducible.
class Residue {
 public:
  /// Good only for being assigned to.
  Residue();
  /// Requires a modulus of positive degree.
  Residue(const Univariate& value, const Univariate& modulus);
  Residue(const Residue& other);
  Residue(Residue&& other) noexcept;
  Residue& operator=(const Residue& other);
  Residue& operator=(Residue&& other) noexcept;
  ~Residue();

  /// A constant with the same modulus.
  [[nodiscard]] Residue constant(const Rational& value) const;
  [[nodiscard]] bool is_zero() const;
  [[nodiscard]] Univariate coefficients() const;

  void add_product(const Residue& a, const Residue& b) { *this = *this + a * b; }
  friend Residue operator-(const Residue& a);
  friend Residue operator+(const Residue& a, const Residue& b);
  friend Residue operator-(const Residue& a, const Residue& b);
  friend Residue operator*(const Residue& a, const Residue& b);
  friend Residue operator*(const Integer& a, const Residue& b);
  /// Throws std::domain_error unless `a` is invertible.
  friend Residue reciprocal(const Residue& a);

 private:
  struct Data;
  [[nodiscard]] Residue zero() const;

  std::unique_ptr<Data> data_;
};

/// A real point whose coordinates are polynomials in one root of `modulus`.
struct AlgebraicPoint {
  Univariate modulus;
  /// The modulus is zero at an end of this interval or changes sign over it. Any root in it will do.
  RationalInterval root;
  std::vector<Univariate> coordinates;
};

/// Looks for a point of small degree and height in `box`, by continued fractions and lattice reduction.
/// Only a guess, except that the point is real and lies in `within`; the narrower `box`, the more is found.
[[nodiscard]] std::optional<AlgebraicPoint> guess_point(const RationalBox& box, const RationalBox& within,
                                                        const Budget& budget);

}  // namespace verisect
