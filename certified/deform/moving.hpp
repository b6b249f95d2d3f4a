// A moving surface, cut into pieces that are quotients of polynomials (proofs/deform.md, "Pieces").
#pragma once

#include "certified/contact/patch.hpp"
#include "certified/deform/deform.hpp"
#include "kernel/number/vector3.hpp"

namespace verisect::deform {

using contact::Homogeneous;

/// The variable of the time, after the two parameters. All three run over [0, 1].
inline constexpr int clock_axis = 2;

/// Sides are numbered 2 * axis + end, and corners u + 2 v.
struct MovingPiece {
  [[nodiscard]] bool is_implicit() const { return !equation.is_zero(); }
  /// The derivative of the point by these variables, up to terms along the first derivatives, times W^2.
  [[nodiscard]] Vector3<MultiPoly> jet(std::initializer_list<int> variables) const;
  /// The first derivative, without the factor that vanishes on each pole that it runs along.
  [[nodiscard]] Vector3<MultiPoly> tangent(int axis) const;
  /// In the patch's own parameters.
  [[nodiscard]] Foot foot(const std::array<RationalInterval, 2>& unit) const;

  std::size_t patch = 0;
  intersect::ParameterBox domain;
  /// A triangle at (u v, u - u v).
  bool is_fan = false;
  /// W is positive.
  Homogeneous point;
  /// Of an implicit piece instead: in X, Y, Z, W and, as variable 4, the time.
  MultiPoly equation;
  /// The sides that are one point at each time, as bits.
  unsigned poles = 0;
};

/// By patch, then along the first parameter, then along the second. `place` names the family in errors.
[[nodiscard]] std::vector<MovingPiece> cut_into_pieces(const Moving& moving, const RationalInterval& time,
                                                       const std::string& place, const Budget& budget);

/// Sets a variable to `value` in all of the polynomials, and multiplies them by one positive number.
void set_variable(std::span<MultiPoly> polynomials, int variable, const Rational& value);

/// The same with start + length * variable for the variable.
void stretch_variable(std::span<MultiPoly> polynomials, int variable, const Rational& start,
                      const Rational& length);

/// Variable k of an equation is set to values[k]. Throws Undecided if that would take very long.
[[nodiscard]] MultiPoly put_into(const MultiPoly& equation, std::span<const MultiPoly> values);

/// Whether they are the same point for all values of the variables.
[[nodiscard]] bool are_same_point(const Homogeneous& a, const Homogeneous& b);

/// The value where all variables are 0.
[[nodiscard]] Integer constant_of(const MultiPoly& polynomial);
[[nodiscard]] surface::Point3 constant_of(const Homogeneous& point);

}  // namespace verisect::deform
