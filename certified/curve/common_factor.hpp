// The gcd in y of two polynomials, with x set to an algebraic number (proofs/curve.md, "Common factors").
#pragma once

#include <map>
#include <utility>

#include "kernel/algebra/bivariate.hpp"
#include "kernel/algebra/real_algebraic.hpp"

namespace verisect::curve {

/// Decides whether polynomials vanish at algebraic numbers, with one gcd for all roots of one polynomial.
/// It knows polynomials by their addresses, so they must stay in place while it lives.
class ZeroTest {
 public:
  [[nodiscard]] bool vanishes(const IntPoly& p, const RealAlgebraic& x);
  /// Of f(x, .); -1 if that is zero.
  [[nodiscard]] long degree_at(const BivariatePoly& f, const RealAlgebraic& x);

 private:
  std::map<std::pair<const IntPoly*, const IntPoly*>, IntPoly> divisors_;
};

/// The subresultants of two polynomials that are not zero, each computed when it is first needed.
class Subresultants {
 public:
  Subresultants(BivariatePoly f, BivariatePoly g, const Budget& budget);

  /// Up to its sign. Subresultant 1, which most curves need, is computed in the same pass.
  [[nodiscard]] IntPoly resultant();

  /// A polynomial that becomes the gcd at `x`, where neither leading coefficient may vanish; nor does that of
  /// the result. The degree of the gcd must be known to be from `least` to `most`.
  [[nodiscard]] const BivariatePoly& gcd_at(const RealAlgebraic& x, long least, long most, ZeroTest& zeros);

 private:
  const IntPoly& principal(long level, long most);

  /// f_ has the higher degree.
  BivariatePoly f_;
  BivariatePoly g_;
  const Budget& budget_;
  std::map<long, IntPoly> principal_;
  std::map<long, BivariatePoly> levels_;
};

/// The gcds of f with one of its derivatives, also where leading coefficients vanish.
class CommonFactor {
 public:
  CommonFactor(const BivariatePoly& f, BivariatePoly derivative, const Budget& budget)
      : f_(f), derivative_(std::move(derivative)), budget_(budget) {}

  [[nodiscard]] const BivariatePoly& derivative() const { return derivative_; }
  /// Requires a derivative that is not zero.
  [[nodiscard]] IntPoly resultant() { return pair(degree_in_y(f_), degree_in_y(derivative_)).resultant(); }

  /// A polynomial that becomes the gcd at `x`, and whose leading coefficient does not vanish there.
  /// `order` is the multiplicity of `x` as a root of the resultant, or 0 if it is not known.
  [[nodiscard]] BivariatePoly at(const RealAlgebraic& x, int order, ZeroTest& zeros);

 private:
  Subresultants& pair(long f_degree, long derivative_degree);

  const BivariatePoly& f_;
  BivariatePoly derivative_;
  const Budget& budget_;
  /// Of the two polynomials, cut down to these degrees.
  std::map<std::pair<long, long>, Subresultants> pairs_;
};

}  // namespace verisect::curve
