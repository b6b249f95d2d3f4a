// The sizes beyond which input is refused; docs/formats.md lists them.
#pragma once

#include <cstddef>

namespace verisect::formats {

/// Of all the files of one problem together.
inline constexpr std::size_t max_input_bytes = std::size_t{64} << 20;
/// Of JSON brackets, and of parentheses, signs and powers in an expression.
inline constexpr std::size_t max_nesting = 200;
inline constexpr std::size_t max_include_depth = 16;
inline constexpr std::size_t max_patches = 100'000;
inline constexpr std::size_t max_variables = 1000;
inline constexpr long max_decimal_exponent = 100'000;
inline constexpr long max_binary_exponent = 400'000;
/// In each variable.
inline constexpr unsigned max_polynomial_degree = 10'000;
inline constexpr std::size_t max_patch_degree = 1000;
/// Of a coefficient that a product or power makes.
inline constexpr double max_coefficient_bits = 1 << 24;

/// Keeps a short input from expanding into hours of arithmetic. One unit is about one operation on a word.
class Allowance {
 public:
  /// Long input may do work in proportion to its length.
  void add_input(std::size_t bytes) { remaining_ += 64.0 * static_cast<double>(bytes); }
  [[nodiscard]] bool covers(double units) const { return units <= remaining_; }
  [[nodiscard]] bool spend(double units) {
    remaining_ -= units;
    return remaining_ >= 0;
  }

 private:
  double remaining_ = 1e8;
};

}  // namespace verisect::formats
