// The turning points and the crossings of the cube's faces along the curve in one chart.
#pragma once

#include <optional>
#include <vector>

#include "certified/trace/stretch.hpp"

namespace verisect::trace {

/// A point of the curve that lies on no face, and where no watched unknown turns.
struct Sample {
  PointPtr point;
  /// The unknowns that fall as the point's own axis grows.
  Mask falling = 0;
  /// The faces that it lies beyond.
  Mask beyond = 0;
  /// The unknowns that are not watched, and of which `falling` says nothing.
  Mask unsure = 0;

  /// The same, as `axis` grows.
  [[nodiscard]] Mask falling_along(int axis) const { return (falling & bit(axis)) != 0 ? ~falling : falling; }
};

/// A station that may lie outside the cube.
struct Stop {
  Station station;
  bool is_inside = false;
  /// Whether the curve is inside just after it.
  bool goes_on_inside = false;
};

struct SurveyContext {
  const Implies& implies;
  solve::Lens& lens;
  Mask flat = 0;
  Mask watched = all_unknowns;
  /// The point that was last worked on.
  mutable PointPtr last{};
};

/// Nothing if the point lies on a face or turns.
[[nodiscard]] std::optional<Sample> sample_at(PointPtr point, const SurveyContext& context);

/// All stops from one sample to another, both included. `outline` is that of the chart's own box.
[[nodiscard]] std::vector<Stop> survey(const solve::Chart& chart, const Outline& outline, int direction,
                                       const Sample& from, const Sample& to, const SurveyContext& context);

}  // namespace verisect::trace
