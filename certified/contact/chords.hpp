// How far a strand strays from its chords (proofs/intersection.md, "Polylines").
#pragma once

#include "certified/contact/graph.hpp"

namespace verisect::contact {

class Chords {
 public:
  /// The branch must outlive it.
  explicit Chords(const Branch& branch);

  /// True only if the strand between two of its points and their chord are that close, in placed space.
  /// With `in_domains`, so are the strand and the image of its chord in each domain.
  [[nodiscard]] bool are_within(const Point& from, const Point& to, const Rational& distance,
                                bool in_domains) const;

 private:
  /// A projection's first derivatives, by the abscissa and its own parameter; then its second ones.
  struct Derivatives {
    Family slopes;
    Family bends;
  };
  struct Stretch;

  [[nodiscard]] std::array<BigInterval, 2> gradient(const Stretch& stretch, int parameter) const;
  [[nodiscard]] bool is_close_between_sections(const Stretch& stretch, const Rational& distance) const;
  [[nodiscard]] bool is_close_in_space(const Stretch& stretch, const Rational& distance) const;
  [[nodiscard]] bool is_close_in_domain(const Stretch& stretch, int surface, const Rational& distance) const;

  const Component& component_;
  /// Nothing for the abscissa, and for the parameters of an implicit surface.
  std::array<std::optional<Derivatives>, 4> derivatives_;
};

}  // namespace verisect::contact
