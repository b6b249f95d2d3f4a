// Reduces many polynomials at once, as the rows of one sparse integer matrix.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/algebra/effort.hpp"
#include "kernel/algebra/monomial_table.hpp"

namespace verisect {

/// A non-zero polynomial with coprime integer coefficients, from its leading term, which is positive, down.
struct Row {
  /// Requires sorted monomials and non-zero coefficients, which it scales.
  Row(std::vector<MonomialTable::Id> sorted, std::vector<Integer> values, Effort& effort);

  [[nodiscard]] MonomialTable::Id leading() const { return monomials[0]; }

  std::vector<MonomialTable::Id> monomials;
  std::vector<Integer> coefficients;
  /// The monic polynomial modulo `screening_prime`. Only for guessing.
  std::vector<std::uint32_t> residues;
};

struct Multiple {
  MonomialTable::Id factor;
  const Row* row;
};

/// What to do with a row that reduces to zero modulo a prime, and so most likely over the integers.
enum class Screening { drop, reduce };

inline constexpr std::uint64_t screening_prime = 2147483629;

/// Combinations of `rows` and multiples of `reducers`, by falling leading monomials, with no term that a
/// reducer's leading monomial divides. Unless rows are dropped, each of `rows` is a combination of these and
/// of multiples of reducers, none with a greater leading monomial than its own.
[[nodiscard]] std::vector<Row> reduce_rows(const std::vector<Multiple>& rows,
                                           const std::vector<const Row*>& reducers, Screening screening,
                                           MonomialTable& table, Effort& effort);

/// Each row with its other terms reduced by all the rows. Requires that no leading monomial divides another.
[[nodiscard]] std::vector<Row> reduce_tails(const std::vector<const Row*>& rows, MonomialTable& table,
                                            Effort& effort);

}  // namespace verisect
