#include "interfaces/formats/read/number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "interfaces/formats/read/source.hpp"

namespace verisect::formats {
namespace {

struct Notation {
  int base;
  std::string_view digits;
  std::string_view exponent_marks;
  long max_exponent;
};

constexpr Notation decimal{10, "0123456789", "eEdD", max_decimal_exponent};
constexpr Notation hexadecimal{16, "0123456789abcdefABCDEF", "pP", max_binary_exponent};

bool starts_with_any(std::string_view text, std::string_view characters) {
  return !text.empty() && characters.find(text[0]) != std::string_view::npos;
}

bool starts_mantissa(std::string_view text, const Notation& notation) {
  return starts_with_any(text.substr(text.starts_with('.') ? 1 : 0), notation.digits);
}

std::string_view take_all(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

int take_sign(std::string_view& text) {
  const std::size_t minus = minus_length(text);
  text.remove_prefix(minus);
  if (minus == 0) take(text, "+");
  return minus == 0 ? 1 : -1;
}

/// 0 if there is none. Stops growing just beyond the notation's limit.
long take_exponent(std::string_view& text, const Notation& notation) {
  if (!starts_with_any(text, notation.exponent_marks)) return 0;
  std::string_view rest = text.substr(1);
  const int sign = take_sign(rest);
  if (!starts_with_any(rest, decimal.digits)) return 0;
  long exponent = 0;
  for (const char digit : take_all(rest, decimal.digits)) {
    exponent = std::min(10 * exponent + (digit - '0'), notation.max_exponent + 1);
  }
  text = rest;
  return sign * exponent;
}

Rational times_power_of_ten(const Integer& mantissa, long exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, std::labs(exponent));
  return exponent < 0 ? fraction(mantissa, power) : Rational(mantissa * power);
}

[[noreturn]] void refuse_number(std::string_view text) {
  const bool has_comma = text.find(',') != std::string_view::npos;
  throw TextError(0, excerpt(text) + " is not a number" +
                         (has_comma ? "; write a decimal point, and no commas"
                                    : "; write it like 3, -2.5e-40, 1/3 or 0x1.8p-3"));
}

}  // namespace

std::size_t minus_length(std::string_view text) {
  for (const std::string_view minus : {"-", "\u2212", "\u2013"}) {
    if (text.starts_with(minus)) return minus.size();
  }
  return 0;
}

bool starts_literal(std::string_view text) { return starts_mantissa(text, decimal); }

Rational scan_literal(std::string_view text, std::size_t& position, Arithmetic& arithmetic) {
  const std::size_t start = position;
  std::string_view rest = text.substr(start);
  const bool is_hexadecimal =
      (rest.starts_with("0x") || rest.starts_with("0X")) && starts_mantissa(rest.substr(2), hexadecimal);
  const Notation& notation = is_hexadecimal ? hexadecimal : decimal;
  if (is_hexadecimal) rest.remove_prefix(2);

  std::string digits(take_all(rest, notation.digits));
  const std::string_view decimals = take(rest, ".") ? take_all(rest, notation.digits) : "";
  digits += decimals;
  const long exponent = take_exponent(rest, notation);
  position = text.size() - rest.size();
  if (std::labs(exponent) > notation.max_exponent) {
    throw TextError(start, fmt::format("the exponent is beyond the limit of {}", notation.max_exponent));
  }
  if (!arithmetic.allowance.spend(static_cast<double>(std::labs(exponent)) / 8)) {
    throw TextError(start, "the numbers expand beyond the limit: too many have huge exponents");
  }

  const Integer mantissa(digits, notation.base);
  const auto shift = static_cast<long>(decimals.size());
  Rational value = is_hexadecimal ? scaled(mantissa, exponent - 4 * shift)
                                  : times_power_of_ten(mantissa, exponent - shift);
  if (arithmetic.numbers == Numbers::exact) return value;
  const double rounded = nearest_double(value);
  if (std::isinf(rounded)) {
    throw TextError(start, excerpt(text.substr(start, position - start)) +
                               " is beyond the range of doubles; read the numbers as exact");
  }
  return rounded;
}

Rational parse_number(std::string_view text, Arithmetic& arithmetic) {
  std::string_view rest = text;
  const auto signed_literal = [&] {
    take_all(rest, " \t");
    const int sign = take_sign(rest);
    if (!starts_literal(rest)) refuse_number(text);
    std::size_t position = text.size() - rest.size();
    Rational value = scan_literal(text, position, arithmetic);
    rest = text.substr(position);
    take_all(rest, " \t");
    return sign < 0 ? Rational(-value) : value;
  };
  // A fraction of integers is not a decimal, so it is never rounded.
  const Numbers numbers = arithmetic.numbers;
  const bool is_fraction = text.find('/') != std::string_view::npos;
  if (is_fraction && text.find_first_of(".eEdDxX") == std::string_view::npos) {
    arithmetic.numbers = Numbers::exact;
  }
  Rational value = signed_literal();
  const Rational divisor = take(rest, "/") ? signed_literal() : Rational(1);
  arithmetic.numbers = numbers;
  if (!rest.empty()) refuse_number(text);
  if (divisor == 0) throw TextError(0, excerpt(text) + " divides by zero");
  if (is_fraction) value /= divisor;
  return value;
}

Rational read_number(std::string_view text, Numbers numbers) {
  Arithmetic arithmetic{numbers, {}};
  return parse_number(text, arithmetic);
}

}  // namespace verisect::formats
