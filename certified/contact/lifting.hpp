// The solutions of a pair as the lifts of a plane curve in one domain, the source, to the other, the target
// (proofs/contact.md, "Lifts").
#pragma once

#include "certified/contact/patch.hpp"

namespace verisect::contact {

using Patches = std::array<std::shared_ptr<const Patch>, 2>;

/// Each parameter of b is offset + scale times one of a.
struct Affine {
  /// The parameter of a that each of b follows.
  std::array<int, 2> from{0, 1};
  std::array<Rational, 2> scale{1, 1};
  std::array<Rational, 2> offset;

  friend bool operator==(const Affine&, const Affine&) = default;
};

/// The factors of a polynomial that ties one parameter of the target to the abscissa.
struct Norm {
  std::vector<MultiPoly> factors;
  Family values;
  /// By the target's parameter.
  Family slopes;
};

/// The parameter that is swept as a function of the other: the one of lower degree, unless it does not occur.
[[nodiscard]] int ordinate_of(const MultiPoly& curve, int source);

/// A rough guess at the work of sweeping a plane curve of these degrees, with coefficients of these bits.
[[nodiscard]] double work_to_sweep(long in_abscissa, long in_ordinate, long bits);

/// For one thread at a time.
class Lifting {
 public:
  /// By the target's equation. Requires one that `Patch::implicit` gave.
  Lifting(Patches patches, int source, std::shared_ptr<const Implicit> implicit);
  /// By a map from a, where every solution is known to lie on its graph. a less b is a multiple of `across`.
  Lifting(Patches patches, const Affine& map, const std::array<Integer, 3>& across);

  [[nodiscard]] int source() const { return source_; }
  [[nodiscard]] int target() const { return 1 - source_; }
  [[nodiscard]] const Patch& patch(int surface) const { return *patches_[surface]; }
  [[nodiscard]] const Budget& budget() const { return patches_[0]->budget(); }
  /// Null with a map.
  [[nodiscard]] const Implicit* implicit() const { return implicit_.get(); }
  [[nodiscard]] const std::array<Integer, 3>& across() const { return across_; }

  /// A rough guess at the work of sweeping a curve and its lifts.
  [[nodiscard]] double work_for(const MultiPoly& curve);

  /// Vanishes on every curve of solutions over `curve`, an irreducible polynomial that depends on `ordinate`.
  [[nodiscard]] Norm norm(const MultiPoly& curve, int ordinate, int parameter);

  /// Whether a point solves the pair. Requires that its source lies on the curve of the norms, and that each
  /// parameter of its target is a root of the factor `own` of its norm.
  [[nodiscard]] bool holds_at(const Point& point, const std::array<Norm, 2>& norms, std::array<int, 2> own);

 private:
  template <class Arithmetic>
  [[nodiscard]] std::optional<bool> decide(const Arithmetic& arithmetic, const Point& point,
                                           const std::array<Norm, 2>& norms, std::array<int, 2> own) const;
  /// Polynomials in all parameters that vanish just at the solutions over the curve.
  [[nodiscard]] const std::vector<MultiPoly>& equations();
  /// In the source's parameters and one of the target's. They are ever more costly and more often of use.
  [[nodiscard]] const MultiPoly& tie(int parameter, std::size_t attempt);

  Patches patches_;
  int source_;
  std::shared_ptr<const Implicit> implicit_;
  std::array<Integer, 3> across_;
  std::vector<MultiPoly> equations_;
  /// With a map: each equation's part that is free of the target, and then the factor of the target.
  std::array<Family, 2> map_;
  std::array<std::vector<MultiPoly>, 2> ties_;
};

}  // namespace verisect::contact
