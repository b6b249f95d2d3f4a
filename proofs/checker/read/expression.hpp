// The numbers and expressions of a problem (docs/formats.md).
#pragma once

#include "math/polynomial.hpp"
#include "read/json.hpp"

namespace verisect::checker {

/// What a literal means.
enum class Literals { exact, nearest_double };

/// The text is no number or expression. Whoever knows its place turns this into Malformed.
using BadText = std::invalid_argument;

/// Each removes what it reads from the front of `text`.
[[nodiscard]] bool take(std::string_view& text, std::string_view prefix);
[[nodiscard]] bool take_minus(std::string_view& text);
/// An unsigned decimal or hexadecimal literal, if one is there. Throws BadText beyond the range.
[[nodiscard]] std::optional<Rational> take_literal(std::string_view& text, Literals literals);

/// Throws BadText.
[[nodiscard]] Rational read_number(std::string_view text, Literals literals);
[[nodiscard]] Rational read_number(const Json& number, Literals literals);

struct Quotient {
  Polynomial numerator;
  Polynomial denominator;
};

/// Refuses a name that is repeated.
[[nodiscard]] std::vector<std::string_view> read_names(const Json& list);

/// With `divisors`, the expression may divide by polynomials, which are appended. Without, it is an equation,
/// and the denominator is 1.
[[nodiscard]] Quotient read_expression(const Json& text, const std::vector<std::string_view>& variables,
                                       Literals literals, std::vector<Polynomial>* divisors);

}  // namespace verisect::checker
