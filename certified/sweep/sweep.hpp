// The intersection of a surface with a swept surface: its graph, and the critical sections.
#pragma once

#include "certified/intersect/intersect.hpp"

namespace verisect::sweep {

/// A B-spline of numbers, rational if it has weights. Its domain is [knots[degree], knots[values.size()]].
struct Spline {
  int degree = 0;
  std::vector<Rational> knots;
  /// Not multiplied by the weights.
  std::vector<Rational> values;
  std::vector<Rational> weights{};
};

/// Throws InvalidProblem if the knots or weights do not fit. Its place starts with `place`.
void check_shape(const Spline& spline, const std::string& place);

/// Of one variable.
using Function = std::variant<RationalFunction, Spline>;
using Curve = std::array<Function, 3>;

[[nodiscard]] Function constant(const Rational& value);

/// Requires a spline that is well-formed and defined there. Throws std::domain_error where a denominator
/// vanishes.
[[nodiscard]] Rational evaluate(const Function& function, const Rational& at);

/// A row vector K moves to K * linear + translation.
struct Motion {
  std::array<Curve, 3> linear{{{constant(1), constant(0), constant(0)},
                               {constant(0), constant(1), constant(0)},
                               {constant(0), constant(0), constant(1)}}};
  Curve translation{constant(0), constant(0), constant(0)};
};

/// curve + s * direction. Without a range, s takes all real values.
struct Extrusion {
  Curve curve;
  surface::Point3 direction;
  std::optional<RationalInterval> range{};
};

/// from + s * (to - from). Without a range, s takes all real values.
struct Ruled {
  Curve from;
  Curve to;
  std::optional<RationalInterval> range{};
};

struct Ringed {
  Curve center;
  Curve normal;
  Function radius;
};

struct ImplicitSweep {
  /// Of the template, in x, y, z and the time.
  std::array<Polynomial, 2> equations;
  Motion motion{};
};

struct ParametricSweep {
  /// The template, a function of s.
  Curve curve;
  RationalInterval range;
  Motion motion{};
};

struct Sweep {
  std::variant<Extrusion, Ruled, Ringed, ImplicitSweep, ParametricSweep> shape;
  RationalInterval time;

  /// Whether its sections have a parameter s. Those of a ringed surface and an implicit sweep have none.
  [[nodiscard]] bool has_parameter() const {
    return !std::holds_alternative<Ringed>(shape) && !std::holds_alternative<ImplicitSweep>(shape);
  }
};

struct Problem {
  surface::Surface surface;
  Sweep sweep;
};

struct Options {
  /// No enclosure is wider than 2^-bits.
  long bits = 53;
  /// With a positive distance, each edge gets a polyline that close to it.
  std::optional<Rational> polyline_tolerance{};
  /// Keep what a certificate needs.
  bool certify = false;
  Limits limits{};
};

/// A point at which the number of points on a section may change.
struct Critical {
  enum class Kind {
    tangent,   ///< the section touches the surface, or the intersection is singular
    boundary,  ///< the curve is on a border
  };
  /// Of a boundary point, the first that applies.
  enum class Border { none, surface, range, time, infinity };

  RationalInterval time;
  Kind kind = Kind::tangent;
  std::size_t vertex = 0;
  Border border = Border::none;
  /// False for a tangent point on a whole curve of them: a section in the surface, a curve of contact, or an
  /// overlap.
  bool is_isolated = true;
};

/// An open range of time without a critical section.
struct Span {
  RationalInterval time;
  /// On each of its sections. Missing if they share a curve with the surface.
  std::optional<std::size_t> points;
};

struct Proof;

struct Result {
  /// The status, the graph and the open regions. Surface a is the problem's, and b is the sweep, with the
  /// parameters s (0 if it has none) and t. The time is monotone along each edge. A cell gives the patch and
  /// the ends of its edge, but need not hold it.
  intersect::Result graph;
  /// The rest is filled in only if the graph is certified.
  std::size_t tangent_sections = 0;
  /// In order of time. Two whose enclosures meet are simultaneous, or less than about 2^-500 apart.
  std::vector<Critical> critical;
  /// In order. Between them lie only the enclosures of the critical times.
  std::vector<Span> spans;
  /// With `certify`.
  std::shared_ptr<const Proof> proof;
  /// An extrusion, ruled surface or parametric sweep as one NURBS patch in s and t. Unbounded rulings are cut
  /// beyond all that happens on them. Missing for the other two kinds, and if a limit was reached before it
  /// was made.
  std::optional<surface::Spline> spline;
  bool has_parameter = true;
};

/// Throws InvalidProblem on a malformed surface or spline; and on a denominator, normal or direction that
/// vanishes, a motion that is singular or a radius that is negative, with the time at which that happens.
[[nodiscard]] Result sweep(const Problem& problem, const Options& options = {});

}  // namespace verisect::sweep
