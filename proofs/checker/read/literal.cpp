// Numbers, exactly as written or as the nearest IEEE double.
#include <algorithm>

#include "read/expression.hpp"

namespace verisect::checker {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

std::string_view take_all(std::string_view& text, std::string_view letters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(letters));
  text.remove_prefix(taken.size());
  return taken;
}

int take_sign(std::string_view& text) {
  if (take_minus(text)) return -1;
  static_cast<void>(take(text, "+"));
  return 1;
}

long take_exponent(std::string_view& text, std::string_view marks, long limit) {
  if (text.empty() || marks.find(text[0]) == std::string_view::npos) return 0;
  std::string_view rest = text.substr(1);
  const int sign = take_sign(rest);
  const std::string_view digits = take_all(rest, decimal_digits);
  if (digits.empty()) return 0;
  long exponent = 0;
  for (const char digit : digits) {
    exponent = 10 * exponent + (digit - '0');
    if (exponent > limit) throw BadText("the exponent is beyond the limit");
  }
  text = rest;
  return sign * exponent;
}

Rational times_power(const Rational& x, unsigned base, long exponent) {
  Integer power;
  mpz_ui_pow_ui(power.get_mpz_t(), base, std::labs(exponent));
  return exponent < 0 ? Rational(x / power) : Rational(x * power);
}

/// 53 bits, a last place of at least 2^-1074, and ties to even. Requires x >= 0.
Rational nearest_double(const Rational& x) {
  long leading = bit_length(x.get_num()) - bit_length(x.get_den());
  if (times_power(x, 2, -leading) < 1) --leading;
  const long last = std::max(leading - 52, -1074L);
  const Rational raised = times_power(x, 2, -last) + Rational(1, 2);
  Integer steps = raised.get_num() / raised.get_den();
  if (raised.get_den() == 1 && steps % 2 != 0) --steps;
  if (bit_length(steps) + last > 1024) throw BadText("the number is beyond the range of doubles");
  return times_power(steps, 2, last);
}

}  // namespace

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

bool take_minus(std::string_view& text) {
  return take(text, "-") || take(text, "\u2212") || take(text, "\u2013");
}

std::optional<Rational> take_literal(std::string_view& text, Literals literals) {
  for (const bool hexadecimal : {true, false}) {
    std::string_view rest = text;
    if (hexadecimal && !take(rest, "0x") && !take(rest, "0X")) continue;
    const std::string_view allowed = hexadecimal ? "0123456789abcdefABCDEF" : decimal_digits;
    std::string digits(take_all(rest, allowed));
    const std::string_view fraction = take(rest, ".") ? take_all(rest, allowed) : "";
    digits += fraction;
    if (digits.empty()) continue;
    const auto places = static_cast<long>(fraction.size());
    const Integer mantissa(digits, hexadecimal ? 16 : 10);
    const Rational value = hexadecimal
                               ? times_power(mantissa, 2, take_exponent(rest, "pP", 400'000) - 4 * places)
                               : times_power(mantissa, 10, take_exponent(rest, "eEdD", 100'000) - places);
    text = rest;
    return literals == Literals::exact ? value : nearest_double(value);
  }
  return std::nullopt;
}

Rational read_number(std::string_view text, Literals literals) {
  // A fraction of two integers is never rounded.
  if (text.find('/') != std::string_view::npos && text.find_first_of(".eEdDxX") == std::string_view::npos)
    literals = Literals::exact;
  const auto signed_literal = [&] {
    take_all(text, " \t");
    const int sign = take_sign(text);
    std::optional<Rational> value = take_literal(text, literals);
    if (!value) throw BadText("expected a number");
    take_all(text, " \t");
    if (sign < 0) *value = -*value;
    return std::move(*value);
  };
  Rational value = signed_literal();
  if (take(text, "/")) {
    const Rational divisor = signed_literal();
    if (divisor == 0) throw BadText("division by zero");
    value /= divisor;
  }
  if (!text.empty()) throw BadText("expected a number");
  return value;
}

Rational read_number(const Json& number, Literals literals) {
  try {
    return read_number(number.text(), literals);
  } catch (const BadText& error) {
    number.refuse(error.what());
  }
}

}  // namespace verisect::checker
