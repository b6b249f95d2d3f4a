// The topology of a plane algebraic curve, in a rectangle or in the whole plane (docs/curve.md).
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "certified/solve/solve.hpp"
#include "kernel/limits/limits.hpp"
#include "kernel/number/rational.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::curve {

using Position = std::array<Rational, 2>;
using Rectangle = std::array<RationalInterval, 2>;

struct Proof;

struct Problem {
  /// In two variables, x and then y.
  Polynomial equation;
  std::array<solve::Side, 2> box;
};

struct Options {
  /// No side of a vertex's enclosure is wider than 2^-bits.
  long bits = 53;
  /// If set, each edge gets a polyline within this distance of its arc.
  std::optional<Rational> polyline_tolerance;
  /// Keep what a certificate needs.
  bool certify = false;
  Limits limits;
};

/// A vertex has the first of these kinds that fits it.
enum class VertexKind { infinity, singular, border, turning, regular };

struct Vertex {
  VertexKind kind = VertexKind::regular;
  /// Holds the point. Meaningless at infinity.
  Rectangle xy;
  /// Straight edges between the positions do not cross, and are isotopic to the curve. A position lies in
  /// `xy`, or for a vertex at infinity on the border of the result's frame.
  Position position;
  bool on_border = false;
  /// The tangent of a smooth point. Neither is set along a line of the curve that is parallel to an axis.
  bool horizontal = false;
  bool vertical = false;
  /// One for each half-branch, counter-clockwise from straight down.
  std::vector<std::size_t> edges;
  std::size_t component = 0;
};

/// An open arc along which x and y are each strictly monotone or constant. It runs rightward or straight up.
struct Edge {
  std::size_t from = 0;
  std::size_t to = 0;
  /// The faces on its two sides; none outside the box.
  std::optional<std::size_t> left;
  std::optional<std::size_t> right;
  /// Toward infinity it ends once it has left the result's frame.
  std::vector<Position> polyline;
};

/// A connected component of the box less the curve.
struct Face {
  /// Of the equation as it was given: 1 or -1.
  int sign = 0;
  Position sample;
  /// The innermost component with a cycle around it.
  std::optional<std::size_t> inside;
};

struct Component {
  /// The innermost component with a cycle around it, which has a lower index.
  std::optional<std::size_t> inside;
};

struct Summary {
  std::size_t components = 0;
  std::size_t cycles = 0;
  std::size_t endpoints = 0;
  std::size_t isolated_points = 0;
  std::vector<std::size_t> branch_points;
  std::size_t singular_points = 0;
  std::size_t nesting = 0;
  std::size_t faces = 0;
  /// The polynomial is zero: the one component is the whole box, and there is no graph.
  bool whole_domain = false;
  friend bool operator==(const Summary&, const Summary&) = default;
};

struct Result {
  Status status = Status::undecided;
  /// Why it is undecided. Then there is no graph.
  std::string reason;
  Summary summary;
  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  std::vector<Face> faces;
  std::vector<Component> components;
  /// The box, with each open side closed beyond all finite vertices.
  Rectangle frame;
  /// The whole box if undecided, and otherwise empty.
  std::vector<std::array<solve::Side, 2>> open_regions;
  /// With `certify`, unless undecided or the polynomial is zero.
  std::shared_ptr<const Proof> proof;
  Stats stats;
};

/// Certifies any curve, however singular, unless a limit of time or memory is reached.
/// Throws InvalidProblem on an inverted box, an equation that is not in two variables, or a bad option.
[[nodiscard]] Result describe(const Problem& problem, const Options& options = {});

}  // namespace verisect::curve
