// A piece as exact polynomials, with what elimination has learnt about it (proofs/contact.md, "Patches").
#pragma once

#include <mutex>

#include "certified/contact/faces.hpp"
#include "certified/contact/number.hpp"
#include "kernel/algebra/family.hpp"

namespace verisect::contact {

/// X, Y, Z and W, for the point (X, Y, Z) / W of placed space.
using Homogeneous = std::array<MultiPoly, 4>;

/// Of a net over the unit square. W is positive at the origin. Nothing is cancelled, as the checker cannot.
[[nodiscard]] Homogeneous point_of(const Net& net);

/// An equation in X, Y, Z and W, as the variables 0 to 3.
struct Implicit {
  explicit Implicit(MultiPoly homogeneous);

  MultiPoly equation;
  Family value;
  /// By X, Y and Z.
  Family gradient;
};

/// Its polynomials are in the variables 0 and 1 unless a surface is named. May be used by many threads.
class Patch {
 public:
  Patch(const surface::Piece& piece, const Budget& budget, bool is_swept = false);

  [[nodiscard]] const surface::Piece& piece() const { return piece_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] bool is_implicit() const { return piece_.kind == surface::Piece::Kind::implicit; }
  [[nodiscard]] bool is_triangle() const { return piece_.kind == surface::Piece::Kind::triangle; }

  /// Its second parameter is the time of a sweep.
  [[nodiscard]] bool is_swept() const { return is_swept_; }
  /// If not null, the patch has these instead of a point or an equation.
  [[nodiscard]] const surface::SectionSpan* sections() const { return piece_.sections; }
  /// W is positive in the domain.
  [[nodiscard]] const Homogeneous& point() const { return point_; }
  [[nodiscard]] Homogeneous point_on(int surface) const;
  /// The four of `point`, then their derivatives by the first parameter, then by the second.
  [[nodiscard]] const Family& jets() const { return jets_; }
  [[nodiscard]] long degree(int axis) const;
  /// They vanish together just where the patch is at this point.
  [[nodiscard]] std::array<MultiPoly, 3> gaps_to(const surface::Point3& position) const;
  /// The derivative in space, times W squared.
  [[nodiscard]] std::array<MultiPoly, 3> velocity(int axis) const;
  /// The cross product of the derivatives, times W cubed.
  [[nodiscard]] std::array<MultiPoly, 3> normal() const;
  /// The sides that collapse to a point, as bits.
  [[nodiscard]] Mask poles() const { return poles_; }

  /// The side that collapses and has this primitive equation, if any.
  [[nodiscard]] std::optional<int> pole_along(const MultiPoly& curve) const;

  /// The irreducible equation, or that of an implicit surface. Null if its degree is higher, or if the patch
  /// is constant along a curve that is no side, and may reach the domain.
  [[nodiscard]] std::shared_ptr<const Implicit> implicit(long most_degree) const;
  /// Polynomials in X, Y, Z, W and, as variable 4, one parameter, that vanish on the patch and are no
  /// multiples of its equation. There may be none of low degree. Requires that the equation has been found.
  [[nodiscard]] std::vector<MultiPoly> moving_surfaces(int axis) const;

 private:
  [[nodiscard]] bool has_finite_fibres() const;

  const surface::Piece& piece_;
  const Budget& budget_;
  bool is_swept_;
  Homogeneous point_;
  Family jets_;
  Mask poles_ = 0;

  /// Never held while computing: two threads may find the same thing.
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Implicit> implicit_;
  mutable long searched_degree_ = 0;
  mutable std::array<std::optional<std::vector<MultiPoly>>, 2> moving_surfaces_;
};

/// Moves a polynomial in the variables 0 and 1 to the parameters of one surface.
[[nodiscard]] MultiPoly on_surface(int surface, const MultiPoly& polynomial);

/// Vanishes on a face, and is positive inside the domain.
[[nodiscard]] MultiPoly face_equation(int face);

/// The faces that a point of the unit cube lies on. Nothing if it lies outside a triangle.
[[nodiscard]] std::optional<Mask> faces_at(const Point& point, int surface, const Patch& patch);

}  // namespace verisect::contact
