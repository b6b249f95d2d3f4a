// A moving surface as pieces of polynomials (proofs/certificate.md, "Deformations").
#pragma once

#include "read/surface.hpp"

namespace verisect::checker {

/// X, Y, Z and W, in two parameters and the time.
using Homogeneous = std::vector<Polynomial>;

/// The parameters and the time run over [0, 1].
struct MovingPiece {
  std::size_t patch = 0;
  Domain domain;
  /// A triangle at (u v, u - u v).
  bool is_fan = false;
  /// W is positive, and 1 where all variables are 0. Empty for an implicit piece.
  Homogeneous point;
  /// In x, y, z and the time, with a leading coefficient of 1.
  Polynomial equation{};
};

/// Throws as `read_surface` does.
[[nodiscard]] std::vector<MovingPiece> read_moving(const Json& moving, Literals literals,
                                                   const Closed<Rational>& time);

/// start + length * the variable `j` of `variables`.
[[nodiscard]] Polynomial line_in(std::size_t variables, std::size_t j, const Rational& start,
                                 const Rational& length);

/// Each of the polynomials with `values` for its variables.
[[nodiscard]] std::vector<Polynomial> composed(std::vector<Polynomial> polynomials,
                                               const std::vector<Polynomial>& values);

/// The pieces at one time.
[[nodiscard]] Surface slice_of(const std::vector<MovingPiece>& pieces, const Rational& time);

}  // namespace verisect::checker
