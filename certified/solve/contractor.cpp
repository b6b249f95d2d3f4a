#include "certified/solve/contractor.hpp"

#include <algorithm>
#include <limits>

#include "kernel/algebra/multivariate.hpp"

namespace verisect::solve {
namespace {

/// A step is repeated while it leaves some side less than this part of its width.
constexpr double worthwhile = 0.8;
constexpr int most_repeats = 64;

Interval power(const Interval& x, unsigned exponent) {
  if (exponent == 1) return x;
  const auto of_size = [exponent](double size) {
    Interval result = Interval::point(size), square = result;
    for (unsigned rest = exponent - 1; rest > 0; rest /= 2) {
      if (rest % 2 == 1)
        result = {std::max(0.0, round_down(result.lo * square.lo)), round_up(result.hi * square.hi)};
      if (rest > 1)
        square = {std::max(0.0, round_down(square.lo * square.lo)), round_up(square.hi * square.hi)};
    }
    return result;
  };
  if (exponent % 2 == 0) return {of_size(std::max({x.lo, -x.hi, 0.0})).lo, of_size(x.magnitude()).hi};
  return {x.lo < 0 ? -of_size(-x.lo).hi : of_size(x.lo).lo, x.hi < 0 ? -of_size(-x.hi).lo : of_size(x.hi).hi};
}

/// Holds the root of a number that is not negative, and may be infinite.
Interval root_of_size(double size, unsigned exponent) {
  if (exponent == 2) return {std::max(0.0, round_down(std::sqrt(size))), round_up(std::sqrt(size))};
  if (size == HUGE_VAL) return {0, HUGE_VAL};
  // The library's power is a guess, cut short so that it is the same everywhere, and then verified.
  int scale = 0;
  const double leading = std::frexp(std::pow(std::max(size, 0x1p-400), 1.0 / exponent), &scale);
  const double digits = std::floor(leading * 0x1p30);
  const double lo = std::ldexp(digits - 1, scale - 30), hi = std::ldexp(digits + 2, scale - 30);
  return {power(Interval::point(lo), exponent).hi <= size ? lo : 0,
          power(Interval::point(hi), exponent).lo >= size ? hi : HUGE_VAL};
}

bool narrow(Interval& x, const Interval& to) {
  if (!x.meets(to)) return false;
  x = overlap(x, to);
  return true;
}

/// Narrows `x` to the hull of its parts in two intervals.
bool narrow(Interval& x, const Interval& first, const Interval& second) {
  if (!x.meets(first)) return narrow(x, second);
  x = x.meets(second) ? hull(overlap(x, first), overlap(x, second)) : overlap(x, first);
  return true;
}

/// Keeps the members of `x` whose product with a member of `factor` can be in `allowed`.
bool narrow_factor(Interval& x, const Interval& factor, const Interval& allowed) {
  if (factor.sign() != 0) return narrow(x, allowed / factor);
  if (allowed.sign() == 0) return true;
  const Interval signed_factor = allowed.sign() > 0 ? factor : -factor;
  const double least = std::max(allowed.lo, -allowed.hi);
  return narrow(x, {-HUGE_VAL, -round_down(least / std::fabs(signed_factor.lo))},
                {round_down(least / std::fabs(signed_factor.hi)), HUGE_VAL});
}

/// Keeps the members of `x` whose power is in `allowed`, which for an even power is not negative.
bool narrow_base(Interval& x, unsigned exponent, const Interval& allowed) {
  if (exponent == 1) return narrow(x, allowed);
  const auto root = [exponent](double value) {
    return value < 0 ? -root_of_size(-value, exponent) : root_of_size(value, exponent);
  };
  const Interval roots{root(allowed.lo).lo, root(allowed.hi).hi};
  return exponent % 2 == 1 ? narrow(x, roots) : narrow(x, -roots, roots);
}

bool has_shrunk(const Box& before, const Box& after) {
  for (int j = 0; j < before.size(); ++j) {
    if (after[j].width() < worthwhile * before[j].width()) return true;
  }
  return false;
}

}  // namespace

Contractor::Contractor(const std::vector<Polynomial>& equations, int unknowns)
    : unknowns_(unknowns),
      center_(unknowns, 0),
      residuals_(static_cast<int>(equations.size())),
      slopes_(residuals_.size(), unknowns, Interval::whole()),
      midpoints_(residuals_.size(), unknowns) {
  equations_.reserve(equations.size());
  for (const Polynomial& equation : equations) equations_.push_back(prepared(equation));
}

Contractor::Equation Contractor::prepared(Polynomial polynomial) {
  long largest = std::numeric_limits<long>::min();
  for (const auto& term : polynomial.terms()) largest = std::max(largest, magnitude(term.second));
  polynomial *= scaled(Rational(1), -largest);
  const auto enclosed = [](const Rational& x) { return Interval::enclosing({x, x}); };
  Equation equation;
  const int n = static_cast<int>(polynomial.variables());
  for (const std::size_t j : variables_of(polynomial)) {
    // Completing the square lets the variable occur once, so that its range is exact.
    Monomial linear(n), square(n);
    linear[j] = 1;
    square[j] = 2;
    if (!polynomial.terms().contains(linear) || !polynomial.terms().contains(square)) continue;
    const Rational a = polynomial.terms().at(square), b = polynomial.terms().at(linear), shift = b / (2 * a);
    polynomial.add_term(square, -a);
    polynomial.add_term(linear, -b);
    polynomial.add_term(Monomial(n), -a * shift * shift);
    equation.push_back({enclosed(a), {Power{static_cast<int>(j), 2, enclosed(shift)}}});
  }
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Summand& summand = equation.emplace_back(Summand{enclosed(coefficient), {}});
    for (int j = 0; j < n; ++j) {
      if (monomial[j] > 0) summand.powers.push_back({j, monomial[j]});
    }
  }
  return equation;
}

bool Contractor::project(const Summand& summand, const Interval& allowed, Box& box) {
  for (const Power& own : summand.powers) {
    Interval others = summand.coefficient;
    for (const Power& other : summand.powers) {
      if (&other != &own) others = others * power(box[other.variable] + other.shift, other.exponent);
    }
    Interval base = box[own.variable] + own.shift, value = power(base, own.exponent);
    if (!narrow_factor(value, others, allowed) || !narrow_base(base, own.exponent, value) ||
        !narrow(box[own.variable], base - own.shift)) {
      return false;
    }
  }
  return true;
}

/// Lemma 1: at a solution, each summand is minus the sum of the others.
bool Contractor::propagate(const Equation& equation, Box& box) {
  values_.resize(equation.size());
  tails_.assign(equation.size() + 1, {0, 0});
  for (std::size_t t = equation.size(); t-- > 0;) {
    values_[t] = equation[t].coefficient;
    for (const Power& factor : equation[t].powers) {
      values_[t] = values_[t] * power(box[factor.variable] + factor.shift, factor.exponent);
    }
    tails_[t] = tails_[t + 1] + values_[t];
    work_ += 15 + 12 * static_cast<double>(equation[t].powers.size());
  }
  if (tails_[0].sign() != 0) return false;
  Interval head{0, 0};
  for (std::size_t t = 0; t < equation.size(); ++t) {
    const Interval allowed = -(head + tails_[t + 1]);
    if (!allowed.contains(values_[t]) && !project(equation[t], allowed, box)) return false;
    head = head + values_[t];
  }
  return true;
}

/// Lemma 2: a product changes by the sum of the changes of its factors, moved from the center one by one.
void Contractor::linearize(const Box& box) {
  for (int j = 0; j < unknowns_; ++j) center_[j] = box[j].mid();
  for (int i = 0; i < residuals_.size(); ++i) {
    residuals_[i] = {0, 0};
    std::fill_n(slopes_.row(i), unknowns_, Interval{0, 0});
    for (const Summand& summand : equations_[i]) {
      Interval before = summand.coefficient;
      for (std::size_t k = 0; k < summand.powers.size(); ++k) {
        const Power& own = summand.powers[k];
        const Interval base = box[own.variable] + own.shift,
                       middle = Interval::point(center_[own.variable]) + own.shift;
        Interval slope = before;
        for (unsigned e = 1; e < own.exponent; ++e) {
          before = before * middle;
          slope = slope * base + before;
        }
        before = before * middle;
        for (std::size_t l = k + 1; l < summand.powers.size(); ++l) {
          const Power& later = summand.powers[l];
          slope = slope * power(box[later.variable] + later.shift, later.exponent);
        }
        slopes_(i, own.variable) = slopes_(i, own.variable) + slope;
        work_ += 15 * static_cast<double>(own.exponent + summand.powers.size());
      }
      residuals_[i] = residuals_[i] + before;
    }
  }
}

/// Hansen and Sengupta's step: each row of any combination of the linearized equations bounds one unknown.
bool Contractor::newton_step(Box& box, const Budget& budget) {
  if (!std::ranges::all_of(box, [](const Interval& side) { return side.magnitude() < 0x1p500; })) return true;
  linearize(box);
  const int m = residuals_.size();
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < unknowns_; ++j) {
      midpoints_(i, j) = slopes_(i, j).mid();
      if (!std::isfinite(midpoints_(i, j))) return true;
    }
  }
  precondition(midpoints_, no_axis, preconditioner_);
  work_ += 5.0 * m * m * unknowns_;
  Vector<Interval> row(unknowns_);
  for (int r = 0; r < m; ++r) {
    if (r % 16 == 15) budget.poll();
    Interval sum{0, 0};
    std::ranges::fill(row, sum);
    for (int i = 0; i < m; ++i) {
      const double weight = preconditioner_.rows(r, i);
      sum = sum + weight * residuals_[i];
      for (int j = 0; j < unknowns_; ++j) {
        if (slopes_(i, j).magnitude() != 0) row[j] = row[j] + weight * slopes_(i, j);
      }
    }
    const int pivot = preconditioner_.pivots[r];
    for (int j = 0; j < unknowns_; ++j) {
      if (j != pivot) sum = sum + row[j] * (box[j] - Interval::point(center_[j]));
    }
    if (pivot == no_axis) {
      if (sum.sign() != 0) return false;
      continue;
    }
    const Interval center = Interval::point(center_[pivot]);
    Interval step = box[pivot] - center;
    if (!narrow_factor(step, row[pivot], -sum) || !narrow(box[pivot], center + step)) return false;
  }
  return true;
}

bool Contractor::contract(Box& box, const Budget& budget) {
  for (int repeat = 0; repeat < most_repeats; ++repeat) {
    budget.poll();
    const Box start = box;
    for (const Equation& equation : equations_) {
      if (!propagate(equation, box)) return false;
    }
    if (has_shrunk(start, box) && repeat % 4 != 3) continue;
    if (!newton_step(box, budget)) return false;
    if (!has_shrunk(start, box)) break;
  }
  return true;
}

Vector<double> Contractor::influences(const Box& box) const {
  Vector<double> scores(unknowns_, 0);
  for (int i = 0; i < slopes_.rows(); ++i) {
    double total = error_floor;
    for (int j = 0; j < unknowns_; ++j) total += slopes_(i, j).magnitude() * box[j].width();
    if (!std::isfinite(total)) continue;
    for (int j = 0; j < unknowns_; ++j) scores[j] += slopes_(i, j).magnitude() * box[j].width() / total;
  }
  return scores;
}

}  // namespace verisect::solve
