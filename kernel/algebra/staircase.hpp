// The monomials that span the quotient by an ideal with finitely many zeros, and how to multiply them.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "kernel/algebra/groebner.hpp"

namespace verisect {

/// The standard monomials, which no leading monomial divides, have the numbers below `size()`, from 1 up in
/// the basis's order. Their other products with a variable, the border, follow in the same order.
class Staircase {
 public:
  /// A monomial as a variable times an earlier monomial.
  struct Product {
    std::size_t variable;
    std::size_t factor;
  };
  /// A leading monomial as the sum of `terms`, in standard monomials, over `denominator`.
  struct Rewriting {
    std::vector<std::pair<std::size_t, Integer>> terms;
    Integer denominator;
  };

  /// Requires a basis in this order, without a unit, and with a power of each variable among its
  /// leading monomials. Throws Undecided if there are too many standard monomials.
  Staircase(const Basis& basis, const TermOrder& order, Effort& effort);

  [[nodiscard]] std::size_t variables() const { return products_.size(); }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t size_with_border() const { return origins_.size(); }
  [[nodiscard]] std::size_t times(std::size_t variable, std::size_t standard) const {
    return products_[variable][standard];
  }
  /// The variables that are standard monomials. Each other one is a polynomial in them.
  [[nodiscard]] const std::vector<std::size_t>& standard_variables() const { return standard_variables_; }

  /// For each monomial but 1 and the leading ones. The factor is standard only if the monomial is.
  [[nodiscard]] const Product& origin(std::size_t monomial) const { return origins_[monomial]; }
  /// Empty unless the monomial is a leading one.
  [[nodiscard]] const std::optional<Rewriting>& rewriting(std::size_t monomial) const {
    return rewritings_[monomial];
  }
  /// The border monomials whose normal forms it takes to multiply by these variables, and to express every
  /// variable. Each needs only earlier ones. Throws Undecided if they would fill too much memory.
  [[nodiscard]] std::vector<std::size_t> border_for(const std::vector<std::size_t>& multipliers) const;

  /// Integer weights for the variables: sparse and small at first, and ever more general. Those of the
  /// variables that are not standard are zero.
  [[nodiscard]] std::vector<long> linear_form(std::size_t attempt) const;

 private:
  std::size_t size_ = 0;
  std::vector<std::vector<std::size_t>> products_;
  std::vector<std::size_t> standard_variables_;
  std::vector<Product> origins_;
  std::vector<std::optional<Rewriting>> rewritings_;
};

}  // namespace verisect
