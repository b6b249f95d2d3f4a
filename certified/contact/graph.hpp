// The solutions of one pair of pieces, found by exact algebra.
#pragma once

#include "certified/contact/lifting.hpp"
#include "certified/contact/projection.hpp"

namespace verisect::contact {

/// One irreducible curve in the source's domain, and all that its lifts are made of.
struct Component {
  std::shared_ptr<Lifting> lifting;
  MultiPoly curve;
  /// The surfaces' gap is cofactor * curve^order. The cofactor is zero where they overlap or only adjoin, and
  /// then the order is 2 if they are tangent along the curve.
  MultiPoly cofactor;
  int order = 1;
  int abscissa = 0;
  /// The first is the curve itself.
  std::vector<std::shared_ptr<Projection>> projections;
  /// Ascending from 0 to 1. Strip k lies between columns k and k + 1.
  std::vector<NumberPtr> columns;
};

/// One value of one projection, counted from below.
struct Pick {
  int projection = -1;
  int index = 0;
};

/// For each parameter. The abscissa and those of an implicit surface have none.
using Picks = std::array<Pick, 4>;

/// A curve of solutions over consecutive strips.
struct Branch {
  std::shared_ptr<const Component> component;
  std::size_t first_strip = 0;
  std::vector<Picks> strips;

  /// Nothing on a column. Requires an abscissa within the strips.
  [[nodiscard]] std::optional<Point> at(const Rational& abscissa) const;
  /// A point about `share` of the way between two of its points.
  [[nodiscard]] Point between(const Point& from, const Point& to, double share = 0.5,
                              double leeway = 1.0 / 16) const;
};

struct Node {
  Point point;
  Mask faces = 0;
  /// The parameters that are stationary.
  Mask turning = 0;
  /// The solutions are not a smooth curve here, even with both pieces continued.
  bool is_singular = false;
  /// Only where this holds can a parameter be stationary without being in `turning`. A sweep keeps such
  /// nodes.
  bool may_turn = false;
};

/// The abscissa grows along it. Each parameter is strictly monotone or constant.
struct Strand {
  std::size_t from = 0;
  std::size_t to = 0;
  std::shared_ptr<const Branch> branch;
  /// Those that it lies in. It meets no others between its ends.
  Mask faces = 0;
  Mask flat = 0;
  Mask falling = 0;
  bool bounds_overlap = false;
};

/// All nodes are distinct, and no strand meets a node or another strand between its ends. A side that
/// collapses holds no strand; if it solves the pair, its corners are nodes.
struct Graph {
  Patches patches;
  std::vector<Node> nodes;
  std::vector<Strand> strands;
  /// Nodes that are connected through the inside of an overlap.
  std::vector<std::array<std::size_t, 2>> bridges;

  /// The faces that collapse.
  [[nodiscard]] Mask poles() const;
  /// Whether a point on these faces is on a side that collapses, and not at an end of it. Only those ends are
  /// sure to be nodes in the pairs around.
  [[nodiscard]] bool is_inside_pole(Mask faces) const;
  /// Nothing outside a triangle.
  [[nodiscard]] std::optional<Mask> faces_at(const Point& point) const;
  /// Whether two nodes differ only along sides that collapse.
  [[nodiscard]] bool share_pole(const Node& a, const Node& b) const;

  [[nodiscard]] std::optional<std::size_t> find(const Point& point) const;
  /// The node at a solution, which is added if there is none. No strand is split.
  std::size_t add(const Point& point, Mask faces);
  /// Requires a point that is known to lie between the ends of some strand.
  [[nodiscard]] std::size_t strand_through(const Point& point) const;
  /// Makes a point a node, which is known to be one already or to lie on a strand.
  std::size_t insert(const Point& point);
};

/// The solutions over one curve of a set.
struct Factor {
  MultiPoly curve;
  MultiPoly cofactor;
  int order = 1;
};

/// The factors of a polynomial in the variables 0 and 1 that may vanish in the source's domain, other than
/// on a side that collapses.
[[nodiscard]] std::vector<Factor> factors_in_domain(const MultiPoly& gap, int source, const Patch& patch);

/// Adds all solutions over these distinct irreducible curves, which are in the source's parameters. Requires
/// that the curves hold the source of every solution in the cube, or else that the surfaces overlap.
/// Solutions on a side that collapses may be left out.
void add_lifts(Graph& graph, const std::shared_ptr<Lifting>& lifting, const std::vector<Factor>& factors);

/// Adds the corners of each side that collapses, over each place at which the other patch passes through its
/// point.
void add_poles(Graph& graph);

}  // namespace verisect::contact
