// Products and powers of polynomials that are refused, before they start, if they would be too large.
#pragma once

#include <stdexcept>

#include "interfaces/formats/read/caps.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::formats {

/// Both throw std::length_error with the limit that the result would exceed.
[[nodiscard]] Polynomial capped_product(const Polynomial& a, const Polynomial& b, Allowance& allowance);
[[nodiscard]] Polynomial capped_power(const Polynomial& base, const Integer& exponent, Allowance& allowance);

}  // namespace verisect::formats
