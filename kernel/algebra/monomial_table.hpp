// Monomials as small integers, with a term order.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernel/polynomial/sparse.hpp"

namespace verisect {

/// Groups of variables, each variable in one. Monomials are compared in the first group, on a tie in the
/// second, and so on; within a group by degree, and then in reverse lexicographic order.
using TermOrder = std::vector<std::vector<std::size_t>>;

/// The order with a single group.
[[nodiscard]] TermOrder graded_order(std::size_t variables);

[[nodiscard]] bool precedes(std::span<const unsigned> a, std::span<const unsigned> b, const TermOrder& order);
[[nodiscard]] bool divides(std::span<const unsigned> a, std::span<const unsigned> b);

class MonomialTable {
 public:
  /// Equal monomials have equal numbers, counted from 0.
  using Id = std::uint32_t;

  explicit MonomialTable(TermOrder order);

  [[nodiscard]] std::size_t variables() const { return variables_; }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  /// Valid until the next monomial is made.
  [[nodiscard]] std::span<const unsigned> exponents(Id a) const {
    return {exponents_.data() + a * variables_, variables_};
  }
  [[nodiscard]] unsigned degree(Id a) const { return entries_[a].degree; }
  [[nodiscard]] bool less(Id a, Id b) const { return precedes(exponents(a), exponents(b), order_); }
  [[nodiscard]] bool is_divisor(Id a, Id b) const {
    return (entries_[a].support & ~entries_[b].support) == 0 && divides(exponents(a), exponents(b));
  }

  [[nodiscard]] Id make(const Monomial& monomial);
  [[nodiscard]] Id product(Id a, Id b);
  /// Requires that `b` divides `a`.
  [[nodiscard]] Id quotient(Id a, Id b);
  [[nodiscard]] Id lcm(Id a, Id b);

 private:
  struct Entry {
    std::uint64_t hash;
    /// Bit j mod 64 is set if variable j occurs.
    std::uint64_t support;
    unsigned degree;
  };

  template <class Operation>
  [[nodiscard]] Id combine(Id a, Id b, Operation operation);
  void grow();

  TermOrder order_;
  std::size_t variables_ = 0;
  std::vector<unsigned> exponents_;
  std::vector<Entry> entries_;
  std::vector<Id> slots_;
  Monomial scratch_;
};

}  // namespace verisect
