// The intersection of two surfaces: its graph, and the paired decomposition of both domains.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "certified/near/near.hpp"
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
  /// With a positive distance, the result lists the near-tangencies whose gap is at most that.
  std::optional<Rational> near{};
};

using ParameterBox = std::array<RationalInterval, 2>;

/// The first that applies, of `singular`, `border`, `self_crossing`, `turning`, `seam` and `regular`.
enum class VertexKind {
  border,         ///< on a border of either surface that is glued to nothing here
  turning,        ///< one of the four parameters is stationary along the curve
  seam,           ///< on a knot line, a seam, a shared border or a pole
  regular,        ///< only keeps cells apart
  singular,       ///< the intersection is not a smooth curve here, for another reason than a border
  self_crossing,  ///< in one domain, another part of the curve passes through the same place
  infinity,  ///< of a sweep with unbounded rulings: the edge goes on from here for ever, and meets nothing
};

/// One end of an edge.
struct HalfBranch {
  std::size_t edge = 0;
  /// Whether it is the edge's `from`.
  bool is_start = true;
  friend bool operator==(const HalfBranch&, const HalfBranch&) = default;
};

/// In all arrays of two, index 0 is surface a and 1 is surface b.
struct Vertex {
  VertexKind kind = VertexKind::regular;
  std::array<std::size_t, 2> patches{};
  std::array<ParameterBox, 2> parameters;
  std::array<RationalInterval, 3> xyz;
  /// stationary[surface][parameter]
  std::array<std::array<bool, 2>, 2> stationary{};
  /// An implicit surface has no parameters; those above are then zero.
  std::array<bool, 2> implicit{};
  /// Of a singular vertex: its half-branches, whose cells are its star. Where `star_is_ordered`, they are in
  /// their cyclic order around the vertex on a, or on b if a is implicit.
  std::vector<HalfBranch> star{};
  bool star_is_ordered = false;
  /// Of a self-crossing: the other vertex at the same place of a domain.
  std::optional<std::size_t> crosses{};
};

/// Every coordinate has a finite decimal expansion.
struct PolylinePoint {
  surface::Point3 xyz;
  /// In the patches of the edge's cell.
  std::array<std::array<Rational, 2>, 2> parameters;
};

/// How the surfaces meet along an edge.
enum class Contact {
  crossing,  ///< each passes from one side of the other to the other side
  touching,  ///< each stays on one side of the other
  border,    ///< one of them ends along the edge
  overlap,   ///< the edge bounds an overlap, or lies in one
  singular,  ///< one of them has no tangent plane along the edge, or more than two half-sheets
};

struct Edge {
  std::size_t from = 0;
  std::size_t to = 0;
  /// From `from` to `to`, both included. Empty unless asked for.
  std::vector<PolylinePoint> polyline;
  Contact contact = Contact::crossing;
  /// The surfaces have a common tangent plane all along it.
  bool tangent = false;
};

/// The arc runs from one corner to the opposite one, monotone in both parameters.
struct Rectangle {
  std::size_t patch = 0;
  ParameterBox from;
  ParameterBox to;
  /// An implicit surface has no rectangles; the corners are then zero.
  bool implicit = false;
};

struct Cell {
  std::size_t edge = 0;
  std::array<Rectangle, 2> rectangles;
};

/// A connected region of dimension 2 that the surfaces share.
struct Overlap {
  /// The edges around it. Their cells place it in both domains. A closed surface may leave none.
  std::vector<std::size_t> boundary;
  /// The edges inside it, along knot lines and seams.
  std::vector<std::size_t> inner;
};

/// But for `overlaps`, it describes the components that hold no overlap.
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
  /// Missing for an implicit surface.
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
  std::vector<Overlap> overlaps{};
  /// With `near`. It has no bearing on the status.
  std::optional<near::Tangencies> near_tangencies{};
};

/// Throws InvalidProblem on a malformed patch or a denominator that vanishes in its domain.
[[nodiscard]] Result intersect(const Problem& problem, const Options& options = {});

}  // namespace verisect::intersect
