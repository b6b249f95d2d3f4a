// Seeded plane curves with small coefficients, so that they are often singular or in special position.
#pragma once

#include <random>

#include "certified/curve/curve.hpp"

namespace verisect::curve::samples {

inline const Polynomial x = Polynomial::variable(2, 0), y = Polynomial::variable(2, 1);

inline Polynomial constant(const Rational& value) { return {2, value}; }

inline long small(std::mt19937& random, long most) {
  return static_cast<long>(random() % (2 * most + 1)) - most;
}

inline Polynomial substituted(const Polynomial& f, const Polynomial& u, const Polynomial& v) {
  Polynomial result(2, 0);
  for (const auto& [monomial, coefficient] : f.terms()) {
    result += constant(coefficient) * u.power(monomial[0]) * v.power(monomial[1]);
  }
  return result;
}

/// Not constant, and with no term of total degree below `lowest`.
inline Polynomial random_factor(std::mt19937& random, unsigned lowest, unsigned degree) {
  Polynomial f(2, 0);
  while (f.is_constant()) {
    for (unsigned i = 0; i <= degree; ++i) {
      for (unsigned j = 0; i + j <= degree; ++j) {
        if (i + j >= lowest && random() % 2 == 0) f.add_term({i, j}, small(random, 3));
      }
    }
  }
  return f;
}

inline Polynomial random_singular_curve(std::mt19937& random) {
  const Polynomial a = random_factor(random, 0, 1 + random() % 2),
                   b = random_factor(random, 0, 1 + random() % 3);
  const Polynomial irrational = x * x - constant(2);
  switch (random() % 7) {
    case 0:
      return a * b * random_factor(random, 0, 2);
    case 1:
      return a * a * b;
    case 2:  // Cusps where two curves meet.
      return a.power(3) + b * b;
    case 3:  // Isolated points.
      return a * a + b * b;
    case 4:  // Tangencies.
      return b * (b + a * a);
    case 5:  // Singular points and asymptotes over irrational x.
      return substituted(random_factor(random, 2, 4), irrational, y - constant(a.constant_term()) * x);
    default:  // Several of them over one x.
      return substituted(random_factor(random, 1, 3), irrational, y * y - constant(1));
  }
}

/// Some sides are open or have no width.
inline std::array<solve::Side, 2> random_box(std::mt19937& random) {
  std::array<solve::Side, 2> box;
  for (solve::Side& side : box) {
    const long lo = small(random, 1) - 1;
    if (random() % 5 != 0) side.lo = lo;
    if (random() % 5 != 0) side.hi = lo + fraction(random() % 9, 2);
  }
  return box;
}

inline Result described(const Problem& problem) {
  Options options;
  options.limits.threads = 1;
  return describe(problem, options);
}

}  // namespace verisect::curve::samples
