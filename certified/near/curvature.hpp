// The relative second fundamental form at a common normal line (proofs/near.md, "Kinds").
#pragma once

#include "certified/near/near.hpp"
#include "certified/near/sheet.hpp"

namespace verisect::near {

/// A sheet over a small box, with the derivatives by each of its variables.
struct Germ {
  Vector3<BigInterval> position;
  Vector3<BigInterval> normal;
  std::vector<Vector3<BigInterval>> velocities;
  std::vector<Vector3<BigInterval>> normal_rates;

  /// Whether the sheet is shown to have a tangent plane.
  [[nodiscard]] bool is_smooth() const;
};

/// Nothing if the weight may vanish.
[[nodiscard]] std::optional<Germ> germ_over(const Sheet& sheet, std::span<const BigInterval> box);

/// Requires germs that enclose a near-tangency. A sharper enclosure may tell more.
[[nodiscard]] Kind kind_of(const Germ& a, const Germ& b);

}  // namespace verisect::near
