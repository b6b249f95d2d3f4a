#include "interfaces/formats/write/decimal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace verisect::formats {
namespace {

/// The number steps * 10^place.
struct Decimal {
  Integer steps;
  long place = 0;
};

Rational power_of_ten(long exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::labs(exponent));
  return exponent < 0 ? fraction(1, power) : Rational(power);
}

std::string without_exponent(const Decimal& x) {
  std::string digits = Integer(abs(x.steps)).get_str();
  if (x.place >= 0) {
    digits.append(x.place, '0');
  } else {
    const auto decimals = static_cast<std::size_t>(-x.place);
    if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
    digits.insert(digits.size() - decimals, ".");
  }
  return x.steps < 0 ? "-" + digits : digits;
}

/// Shows exactly the digits of `x.steps`, so it never pads a large number with zeros.
std::string text_of(const Decimal& x) {
  const auto tail = static_cast<long>(Integer(abs(x.steps)).get_str().size()) - 1;
  const long exponent = x.place + tail;
  if (x.place <= 0 && exponent >= (x.steps == 0 ? -20 : -5)) return without_exponent(x);
  return without_exponent({x.steps, -tail}) + "e" + std::to_string(exponent);
}

/// For a number that is exact, where zeros may be dropped and added.
std::string exact_text_of(Decimal x) {
  if (x.steps == 0) return "0";
  x.place += static_cast<long>(mpz_remove(x.steps.get_mpz_t(), x.steps.get_mpz_t(), Integer(10).get_mpz_t()));
  return x.place > 0 && x.place <= 6 ? without_exponent(x) : text_of(x);
}

}  // namespace

long decimal_exponent(const Rational& x) {
  const double estimate = static_cast<double>(magnitude(x)) * std::numbers::ln2 / std::numbers::ln10;
  auto exponent = static_cast<long>(std::ceil(estimate));
  while (abs(x) < power_of_ten(exponent)) --exponent;
  return exponent;
}

std::optional<std::string> finite_decimal(const Rational& x) {
  const mp_bitcnt_t twos = mpz_scan1(x.get_den_mpz_t(), 0);
  Integer rest = x.get_den() >> twos;
  const mp_bitcnt_t fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), Integer(5).get_mpz_t());
  if (rest != 1) return std::nullopt;
  const auto decimals = static_cast<long>(std::max(twos, fives));
  return without_exponent({x.get_num() * power_of_ten(decimals).get_num() / x.get_den(), -decimals});
}

std::optional<std::string> short_exact(const RationalInterval& x, long digits) {
  if (x.lo != x.hi) return std::nullopt;
  if (x.lo == 0) return "0";
  const long place = decimal_exponent(x.lo) - digits + 1;
  const Rational steps = x.lo * power_of_ten(-place);
  if (steps.get_den() == 1) return exact_text_of({steps.get_num(), place});
  std::string text = x.lo.get_str();
  if (static_cast<long>(text.size()) > digits) return std::nullopt;
  return text;
}

std::string rounded_decimal(const RationalInterval& x, long digits) {
  const Rational size = std::max<Rational>(abs(x.lo), abs(x.hi));
  if (size == 0) return "0";
  long place = decimal_exponent(size) - digits + 1;
  if (x.lo != x.hi) place = std::max(place, decimal_exponent(x.width()));
  // Rounding is monotone, so where both ends agree, all numbers between them do.
  for (const Rational half = fraction(1, 2);; ++place) {
    const Rational scale = power_of_ten(-place);
    const Integer steps = floor_of(x.lo * scale + half);
    if (steps == floor_of(x.hi * scale + half)) return text_of({steps, place});
  }
}

std::string decimal_bound(const Rational& x, Direction direction, long digits) {
  if (x == 0) return "0";
  const long place = decimal_exponent(x) - digits + 1;
  const Rational steps = x * power_of_ten(-place);
  return exact_text_of({direction == Direction::down ? floor_of(steps) : Integer(-floor_of(-steps)), place});
}

}  // namespace verisect::formats
