#include "benchmarks/solve/systems.hpp"

#include <cstdlib>
#include <random>
#include <utility>

namespace verisect::benchmarks {
namespace {

using solve::Problem;

Problem katsura(int order) {
  const std::size_t n = order + 1;
  const auto x = [&](int index) {
    return std::abs(index) > order ? Polynomial(n, 0) : Polynomial::variable(n, std::abs(index));
  };
  Problem problem{{Polynomial(n, -1)}, std::vector<solve::Side>(n, {-2, 2})};
  for (int l = -order; l <= order; ++l) problem.equations[0] += x(l);
  for (int m = 0; m < order; ++m) {
    Polynomial& equation = problem.equations.emplace_back(-x(m));
    for (int l = -order; l <= order; ++l) equation += x(l) * x(m - l);
  }
  return problem;
}

Problem chebyshev(int degree) {
  const Polynomial x = Polynomial::variable(1, 0);
  Polynomial previous(1, 1), current = x;
  for (int k = 1; k < degree; ++k) previous = std::exchange(current, (x + x) * current - previous);
  return {{current}, {{-1, 1}}};
}

/// With random Bernstein coefficients in the variables from `first` on.
Polynomial random_net(std::size_t n, std::size_t first, unsigned degree, std::mt19937& random) {
  if (first == n) return {n, static_cast<long>(random() % 199) - 99};
  const Polynomial x = Polynomial::variable(n, first);
  Polynomial sum(n, 0);
  for (unsigned k = 0; k <= degree; ++k) {
    Polynomial basis = x.power(k) * (Polynomial(n, 1) - x).power(degree - k);
    basis *= binomial(degree, k);
    sum += basis * random_net(n, first + 1, degree, random);
  }
  return sum;
}

/// Shifted so that each equation nearly vanishes at one point of the cube, which makes roots likely.
Problem dense(std::size_t n, unsigned degree) {
  std::mt19937 random(10 * n + degree);
  Problem problem{{}, std::vector<solve::Side>(n, {0, 1})};
  for (std::size_t i = 0; i < n; ++i) {
    const Polynomial net = random_net(n, 0, degree, random);
    const Integer level(net.evaluate(std::vector<Rational>(n, fraction(2, 5))));
    problem.equations.push_back(net - Polynomial(n, level));
  }
  return problem;
}

}  // namespace

std::vector<GeneratedSystem> generated_systems() {
  return {{"katsura-6", [] { return katsura(6); }},         {"chebyshev-100", [] { return chebyshev(100); }},
          {"dense-2-degree-5", [] { return dense(2, 5); }}, {"dense-3-degree-2", [] { return dense(3, 2); }},
          {"dense-3-degree-3", [] { return dense(3, 3); }}, {"dense-4-degree-2", [] { return dense(4, 2); }}};
}

}  // namespace verisect::benchmarks
