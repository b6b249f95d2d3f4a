#include "benchmarks/intersect/bezier_form.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>
#include <vector>

namespace verisect::benchmarks {
namespace {

/// The three numerators, then their common denominator.
std::array<Polynomial, 4> homogeneous_form(const surface::Parametric& patch) {
  std::array<Polynomial, 4> form{patch.xyz[0].numerator, patch.xyz[1].numerator, patch.xyz[2].numerator,
                                 Polynomial(2, 1)};
  // A denominator that coordinates share enters once, which keeps the peers' degree low.
  std::vector<Polynomial> used;
  for (const RationalFunction& coordinate : patch.xyz) {
    const Polynomial& denominator = coordinate.denominator;
    if (std::ranges::find(used, denominator) != used.end()) continue;
    used.push_back(denominator);
    for (std::size_t c = 0; c < 4; ++c) {
      if (c == 3 || patch.xyz[c].denominator != denominator) form[c] = form[c] * denominator;
    }
  }
  return form;
}

/// Entry k is the Bernstein coefficient `index` of t^k over `range`: the blossom of t^k at `index` copies of
/// the upper end and otherwise the lower, which is a mean of products of k of those arguments.
std::vector<Rational> power_coefficients(unsigned degree, unsigned index, const RationalInterval& range) {
  std::vector<Rational> sums(degree + 1);
  sums[0] = 1;
  for (unsigned argument = 0; argument < degree; ++argument) {
    const Rational& end = argument < index ? range.hi : range.lo;
    for (unsigned k = argument + 1; k > 0; --k) sums[k] += end * sums[k - 1];
  }
  for (unsigned k = 0; k <= degree; ++k) sums[k] /= binomial(degree, k);
  return sums;
}

}  // namespace

surface::Spline bezier_form(const surface::Parametric& patch) {
  const std::array<Polynomial, 4> form = homogeneous_form(patch);
  std::array<unsigned, 2> degrees{1, 1};
  for (const Polynomial& polynomial : form) {
    for (std::size_t axis = 0; axis < 2; ++axis)
      degrees[axis] = std::max(degrees[axis], polynomial.degree(axis));
  }

  std::vector<std::vector<surface::Point3>> points(degrees[0] + 1);
  std::vector<std::vector<Rational>> weights(degrees[0] + 1);
  for (unsigned i = 0; i <= degrees[0]; ++i) {
    const std::vector<Rational> along_u = power_coefficients(degrees[0], i, patch.domain[0]);
    for (unsigned j = 0; j <= degrees[1]; ++j) {
      const std::vector<Rational> along_v = power_coefficients(degrees[1], j, patch.domain[1]);
      std::array<Rational, 4> point;
      for (std::size_t c = 0; c < 4; ++c) {
        for (const auto& [powers, factor] : form[c].terms()) {
          point[c] += factor * along_u[powers[0]] * along_v[powers[1]];
        }
      }
      const Rational& weight = point[3];
      if (weight == 0) throw std::invalid_argument("the Bézier form has a zero weight");
      points[i].push_back({point[0] / weight, point[1] / weight, point[2] / weight});
      weights[i].push_back(weight);
    }
  }
  return surface::bezier(std::move(points), std::move(weights));
}

}  // namespace verisect::benchmarks
