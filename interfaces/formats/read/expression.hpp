// Polynomials and rational functions from their text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "interfaces/formats/read/number.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::formats {

/// Whether `text` can name a variable.
[[nodiscard]] bool is_name(std::string_view text);

/// The names that an expression uses, in order and with repeats. Throws TextError.
[[nodiscard]] std::vector<std::string> names_in(std::string_view text);

/// A polynomial, or `left = right` as their difference. Throws TextError.
[[nodiscard]] Polynomial parse_equation(std::string_view text, const std::vector<std::string>& variables,
                                        Arithmetic& arithmetic);

/// Throws TextError.
[[nodiscard]] RationalFunction parse_rational_function(std::string_view text,
                                                       const std::vector<std::string>& variables,
                                                       Arithmetic& arithmetic);

}  // namespace verisect::formats
