// The equations that the tracer follows for one pair of pieces (proofs/intersection.md, "Systems").
#pragma once

#include <deque>

#include "certified/contact/thin.hpp"
#include "certified/intersect/section_system.hpp"
#include "certified/intersect/site.hpp"

namespace verisect::intersect {

/// The unknowns are the parameters of a, those of b, and then the third weight of each triangle. The
/// equations are a - b, or an implicit equation with the other piece put in, and then one for each triangle:
/// its weights add up to 1. Up to powers of two they are those of proofs/certificate.md, "Pairs".
class PairSystem {
 public:
  /// Requires two square pieces.
  PairSystem(const surface::Piece& a, const surface::Piece& b, const Budget& budget);
  /// For a span of sections, whose equations are those of section_system.hpp.
  PairSystem(const surface::Piece& a, const surface::SectionSpan& b, const surface::Placement& placement,
             const Budget& budget);
  /// For any other kinds. Throws Undecided if a patch lies in an implicit surface.
  explicit PairSystem(const contact::Patches& patches);
  /// For two patches that all but coincide. Two more unknowns magnify the distance from their map, and two
  /// more equations tie them to the parameters of b.
  PairSystem(const contact::Patches& patches, const contact::Thin& thin);

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// Whether it is just the difference of two square pieces.
  [[nodiscard]] bool is_plain() const { return nets_.empty() && !sections_.net; }
  /// The checker knows no such system.
  [[nodiscard]] bool is_magnified() const {
    return system_->unknowns() == 6 && layout_.weights[0] == Layout::absent;
  }
  /// Equation i is the checker's times 2^-exponents[i].
  [[nodiscard]] std::vector<long> exponents(const surface::Placement& placement) const;
  /// True only if the pair has an implicit surface, and the curve near `point` is a line along which unknown
  /// `axis` is constant, as where a plane cuts across a cylinder.
  [[nodiscard]] bool runs_along_isoline(const trace::Point& point, int axis);

 private:
  /// Variable k of the columns is unknowns[k].
  void add_term(Vector<Term, 2>& terms, const std::vector<Polynomial>& columns, bool rational,
                const Vector<int>& unknowns, const Budget& budget);

  Layout layout_;
  std::optional<long> implicit_exponent_;
  /// The implicit equation with the piece put in; and for each unknown, what is left of it without the
  /// factors that keep that unknown still.
  MultiPoly gap_;
  std::array<std::optional<Polynomial>, 3> other_factors_;
  std::deque<Net> nets_;
  SectionNet sections_;
  std::optional<System> system_;
};

}  // namespace verisect::intersect
