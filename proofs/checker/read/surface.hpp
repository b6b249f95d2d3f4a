// A problem's surface as rational Bézier pieces (proofs/certificate.md, "Pieces").
#pragma once

#include <array>
#include <functional>

#include "read/expression.hpp"

namespace verisect::checker {

inline constexpr std::size_t highest_patch_degree = 1000;

/// The problem needs a rule that does not exist. The text has the place and the reason.
class NoRule : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A span of time of a ringed surface or an implicit sweep.
struct Sections {
  /// In x, y, z and the span's share of the time, each with a leading coefficient of 1.
  std::array<Polynomial, 2> equations;
  /// For circles: each coordinate of the centre less the radius, and then plus it.
  std::optional<Net> reach;
  /// Has inside it all points that the sections share with an implicit surface.
  Domain space;
};

/// Side 2 k + e is where parameter k is e. A triangle has sides 0 and 2, and the hypotenuse, along which its
/// first parameter runs. An implicit surface has only its patch and its equation. Sections have the time as
/// their second parameter, and no net.
struct Piece {
  static constexpr std::size_t hypotenuse = 4;

  [[nodiscard]] bool is_triangle() const { return fan.has_value(); }
  [[nodiscard]] bool is_implicit() const { return equation.has_value(); }

  std::size_t patch = 0;
  /// In the patch's own parameters.
  Domain domain;
  /// x, y and z over the unit square. The denominator is positive on the piece, though its coefficients may
  /// not be.
  Net net;
  /// The piece across each side that is a knot line of multiplicity at most the degree.
  std::array<std::optional<std::size_t>, 5> neighbours{};
  /// A triangle at (k r, k - k r), over the unit square of k and r.
  std::optional<Net> fan = std::nullopt;
  std::optional<Polynomial> equation = std::nullopt;
  std::optional<Sections> sections = std::nullopt;
};

/// By patch, then along the first parameter, then along the second.
using Surface = std::vector<Piece>;

/// Takes a surface, and then a piece and a side of it twice.
using MayGlue = std::function<bool(std::size_t, const std::array<std::size_t, 4>&)>;

/// Both throw Malformed, also if a denominator vanishes in the domain, and NoRule.
/// With a span of `time`, equations have t as a fourth variable, and parametric nets have it as a third axis.
[[nodiscard]] Surface read_surface(const Json& surface, Literals literals,
                                   const Closed<Rational>* time = nullptr);
[[nodiscard]] Surface read_surface(Source file, Literals literals);

/// The certificate gives the degrees of a spline, and the box of space. Throws as `read_surface` does.
[[nodiscard]] Surface read_sweep(const Json& sweep, Literals literals, const Json& certificate);

/// Halves the square until all coefficients have the sign of the first (lemma 1). Throws Malformed or NoRule,
/// which name `what`.
void require_no_zero(const Column& polynomial, const Degrees& degrees, const std::string& place,
                     const std::string& what = "a denominator");

struct Spline {
  std::array<std::size_t, 2> degrees{};
  /// Both are empty for a Bézier patch.
  std::array<std::vector<Rational>, 2> knots;
  /// x, y, z and the weight, each as [i][j] and not multiplied.
  std::array<Matrix<Rational>, 4> points;
};

/// Each appends the pieces of one more patch. `place` is for messages. Requires a well-formed spline.
void add_spline(const Spline& spline, const std::string& place, Surface& surface);
void add_parametric(const Json& patch, Literals literals, const Closed<Rational>* time, Surface& surface);
void add_triangle(const Json& patch, Literals literals, Surface& surface);
void add_implicit(Polynomial equation, Surface& surface);
/// For a plane, a sphere, a cylinder, a cone or a torus.
void add_typed(const Json& patch, Literals literals, Surface& surface);

}  // namespace verisect::checker
