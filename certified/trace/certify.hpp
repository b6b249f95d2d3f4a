// The witnesses of a traced curve (proofs/certificate.md, "Arcs").
#pragma once

#include <unordered_map>
#include <variant>

#include "certified/solve/certify.hpp"
#include "certified/trace/trace.hpp"

namespace verisect::trace {

/// What a job makes of a point of the curve.
struct Mark {
  std::size_t vertex = 0;
  /// Whether the vertex's enclosures are this point's.
  bool shows = false;
  /// How well the checker must know the point.
  long bits = 0;
};

struct Marks {
  /// Every station on a face must have one.
  std::unordered_map<const Point*, Mark> of;
  /// The marked points that are no stations, in order, by the station before them.
  std::unordered_map<const Point*, std::vector<PointPtr>> after;
};

struct StationProof {
  solve::PointProof point;
  /// The one face that the curve passes through here, if it is no algebraic point.
  std::optional<int> face;
  std::optional<Mark> mark;
};

/// Settles the next span, cuts it at a value along the axis, or looks at it in a smaller box.
using SpanProof = std::variant<std::monostate, Rational, solve::ViewProof>;

struct LegProof {
  solve::ViewProof chart;
  /// After the end of the leg before, up to this one's; but a closed arc does not repeat its start.
  std::vector<StationProof> stations;
  std::vector<SpanProof> spans;
  /// Only if an unknown is watched.
  std::vector<SpanProof> turns{};
};

struct ArcProof {
  bool closed = false;
  StationProof start;
  std::vector<LegProof> legs;
};

struct CurveProof {
  /// If not empty, why there is no proof.
  std::string unchecked;
  std::vector<solve::RowBasis> bases;
  std::vector<ArcProof> arcs;
  solve::CoverProof cover;
};

/// Requires a recorded curve with no open box. `exponents` are as for a Scribe. Reports limits in its result.
/// The turning points of `watched` are proved too.
[[nodiscard]] CurveProof certify(const Curve& curve, const std::vector<long>& exponents, const Marks& marks,
                                 int watched = no_axis);

/// A station of a leg, as the spans see it.
struct Passage {
  Point* point = nullptr;
  Mask faces = 0;
  Mask turning = 0;
  /// What the checker loses in moving the point onto its face.
  long lost_bits = 0;
  /// How well it must know the point, to place it among the turns.
  long least_bits = 0;
};

/// Cuts a chart's axis from the first passage to the last until each part plainly avoids, crosses or touches
/// each face. Sets `lost_bits`. Throws Undecided.
[[nodiscard]] std::vector<SpanProof> certify_spans(const solve::Chart& chart, std::vector<Passage>& passages,
                                                   solve::Lens& lens, solve::Scribe& scribe);

/// The same until in each part one unknown is plainly monotone, or convex around the one passage at which it
/// turns. Sets `least_bits`.
[[nodiscard]] std::vector<SpanProof> certify_turns(const solve::Chart& chart, std::vector<Passage>& passages,
                                                   int unknown, solve::Lens& lens, solve::Scribe& scribe);

}  // namespace verisect::trace
