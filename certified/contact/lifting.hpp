// The solutions of a pair as the lifts of a curve in the plane of two coordinates (proofs/contact.md,
// "Lifts").
#pragma once

#include "certified/contact/patch.hpp"

namespace verisect::contact {

using Patches = std::array<std::shared_ptr<const Patch>, 2>;
/// Two coordinates of a point.
using Plane = std::array<int, 2>;

/// The factors of a polynomial that ties one coordinate to the abscissa.
struct Norm {
  Norm() = default;
  Norm(std::vector<MultiPoly> distinct, int coordinate);

  /// Whether it has at most one root over the box, and then one of the factor `own`.
  template <class T>
  [[nodiscard]] bool isolates(int own, const std::array<T, 4>& box) const {
    const Vector<T, 12> all = values.at(box);
    for (int k = 0; k < all.size(); ++k) {
      if (k != own && all[k].sign() == 0) return false;
    }
    return slopes.at(box)[own].sign() != 0;
  }

  std::vector<MultiPoly> factors;
  Family values;
  /// By the coordinate.
  Family slopes;
};

/// The irreducible factors of a polynomial in the abscissa and one more coordinate. The abscissa is not
/// constant on a curve of solutions, so factors in it alone say nothing, and are left out.
[[nodiscard]] std::vector<MultiPoly> factors_over(const MultiPoly& relation, int abscissa, int coordinate,
                                                  const Budget& budget);

/// The abscissa, and then the coordinate that is swept as a function of it: the one of lower degree, unless
/// it does not occur.
[[nodiscard]] Plane axes_of(const MultiPoly& curve, Plane plane);

/// A rough guess at the work of sweeping a plane curve of these degrees, with coefficients of these bits.
[[nodiscard]] double work_to_sweep(long in_abscissa, long in_ordinate, long bits);

/// The same for the norm of a curve and a polynomial that ties a coordinate to its plane.
[[nodiscard]] double work_to_carry(const MultiPoly& curve, Plane axes, const MultiPoly& tie, int coordinate);

/// For one thread at a time.
class Lifting {
 public:
  Lifting(Patches patches, Plane plane, Vector<int> carried)
      : patches_(std::move(patches)), plane_(plane), carried_(std::move(carried)) {}
  Lifting(const Lifting&) = delete;
  Lifting& operator=(const Lifting&) = delete;
  virtual ~Lifting() = default;

  [[nodiscard]] const Patch& patch(int surface) const { return *patches_[surface]; }
  [[nodiscard]] const Budget& budget() const { return patches_[0]->budget(); }
  [[nodiscard]] Plane plane() const { return plane_; }
  /// The pair's other coordinates, of which there are at most two.
  [[nodiscard]] const Vector<int>& carried() const { return carried_; }

  /// Vanishes on every curve of solutions over `curve`, which is irreducible.
  [[nodiscard]] virtual Norm norm(const MultiPoly& curve, int coordinate) = 0;

  /// Whether a point solves the pair. Requires that it lies over the curve, and that each carried coordinate
  /// is a root of the factor `own` of its norm.
  [[nodiscard]] virtual bool holds_at(const Point& point, const MultiPoly& curve,
                                      const std::array<Norm, 2>& norms, std::array<int, 2> own) = 0;

  /// Whether the surfaces are tangent, or one is singular, at a solution over a singular point of its curve.
  [[nodiscard]] virtual bool is_singular_at(const Point& point) = 0;

 private:
  Patches patches_;
  Plane plane_;
  Vector<int> carried_;
};

}  // namespace verisect::contact
