#include "interfaces/formats/read/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include "interfaces/formats/read/expansion.hpp"
#include "interfaces/formats/read/source.hpp"
#include "interfaces/formats/read/suggest.hpp"

namespace verisect::formats {
namespace {

constexpr std::array<std::string_view, 10> superscripts{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

/// The length of the Latin or Greek letter or underscore that starts `text`, or 0.
std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  const char first = text[0];
  if ((first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z') || first == '_') return 1;
  const std::string_view pair = text.substr(0, 2);
  return pair >= "\u0391" && pair <= "\u03c9" && pair.size() == 2 ? 2 : 0;
}

std::string_view leading_name(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const bool is_digit = length > 0 && text[length] >= '0' && text[length] <= '9';
    const std::size_t step = is_digit ? 1 : letter_length(text.substr(length));
    if (step == 0) break;
    length += step;
  }
  return text.substr(0, length);
}

struct Quotient {
  Polynomial numerator;
  /// Missing for a polynomial.
  std::optional<Polynomial> denominator;
};

enum class Division { by_constants, by_polynomials };

/// Recursive descent, one member for each level of precedence.
class Parser {
 public:
  Parser(std::string_view text, const std::vector<std::string>& variables, Arithmetic& arithmetic,
         Division division)
      : text_(text), variables_(variables), arithmetic_(arithmetic), division_(division) {}

  RationalFunction parse() {
    try {
      Quotient value = sum();
      if (division_ == Division::by_constants && (take("==") || take("="))) add(value, negated(sum()));
      skip_spaces();
      if (!rest().empty()) refuse_rest("an operator");
      return {std::move(value.numerator), value.denominator.value_or(constant(1)), std::move(divisors_)};
    } catch (const std::length_error& error) {
      throw TextError(operation_, error.what());
    }
  }

 private:
  Quotient sum() {
    Quotient value = product();
    for (;;) {
      if (take("+")) {
        add(value, product());
      } else if (take_minus()) {
        add(value, negated(product()));
      } else {
        return value;
      }
    }
  }

  Quotient product() {
    Quotient value = signed_power();
    bool divided = false;
    for (;;) {
      const bool juxtaposed =
          position_ == number_end_ && (rest().starts_with('(') || letter_length(rest()) > 0);
      if (juxtaposed && divided) {
        throw TextError(position_, "a product without \"*\" after a division is ambiguous; add parentheses");
      }
      skip_spaces();
      const std::size_t start = position_;
      divided = take("/");
      if (!divided && !juxtaposed && !take("*") && !take("·") && !take("×")) return value;
      Quotient factor = signed_power();
      operation_ = start;
      multiply(value, divided ? inverse(std::move(factor)) : std::move(factor));
    }
  }

  Quotient signed_power() {
    if (++depth_ > max_nesting) {
      throw TextError(position_, fmt::format("the nesting is beyond the limit of {}", max_nesting));
    }
    Quotient value = take_minus() ? negated(signed_power()) : take("+") ? signed_power() : power();
    --depth_;
    return value;
  }

  Quotient power() {
    Quotient base = operand();
    skip_spaces();
    const std::size_t start = position_;
    std::optional<Integer> exponent = take_superscript();
    if (take("^") || take("**")) {
      if (exponent) throw TextError(start, "a power of a power needs parentheses");
      const Quotient value = signed_power();
      if (value.denominator || !value.numerator.is_constant() ||
          value.numerator.constant_term().get_den() != 1) {
        throw TextError(start, "an exponent must be an integer");
      }
      exponent = value.numerator.constant_term().get_num();
      // x^2y could mean x^(2y).
      number_end_ = std::string_view::npos;
    }
    if (!exponent) return base;
    operation_ = start;
    if (*exponent < 0) base = inverse(std::move(base));
    const Integer count = abs(*exponent);
    base.numerator = capped_power(base.numerator, count, arithmetic_.allowance);
    if (base.denominator) base.denominator = capped_power(*base.denominator, count, arithmetic_.allowance);
    return base;
  }

  Quotient operand() {
    skip_spaces();
    const std::size_t start = position_;
    if (take("(")) {
      Quotient value = sum();
      if (take(")")) return value;
      if (rest().empty()) throw TextError(start, "this \"(\" is never closed");
      refuse_rest("an operator or \")\"");
    }
    if (starts_literal(rest())) return {constant(number()), std::nullopt};
    const std::string_view name = leading_name(rest());
    if (name.empty()) refuse_rest("a number, a variable or \"(\"");
    position_ += name.size();
    const auto variable = std::ranges::find(variables_, name);
    if (variable != variables_.end()) {
      return {Polynomial::variable(variables_.size(), variable - variables_.begin()), std::nullopt};
    }
    if (take("(")) throw TextError(start, excerpt(name) + " is a function; only + - * / ^ are allowed");
    throw TextError(start, "unknown variable " + excerpt(name) + "; " +
                               suggest(name, {variables_.begin(), variables_.end()}));
  }

  Rational number() {
    const std::size_t start = position_;
    Rational value = scan_literal(text_, position_, arithmetic_);
    // Fortran writes 2d-1 for 0.2, but with a variable d that is also a difference.
    const std::string_view literal = text_.substr(start, position_ - start);
    const std::size_t mark = literal.find_first_not_of("0123456789.");
    if (mark != std::string_view::npos && (literal[mark] == 'd' || literal[mark] == 'D') &&
        std::ranges::find(variables_, leading_name(literal.substr(mark))) != variables_.end()) {
      throw TextError(start, excerpt(literal) + " could be a number or a product; write \"e\" or \"*\"");
    }
    number_end_ = position_;
    return value;
  }

  std::optional<Integer> take_superscript() {
    std::string digits;
    for (;;) {
      const auto* digit = std::ranges::find_if(superscripts, [&](auto s) { return rest().starts_with(s); });
      if (digit == superscripts.end()) break;
      digits += static_cast<char>('0' + (digit - superscripts.begin()));
      position_ += digit->size();
    }
    return digits.empty() ? std::nullopt : std::optional(Integer(digits, 10));
  }

  /// In place, so that a long sum takes time in proportion to its length.
  void add(Quotient& total, Quotient term) {
    operation_ = position_;
    if (total.denominator != term.denominator) {
      if (total.denominator) term.numerator = times(term.numerator, *total.denominator);
      if (term.denominator) multiply(total, {*term.denominator, term.denominator});
    }
    total.numerator += term.numerator;
  }

  void multiply(Quotient& value, const Quotient& factor) {
    value.numerator = times(value.numerator, factor.numerator);
    if (!factor.denominator) return;
    value.denominator =
        value.denominator ? times(*value.denominator, *factor.denominator) : factor.denominator;
  }

  Quotient inverse(Quotient value) {
    if (value.numerator.is_zero()) throw TextError(operation_, "division by zero");
    Polynomial top = value.denominator.value_or(constant(1));
    if (value.numerator.is_constant()) {
      top *= 1 / value.numerator.constant_term();
      return {std::move(top), std::nullopt};
    }
    if (division_ == Division::by_constants) {
      throw TextError(operation_, "division by a variable: this must be a polynomial");
    }
    if (std::ranges::find(divisors_, value.numerator) == divisors_.end())
      divisors_.push_back(value.numerator);
    return {std::move(top), std::move(value.numerator)};
  }

  static Quotient negated(Quotient value) {
    value.numerator *= -1;
    return value;
  }

  Polynomial times(const Polynomial& a, const Polynomial& b) {
    return capped_product(a, b, arithmetic_.allowance);
  }

  [[nodiscard]] Polynomial constant(const Rational& value) const { return {variables_.size(), value}; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(position_); }

  void skip_spaces() {
    for (;;) {
      position_ = std::min(text_.find_first_not_of(" \t\n\r", position_), text_.size());
      if (!rest().starts_with("\u00a0")) return;
      position_ += 2;
    }
  }

  bool take(std::string_view token) {
    skip_spaces();
    if (!rest().starts_with(token)) return false;
    position_ += token.size();
    return true;
  }

  bool take_minus() {
    skip_spaces();
    const std::size_t length = minus_length(rest());
    position_ += length;
    return length > 0;
  }

  [[noreturn]] void refuse_rest(std::string_view expected) const {
    throw TextError(position_, fmt::format("expected {}, not {}", expected,
                                           rest().empty() ? "the end of the expression" : excerpt(rest())));
  }

  std::string_view text_;
  const std::vector<std::string>& variables_;
  Arithmetic& arithmetic_;
  Division division_;
  std::vector<Polynomial> divisors_;
  std::size_t position_ = 0;
  /// Where the operation in progress was written.
  std::size_t operation_ = 0;
  /// A name or a parenthesis here multiplies the number before it.
  std::size_t number_end_ = std::string_view::npos;
  std::size_t depth_ = 0;
};

}  // namespace

bool is_name(std::string_view text) { return !text.empty() && leading_name(text) == text; }

std::vector<std::string> names_in(std::string_view text) {
  std::vector<std::string> names;
  Arithmetic arithmetic;
  for (std::size_t position = 0; position < text.size();) {
    const std::string_view name = leading_name(text.substr(position));
    if (!name.empty()) names.emplace_back(name);
    if (starts_literal(text.substr(position))) {
      std::ignore = scan_literal(text, position, arithmetic);
    } else {
      position += std::max<std::size_t>(1, name.size());
    }
  }
  return names;
}

Polynomial parse_equation(std::string_view text, const std::vector<std::string>& variables,
                          Arithmetic& arithmetic) {
  return Parser(text, variables, arithmetic, Division::by_constants).parse().numerator;
}

RationalFunction parse_rational_function(std::string_view text, const std::vector<std::string>& variables,
                                         Arithmetic& arithmetic) {
  return Parser(text, variables, arithmetic, Division::by_polynomials).parse();
}

}  // namespace verisect::formats
