#include "read/expression.hpp"

#include <algorithm>
#include <array>

namespace verisect::checker {
namespace {

/// The name at the front: a Latin or Greek letter or an underscore, then any of those or digits.
std::string_view name_at(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const char letter = text[length];
    const std::string_view two = text.substr(length, 2);
    if ((letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_' ||
        (length > 0 && letter >= '0' && letter <= '9')) {
      ++length;
    } else if (two.size() == 2 && two >= "\u0391" && two <= "\u03c9") {
      length += 2;
    } else {
      break;
    }
  }
  return text.substr(0, length);
}

class Parser {
 public:
  Parser(std::string_view text, const std::vector<std::string_view>& variables, Literals literals,
         std::vector<Polynomial>* divisors)
      : rest_(text), variables_(variables), literals_(literals), divisors_(divisors), one_(number(1)) {}

  Quotient whole() {
    Quotient value = sum();
    if (divisors_ == nullptr && (next("==") || next("="))) add(value, negated(sum()));
    if (!ahead().empty()) throw BadText("expected an operator");
    return value;
  }

 private:
  Quotient sum() {
    Quotient value = product();
    for (;;) {
      const bool subtracts = take_minus(ahead());
      if (!subtracts && !next("+")) return value;
      add(value, subtracts ? negated(product()) : product());
    }
  }

  Quotient product() {
    Quotient value = factor();
    for (bool divides = false;;) {
      const bool is_implied =
          rest_.data() == after_literal_ && (rest_.starts_with('(') || !name_at(rest_).empty());
      if (is_implied && divides) throw BadText("a product without \"*\" after a division is ambiguous");
      divides = next("/");
      if (!divides && !is_implied && !next("*") && !next("\u00b7") && !next("\u00d7")) return value;
      multiply(value, divides ? inverse(factor()) : factor());
    }
  }

  Quotient factor() {
    if (++depth_ > 200) throw BadText("the nesting is beyond the limit");
    Quotient value = take_minus(ahead()) ? negated(factor()) : next("+") ? factor() : power();
    --depth_;
    return value;
  }

  Quotient power() {
    Quotient base = operand();
    std::optional<Integer> exponent = superscript();
    if (!exponent && (next("^") || next("**"))) {
      const Quotient value = factor();
      const Rational count = value.numerator.empty() ? 0 : value.numerator.begin()->second;
      if (!is_constant(value.numerator) || value.denominator != one_ || count.get_den() != 1)
        throw BadText("an exponent must be an integer");
      exponent = count.get_num();
      after_literal_ = nullptr;
    }
    if (!exponent) return base;
    if (*exponent < 0) base = inverse(std::move(base));
    Quotient result{one_, one_};
    for (Integer count = abs(*exponent); count > 0; count >>= 1) {
      if (count % 2 != 0) multiply(result, base);
      if (count > 1) multiply(base, base);
    }
    return result;
  }

  Quotient operand() {
    if (next("(")) {
      Quotient value = sum();
      if (!next(")")) throw BadText("expected \")\"");
      return value;
    }
    const std::string_view before = ahead();
    if (const std::optional<Rational> value = take_literal(rest_, literals_)) {
      const std::string_view literal = before.substr(0, before.size() - rest_.size());
      const std::string_view mark =
          name_at(literal.substr(std::min(literal.find_first_not_of("0123456789."), literal.size())));
      if ((mark.starts_with('d') || mark.starts_with('D')) && std::ranges::count(variables_, mark) > 0)
        throw BadText("a literal could also be a product");
      after_literal_ = rest_.data();
      return {number(*value), one_};
    }
    const std::string_view name = name_at(rest_);
    const auto variable = std::ranges::find(variables_, name);
    if (variable == variables_.end()) throw BadText("expected a number, a known variable or \"(\"");
    rest_.remove_prefix(name.size());
    Monomial monomial(variables_.size());
    monomial[variable - variables_.begin()] = 1;
    return {{{monomial, 1}}, one_};
  }

  std::optional<Integer> superscript() {
    static constexpr std::array<std::string_view, 10> digits{"⁰", "¹", "²", "³", "⁴",
                                                             "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::optional<Integer> value;
    for (ahead();;) {
      const auto* digit =
          std::ranges::find_if(digits, [&](std::string_view mark) { return take(rest_, mark); });
      if (digit == digits.end()) return value;
      value = 10 * value.value_or(0) + (digit - digits.begin());
    }
  }

  /// Equal denominators are kept, and different ones multiplied; nothing cancels.
  void add(Quotient& total, Quotient term) const {
    if (total.denominator != term.denominator) {
      term.numerator = times(term.numerator, total.denominator);
      multiply(total, {term.denominator, term.denominator});
    }
    for (const auto& [monomial, coefficient] : term.numerator)
      add_term(total.numerator, monomial, coefficient);
  }

  void multiply(Quotient& value, const Quotient& other) const {
    value.numerator = times(value.numerator, other.numerator);
    if (other.denominator != one_) value.denominator = times(value.denominator, other.denominator);
  }

  Quotient inverse(Quotient value) {
    if (value.numerator.empty()) throw BadText("division by zero");
    if (is_constant(value.numerator))
      return {times(value.denominator, number(1 / value.numerator.begin()->second)), one_};
    if (divisors_ == nullptr) throw BadText("an equation may divide by constants only");
    divisors_->push_back(value.numerator);
    return {std::move(value.denominator), std::move(value.numerator)};
  }

  static Quotient negated(Quotient value) {
    for (auto& term : value.numerator) term.second = -term.second;
    return value;
  }

  [[nodiscard]] Polynomial number(const Rational& value) const { return constant(variables_.size(), value); }

  std::string_view& ahead() {
    do {
      rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n\r"), rest_.size()));
    } while (take(rest_, "\u00a0"));
    return rest_;
  }
  bool next(std::string_view token) { return take(ahead(), token); }

  std::string_view rest_;
  const std::vector<std::string_view>& variables_;
  Literals literals_;
  std::vector<Polynomial>* divisors_;
  Polynomial one_;
  /// A name or a parenthesis that starts just here is a factor.
  const char* after_literal_ = nullptr;
  int depth_ = 0;
};

}  // namespace

std::vector<std::string_view> read_names(const Json& list) {
  std::vector<std::string_view> names;
  for (const Json& item : list.items()) {
    const std::string_view name = item.text();
    if (name.empty() || name_at(name) != name || std::ranges::count(names, name) > 0)
      item.refuse("expected a new name");
    if (names.size() == 1000) item.refuse("the number of variables is beyond the limit");
    names.push_back(name);
  }
  return names;
}

Quotient read_expression(const Json& text, const std::vector<std::string_view>& variables, Literals literals,
                         std::vector<Polynomial>* divisors) {
  try {
    return Parser(text.text(), variables, literals, divisors).whole();
  } catch (const BadText& error) {
    text.refuse(error.what());
  } catch (const TooLarge& error) {
    text.refuse(error.what());
  }
}

}  // namespace verisect::checker
