#include "certified/contact/number.hpp"

#include <algorithm>
#include <climits>

namespace verisect::contact {
namespace {

constexpr long first_bits = 60;
/// Numbers that agree this far are more likely equal than not.
constexpr long bits_before_algebra = 160;
constexpr long all_bits = LONG_MAX / 4;

/// By continued fractions in doubles.
bool is_near_short_fraction(double x) {
  for (double before = 0, denominator = 1; denominator < 0x1p22;) {
    const double rest = x - std::floor(x);
    if (std::min(rest, 1 - rest) < 0x1p-50 * denominator * denominator) return true;
    x = 1 / rest;
    before = std::exchange(denominator, std::floor(x) * denominator + before);
  }
  return false;
}

}  // namespace

Number::Number(RealAlgebraic value, const Budget& budget) : budget_(budget), value_(std::move(value)) {
  if (!value_->is_point()) {
    value_->refine(first_bits, budget);
    // Only a fraction with a short denominator would show, and looking costs more than all the rest.
    if (is_near_short_fraction(interval().lo.get_d())) value_->recognize_rational();
  }
  bits_ = is_point() ? all_bits : first_bits;
  quick_ = Interval::enclosing(interval());
}

Number::Number(RationalInterval enclosure, Recipe recipe, const Budget& budget)
    : budget_(budget), enclosure_(std::move(enclosure)), recipe_(std::move(recipe)) {
  if (is_point()) value_.emplace(enclosure_.lo);
  bits_ = is_point() ? all_bits : -magnitude(enclosure_.width());
  refine(first_bits);
  quick_ = Interval::enclosing(interval());
}

void Number::refine(long bits) {
  if (bits <= bits_) return;
  budget_.note_precision(bits);
  if (value_) {
    value_->refine(bits, budget_);
  } else {
    enclosure_ = recipe_.enclose(bits);
    if (is_point()) value_.emplace(enclosure_.lo);
  }
  bits_ = is_point() ? all_bits : bits;
}

BigInterval Number::at_precision(long bits) {
  refine(bits);
  return {interval().lo, interval().hi, bits + 32};
}

RealAlgebraic& Number::minimal() {
  if (is_minimal_) return *value_;
  std::vector<RealAlgebraic> candidates;
  if (is_point()) {
    candidates.emplace_back(interval().lo);
  } else {
    const IntPoly whole = value_ ? value_->polynomial() : square_free_part(recipe_.annihilator());
    const RationalInterval around = rounded_outward(interval(), 40);
    for (const MultiFactor& factor : factors_of(MultiPoly(whole, 0), budget_)) {
      for (RealAlgebraic& root :
           simple_real_roots(factor.polynomial.univariate(0), budget_, around.lo, around.hi))
        candidates.push_back(std::move(root));
    }
  }
  // The number is one of these distinct roots, so it is the last that its enclosure does not rule out.
  for (long bits = first_bits; candidates.size() > 1; bits *= 2) {
    refine(bits);
    for (RealAlgebraic& root : candidates) root.refine(bits, budget_);
    std::erase_if(candidates, [&](const RealAlgebraic& root) { return !root.interval().meets(interval()); });
  }
  if (candidates.empty()) throw std::logic_error("a number is no root of its polynomial");
  if (!candidates[0].is_point()) candidates[0].refine(bits_, budget_);
  value_ = std::move(candidates[0]);
  is_minimal_ = true;
  if (is_point()) bits_ = all_bits;
  return *value_;
}

int Number::compare(const Rational& other) {
  if (!value_ && interval().contains(other)) refine(bits_before_algebra);
  if (!interval().contains(other)) return interval().lo > other ? 1 : -1;
  const int order = algebraic().compare(other);
  if (is_point()) bits_ = all_bits;
  return order;
}

int Number::apparent_order(Number& other, long bits) {
  if (this == &other || (identity_ && identity_ == other.identity_)) return 0;
  if (!quick_.meets(other.quick_)) return quick_.lo > other.quick_.hi ? 1 : -1;
  refine(bits);
  other.refine(bits);
  if (interval().meets(other.interval())) return 0;
  return interval().lo > other.interval().hi ? 1 : -1;
}

int Number::compare(Number& other) {
  if (this == &other || (identity_ && identity_ == other.identity_)) return 0;
  if (const int order = apparent_order(other, value_ && other.value_ ? 0 : bits_before_algebra)) return order;
  if (other.is_point()) return compare(other.interval().lo);
  if (is_point()) return -other.compare(interval().lo);
  const int order = algebraic().compare(other.algebraic(), budget_);
  if (order != 0) return order;
  if (!identity_) identity_ = other.identity_ ? other.identity_ : std::make_shared<const char>();
  other.identity_ = identity_;
  return 0;
}

NumberPtr make_number(const Rational& value, const Budget& budget) {
  return std::make_shared<Number>(RealAlgebraic(value), budget);
}

std::vector<NumberPtr> unit_roots(const IntPoly& polynomial, const Budget& budget) {
  std::vector<NumberPtr> roots;
  if (degree(polynomial) == 0) return roots;
  if (degree(polynomial) == 1) {
    const Rational root = fraction(-polynomial[0], polynomial[1]);
    if (root >= 0 && root <= 1) roots.push_back(make_number(root, budget));
    return roots;
  }
  for (RealAlgebraic& root : real_roots(polynomial, budget, 0, 1))
    roots.push_back(std::make_shared<Number>(std::move(root), budget));
  return roots;
}

NumberPtr image_of(const NumberPtr& x, const IntPoly& numerator, const IntPoly& denominator) {
  const Budget& budget = x->budget();
  if (x->is_point()) {
    const long top = std::max(degree(numerator), degree(denominator));
    return make_number(fraction(homogeneous_value(numerator, x->interval().lo, top),
                                homogeneous_value(denominator, x->interval().lo, top)),
                       budget);
  }
  if (numerator == IntPoly{0, 1} && denominator == IntPoly{1}) return x;
  const auto enclosure = [x, numerator, denominator](long bits) {
    for (long precision = bits + 8;; precision *= 2) {
      x->budget().poll();
      const BigInterval at = x->at_precision(precision), below = enclose(denominator, at);
      if (below.sign() == 0) continue;
      const BigInterval value = enclose(numerator, at) * reciprocal(below);
      if (value.width_exponent() <= -bits) return value.rational();
    }
  };
  const auto annihilator = [x, numerator, denominator] {
    const MultiPoly graph = MultiPoly(denominator, 0) * MultiPoly::variable(1) - MultiPoly(numerator, 0);
    return resultant(MultiPoly(x->minimal().polynomial(), 0), graph, 0, x->budget()).univariate(1);
  };
  return std::make_shared<Number>(enclosure(first_bits), Number::Recipe{enclosure, annihilator, x, 1},
                                  budget);
}

std::size_t insert_sorted(std::vector<NumberPtr>& numbers, const NumberPtr& number) {
  std::size_t position = 0;
  for (; position < numbers.size(); ++position) {
    const int order = numbers[position]->compare(*number);
    if (order == 0) return position;
    if (order > 0) break;
  }
  numbers.insert(numbers.begin() + static_cast<std::ptrdiff_t>(position), number);
  return position;
}

Rational rational_between(Number& lower, Number& upper, double share, double leeway) {
  for (long bits = 2 * first_bits;; bits *= 2) {
    const Rational gap = upper.interval().lo - lower.interval().hi;
    if (gap * Rational(leeway) > std::max(lower.interval().width(), upper.interval().width())) {
      const Rational middle = lower.interval().hi + gap * Rational(share);
      const Rational step = gap * Rational(std::min(share, 1 - share) * leeway);
      return rounded_outward({middle, middle + step}, 2 - magnitude(step)).lo;
    }
    if (upper.interval().hi <= lower.interval().lo) throw std::logic_error("two numbers are not ascending");
    lower.budget().poll();
    lower.refine(bits);
    upper.refine(bits);
  }
}

bool are_equal_on(int surface, const Point& a, const Point& b) {
  for (const long bits : {0L, bits_before_algebra}) {
    for (int j = 2 * surface; j < 2 * surface + 2; ++j) {
      if (a[j]->apparent_order(*b[j], bits) != 0) return false;
    }
  }
  return a[2 * surface]->compare(*b[2 * surface]) == 0 &&
         a[2 * surface + 1]->compare(*b[2 * surface + 1]) == 0;
}

bool are_equal(const Point& a, const Point& b) {
  for (const long bits : {0L, bits_before_algebra}) {
    for (int j = 0; j < 4; ++j) {
      if (a[j]->apparent_order(*b[j], bits) != 0) return false;
    }
  }
  return are_equal_on(0, a, b) && are_equal_on(1, a, b);
}

}  // namespace verisect::contact
