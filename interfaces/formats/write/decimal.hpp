// Decimals that claim no more than is known.
#pragma once

#include <optional>
#include <string>

#include "kernel/number/rational.hpp"

namespace verisect::formats {

/// The e with 10^e <= |x| < 10^(e+1). Requires x != 0.
[[nodiscard]] long decimal_exponent(const Rational& x);

/// All the digits of `x`, without an exponent, if they are finitely many.
[[nodiscard]] std::optional<std::string> finite_decimal(const Rational& x);

/// The value of `x` as a decimal or a fraction, if it is a single number that needs at most `digits` digits.
[[nodiscard]] std::optional<std::string> short_exact(const RationalInterval& x, long digits);

/// The longest decimal, up to `digits` significant digits, to which every number of `x` rounds. So it is off
/// by at most half a unit in its last place, and its trailing zeros count.
[[nodiscard]] std::string rounded_decimal(const RationalInterval& x, long digits);

enum class Direction { down, up };

/// A bound on `x` with at most `digits` significant digits.
[[nodiscard]] std::string decimal_bound(const Rational& x, Direction direction, long digits);

}  // namespace verisect::formats
