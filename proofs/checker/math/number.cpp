#include "math/number.hpp"

#include <algorithm>

namespace verisect::checker {
namespace {

/// `operation` on the mantissas, brought to the lesser exponent.
template <class Operation>
Dyadic aligned(const Dyadic& a, const Dyadic& b, Operation operation) {
  if (a.exponent == b.exponent) return {operation(a.mantissa, b.mantissa), a.exponent};
  static thread_local Integer shifted;
  if (a.exponent > b.exponent) {
    shifted = a.mantissa << (a.exponent - b.exponent);
    return {operation(shifted, b.mantissa), b.exponent};
  }
  shifted = b.mantissa << (b.exponent - a.exponent);
  return {operation(a.mantissa, shifted), a.exponent};
}

Integer floor_quotient(const Integer& a, const Integer& b) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  return result;
}

/// At most 1 / x.
Dyadic reciprocal_below(const Dyadic& x) {
  const long bits = bit_length(x.mantissa) + 32;
  return {floor_quotient(Integer(1) << bits, x.mantissa), -bits - x.exponent};
}

}  // namespace

void require_room(std::size_t count, std::size_t bits) {
  constexpr std::size_t most_bits = std::size_t{1} << 33U, overhead = 384;
  if (count > most_bits / (bits + overhead)) throw TooLarge();
}

Integer Dyadic::floor(long bits) const {
  const long shift = exponent + bits;
  return shift >= 0 ? Integer(mantissa << shift) : Integer(mantissa >> -shift);
}

Dyadic operator+(const Dyadic& a, const Dyadic& b) {
  if (a.sign() == 0 || b.sign() == 0) return a.sign() == 0 ? b : a;
  return aligned(a, b, [](const Integer& x, const Integer& y) { return Integer(x + y); });
}

Dyadic operator-(const Dyadic& a, const Dyadic& b) {
  if (a.sign() == 0 || b.sign() == 0) return a.sign() == 0 ? -b : a;
  return aligned(a, b, [](const Integer& x, const Integer& y) { return Integer(x - y); });
}

std::strong_ordering operator<=>(const Dyadic& a, const Dyadic& b) {
  if (a.sign() != b.sign() || a.sign() == 0) return a.sign() <=> b.sign();
  if (a.exponent < b.exponent) return 0 <=> (b <=> a);
  static thread_local Integer shifted;
  shifted = a.mantissa << (a.exponent - b.exponent);
  return cmp(shifted, b.mantissa) <=> 0;
}

Fraction::Fraction(const Dyadic& x) : top(x.floor(std::max(-x.exponent, 0L))) {
  bottom <<= std::max(-x.exponent, 0L);
}

std::strong_ordering compare_quotients(const Integer& a, const Integer& a_below, const Integer& b,
                                       const Integer& b_below) {
  static thread_local Integer left, right;
  left = a * b_below;
  right = b * a_below;
  return cmp(left, right) <=> 0;
}

Interval hull(const Interval& a, const Interval& b) { return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)}; }

Interval overlap(const Interval& a, const Interval& b) {
  return {std::max(a.lo, b.lo), std::min(a.hi, b.hi)};
}

Interval operator*(const Dyadic& a, const Interval& b) {
  return a.sign() >= 0 ? Interval{a * b.lo, a * b.hi} : Interval{a * b.hi, a * b.lo};
}

Interval operator*(const Interval& a, const Interval& b) {
  if (b.lo.sign() >= 0)
    return {a.lo * (a.lo.sign() >= 0 ? b.lo : b.hi), a.hi * (a.hi.sign() >= 0 ? b.hi : b.lo)};
  if (b.hi.sign() <= 0)
    return {a.hi * (a.hi.sign() >= 0 ? b.lo : b.hi), a.lo * (a.lo.sign() >= 0 ? b.hi : b.lo)};
  return hull(a.lo * b, a.hi * b);
}

Interval shortened(Interval x, long bits) {
  const auto size = [](const Dyadic& end) { return bit_length(end.mantissa) + end.exponent; };
  const long grid = (x.lo.sign() == 0   ? size(x.hi)
                     : x.hi.sign() == 0 ? size(x.lo)
                                        : std::max(size(x.lo), size(x.hi))) -
                    bits;
  for (Dyadic* end : {&x.lo, &x.hi}) {
    if (end->exponent >= grid) continue;
    const auto round = end == &x.lo ? mpz_fdiv_q_2exp : mpz_cdiv_q_2exp;
    round(end->mantissa.get_mpz_t(), end->mantissa.get_mpz_t(), grid - end->exponent);
    end->exponent = grid;
  }
  return x;
}

Interval reciprocal(const Interval& x) { return {reciprocal_below(x.hi), -reciprocal_below(-x.lo)}; }

Interval quotient(const Interval& x, const Integer& divisor, long bits) {
  return {{floor_quotient(x.lo.floor(bits), divisor), -bits},
          {-floor_quotient((-x.hi).floor(bits), divisor), -bits}};
}

}  // namespace verisect::checker
