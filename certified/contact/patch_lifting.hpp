// Lifts from the domain of one patch, the source, to that of the other, the target (proofs/contact.md,
// "Lifts").
#pragma once

#include "certified/contact/lifting.hpp"

namespace verisect::contact {

/// Each parameter of b is offset + scale times one of a.
struct Affine {
  /// The parameter of a that each of b follows.
  std::array<int, 2> from{0, 1};
  std::array<Rational, 2> scale{1, 1};
  std::array<Rational, 2> offset;

  friend bool operator==(const Affine&, const Affine&) = default;
};

class PatchLifting : public Lifting {
 public:
  /// By the target's equation. Requires one that `Patch::implicit` gave.
  PatchLifting(const Patches& patches, int source, std::shared_ptr<const Implicit> implicit);
  /// By a map from a, where every solution is known to lie on its graph. a less b is a multiple of `across`.
  PatchLifting(const Patches& patches, const Affine& map, const std::array<Integer, 3>& across);

  [[nodiscard]] int source() const { return source_; }
  [[nodiscard]] int target() const { return 1 - source_; }
  /// Null with a map.
  [[nodiscard]] const Implicit* implicit() const { return implicit_.get(); }
  [[nodiscard]] const std::array<Integer, 3>& across() const { return across_; }

  /// A rough guess at the work of sweeping a curve and its lifts.
  [[nodiscard]] double work_for(const MultiPoly& curve);

  [[nodiscard]] Norm norm(const MultiPoly& curve, int coordinate) override;
  [[nodiscard]] bool holds_at(const Point& point, const MultiPoly& curve, const std::array<Norm, 2>& norms,
                              std::array<int, 2> own) override;
  [[nodiscard]] bool is_singular_at(const Point& point) override;

 private:
  template <class Arithmetic>
  [[nodiscard]] std::optional<bool> decide(const Arithmetic& arithmetic, const Point& point,
                                           const std::array<Norm, 2>& norms, std::array<int, 2> own) const;
  /// Polynomials in all parameters that vanish just at the solutions over the curve.
  [[nodiscard]] const std::vector<MultiPoly>& equations();
  /// In the source's parameters and one of the target's. They are ever more costly and more often of use.
  [[nodiscard]] const MultiPoly& tie(int parameter, std::size_t attempt);

  int source_;
  std::shared_ptr<const Implicit> implicit_;
  std::array<Integer, 3> across_;
  std::vector<MultiPoly> equations_;
  /// With a map: each equation's part that is free of the target, and then the factor of the target.
  std::array<Family, 2> map_;
  std::array<std::vector<MultiPoly>, 2> ties_;
};

}  // namespace verisect::contact
