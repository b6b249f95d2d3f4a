// Surfaces that move in time: the events at which their intersection changes, and its topology in between.
#pragma once

#include "certified/intersect/intersect.hpp"

namespace verisect::deform {

struct Proof;

/// The family `surface` + t `offset`. An offset surface has the same patches' domains. The functions of a
/// parametric patch may have t as a third variable, and an implicit equation as a fourth.
struct Moving {
  surface::Surface surface;
  std::variant<std::monostate, surface::Point3, surface::Surface> offset{};
};

struct Problem {
  Moving a;
  Moving b;
  RationalInterval time;
  /// With a third surface, the result has the points that lie on all three.
  std::optional<Moving> c{};
};

struct Options {
  /// No enclosure is wider than 2^-bits.
  long bits = 53;
  /// Keep what a certificate needs.
  bool certify = false;
  /// Follow the components from span to span. Any frame implies this.
  bool history = false;
  /// The times at which polylines are wanted, within the problem's.
  std::vector<Rational> frames{};
  /// About how far a frame's chords may be from the curve. The default is 1/2000 of the scene.
  std::optional<Rational> polyline_tolerance{};
  Limits limits{};
};

enum class Kind { creation, annihilation, merge, split, exchange, boundary, degenerate };
inline constexpr std::size_t kinds = 7;

/// A point of one surface. An implicit patch has no parameters.
struct Foot {
  std::size_t patch = 0;
  std::optional<intersect::ParameterBox> parameters;
};

struct Event {
  /// Events at one time have the same enclosure, and the enclosures of different times are disjoint.
  RationalInterval time;
  Kind kind = Kind::degenerate;
  std::array<Foot, 2> feet;
  std::array<RationalInterval, 3> xyz;
};

/// An open range of time without an event.
struct Span {
  /// From one event's enclosure to the next. The topology holds up to the events themselves.
  RationalInterval time;
  /// The time at which the surfaces were intersected.
  Rational sample;
  intersect::Summary summary;
  /// With a history: the name of each component.
  std::vector<std::size_t> components{};
};

/// A closed range of time about which nothing is claimed.
struct OpenSpan {
  RationalInterval time;
  std::string reason;
  /// A time in it, chosen with no regard to the problem, at which the surfaces are proved to be in contact.
  std::optional<Rational> contact{};
};

/// Outside these, each patch has a tangent plane at all times, but for its poles.
struct Irregular {
  /// 0 for a, and 1 for b.
  int surface = 0;
  std::size_t patch = 0;
  intersect::ParameterBox parameters;
  RationalInterval time;
};

/// A node of the Reeb graph: these components end, and those begin.
struct Change {
  /// Indices of events, all at one time.
  std::vector<std::size_t> events;
  std::vector<std::size_t> before;
  std::vector<std::size_t> after;
};

struct TrackedPoint {
  std::array<double, 3> xyz{};
  std::array<std::size_t, 2> patches{};
  /// An implicit patch has none.
  std::array<std::optional<std::array<double, 2>>, 2> parameters{};
};

struct TrackedCurve {
  std::size_t component = 0;
  /// The last point is then the first.
  bool is_closed = false;
  std::vector<TrackedPoint> points;
};

struct Frame {
  Rational time;
  /// Nothing at the time of an event. Each curve there has the name of the nearest one in the spans around.
  std::optional<std::size_t> span;
  /// If false, the curves come from a certified intersection at this time.
  bool is_tracked = false;
  std::vector<TrackedCurve> curves;
};

struct TriplePoint {
  std::array<Foot, 3> feet;
  std::array<RationalInterval, 3> xyz;
};

struct TripleEvent {
  RationalInterval time;
  /// 2 or -2 where a pair of points appears or vanishes, 1 or -1 where one crosses a border, and 0 where one
  /// passes a crease.
  int change = 0;
  TriplePoint point;
};

struct TripleSpan {
  RationalInterval time;
  Rational sample;
  /// At the time `sample`. Their number is the same all through the span.
  std::vector<TriplePoint> points;
};

struct Triples {
  std::vector<TripleEvent> events;
  std::vector<TripleSpan> spans;
};

struct Result {
  Status status = Status::undecided;
  /// Why it is undecided.
  std::string reason;
  /// In order of time. They are all the events outside the open spans.
  std::vector<Event> events;
  std::vector<Span> spans;
  std::vector<OpenSpan> open_spans;
  std::vector<Irregular> irregular;
  /// It comes from tracking, so only the number of components on each span is proved.
  std::optional<std::vector<Change>> history;
  /// In order of time.
  std::vector<Frame> frames;
  std::optional<Triples> triples;
  /// With `certify`, if certified.
  std::shared_ptr<const Proof> proof;
  Stats stats;
};

/// Throws InvalidProblem on what `intersect` refuses, on an empty time span, and on an offset that does not
/// fit its surface.
[[nodiscard]] Result deform(const Problem& problem, const Options& options = {});

/// The surface at one time. A patch whose offset has other knots or weights becomes one for each span.
[[nodiscard]] surface::Surface surface_at(const Moving& moving, const Rational& time);

}  // namespace verisect::deform
