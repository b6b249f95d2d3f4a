// Exact numbers from their text.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/read/caps.hpp"

namespace verisect::formats {

/// A number or an expression is malformed, at a byte offset into its text.
class TextError : public std::invalid_argument {
 public:
  TextError(std::size_t offset, const std::string& cause) : std::invalid_argument(cause), offset_(offset) {}
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

/// What all the numbers and expressions of one problem share.
struct Arithmetic {
  Numbers numbers = Numbers::exact;
  Allowance allowance;
};

/// The length of the hyphen, typeset minus or en dash that starts `text`, or 0.
[[nodiscard]] std::size_t minus_length(std::string_view text);

/// Whether an unsigned decimal or hexadecimal literal starts `text`.
[[nodiscard]] bool starts_literal(std::string_view text);

/// Reads the literal at `position` and moves past it. Requires `starts_literal` there. Throws TextError.
[[nodiscard]] Rational scan_literal(std::string_view text, std::size_t& position, Arithmetic& arithmetic);

/// All of `text` as a signed literal or a fraction. Throws TextError.
[[nodiscard]] Rational parse_number(std::string_view text, Arithmetic& arithmetic);

}  // namespace verisect::formats
