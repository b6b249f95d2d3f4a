// How far a strand strays from a chord in space (proofs/intersection.md, "Polylines").
#pragma once

#include "certified/contact/graph.hpp"

namespace verisect::contact {

class Chords {
 public:
  /// The component must outlive it.
  explicit Chords(const Component& component);

  /// True only if the strand between two of its points and their chord are that close, in placed space.
  [[nodiscard]] bool are_within(const Point& from, const Point& to, const Rational& distance) const;

 private:
  const Component& component_;
  /// The curve's first derivatives, by the abscissa and the ordinate; then its second ones.
  Family slopes_;
  Family bends_;
};

}  // namespace verisect::contact
