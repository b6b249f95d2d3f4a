// The functions of a sweep, as quotients of polynomials on each span between their knots.
#pragma once

#include <set>

#include "certified/sweep/sweep.hpp"
#include "kernel/algebra/multi_poly.hpp"

namespace verisect::sweep {

/// Functions on one span, whose variable runs from 0 to 1 there, over the product of their distinct
/// denominators.
struct Stretch {
  RationalInterval range;
  std::vector<IntPoly> numerators;
  /// Positive on the span.
  IntPoly denominator;

  /// At 0 or 1.
  [[nodiscard]] Rational value(std::size_t k, int end) const;
  /// Whether all functions start where those of `before` end.
  [[nodiscard]] bool continues(const Stretch& before) const;
};

/// Functions of one variable over one range.
class Functions {
 public:
  /// The variable's name is for errors.
  Functions(RationalInterval range, std::string variable, const Budget& budget)
      : range_(std::move(range)),
        variable_(std::move(variable)),
        budget_(budget),
        cuts_{range_.lo, range_.hi} {}

  /// Functions that are added together share a denominator. They must outlive this object. Throws
  /// InvalidProblem on a malformed spline, or one that does not cover the range.
  void add(const Function& function, const std::string& place);
  void add(const Curve& curve, const std::string& place);
  /// Those added from now on get a denominator of their own.
  void end_group() { ++group_; }

  /// One for each span. Throws InvalidProblem if a denominator vanishes.
  [[nodiscard]] std::vector<Stretch> stretches(int group = 0) const;

  /// Throws InvalidProblem with `what`, and the first place at which the polynomial vanishes, if there is
  /// one.
  void refuse_zeros(const IntPoly& polynomial, const RationalInterval& span, const std::string& place,
                    const std::string& what) const;
  /// The same for the first place after which it is negative.
  void refuse_negative(const IntPoly& polynomial, const RationalInterval& span, const std::string& place,
                       const std::string& what) const;

 private:
  struct Entry {
    const Function* function;
    std::string place;
    int group;
  };

  [[nodiscard]] std::array<IntPoly, 2> quotient_on(const Entry& entry, const RationalInterval& span) const;

  RationalInterval range_;
  std::string variable_;
  const Budget& budget_;
  std::set<Rational> cuts_;
  std::vector<Entry> entries_;
  int group_ = 0;
};

/// The Bernstein coefficients over [0, 1] in `degree`, each times its binomial factor.
[[nodiscard]] std::vector<Integer> bernstein_terms(const IntPoly& polynomial, long degree);

/// The hull of the quotients of the Bernstein coefficients, which holds the values over [0, 1]. Nothing
/// unless those of the denominator are positive.
[[nodiscard]] std::optional<RationalInterval> hull_of(const IntPoly& numerator, const IntPoly& denominator);

/// The same on as many parts as it takes. Requires a denominator that is positive on [0, 1].
[[nodiscard]] RationalInterval range_of(const IntPoly& numerator, const IntPoly& denominator,
                                        const Budget& budget);

}  // namespace verisect::sweep
