// What a common normal line means: whether it is a near-tangency, its gap and its kind (proofs/near.md,
// "Points").
#pragma once

#include "certified/near/near.hpp"
#include "certified/near/normal_lines.hpp"
#include "certified/solve/point.hpp"

namespace verisect::near {

/// What the user asks for, and the way back from placed space.
struct Request {
  surface::Placement placement;
  /// In the user's space.
  Rational gap;
  long bits = 0;

  /// Rounded outward to a little more than `bits`.
  [[nodiscard]] RationalInterval position(int coordinate, const RationalInterval& placed) const;
  /// The same, from a piece's parameter to its patch's.
  [[nodiscard]] RationalInterval parameter(const surface::Piece& piece, int axis,
                                           const RationalInterval& unit) const;
};

struct Finding {
  Tangency tangency;
  Sheets sheets{};
  /// In the sheets' variables: a box that holds it, and one that holds no other common normal line.
  RationalBox enclosure;
  RationalBox alone_in;
  /// If it lies on a side of a piece: the six coordinates of its positions.
  std::vector<contact::NumberPtr> positions;
};

/// Nothing if the root lies outside a piece, or its gap is 0 or too large. Throws Undecided if that is
/// unknown, or if a patch may have no tangent plane there.
[[nodiscard]] std::optional<Finding> examine(solve::Point& root, const NormalLines& lines,
                                             const Sheets& sheets, const Request& request);

/// True only if they are the same two points of space.
[[nodiscard]] bool are_one(const Finding& a, const Finding& b);

}  // namespace verisect::near
