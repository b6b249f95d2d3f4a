#include "certified/sweep/functions.hpp"

#include <algorithm>
#include <sstream>

#include "kernel/algebra/number_field.hpp"
#include "kernel/algebra/real_algebraic.hpp"

namespace verisect::sweep {
namespace {

/// Adds (a + b x) times `factor`.
void add_times_line(Univariate& sum, const Univariate& factor, const Rational& a, const Rational& b) {
  sum.resize(std::max(sum.size(), factor.size() + 1));
  for (std::size_t k = 0; k < factor.size(); ++k) {
    sum[k] += a * factor[k];
    sum[k + 1] += b * factor[k];
  }
}

Univariate on_span(const Polynomial& polynomial, const RationalInterval& span) {
  Univariate result;
  for (unsigned power = polynomial.degree(0) + 1; power-- > 0;) {
    const auto term = polynomial.terms().find({power});
    Univariate next{term == polynomial.terms().end() ? Rational(0) : term->second};
    add_times_line(next, result, span.lo, span.width());
    result = std::move(next);
  }
  return result;
}

/// De Boor's algorithm, with the span's variable as the argument.
Univariate on_span(const Spline& spline, bool with_values, const RationalInterval& span) {
  const std::vector<Rational>& knots = spline.knots;
  const std::size_t degree = spline.degree;
  const auto next = span.lo < knots[spline.values.size()] ? std::ranges::upper_bound(knots, span.lo)
                                                          : std::ranges::lower_bound(knots, span.lo);
  const std::size_t first = next - knots.begin() - 1 - degree;
  std::vector<Univariate> row;
  for (std::size_t k = first; k <= first + degree; ++k)
    row.push_back({(with_values ? spline.values[k] : Rational(1)) *
                   (spline.weights.empty() ? Rational(1) : spline.weights[k])});
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t j = degree; j >= level; --j) {
      const Rational length = knots[first + j + degree + 1 - level] - knots[first + j];
      Univariate step = std::move(row[j]);
      for (std::size_t k = 0; k < step.size(); ++k) step[k] -= row[j - 1][k];
      row[j] = row[j - 1];
      add_times_line(row[j], step, (span.lo - knots[first + j]) / length, span.width() / length);
    }
  }
  return row[degree];
}

IntPoly times(IntPoly polynomial, const Integer& factor) {
  for (Integer& coefficient : polynomial) coefficient *= factor;
  return polynomial;
}

/// A fraction if it is short, and otherwise about nine digits.
std::string text_of(RealAlgebraic root, const RationalInterval& span, const Budget& budget) {
  root.refine(64, budget);
  if (!root.is_point()) root.recognize_rational();
  const Rational value = span.part(root.interval()).midpoint();
  if (root.is_point() && value.get_str().size() < 24) return " = " + value.get_str();
  std::ostringstream text;
  text.precision(9);
  text << " ≈ " << nearest_double(value);
  return text.str();
}

/// The polynomial on one half of [0, 1], times 2 to the power `degree`.
IntPoly half_of(IntPoly polynomial, long degree, int half) {
  for (long k = 0; k < std::ssize(polynomial); ++k) polynomial[k] <<= degree - k;
  return half == 0 ? polynomial : shifted(polynomial, 1);
}

}  // namespace

Function constant(const Rational& value) { return RationalFunction{{1, value}, {1, 1}, {}}; }

Rational evaluate(const Function& function, const Rational& at) {
  Rational above, below;
  if (const auto* spline = std::get_if<Spline>(&function)) {
    above = on_span(*spline, true, {at, at})[0];
    below = on_span(*spline, false, {at, at})[0];
  } else {
    above = std::get<RationalFunction>(function).numerator.evaluate({&at, 1});
    below = std::get<RationalFunction>(function).denominator.evaluate({&at, 1});
  }
  if (below == 0) throw std::domain_error("a denominator vanishes");
  return above / below;
}

Rational Stretch::value(std::size_t k, int end) const {
  const auto at_end = [end](const IntPoly& p) { return homogeneous_value(p, end, degree(p)); };
  return numerators[k].empty() ? Rational(0) : fraction(at_end(numerators[k]), at_end(denominator));
}

bool Stretch::continues(const Stretch& before) const {
  for (std::size_t k = 0; k < numerators.size(); ++k) {
    if (value(k, 0) != before.value(k, 1)) return false;
  }
  return true;
}

void check_shape(const Spline& spline, const std::string& place) {
  if (spline.degree < 1 || std::cmp_greater_equal(spline.degree, spline.values.size()))
    throw InvalidProblem(place + ".degree",
                         "the degree must be at least 1 and less than the number of points, " +
                             std::to_string(spline.values.size()));
  if (!spline.weights.empty() && spline.weights.size() != spline.values.size())
    throw InvalidProblem(place + ".weights", "there are " + std::to_string(spline.weights.size()) +
                                                 " weights for " + std::to_string(spline.values.size()) +
                                                 " points");
  surface::check_knots(spline.knots, spline.degree, spline.values.size(), place + ".knots");
}

void Functions::add(const Function& function, const std::string& place) {
  entries_.push_back({&function, place, group_});
  if (const auto* given = std::get_if<RationalFunction>(&function)) {
    const auto fits = [](const Polynomial& p) { return p.variables() == 1; };
    if (fits(given->numerator) && fits(given->denominator) && std::ranges::all_of(given->divisors, fits))
      return;
    throw InvalidProblem(place, "it must be a function of " + variable_ + " alone");
  }
  const auto& spline = std::get<Spline>(function);
  check_shape(spline, place);
  const RationalInterval domain{spline.knots[spline.degree], spline.knots[spline.values.size()]};
  if (!domain.contains(range_)) {
    throw InvalidProblem(place + ".knots", "the spline is defined from " + domain.lo.get_str() + " to " +
                                               domain.hi.get_str() + ", but " + variable_ + " runs from " +
                                               range_.lo.get_str() + " to " + range_.hi.get_str());
  }
  for (const Rational& knot : spline.knots) {
    if (range_.contains(knot)) cuts_.insert(knot);
  }
}

void Functions::add(const Curve& curve, const std::string& place) {
  for (int c = 0; c < 3; ++c) add(curve[c], place + "[" + std::to_string(c) + "]");
}

std::array<IntPoly, 2> Functions::quotient_on(const Entry& entry, const RationalInterval& span) const {
  budget_.poll();
  const auto refuse = [&](const Univariate& denominator) {
    refuse_zeros(without_denominators(denominator), span, entry.place, "the denominator vanishes");
  };
  Univariate both, below{1};
  if (const auto* spline = std::get_if<Spline>(entry.function)) {
    both = on_span(*spline, true, span);
    if (!spline->weights.empty()) below = on_span(*spline, false, span);
  } else {
    const auto& given = std::get<RationalFunction>(*entry.function);
    for (const Polynomial& divisor : given.divisors) refuse(on_span(divisor, span));
    both = on_span(given.numerator, span);
    below = on_span(given.denominator, span);
  }
  refuse(below);
  Integer common = 1;
  const std::ptrdiff_t count = std::ssize(both);
  both.insert(both.end(), below.begin(), below.end());
  for (const Rational& x : both) common = lcm(common, x.get_den());
  if (below[0] < 0) common = -common;
  std::array<IntPoly, 2> quotient;
  for (std::ptrdiff_t k = 0; k < std::ssize(both); ++k)
    quotient[k < count ? 0 : 1].emplace_back(common / both[k].get_den() * both[k].get_num());
  for (IntPoly& part : quotient) trim(part);
  return quotient;
}

std::vector<Stretch> Functions::stretches(int group) const {
  std::vector<Stretch> all;
  for (auto cut = cuts_.begin(); std::next(cut) != cuts_.end(); ++cut) {
    Stretch stretch{{*cut, *std::next(cut)}, {}, {1}};
    std::vector<std::array<IntPoly, 2>> quotients;
    std::vector<IntPoly> distinct;
    Integer contents = 1;
    for (const Entry& entry : entries_) {
      if (entry.group != group) continue;
      const IntPoly& below = quotients.emplace_back(quotient_on(entry, stretch.range))[1];
      IntPoly shape = primitive_part(below);
      if (shape[0] < 0) shape = times(std::move(shape), -1);
      contents = lcm(contents, below[0] / shape[0]);
      if (std::ranges::find(distinct, shape) != distinct.end()) continue;
      stretch.denominator = product(stretch.denominator, shape);
      distinct.push_back(std::move(shape));
    }
    stretch.denominator = times(std::move(stretch.denominator), contents);
    for (const auto& [above, below] : quotients)
      stretch.numerators.push_back(product(above, exact_quotient(stretch.denominator, below)));
    all.push_back(std::move(stretch));
  }
  return all;
}

void Functions::refuse_zeros(const IntPoly& polynomial, const RationalInterval& span,
                             const std::string& place, const std::string& what) const {
  const std::vector<Integer> terms = bernstein_terms(polynomial, degree(polynomial));
  if (!terms.empty() &&
      std::ranges::all_of(terms, [&](const Integer& x) { return sgn(x) * sgn(terms[0]) > 0; }))
    return;
  const std::vector<RealAlgebraic> roots =
      polynomial.empty() ? std::vector{RealAlgebraic(0)} : real_roots(polynomial, budget_, 0, 1);
  if (!roots.empty())
    throw InvalidProblem(place, what + " at " + variable_ + text_of(roots[0], span, budget_));
}

void Functions::refuse_negative(const IntPoly& polynomial, const RationalInterval& span,
                                const std::string& place, const std::string& what) const {
  if (polynomial.empty()) return;
  std::vector<RealAlgebraic> starts = real_roots(polynomial, budget_, 0, 1);
  starts.insert(starts.begin(), RealAlgebraic(0));
  for (RealAlgebraic& start : starts) {
    if (start.compare(1) == 0) return;
    // The first derivative that does not vanish has the sign of what follows.
    IntPoly slope = polynomial;
    while (start.sign_of(slope, budget_) == 0) slope = derivative(slope);
    if (start.sign_of(slope, budget_) < 0)
      throw InvalidProblem(place, what + " from " + variable_ + text_of(start, span, budget_) + " on");
  }
}

std::vector<Integer> bernstein_terms(const IntPoly& polynomial, long degree) {
  // Horner's rule, as x^k is x^k ((1 - x) + x)^(degree - k).
  std::vector<Integer> terms(degree + 1);
  for (long level = 0; level <= degree; ++level) {
    for (long k = level; k > 0; --k) terms[k] += terms[k - 1];
    if (level < std::ssize(polynomial)) terms[level] += polynomial[level];
  }
  return terms;
}

std::optional<RationalInterval> hull_of(const IntPoly& numerator, const IntPoly& denominator) {
  const long most = std::max(degree(numerator), degree(denominator));
  const std::vector<Integer> above = bernstein_terms(numerator, most),
                             below = bernstein_terms(denominator, most);
  std::vector<Rational> points;
  for (long k = 0; k <= most; ++k) {
    if (below[k] <= 0) return std::nullopt;
    points.push_back(fraction(above[k], below[k]));
  }
  return RationalInterval{std::ranges::min(points), std::ranges::max(points)};
}

RationalInterval range_of(const IntPoly& numerator, const IntPoly& denominator, const Budget& budget) {
  budget.poll();
  const long most = std::max(degree(numerator), degree(denominator));
  const auto on_half = [&](int half) {
    const IntPoly above = half_of(numerator, most, half), below = half_of(denominator, most, half);
    const std::optional<RationalInterval> hull = hull_of(above, below);
    return hull ? *hull : range_of(above, below, budget);
  };
  const RationalInterval first = on_half(0), second = on_half(1);
  return {std::min(first.lo, second.lo), std::max(first.hi, second.hi)};
}

}  // namespace verisect::sweep
