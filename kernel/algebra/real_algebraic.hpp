// Real algebraic numbers: exact comparison, exact signs, and enclosures of any width.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "kernel/algebra/univariate_roots.hpp"

namespace verisect {

/// One real root of a square-free integer polynomial. Asking about it narrows its interval and never changes
/// the number. Copies are independent; one object is not for two threads at once.
class RealAlgebraic {
 public:
  explicit RealAlgebraic(const Rational& value);
  /// Requires a bracket of a square-free polynomial.
  RealAlgebraic(std::shared_ptr<const IntPoly> polynomial, Bracket bracket);

  /// Square-free, and not always irreducible.
  [[nodiscard]] const IntPoly& polynomial() const { return *polynomial_; }
  /// A single point, or else the number is strictly inside and is the polynomial's only root there.
  [[nodiscard]] const RationalInterval& interval() const { return bracket_.interval; }
  [[nodiscard]] bool is_point() const { return interval().lo == interval().hi; }

  /// Makes the interval at most 2^-bits wide.
  void refine(long bits, const Budget& budget);
  /// Narrows the interval by a factor that grows with its precision.
  void sharpen(const Budget& budget);
  /// Makes the interval a single point if the number is a fraction that its present width reveals.
  bool recognize_rational();
  /// Decides whether the number is rational; if so the interval becomes a single point.
  [[nodiscard]] bool is_rational(const Budget& budget);

  /// The sign of this number less the other.
  [[nodiscard]] int compare(const Rational& other);
  [[nodiscard]] int compare(RealAlgebraic& other, const Budget& budget);

  /// The sign of `p` here, if the present interval shows it.
  [[nodiscard]] std::optional<int> apparent_sign(const IntPoly& p) const;
  /// Whether a divisor of `polynomial()` vanishes here. One gcd thus serves all the roots of a polynomial.
  [[nodiscard]] bool is_root_of_divisor(const IntPoly& divisor) const;
  /// The exact sign of `p` here.
  [[nodiscard]] int sign_of(const IntPoly& p, const Budget& budget);

 private:
  std::shared_ptr<const IntPoly> polynomial_;
  Bracket bracket_;
};

/// The real roots in [lo, hi] of a square-free polynomial, ascending. A missing end is unbounded.
/// Their intervals have disjoint interiors and lie in [lo, hi].
[[nodiscard]] std::vector<RealAlgebraic> simple_real_roots(IntPoly square_free, const Budget& budget,
                                                           const std::optional<Rational>& lo = {},
                                                           const std::optional<Rational>& hi = {});

/// The same for the distinct roots of any polynomial. Throws std::invalid_argument if it is zero.
[[nodiscard]] std::vector<RealAlgebraic> real_roots(const IntPoly& p, const Budget& budget,
                                                    const std::optional<Rational>& lo = {},
                                                    const std::optional<Rational>& hi = {});

}  // namespace verisect
