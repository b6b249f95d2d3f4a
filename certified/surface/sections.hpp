// A surface as a curve that moves with time, and that two equations cut out of space (proofs/sweep.md,
// "Sections").
#pragma once

#include "certified/surface/surface.hpp"
#include "kernel/algebra/multi_poly.hpp"

namespace verisect::surface {

using Box3 = std::array<RationalInterval, 3>;

/// A span of time in which the equations are polynomials.
struct SectionSpan {
  /// The variable of the time, which runs from 0 to 1. The others are X, Y, Z and W, for the point (X, Y, Z)
  /// / W.
  static constexpr int clock = 4;

  RationalInterval time;
  /// Homogeneous in space, and no multiples of W.
  std::array<MultiPoly, 2> equations;
  /// Holds the sections, if a bound is at hand.
  std::optional<Box3> bounds{};
  /// Has inside it every point that a section shares with an implicit patch of the other surface. It is the
  /// same for all spans, and missing without such a patch.
  std::optional<Box3> space{};
  /// The point that the first section, and the last, is known to be.
  std::array<std::optional<Point3>, 2> poles{};
  /// Its first section is the last of the span before, by construction.
  bool continues = false;
  /// The sections are circles, or affine images of one another.
  bool keeps_shape = false;
};

/// The spans are consecutive.
struct Sections {
  std::vector<SectionSpan> spans;
};

/// An implicit surface's equation in X, Y, Z and W.
[[nodiscard]] MultiPoly homogenized(const Polynomial& equation);

/// Of an equation that is homogeneous in space.
[[nodiscard]] long degree_in_space(const MultiPoly& equation);

/// Whether the sections at one end, 0 or 1, of each span are the same. If not, they share only single points.
/// Throws Undecided if they may share a part of a curve.
[[nodiscard]] bool are_equal_sections(const SectionSpan& a, int a_end, const SectionSpan& b, int b_end,
                                      const Budget& budget);

}  // namespace verisect::surface
