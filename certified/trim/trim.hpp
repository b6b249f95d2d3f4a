// Two surfaces cut along their intersection: faces, trim curves, and meshes that share their seam.
#pragma once

#include <cstdint>

#include "certified/intersect/intersect.hpp"

namespace verisect::trimming {

using Problem = intersect::Problem;
using Parameters = std::array<Rational, 2>;

/// Of a face, as seen from the other surface. Its front is where the cross product of its derivatives points,
/// or its equation is positive; the front of a closed surface is its outside. A face that lies on the other
/// surface has the `same` front as that, or the `opposite` one.
enum class Side { unknown, front, back, same, opposite };

enum class Boolean { none, unite, intersect, subtract };

/// The faces that are kept. In all arrays of two, index 0 is surface a and 1 is surface b.
struct Selection {
  /// All faces of a surface, or those on one side, or those with these numbers.
  struct Faces {
    bool all = false;
    std::vector<Side> sides;
    std::vector<std::size_t> numbers;
  };

  /// Of two closed surfaces; it replaces `faces`.
  Boolean boolean = Boolean::none;
  std::array<Faces, 2> faces{{{true, {}, {}}, {true, {}, {}}}};
};

struct Options {
  /// No mesh or trim curve is further from what it stands for. Without one, about 1e-3 of the smaller
  /// surface.
  std::optional<Rational> tolerance;
  Selection keep;
  bool exact_seam = false;
  /// These are for the intersection.
  bool certify = false;
  long bits = 53;
  Limits limits;
};

/// A stretch of a loop in one patch: part of an edge of the intersection, or of a border.
struct Stretch {
  std::optional<std::size_t> edge;
  /// Whether it runs against the edge.
  bool reversed = false;
  std::size_t patch = 0;
  Parameters from;
  Parameters to;
};

/// Seen from the front, it has its face on the left.
struct Loop {
  std::vector<Stretch> stretches;
  /// It closes within one patch's parameters, and runs around something that is not the face.
  bool is_hole = false;
};

/// A connected part of a surface less the intersection.
struct Face {
  Side side = Side::unknown;
  std::vector<std::size_t> patches;
  std::vector<Loop> loops;
  bool is_kept = false;
};

/// Three cubic B-splines over one parameter.
struct Curve {
  /// Of the intersection, in order, and whether the curve runs against each.
  std::vector<std::pair<std::size_t, bool>> edges;
  std::array<std::size_t, 2> patches{};
  /// A full knot vector. Edge k of the curve is the part from k to k + 1.
  std::vector<double> knots;
  /// Empty for an implicit surface.
  std::array<std::vector<Parameters>, 2> parameters;
  std::vector<surface::Point3> xyz;
  /// Bounds the distance from the true curve, in space, of `xyz` and of the surfaces along `parameters`.
  Rational distance;
};

using Index = std::uint32_t;

/// The kept faces. Both surfaces use the same vertices along the intersection.
struct Mesh {
  /// The triangles of one face.
  struct Group {
    std::size_t surface = 0;
    std::size_t face = 0;
    std::size_t first = 0;
    std::size_t count = 0;
  };

  /// A vertex stands for origin + 2^exponent times its coordinates.
  surface::Point3 origin;
  long exponent = 0;
  std::vector<std::array<double, 3>> vertices;
  /// Counter-clockwise from the front. If the front faces of one surface are kept with the back faces of the
  /// other, as in a difference, the latter are turned over, so that all agree.
  std::vector<std::array<Index, 3>> triangles;
  std::vector<Group> groups;
  /// For each edge of the intersection, its vertices; empty if no kept face has it.
  std::vector<std::vector<Index>> edges;
};

/// A perturbed Bézier patch over the rectangle from `from` to `to`.
struct SubPatch {
  /// Of the unit square of its parameters x and y: all, or the part where y <= x, or where y >= x.
  enum class Part { whole, below, above };

  std::size_t surface = 0;
  /// The halves of a cell pair have one number. Their diagonals are one polynomial curve.
  std::optional<std::size_t> cell;
  Part part = Part::whole;
  Parameters from;
  Parameters to;
  std::vector<std::vector<surface::Point3>> points;
};

/// With the unchanged rest of each patch, these make two continuous surfaces.
struct ExactSeam {
  std::vector<SubPatch> patches;
  /// No coordinate of a point has moved further.
  Rational perturbation;
};

struct Result {
  Status status = Status::undecided;
  /// Why it is undecided. There is then no mesh.
  std::string reason;
  intersect::Result intersection;
  /// Less than was asked for, if that was too coarse to tell a side.
  Rational tolerance;
  /// An implicit surface has none.
  std::array<std::vector<Face>, 2> faces;
  std::array<bool, 2> is_closed{};
  /// The faces are proved to be those of the true curve, and not only those of its polylines.
  bool faces_certified = false;
  std::vector<Curve> curves;
  Mesh mesh;
  std::optional<ExactSeam> exact_seam;
  Stats stats;
};

/// Throws InvalidProblem as `intersect` does; and at "tolerance", "keep" or "exact-seam" if that option does
/// not suit the surfaces.
[[nodiscard]] Result trim(const Problem& problem, const Options& options = {});

}  // namespace verisect::trimming
