// Surfaces cut into rational Bézier pieces, as nets that the solver takes.
#pragma once

#include <array>
#include <deque>
#include <string>
#include <vector>

#include "certified/surface/sections.hpp"
#include "kernel/polynomial/net.hpp"

namespace verisect::surface {

/// Nets hold (x - origin) * 2^-exponent, so that doubles resolve them wherever the surfaces lie.
struct Placement {
  Point3 origin;
  long exponent = 0;
  bool is_identity = true;
};

/// One span of a patch's parameter.
struct Span {
  RationalInterval range;
  Twofold start;
  Twofold length;
};

/// The sides of a piece are numbered 2 * axis + end, like the faces of a square. A triangle is the part of
/// the square where the two parameters add up to at most 1: it has sides 0 and 2, and the hypotenuse, along
/// which the first parameter runs. An implicit surface is one piece without parameters or sides. A span of
/// sections has only the second parameter, its time, and the two sides at the ends of that.
struct Piece {
  enum class Kind { square, triangle, implicit, sections };
  static constexpr int outer = -1, hypotenuse = 4, sides = 5;

  [[nodiscard]] bool has_side(int side) const {
    if (kind == Kind::sections) return side / 2 == 1;
    return kind == Kind::square ? side != hypotenuse : kind == Kind::triangle && side % 2 == 0;
  }
  [[nodiscard]] bool has_parameter(int axis) const {
    return net != nullptr || (kind == Kind::sections && axis == 1);
  }

  std::size_t patch = 0;
  std::array<const Span*, 2> spans{};
  /// Over the unit square, though a triangle's weight may vanish outside the triangle. Null if there are not
  /// two parameters.
  const Net* net = nullptr;
  /// The piece across each side that is a knot line along which the patch is continuous by construction.
  std::array<int, sides> neighbours{outer, outer, outer, outer, outer};
  /// Holds the piece.
  std::array<Interval, 3> bounds{};
  Kind kind = Kind::square;
  /// A triangle at (k r, k - k r), over the unit square of k and r. Its side 1 is the hypotenuse.
  const Net* fan = nullptr;
  /// Of an implicit surface, in placed space.
  const Polynomial* equation = nullptr;
  /// In placed space.
  const SectionSpan* sections = nullptr;
};

/// A square or an implicit piece that a job has cut itself.
struct GivenPiece {
  std::size_t patch = 0;
  std::array<RationalInterval, 2> domain;
  std::array<int, 2> degrees{};
  bool is_rational = false;
  /// In placed space. The weight has no zero.
  ExactCoefficients net;
  /// Instead of the net, and not placed.
  std::optional<Polynomial> equation;
  std::array<int, Piece::sides> neighbours{Piece::outer, Piece::outer, Piece::outer, Piece::outer,
                                           Piece::outer};
};

/// The pieces of a surface, by patch, then along the first parameter, then along the second.
class Pieces {
 public:
  /// Requires patches that pass `check_shape`, and outlive this object.
  /// Throws InvalidProblem if a denominator vanishes in its domain; `place` names the surface.
  Pieces(const Surface& surface, const Placement& placement, const std::string& place, const Budget& budget);
  Pieces(const Sections& sections, const Placement& placement);
  Pieces(const std::vector<GivenPiece>& given, const Placement& placement, const Budget& budget);
  Pieces(const Pieces&) = delete;
  Pieces& operator=(const Pieces&) = delete;
  ~Pieces() = default;

  [[nodiscard]] std::size_t size() const { return pieces_.size(); }
  [[nodiscard]] const Piece& operator[](std::size_t index) const { return pieces_[index]; }

 private:
  void add_spline(const Spline& spline, std::size_t patch, const Placement& placement, const Budget& budget);
  void add_parametric(const Parametric& parametric, std::size_t patch, const Placement& placement,
                      const Budget& budget);
  void add_triangle(const Triangle& triangle, std::size_t patch, const Placement& placement,
                    const Budget& budget);
  void add_implicit(const Implicit& implicit, std::size_t patch, const Placement& placement,
                    const Budget& budget);
  const Span* add_span(const RationalInterval& range);
  std::shared_ptr<const Shape> shape_for(int degree_u, int degree_v, bool rational);

  std::vector<Piece> pieces_;
  std::deque<Span> spans_;
  std::deque<Net> nets_;
  std::deque<Polynomial> equations_;
  std::deque<SectionSpan> sections_;
  std::vector<std::shared_ptr<const Shape>> shapes_;
};

/// A placement that suits both surfaces.
[[nodiscard]] Placement common_placement(const Surface& a, const Surface& b);
[[nodiscard]] Placement common_placement(const Surface& a, const Sections& b);

/// Holds all patches that are not implicit; nothing if there are none. Throws what `Pieces` does, and
/// Undecided.
[[nodiscard]] std::optional<Box3> bounds_of(const Surface& surface, const std::string& place,
                                            const Budget& budget);

/// The name of a patch in errors.
[[nodiscard]] inline std::string place_of(const Surface& surface, const std::string& place,
                                          std::size_t patch) {
  return surface.is_list ? place + ".patches[" + std::to_string(patch) + "]" : place;
}

}  // namespace verisect::surface
