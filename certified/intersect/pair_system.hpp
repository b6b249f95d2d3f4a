// The equations that the tracer follows for one pair of pieces (proofs/intersection.md, "Systems").
#pragma once

#include <deque>

#include "certified/contact/lifting.hpp"
#include "certified/intersect/site.hpp"

namespace verisect::intersect {

/// The unknowns are the parameters of a, those of b, and then the third weight of each triangle. The
/// equations are a - b, or an implicit equation with the other piece put in, and then one for each triangle:
/// its weights add up to 1. Up to powers of two they are those of proofs/certificate.md, "Pairs".
class PairSystem {
 public:
  /// Requires two square pieces.
  PairSystem(const surface::Piece& a, const surface::Piece& b, const Budget& budget);
  /// For any other kinds. Throws Undecided if a patch lies in an implicit surface.
  explicit PairSystem(const contact::Patches& patches);

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// Whether it is just the difference of two square pieces.
  [[nodiscard]] bool is_plain() const { return nets_.empty(); }
  /// Equation i is the checker's times 2^-exponents[i].
  [[nodiscard]] std::vector<long> exponents(const surface::Placement& placement) const;

 private:
  /// Variable k of the columns is unknowns[k].
  void add_term(Vector<Term, 2>& terms, const std::vector<Polynomial>& columns, bool rational,
                const Vector<int>& unknowns, const Budget& budget);

  Layout layout_;
  std::optional<long> implicit_exponent_;
  std::deque<Net> nets_;
  std::optional<System> system_;
};

}  // namespace verisect::intersect
