// The curve of n - 1 equations in three or four coordinates, as the lifts of its shadow in the plane of two
// (proofs/sweep.md, "Shadows").
#pragma once

#include "certified/contact/contact.hpp"

namespace verisect::contact {

using Equations = std::vector<MultiPoly>;

/// A lifting that knows the pair's own equations.
class SystemLifting : public Lifting {
 public:
  SystemLifting(Patches patches, Plane plane, Vector<int> carried, Equations equations)
      : Lifting(std::move(patches), plane, std::move(carried)), equations_(std::move(equations)) {}

  /// Whether the Jacobian lacks full rank, at any solution.
  [[nodiscard]] bool is_singular_at(const Point& point) override;

 private:
  Equations equations_;
  std::vector<MultiPoly> minors_;
};

/// A way to the solutions of all `systems`, which together are those of `equations` that are wanted. Each has
/// one equation less than there are coordinates. Nothing if no plane is within reach, or each loses a curve
/// or finds a surface.
[[nodiscard]] std::optional<Plan> plan_shadows(const Patches& patches, const Equations& equations,
                                               const std::vector<Equations>& systems, Reach reach);

/// Every way to take one factor of each equation, but those that provably have no zero in the cube.
[[nodiscard]] std::vector<Equations> split_into_factors(const Equations& equations, const Budget& budget);

/// The other equations without `coordinate`, by their resultants with the one of least degree in it, which
/// comes last and still has it. Empty if none depends on it.
[[nodiscard]] Equations eliminated(Equations equations, int coordinate, const Budget& budget);

}  // namespace verisect::contact
