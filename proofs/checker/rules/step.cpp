#include "rules/step.hpp"

#include <algorithm>
#include <charconv>

namespace verisect::checker {
namespace {

constexpr long largest_exponent = 1L << 26;

Integer integer_in(std::string_view text, int base, const Json& number) {
  long small = 0;
  // It stops at the first character that is no digit, even if the value is too large.
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), small, base);
  if (stop != text.data() + text.size() || error == std::errc::invalid_argument)
    number.refuse("expected an integer in the number");
  if (text.size() > largest_exponent / 4) number.refuse("the number is beyond the limit");
  return error == std::errc() ? Integer(small) : Integer(std::string(text), base);
}

long exponent_in(std::string_view text, const Json& number) {
  const Integer exponent = integer_in(text, 10, number);
  if (abs(exponent) > largest_exponent) number.refuse("the exponent is beyond the limit");
  return exponent.get_si();
}

Fraction read_fraction(const Json& number) {
  const std::string_view text = number.text();
  const std::size_t bar = text.find('/');
  Fraction value(integer_in(text.substr(0, bar), 10, number),
                 bar == std::string_view::npos ? 1 : integer_in(text.substr(bar + 1), 10, number));
  if (value.bottom <= 0) number.refuse("expected a positive denominator");
  return value;
}

template <class Number>
std::vector<Closed<Number>> read_sides(const Json& sides, std::size_t dimension, Number read(const Json&)) {
  std::vector<Closed<Number>> box;
  box.reserve(dimension);
  for (const Json& side : sides.items(dimension)) {
    const std::vector<Json> ends = side.items(2);
    box.push_back({read(ends[0]), read(ends[1])});
    if (box.back().lo > box.back().hi) side.refuse("the lower end is above the upper");
  }
  return box;
}

}  // namespace

std::size_t read_reference(const Json& index, std::size_t size) {
  const std::size_t value = index.natural();
  require(value < size, Condition::reference, index);
  return value;
}

Integer read_integer(const Json& number) { return integer_in(number.text(), 10, number); }

Dyadic read_dyadic(const Json& number) {
  std::string_view text = number.text();
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative ? 1 : 0);
  const std::size_t mark = text.find('p');
  if (!text.starts_with("0x") || mark == std::string_view::npos)
    number.refuse("expected a number like \"0x1bp-7\"");
  const Dyadic size(integer_in(text.substr(2, mark - 2), 16, number),
                    exponent_in(text.substr(mark + 1), number));
  // Sums spell exponents out, so a short text must not stand for a long number.
  if (std::labs(size.exponent) > 65536 + 8 * std::ssize(text))
    number.refuse("the exponent is beyond the limit");
  return is_negative ? -size : size;
}

Box read_box(const Json& sides, std::size_t dimension) { return read_sides(sides, dimension, read_dyadic); }

std::vector<Range> read_enclosure(const Json& sides, std::size_t dimension) {
  return read_sides(sides, dimension, read_fraction);
}

System::System(std::vector<Term> terms, const Json& bases) : terms_(std::move(terms)) {
  for (const Term& term : terms_) {
    for (const std::size_t j : term.unknowns) {
      uses_.resize(std::max(uses_.size(), j + 1));
      ++uses_[j];
    }
  }
  const std::size_t m = equations();
  for (const Json& basis : bases.items()) {
    const std::vector<Json> items = basis.items(1 + m * m);
    Rows& rows = bases_.emplace_back(Rows{Matrix<Integer>(m), exponent_in(items[0].text(), items[0])});
    for (std::size_t k = 0; k < m * m; ++k) rows.factors[k / m].push_back(read_integer(items[1 + k]));
  }
}

Rows System::read_rows(const Json& list, std::size_t count) const {
  const std::size_t m = equations();
  const std::vector<Json> items = list.items(2 + count * m);
  const Rows& basis = bases_[read_reference(items[0], bases_.size())];
  Rows rows{Matrix<Integer>(count, std::vector<Integer>(m)),
            basis.exponent + exponent_in(items[1].text(), items[1])};
  for (const Term& term : terms_) require_room(count * (term.net.size() + m), std::labs(rows.exponent));
  for (std::size_t k = 0; k < count * m; ++k) {
    const Integer entry = read_integer(items[2 + k]);
    for (std::size_t c = 0; c < m && entry != 0; ++c) {
      if (basis.factors[k % m][c] == 0) continue;
      Integer& factor = rows.factors[k / m][c];
      mpz_addmul(factor.get_mpz_t(), entry.get_mpz_t(), basis.factors[k % m][c].get_mpz_t());
      for (const Term& term : terms_)
        require_room(count * (term.net.size() + m), bit_length(factor) + std::labs(rows.exponent));
    }
  }
  return rows;
}

void require_positive_weights(const Net& net, const Json& step) {
  require(net.has_positive_weights(), Condition::positive_weights, step);
}

}  // namespace verisect::checker
