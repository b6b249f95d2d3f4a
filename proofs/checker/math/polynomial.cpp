#include "math/polynomial.hpp"

#include <algorithm>

namespace verisect::checker {
namespace {

constexpr unsigned highest_degree = 10'000;

std::size_t bits_of(const Polynomial& a) {
  long bits = 0;
  for (const auto& term : a)
    bits = std::max(bits, bit_length(term.second.get_num()) + bit_length(term.second.get_den()));
  return bits;
}

/// The coefficient of x^k is binomial(degree, k) times the k-th forward difference.
Blend to_powers(std::size_t degree) {
  require_room((degree + 1) * (degree + 1), 2 * degree);
  Blend blend{Matrix<Integer>(degree + 1, Column(degree + 1)), 1};
  for (std::size_t k = 0; k <= degree; ++k) {
    for (std::size_t i = 0; i <= k; ++i)
      blend.rows[k][i] = binomial(degree, k) * binomial(k, i) * ((k - i) % 2 == 0 ? 1 : -1);
  }
  return blend;
}

/// By Horner's rule in variable `c`. The terms of f count as free of the variables before it. `weights` are
/// the powers of W, of which `degree` are still to be made up.
Polynomial horner(const Polynomial& f, std::size_t c, unsigned degree, std::span<const Polynomial> point,
                  std::span<const Polynomial> weights) {
  Polynomial sum;
  if (f.empty()) return sum;
  if (c == point.size()) {
    add_multiple(sum, f.begin()->second, weights[degree]);
    return sum;
  }
  std::map<unsigned, Polynomial> by_power;
  for (const auto& term : f) by_power[term.first[c]].insert(term);
  for (unsigned power = by_power.rbegin()->first + 1; power-- > 0;) {
    sum = times(sum, point[c]);
    add_multiple(sum, 1, horner(by_power[power], c + 1, c < 3 ? degree - power : degree, point, weights));
  }
  return sum;
}

}  // namespace

Polynomial constant(std::size_t variables, const Rational& value) {
  return value == 0 ? Polynomial() : Polynomial{{Monomial(variables), value}};
}

Polynomial variable(std::size_t variables, std::size_t index) {
  Monomial monomial(variables);
  monomial[index] = 1;
  return {{monomial, 1}};
}

bool is_constant(const Polynomial& a) {
  return a.empty() || std::ranges::all_of(a.rbegin()->first, [](unsigned power) { return power == 0; });
}

void add_term(Polynomial& a, const Monomial& monomial, const Rational& coefficient) {
  const auto term = a.try_emplace(monomial).first;
  term->second += coefficient;
  if (term->second == 0) a.erase(term);
}

void add_multiple(Polynomial& a, const Rational& factor, const Polynomial& b) {
  for (const auto& [monomial, coefficient] : b) add_term(a, monomial, factor * coefficient);
}

Polynomial times(const Polynomial& a, const Polynomial& b) {
  Polynomial product;
  if (a.empty()) return product;
  const std::size_t bits = bits_of(a) + bits_of(b);
  require_room(256, bits);
  require_room(a.size() * b.size(), bits + 32 * a.begin()->first.size());
  for (const auto& [first, x] : a) {
    for (const auto& [second, y] : b) {
      Monomial monomial = first;
      for (std::size_t j = 0; j < monomial.size(); ++j) {
        monomial[j] += second[j];
        if (monomial[j] > highest_degree) throw TooLarge();
      }
      add_term(product, monomial, x * y);
    }
  }
  return product;
}

Polynomial derivative(const Polynomial& f, std::size_t j) {
  Polynomial result;
  for (const auto& [monomial, coefficient] : f) {
    Monomial lower = monomial;
    if (lower[j]-- > 0) add_term(result, lower, coefficient * monomial[j]);
  }
  return result;
}

Interval value_over(const Polynomial& f, const Box& box, long bits) {
  Matrix<Interval> powers(box.size(), {exactly(1)});
  Interval sum;
  for (const auto& [monomial, coefficient] : f) {
    Interval term = quotient(exactly({coefficient.get_num(), 0}), coefficient.get_den(),
                             bits + bit_length(coefficient.get_den()));
    for (std::size_t j = 0; j < box.size(); ++j) {
      while (powers[j].size() <= monomial[j]) powers[j].push_back(shortened(powers[j].back() * box[j], bits));
      term = term * powers[j][monomial[j]];
    }
    sum = sum + shortened(term, bits);
  }
  return sum;
}

unsigned degree_in_space(const Polynomial& f) {
  unsigned degree = 0;
  for (const auto& term : f) degree = std::max(degree, term.first[0] + term.first[1] + term.first[2]);
  return degree;
}

Polynomial substituted(const Polynomial& f, std::span<const Polynomial> point, const Polynomial& weight) {
  std::vector<Polynomial> weights{constant(weight.begin()->first.size(), 1)};
  while (weights.size() <= degree_in_space(f)) weights.push_back(times(weights.back(), weight));
  return horner(f, 0, weights.size() - 1, point, weights);
}

Net integer_net(Degrees degrees, const Matrix<Rational>& columns, bool rational) {
  Integer common = 1;
  for (const std::vector<Rational>& column : columns) {
    for (const Rational& x : column) common = lcm(common, x.get_den());
    require_room(columns.size() * column.size(), bit_length(common));
  }
  Net net{std::move(degrees), {}, {common}};
  for (const std::vector<Rational>& column : columns) {
    Column& scaled = net.numerators.emplace_back();
    scaled.reserve(column.size());
    for (const Rational& x : column) scaled.emplace_back(common / x.get_den() * x.get_num());
  }
  if (rational) {
    net.weights = std::move(net.numerators.back());
    net.numerators.pop_back();
  }
  return net;
}

Net net_of(const std::vector<Polynomial>& columns, bool rational, const std::vector<std::size_t>& variables,
           const Domain& domain, const Degrees& least) {
  Degrees degrees;
  std::size_t size = 1;
  for (const std::size_t j : variables) {
    std::size_t degree = degrees.size() < least.size() ? least[degrees.size()] : 1;
    for (const Polynomial& column : columns) {
      for (const auto& term : column) degree = std::max<std::size_t>(degree, term.first[j]);
    }
    degrees.push_back(degree);
    size *= degree + 1;
    require_room(size * columns.size(), 0);
  }
  Matrix<Rational> powers(columns.size(), std::vector<Rational>(size));
  for (std::size_t c = 0; c < columns.size(); ++c) {
    for (const auto& [monomial, coefficient] : columns[c]) {
      std::size_t at = 0;
      for (std::size_t axis = 0; axis < degrees.size(); ++axis)
        at = at * (degrees[axis] + 1) + monomial[variables[axis]];
      powers[c][at] = coefficient;
    }
  }
  Net net = integer_net(degrees, powers, rational);
  for (std::size_t axis = 0; axis < degrees.size(); ++axis) {
    const Closed<Rational>& side = domain[variables[axis]];
    net = blended(net, axis, from_powers(degrees[axis], side.lo, side.hi));
  }
  return net;
}

std::vector<Polynomial> polynomials_of(const Net& net) {
  Net powers = net;
  for (std::size_t axis = 0; axis < net.degrees.size(); ++axis)
    powers = blended(powers, axis, to_powers(net.degrees[axis]));
  powers.numerators.push_back(powers.weights);
  std::vector<Polynomial> polynomials;
  for (const Column& column : powers.numerators) {
    Polynomial& polynomial = polynomials.emplace_back();
    for (std::size_t at = 0; at < column.size(); ++at) {
      Monomial monomial(3);
      for (std::size_t axis = 0; axis < net.degrees.size(); ++axis)
        monomial[axis] = at / stride(net.degrees, axis) % (net.degrees[axis] + 1);
      add_term(polynomial, monomial, Rational(column[at]) / net.weights[0]);
    }
  }
  return polynomials;
}

Range placed(const Interval& unit, const Closed<Rational>& side) {
  const Fraction start(side.lo), width(side.hi - side.lo);
  return {start + width * Fraction(unit.lo), start + width * Fraction(unit.hi)};
}

}  // namespace verisect::checker
