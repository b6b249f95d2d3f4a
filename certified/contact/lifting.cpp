#include "certified/contact/lifting.hpp"

#include <algorithm>

namespace verisect::contact {

Norm::Norm(std::vector<MultiPoly> distinct, int coordinate) : factors(std::move(distinct)), values(factors) {
  std::vector<MultiPoly> derivatives;
  derivatives.reserve(factors.size());
  for (const MultiPoly& factor : factors) derivatives.push_back(factor.derivative(coordinate));
  slopes = Family(derivatives);
}

std::vector<MultiPoly> factors_over(const MultiPoly& relation, int abscissa, int coordinate,
                                    const Budget& budget) {
  const BivariatePoly rows = relation.bivariate(abscissa, coordinate);
  std::vector<MultiPoly> factors;
  for (MultiFactor& factor :
       factors_of(MultiPoly(exact_quotient(rows, content_in_x(rows)), abscissa, coordinate), budget))
    factors.push_back(std::move(factor.polynomial));
  return factors;
}

Plane axes_of(const MultiPoly& curve, Plane plane) {
  const long in_first = curve.degree(plane[0]), in_second = curve.degree(plane[1]);
  return in_second == 0 || (in_first > 0 && in_first < in_second) ? Plane{plane[1], plane[0]} : plane;
}

double work_to_sweep(long in_abscissa, long in_ordinate, long bits) {
  // The discriminant takes an evaluation for each of its coefficients and each word of them.
  const auto n = static_cast<double>(std::max(in_ordinate, 0L)),
             terms = 2 * n * static_cast<double>(std::max(in_abscissa, 0L));
  return 1e5 + 30 * terms * (1 + n * static_cast<double>(bits) / 30) * (40 + n * n + terms);
}

double work_to_carry(const MultiPoly& curve, Plane axes, const MultiPoly& tie, int coordinate) {
  const auto [x, y] = axes;
  const long m = curve.degree(x), n = curve.degree(y);
  // A quadratic tie mostly gives a norm with two factors.
  const long power = tie.degree(coordinate), parts = power == 2 ? 2 : 1;
  return static_cast<double>(parts) * work_to_sweep(m * tie.degree(y) + n * tie.degree(x), n * power / parts,
                                                    curve.bits() * tie.degree(y) + tie.bits() * n);
}

}  // namespace verisect::contact
