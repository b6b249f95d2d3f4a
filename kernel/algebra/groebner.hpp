// Gröbner bases over the rationals, in integer arithmetic (proofs/elimination.md, "Bases").
#pragma once

#include <vector>

#include "kernel/algebra/effort.hpp"
#include "kernel/algebra/monomial_table.hpp"

namespace verisect {

/// Members of an ideal by rising leading monomials, none of which divides a term of another member.
struct Basis {
  std::vector<Polynomial> members;
  std::vector<Monomial> leading;

  [[nodiscard]] bool is_unit() const { return !members.empty() && members[0].is_constant(); }
  friend bool operator==(const Basis&, const Basis&) = default;
};

/// Skips the reductions that end in zero modulo a prime, which are most of the work. The members provably lie
/// in the ideal; that they are a Gröbner basis is only likely.
[[nodiscard]] Basis draft_basis(const std::vector<Polynomial>& generators, const TermOrder& order,
                                Effort& effort);

/// The reduced Gröbner basis, by Buchberger's criterion. `draft` is empty, or a draft of the same ideal and
/// order.
[[nodiscard]] Basis groebner_basis(const std::vector<Polynomial>& generators, const Basis& draft,
                                   const TermOrder& order, Effort& effort);

}  // namespace verisect
