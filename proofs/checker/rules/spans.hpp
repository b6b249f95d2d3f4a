// Where the curve in one chart meets the faces of the cube (proofs/certificate.md, "Spans").
#pragma once

#include "rules/chart.hpp"

namespace verisect::checker {

struct Station {
  Point point;
  /// The face that the certificate wants this point moved onto, along the curve.
  std::optional<std::size_t> crossing;
  /// Whether the curve lies in the closed cube here, just below here along the axis, and just above.
  bool is_inside = false;
  bool is_inside_below = false;
  bool is_inside_above = false;
};

/// Returns only if every point of the chart's curve over `range` that lies in the cube and on a face is a
/// station. Moves the crossings and fills in the flags, which are right if the stations then rise strictly
/// along the axis; that is for the caller to check.
void check_spans(const View& chart, const Interval& range, std::vector<Station>& stations, const Json& spans);

}  // namespace verisect::checker
