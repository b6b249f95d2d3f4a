// A piece of either kind as a point and a normal in its own variables (proofs/near.md, "Definition").
#pragma once

#include "certified/contact/vectors.hpp"

namespace verisect::near {

/// Its variables are the two parameters, or x, y and z if it is implicit. For one thread at a time.
class Sheet {
 public:
  Sheet(const surface::Piece& piece, const Budget& budget);

  [[nodiscard]] const contact::Patch& patch() const { return patch_; }
  [[nodiscard]] bool is_implicit() const { return patch_.is_implicit(); }
  [[nodiscard]] int variables() const { return is_implicit() ? 3 : 2; }
  [[nodiscard]] const contact::Homogeneous& point() const { return point_; }
  /// Of a patch it has no common factor, so it extends to a pole.
  [[nodiscard]] const Vector3<MultiPoly>& normal() const { return normal_; }
  /// Of an implicit surface: its square-free equation in x, y and z.
  [[nodiscard]] const MultiPoly& constraint() const { return constraint_; }
  /// Of an implicit surface: the constraint and the normal.
  [[nodiscard]] const Family& field() const { return field_; }
  /// A homogeneous equation that vanishes on the piece, if there is one of low degree.
  [[nodiscard]] std::optional<MultiPoly> equation() const;

 private:
  contact::Patch patch_;
  contact::Homogeneous point_;
  Vector3<MultiPoly> normal_;
  MultiPoly square_free_;
  MultiPoly constraint_;
  Family field_;
};

/// Of surface a, then of b.
using Sheets = std::array<const Sheet*, 2>;

}  // namespace verisect::near
