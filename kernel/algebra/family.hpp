// Polynomials that are evaluated together over a small box, in doubles or in MPFR.
#pragma once

#include "kernel/algebra/multi_poly.hpp"
#include "kernel/number/matrix.hpp"

namespace verisect {

/// Each result encloses the values times one positive factor, which all members share. So signs and ratios
/// are those of the polynomials. In MPFR that factor is 1.
class Family {
 public:
  Family() = default;
  explicit Family(std::span<const MultiPoly> members);
  Family(std::initializer_list<MultiPoly> members) : Family(std::span(members.begin(), members.size())) {}

  /// `box` has a side for each variable up to the last that occurs.
  [[nodiscard]] Vector<Interval, 12> at(std::span<const Interval> box) const;
  [[nodiscard]] Vector<BigInterval, 12> at(std::span<const BigInterval> box) const;

 private:
  struct Term {
    MultiPoly::Term exact;
    Interval rounded;
  };

  template <class T, class Coefficient>
  [[nodiscard]] Vector<T, 12> sums(std::span<const T> box, const T& zero, Coefficient coefficient) const;

  std::vector<std::vector<Term>> members_;
  MultiPoly::Exponents degrees_{};
};

}  // namespace verisect
