#include "kernel/algebra/family.hpp"

#include <algorithm>

namespace verisect {

Family::Family(std::span<const MultiPoly> members) {
  long bits = 0;
  for (const MultiPoly& member : members) bits = std::max(bits, member.bits());
  for (const MultiPoly& member : members) {
    std::vector<Term>& terms = members_.emplace_back();
    terms.reserve(member.size());
    for (MultiPoly::Term& term : member.terms()) {
      for (int x = 0; x < MultiPoly::variables; ++x) degrees_[x] = std::max(degrees_[x], term.exponents[x]);
      long exponent = 0;
      const double leading = mpz_get_d_2exp(&exponent, term.coefficient.get_mpz_t());  // Truncated.
      terms.push_back({std::move(term), scaled(Interval::around(leading, 0x1p-53), exponent - bits)});
    }
  }
}

template <class T, class Coefficient>
Vector<T, 12> Family::sums(std::span<const T> box, const T& zero, Coefficient coefficient) const {
  // powers[x][e] is variable x to the power e + 1.
  std::array<Vector<T, 8>, MultiPoly::variables> powers;
  for (std::size_t x = 0; x < powers.size(); ++x) {
    if (degrees_[x] == 0) continue;
    if (x >= box.size()) throw std::invalid_argument("a variable has no value");
    powers[x].push_back(box[x]);
    for (int e = 1; e < static_cast<int>(degrees_[x]); ++e) powers[x].push_back(powers[x][e - 1] * box[x]);
  }
  Vector<T, 12> values(static_cast<int>(members_.size()), zero);
  for (int k = 0; k < values.size(); ++k) {
    for (const Term& term : members_[k]) {
      T product = coefficient(term);
      for (std::size_t x = 0; x < powers.size(); ++x) {
        const auto exponent = static_cast<int>(term.exact.exponents[x]);
        if (exponent > 0) product = product * powers[x][exponent - 1];
      }
      values[k] = std::move(values[k]) + product;
    }
  }
  return values;
}

Vector<Interval, 12> Family::at(std::span<const Interval> box) const {
  return sums(box, Interval::point(0), [](const Term& term) { return term.rounded; });
}

Vector<BigInterval, 12> Family::at(std::span<const BigInterval> box) const {
  long precision = 64;
  for (const BigInterval& side : box) precision = std::max(precision, side.precision());
  const BigInterval one(1, precision);
  return sums(box, BigInterval(), [&](const Term& term) { return term.exact.coefficient * one; });
}

}  // namespace verisect
