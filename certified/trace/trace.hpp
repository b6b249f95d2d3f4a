// The one tracer: the curve of n - 1 equations in n unknowns, in the unit cube (proofs/tracing.md).
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "certified/solve/cover.hpp"

namespace verisect::trace {

using solve::Point;
using solve::PointPtr;

/// A set of unknowns, or of faces; face 2 j + side is where unknown j equals side.
using Mask = unsigned;

[[nodiscard]] constexpr Mask bit(int index) { return 1U << static_cast<unsigned>(index); }
[[nodiscard]] constexpr Mask face_bit(int axis, int side) { return bit(2 * axis + side); }

inline constexpr Mask all_unknowns = ~Mask{0};

/// What a point of the curve is known to be.
struct Facts {
  Mask stationary = 0;
  Mask faces = 0;
};

/// Returns true only if every point of the curve near `point` with these facts also lies on the face of
/// `other`, or is stationary in its axis. This is where a job brings in the structure of its equations.
using Implies = std::function<bool(Point& point, Facts facts, const solve::Condition& other)>;

/// A stretch of the curve inside one chart.
struct Piece {
  const solve::Chart* chart = nullptr;
  /// Holds the stretch.
  Place place;
  /// 1 if the chart's axis grows along the arc, and -1 if it falls.
  int direction = 1;
  /// False if some unknowns are not watched, and so may turn between two stations.
  bool is_monotone = true;
};

inline constexpr int no_fence = -1;

/// A point of an arc. Between two stations, every watched unknown is strictly monotone or constant, and no
/// unknown is 0 or 1.
struct Station {
  PointPtr point;
  Mask faces = 0;
  /// The unknowns that turn here.
  Mask turning = 0;
  /// Holds the curve from here to the next station, unless one of the two is the center of a fence.
  std::shared_ptr<const Piece> onward;
  /// The fence whose center it is. It then has no point.
  int fence = no_fence;

  [[nodiscard]] bool is_event() const { return faces != 0 || turning != 0 || fence != no_fence; }
};

/// One chart of an arc, with the points of the curve between which it was surveyed.
struct Leg {
  int chart = 0;
  /// All stations in the order of the arc, inside the cube or not.
  std::vector<Station> stations;
};

/// A connected component of the curve in the closed cube, less the centers of the fences.
struct Arc {
  /// The first and the last are events. A closed arc repeats its first; a single one only touches the cube.
  std::vector<Station> stations;
  bool closed = false;
  /// The unknowns that are constant along it.
  Mask flat = 0;
  /// In order. Kept only for a certificate.
  std::vector<Leg> legs;
};

struct Curve {
  solve::Atlas atlas;
  std::vector<Arc> arcs;
  /// The arcs are all of the curve if this has no open boxes.
  solve::Cover cover;
  /// Where an arc could be followed no further, if anywhere.
  RationalBox stall;
};

/// Reports limits in its result, and throws no Undecided. Every solution in a fence must run into its center
/// without turning or meeting a face. Only the `watched` unknowns have all their turning points found.
[[nodiscard]] std::unique_ptr<Curve> trace(const System& system, const Implies& implies, bool record,
                                           solve::Share& share, std::vector<solve::Fence> fences = {},
                                           Mask watched = all_unknowns);

/// A point of the curve strictly between two points of a piece, about `share` of the way along the chart's
/// axis. Throws Undecided if there is none to be found.
[[nodiscard]] PointPtr point_between(const Piece& piece, Point& from, Point& to, double share);

/// Bounds on the first and second derivative of each unknown over a piece, in global coordinates, with the
/// part of the chart's axis from `from` to `to` as the unit of time.
struct Motion {
  Vector<double> speed;
  Vector<double> acceleration;
  /// Holds the curve between the two points.
  Place place;
};

/// Nothing if the points are too far apart for a bound.
[[nodiscard]] std::optional<Motion> motion_between(const Piece& piece, Point& from, Point& to);

}  // namespace verisect::trace
