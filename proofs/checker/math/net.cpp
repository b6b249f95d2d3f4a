#include "math/net.hpp"

#include <algorithm>
#include <array>

namespace verisect::checker {
namespace {

/// p + q z.
using Linear = std::array<Integer, 2>;

void add_product(Integer& sum, const Integer& a, const Integer& b) {
  mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}

void multiply(Column& polynomial, const Linear& factor) {
  polynomial.emplace_back();
  for (std::size_t k = polynomial.size(); k-- > 0;) {
    polynomial[k] *= factor[0];
    if (k > 0) add_product(polynomial[k], polynomial[k - 1], factor[1]);
  }
}

/// Requires a factor of the polynomial.
void divide(Column& polynomial, const Linear& factor) {
  const bool shifts = factor[0] == 0;
  polynomial.erase(shifts ? polynomial.begin() : polynomial.end() - 1);
  for (std::size_t k = 0; k < polynomial.size(); ++k) {
    mpz_ptr entry = polynomial[k].get_mpz_t();
    if (k > 0 && !shifts) mpz_submul(entry, polynomial[k - 1].get_mpz_t(), factor[1].get_mpz_t());
    mpz_divexact(entry, entry, factor[shifts ? 1 : 0].get_mpz_t());
  }
}

/// Row i has the coefficients of first^(degree - i) second^i. There is only row 0 if the two are equal.
Matrix<Integer> products(const Linear& first, const Linear& second, std::size_t degree) {
  const long bits =
      std::max({bit_length(first[0]), bit_length(first[1]), bit_length(second[0]), bit_length(second[1])});
  const std::size_t count = first == second ? 1 : degree + 1;
  require_room(count * (degree + 1), degree * (bits + 2));
  Matrix<Integer> rows(count);
  rows[0].reserve(degree + 1);
  rows[0].emplace_back(1);
  for (std::size_t k = 0; k < degree; ++k) multiply(rows[0], first);
  for (std::size_t i = 1; i < count; ++i) {
    rows[i] = rows[i - 1];
    divide(rows[i], first);
    multiply(rows[i], second);
  }
  return rows;
}

/// Coefficient i over [a, b] is the blossom at degree - i times a and i times b.
Blend restriction(std::size_t degree, const Interval& side) {
  const long bits = std::max({-side.lo.exponent, -side.hi.exponent, 0L});
  const Integer one = Integer(1) << bits, a = side.lo.floor(bits), b = side.hi.floor(bits);
  Matrix<Integer> rows = products({one - a, a}, {one - b, b}, degree);
  return {std::move(rows), Integer(1) << (bits * degree)};
}

Column blended(const Column& column, std::size_t step, const Matrix<Integer>& rows) {
  const std::size_t length = rows[0].size();
  Column result(column.size() / length * rows.size());
  for (std::size_t at = 0; at < result.size(); ++at) {
    const std::vector<Integer>& row = rows[at / step % rows.size()];
    const std::size_t first = at / step / rows.size() * length * step + at % step;
    for (std::size_t k = 0; k < length; ++k) add_product(result[at], row[k], column[first + k * step]);
  }
  return result;
}

/// De Casteljau's algorithm at 1/2, times 2^degree.
void halve(const Column& column, std::size_t degree, std::size_t step, Column& lower, Column& upper) {
  upper = column;
  lower.resize(column.size());
  for (std::size_t slab = 0; slab < column.size(); slab += step * (degree + 1)) {
    for (std::size_t first = slab; first < slab + step; ++first) {
      for (std::size_t level = 0; level <= degree; ++level) {
        const std::size_t last = first + (degree - level) * step;
        lower[first + level * step] = upper[first] << (degree - level);
        for (std::size_t at = first; at < last; at += step) upper[at] += upper[at + step];
        upper[last] <<= degree - level;
      }
    }
  }
}

}  // namespace

bool Net::has_positive_weights() const {
  return std::ranges::all_of(weights, [](const Integer& x) { return x > 0; });
}

std::size_t Net::bits() const {
  std::size_t limbs = 0;
  for (const Integer& x : weights) limbs = std::max(limbs, mpz_size(x.get_mpz_t()));
  for (const Column& column : numerators) {
    for (const Integer& x : column) limbs = std::max(limbs, mpz_size(x.get_mpz_t()));
  }
  return limbs * GMP_NUMB_BITS;
}

std::size_t stride(const Degrees& degrees, std::size_t axis) {
  std::size_t result = 1;
  for (std::size_t later = axis + 1; later < degrees.size(); ++later) result *= degrees[later] + 1;
  return result;
}

Net blended(const Net& net, std::size_t axis, const Blend& blend) {
  long bits = 0;
  for (const Integer& x : blend.rows.front()) bits = std::max(bits, bit_length(x));
  for (const Integer& x : blend.rows.back()) bits = std::max(bits, bit_length(x));
  require_room(net.size() * (net.numerators.size() + 1), net.bits() + bits);
  const std::size_t step = stride(net.degrees, axis);
  Net result{net.degrees, {}, {}};
  result.degrees[axis] = blend.rows.size() - 1;
  for (const Column& column : net.numerators) result.numerators.push_back(blended(column, step, blend.rows));
  result.weights =
      net.is_rational() ? blended(net.weights, step, blend.rows) : Column{net.weights[0] * blend.scale};
  return result;
}

Blend from_powers(std::size_t degree, const Rational& lo, const Rational& hi) {
  // The blossom of x^k is the k-th elementary symmetric function of its arguments, over binomial(degree, k).
  const Integer one = lcm(lo.get_den(), hi.get_den());
  Blend blend{products({one, Integer(lo * one)}, {one, Integer(hi * one)}, degree), 1};
  const Column binomials = products({1, 1}, {1, 1}, degree)[0];
  for (const Integer& binomial : binomials) blend.scale = lcm(blend.scale, binomial);
  for (std::vector<Integer>& row : blend.rows) {
    for (std::size_t k = 0; k <= degree; ++k) row[k] *= blend.scale / binomials[k];
  }
  for (std::size_t k = 0; k < degree; ++k) blend.scale *= one;
  return blend;
}

Net restricted(const Net& net, const std::vector<std::size_t>& unknowns, const Box& box) {
  Net result;
  for (std::size_t axis = 0; axis < unknowns.size(); ++axis)
    result = blended(axis == 0 ? net : result, axis, restriction(net.degrees[axis], box[unknowns[axis]]));
  return result;
}

void halve(const Net& net, std::size_t axis, Net& lower, Net& upper) {
  const std::size_t degree = net.degrees[axis], step = stride(net.degrees, axis);
  for (Net* half : {&lower, &upper}) {
    half->degrees = net.degrees;
    half->numerators.resize(net.numerators.size());
    half->weights.resize(net.weights.size());
    if (!net.is_rational()) half->weights[0] = net.weights[0] << degree;
  }
  for (std::size_t c = 0; c < net.numerators.size(); ++c)
    halve(net.numerators[c], degree, step, lower.numerators[c], upper.numerators[c]);
  if (net.is_rational()) halve(net.weights, degree, step, lower.weights, upper.weights);
}

void combine(const Net& net, const std::vector<Integer>& factors, Column& result) {
  result.resize(net.size());
  for (Integer& x : result) x = 0;
  for (std::size_t c = 0; c < factors.size(); ++c) {
    if (factors[c] == 0) continue;
    for (std::size_t i = 0; i < result.size(); ++i) add_product(result[i], factors[c], net.numerators[c][i]);
  }
}

Range range_of(const Net& net, const Column& numerators) {
  const auto is_less = [&](std::size_t a, std::size_t b) {
    if (!net.is_rational()) return numerators[a] < numerators[b];
    return std::is_lt(compare_quotients(numerators[a], net.weights[a], numerators[b], net.weights[b]));
  };
  std::size_t least = 0, greatest = 0;
  for (std::size_t i = 1; i < numerators.size(); ++i) {
    if (is_less(i, least)) {
      least = i;
    } else if (is_less(greatest, i)) {
      greatest = i;
    }
  }
  return {{numerators[least], net.weight(least)}, {numerators[greatest], net.weight(greatest)}};
}

Interval range_of(const Column& column) {
  if (column.empty()) return {};
  const auto [least, greatest] = std::minmax_element(column.begin(), column.end());
  return {{*least, 0}, {*greatest, 0}};
}

Column derivative(const Column& column, Degrees& degrees, std::size_t axis) {
  const std::size_t degree = degrees[axis], step = stride(degrees, axis);
  Column result;
  result.reserve(column.size());
  for (std::size_t slab = 0; slab < column.size(); slab += step * (degree + 1)) {
    for (std::size_t at = slab; at < slab + step * degree; ++at)
      result.emplace_back((column[at + step] - column[at]) * degree);
  }
  if (degree > 0) --degrees[axis];
  return result;
}

}  // namespace verisect::checker
