// Exact signs of the height at a node of the intersection at one time.
#pragma once

#include <set>

#include "certified/deform/finding.hpp"
#include "certified/intersect/graph.hpp"

namespace verisect::deform {

[[nodiscard]] Spot spot_at(const intersect::Node& node, const Rational& time, long bits);

/// All members throw Undecided if a sign stays unknown.
class NodeHeight {
 public:
  NodeHeight(const Stage& stage, Gauge& gauge, const intersect::Node& node, const Rational& time)
      : stage_(stage), gauge_(gauge), node_(node), time_(time) {}

  [[nodiscard]] bool is_on_pole() const { return poles_on(0) != 0 || poles_on(1) != 0; }
  /// Whether the tangents of both pieces lie in one plane.
  [[nodiscard]] bool is_tangent();
  /// Whether a side that the node lies on is tangent to the other piece, and then whether its height bends.
  [[nodiscard]] bool is_tangent_along(int face);
  [[nodiscard]] bool bends_along(int face);
  /// The sign of the slope from a side into its piece.
  [[nodiscard]] int slope_into(int face);
  /// The cross product of the tangents along a side and into its piece.
  [[nodiscard]] Vector3<BigInterval> sense(int face, bool is_reversed) const;
  /// Whether the piece of this surface has a speed along the other's normal.
  [[nodiscard]] bool moves(int side);
  /// Requires a tangency off the poles. Nothing for a saddle.
  [[nodiscard]] std::optional<Kind> kind();

  /// True off the poles, and where the spokes pass through the other's tangent plane without touching it.
  [[nodiscard]] bool crosses_spokes();

  /// True off the poles, and where all spokes lie in the other's tangent plane.
  [[nodiscard]] bool has_level_spokes();

  /// These require a tangency at a flat pole. The first also requires that it is an isolated point.
  [[nodiscard]] Kind kind_at_pole();
  [[nodiscard]] bool moves_at_pole();
  /// Those of the bend along a few spokes, times the rate.
  [[nodiscard]] std::set<int> spoke_signs();

 private:
  [[nodiscard]] const MovingPiece& piece(int side) const {
    return stage_.piece(side, node_.pair->pieces[side]);
  }
  [[nodiscard]] trace::Mask poles_on(int side) const {
    return node_.faces >> (4U * side) & piece(side).poles;
  }
  [[nodiscard]] int pole_side() const { return poles_on(0) != 0 ? 0 : 1; }
  /// A pole has no tangents to take the height from.
  [[nodiscard]] bool needs_equation(int side) const;
  /// Puts polynomials of one piece into the node's coordinates, as far as those are not rational. A `free`
  /// coordinate stays.
  void put_at_node(std::span<MultiPoly> polynomials, int side, int free = -1) const;
  [[nodiscard]] Height<MultiPoly> height_with(int side, int free) const;
  [[nodiscard]] const Height<MultiPoly>& exact_height(int side);
  template <class Pick>
  [[nodiscard]] int sign_of(int side, Pick pick);
  [[nodiscard]] int bend_sign_over(const RationalInterval& spokes);

  const Stage& stage_;
  Gauge& gauge_;
  const intersect::Node& node_;
  const Rational& time_;
  std::array<std::optional<Height<MultiPoly>>, 2> exact_;
};

}  // namespace verisect::deform
