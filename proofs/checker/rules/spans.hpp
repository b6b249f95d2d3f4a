// Where the curve in one chart meets the faces of the cube (proofs/certificate.md, "Spans").
#pragma once

#include <functional>
#include <memory>
#include <span>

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
  /// The sign of the watched unknown's slope just below and just above.
  std::array<int, 2> slopes{};
};

/// A part of the axis, and a view whose box holds the curve over it.
struct Span {
  Interval range;
  std::shared_ptr<const View> view;

  [[nodiscard]] Box enclosure() const;
};

using Leaf = std::function<void(const Span&, std::span<Station>, const Json& step)>;

/// Calls `leaf` on each part of a subdivision of `range` from below, with the stations that lie in it.
void walk_spans(const View& chart, const Interval& range, std::vector<Station>& stations, const Json& spans,
                const Leaf& leaf);

/// Returns only if every point of the chart's curve over `range` that lies in the cube and on a face is a
/// station. Moves the crossings and fills in the flags, which are right if the stations then rise strictly
/// along the axis; that is for the caller to check.
void check_spans(const View& chart, const Interval& range, std::vector<Station>& stations, const Json& spans);

/// Returns only if each point of the curve in the cube at which unknown `j` is stationary is a simple
/// extremum strictly inside `inner`, and one marked station stands for it. Fills in the slopes of the
/// stations in the cube.
void check_turns(const View& chart, std::size_t j, const Interval& range, const Interval& inner,
                 std::vector<Station>& stations, const Json& turns);

}  // namespace verisect::checker
