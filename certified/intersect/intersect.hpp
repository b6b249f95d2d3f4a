// The intersection of two surfaces: its graph, and the paired decomposition of both domains.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "certified/surface/surface.hpp"
#include "kernel/limits/limits.hpp"
#include "kernel/number/rational.hpp"

namespace verisect::intersect {

struct Proof;

struct Problem {
  surface::Surface a;
  surface::Surface b;
};

struct Options {
  /// No enclosure is wider than 2^-bits.
  long bits = 53;
  /// Splitting stops here; the topology is certified either way.
  std::size_t max_cells = 20000;
  /// With a positive distance, each edge gets a polyline that close to it.
  std::optional<Rational> polyline_tolerance;
  /// Keep what a certificate needs.
  bool certify = false;
  Limits limits;
};

using ParameterBox = std::array<RationalInterval, 2>;

/// The first that applies.
enum class VertexKind {
  border,   ///< on a border of either surface that is glued to nothing here
  turning,  ///< one of the four parameters is stationary along the curve
  seam,     ///< on a knot line, a seam or a shared border
  regular,  ///< only keeps cells apart
};

/// In all arrays of two, index 0 is surface a and 1 is surface b.
struct Vertex {
  VertexKind kind = VertexKind::regular;
  std::array<std::size_t, 2> patches{};
  std::array<ParameterBox, 2> parameters;
  std::array<RationalInterval, 3> xyz;
  /// stationary[surface][parameter]
  std::array<std::array<bool, 2>, 2> stationary{};
};

/// Every coordinate has a finite decimal expansion.
struct PolylinePoint {
  surface::Point3 xyz;
  /// In the patches of the edge's cell.
  std::array<std::array<Rational, 2>, 2> parameters;
};

struct Edge {
  std::size_t from = 0;
  std::size_t to = 0;
  /// From `from` to `to`, both included. Empty unless asked for.
  std::vector<PolylinePoint> polyline;
};

/// The arc runs from one corner to the opposite one, monotone in both parameters.
struct Rectangle {
  std::size_t patch = 0;
  ParameterBox from;
  ParameterBox to;
};

struct Cell {
  std::size_t edge = 0;
  std::array<Rectangle, 2> rectangles;
};

struct Summary {
  std::size_t components = 0;
  std::size_t cycles = 0;
  std::size_t endpoints = 0;
  std::size_t isolated_points = 0;
  std::vector<std::size_t> branch_points;
  std::size_t overlaps = 0;
  friend bool operator==(const Summary&, const Summary&) = default;
};

struct OpenRegion {
  std::array<std::size_t, 2> patches{};
  /// Missing for a kind of patch that is not analysed: the whole patch is open.
  std::array<std::optional<ParameterBox>, 2> parameters;
};

struct Result {
  Status status = Status::undecided;
  /// Why it is undecided.
  std::string reason;
  /// Of the graph below; only when certified is that the whole intersection.
  Summary summary;
  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  /// One for each edge, in the same order.
  std::vector<Cell> cells;
  bool cells_disjoint = false;
  /// The graph is proved outside these. Empty when certified.
  std::vector<OpenRegion> open_regions;
  /// With `certify`, if certified.
  std::shared_ptr<const Proof> proof;
  Stats stats;
};

/// Certifies transversal intersections of splines and parametric patches.
/// Throws InvalidProblem on a malformed patch or a denominator that vanishes in its domain.
[[nodiscard]] Result intersect(const Problem& problem, const Options& options = {});

}  // namespace verisect::intersect
