#include "math/univariate.hpp"

#include <algorithm>

namespace verisect::checker {
namespace {

std::size_t longest_of(const Univariate& a) {
  long bits = 0;
  for (const Integer& x : a.coefficients) bits = std::max(bits, bit_length(x));
  return bits;
}

Univariate sum(const Univariate& a, const Univariate& b, int factor) {
  Column terms = a.coefficients;
  terms.resize(std::max(terms.size(), b.coefficients.size()));
  for (std::size_t k = 0; k < b.coefficients.size(); ++k) terms[k] += factor * b.coefficients[k];
  return Univariate(std::move(terms));
}

}  // namespace

Univariate::Univariate(Column terms) : coefficients(std::move(terms)) {
  while (!coefficients.empty() && coefficients.back() == 0) coefficients.pop_back();
}

Interval Univariate::operator()(const Interval& x) const {
  for (const Dyadic* end : {&x.lo, &x.hi})
    require_room(16 * coefficients.size(), bit_length(end->mantissa) + std::labs(end->exponent));
  Interval value;
  for (std::size_t k = coefficients.size(); k-- > 0;) value = value * x + exactly({coefficients[k], 0});
  return value;
}

Univariate Univariate::derivative() const {
  Column terms;
  for (std::size_t k = 1; k < coefficients.size(); ++k) terms.emplace_back(coefficients[k] * k);
  return Univariate(std::move(terms));
}

Univariate operator+(const Univariate& a, const Univariate& b) { return sum(a, b, 1); }
Univariate operator-(const Univariate& a, const Univariate& b) { return sum(a, b, -1); }

Univariate operator*(const Univariate& a, const Univariate& b) {
  Column terms(a.coefficients.size() + b.coefficients.size());
  require_room(64 * terms.size(), longest_of(a) + longest_of(b));
  for (std::size_t i = 0; i < a.coefficients.size(); ++i) {
    for (std::size_t k = 0; k < b.coefficients.size(); ++k)
      terms[i + k] += a.coefficients[i] * b.coefficients[k];
  }
  return Univariate(std::move(terms));
}

Univariate operator%(Univariate a, const Univariate& modulus) {
  Column& terms = a.coefficients;
  const std::size_t length = modulus.coefficients.size();
  for (; length > 0 && terms.size() >= length; terms.pop_back()) {
    require_room(64 * length, bit_length(terms.back()));
    for (std::size_t k = 0; k + 1 < length; ++k)
      terms[terms.size() - length + k] -= terms.back() * modulus.coefficients[k];
  }
  return Univariate(std::move(terms));
}

Univariate value_at(const Column& column, const Degrees& degrees, const std::vector<Ratio>& point,
                    const Univariate& modulus) {
  std::vector<Univariate> values;
  for (const Integer& x : column) values.emplace_back(Column{x});
  // De Casteljau's algorithm, from the last axis to the first.
  for (std::size_t axis = degrees.size(); axis-- > 0;) {
    const Univariate &share = point[axis][0], rest = point[axis][1] - share;
    const std::size_t length = degrees[axis] + 1, fibres = values.size() / length;
    for (std::size_t fibre = 0; fibre < fibres; ++fibre) {
      Univariate* row = &values[fibre * length];
      for (std::size_t count = length - 1; count > 0; --count) {
        for (std::size_t i = 0; i < count; ++i) row[i] = (rest * row[i] + share * row[i + 1]) % modulus;
      }
      require_room(values.size() * row->coefficients.size(), longest_of(*row));
      std::swap(values[fibre], *row);
    }
    values.resize(fibres);
  }
  return values[0];
}

}  // namespace verisect::checker
