// Real algebraic numbers whose polynomial is computed only if a comparison needs it (proofs/contact.md,
// "Numbers").
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "kernel/algebra/multi_poly.hpp"
#include "kernel/algebra/real_algebraic.hpp"

namespace verisect::contact {

class Number;
using NumberPtr = std::shared_ptr<Number>;

/// Asking about it narrows its interval and never changes the number. Numbers share what they learn, so all
/// that come from one another are for one thread at a time.
class Number {
 public:
  struct Recipe {
    /// An enclosure that is at most 2^-bits wide.
    std::function<RationalInterval(long bits)> enclose;
    /// A polynomial that is not zero, and vanishes at the number.
    std::function<IntPoly()> annihilator;
    /// The number has at most this degree over the field of `base`.
    NumberPtr base;
    long degree_over_base = 1;
  };

  Number(RealAlgebraic value, const Budget& budget);
  Number(RationalInterval enclosure, Recipe recipe, const Budget& budget);

  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] const RationalInterval& interval() const { return value_ ? value_->interval() : enclosure_; }
  /// About 53 bits of it.
  [[nodiscard]] const Interval& quick() const { return quick_; }
  /// Whether the interval has become a single point.
  [[nodiscard]] bool is_point() const { return interval().lo == interval().hi; }
  /// The interval is at most 2^-bits() wide.
  [[nodiscard]] long bits() const { return bits_; }
  void refine(long bits);
  [[nodiscard]] BigInterval at_precision(long bits);

  /// With some square-free polynomial, and with an irreducible one.
  [[nodiscard]] RealAlgebraic& algebraic() { return value_ ? *value_ : minimal(); }
  [[nodiscard]] RealAlgebraic& minimal();
  [[nodiscard]] const Recipe& recipe() const { return recipe_; }

  /// The sign of this number less the other.
  [[nodiscard]] int compare(const Rational& other);
  [[nodiscard]] int compare(Number& other);
  /// The same, as far as enclosures of these bits tell; else 0.
  [[nodiscard]] int apparent_order(Number& other, long bits);

 private:
  const Budget& budget_;
  std::optional<RealAlgebraic> value_;
  bool is_minimal_ = false;
  RationalInterval enclosure_;
  Recipe recipe_;
  /// Shared with the numbers that it has been found to equal.
  std::shared_ptr<const char> identity_;
  Interval quick_{};
  long bits_ = 0;
};

[[nodiscard]] NumberPtr make_number(const Rational& value, const Budget& budget);

/// The distinct roots in [0, 1], ascending. Requires a polynomial that is not zero.
[[nodiscard]] std::vector<NumberPtr> unit_roots(const IntPoly& polynomial, const Budget& budget);

/// numerator(x) / denominator(x). Requires a denominator that is not zero at `x`.
[[nodiscard]] NumberPtr image_of(const NumberPtr& x, const IntPoly& numerator, const IntPoly& denominator);

/// Keeps the list ascending and without repeats, and returns the position of the number in it.
std::size_t insert_sorted(std::vector<NumberPtr>& numbers, const NumberPtr& number);

/// A short fraction strictly between two numbers, `share` of the way up to a part `leeway` of that.
/// Requires lower < upper.
[[nodiscard]] Rational rational_between(Number& lower, Number& upper, double share = 0.5,
                                        double leeway = 1.0 / 16);

/// The parameters on the piece of a, and then on that of b. Those that a piece lacks are 0; but an implicit
/// surface and a span of sections have x, y and z in the box `space`, and then the time.
using Point = std::array<NumberPtr, 4>;

[[nodiscard]] bool are_equal(const Point& a, const Point& b);
/// Of the two parameters on one surface.
[[nodiscard]] bool are_equal_on(int surface, const Point& a, const Point& b);

/// The exact sign. Variable k is coordinate k; those that do not occur may be null.
[[nodiscard]] int sign_at(const MultiPoly& polynomial, const Point& point);

/// The y in [0, 1] with relation(x, y) = 0, in the variables 0 and 1. Requires that they are finitely many
/// over every conjugate of `x`.
[[nodiscard]] std::vector<NumberPtr> unit_roots_over(const MultiPoly& relation, const NumberPtr& x);

}  // namespace verisect::contact
