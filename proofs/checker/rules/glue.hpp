// Which nodes of the pairs of pieces are one point of the intersection (proofs/certificate.md, "Gluing").
#pragma once

#include <bitset>

#include "math/sweep.hpp"
#include "rules/curve.hpp"
#include "rules/pair.hpp"

namespace verisect::checker {

/// A piece of each surface.
using Pair = std::array<std::size_t, 2>;

/// The curves of all pairs that meet.
struct Scene {
  std::array<Surface, 2> surfaces;
  Curve curve;
  std::vector<Pair> pair_of_node;
  MayGlue may_glue;

  [[nodiscard]] const Piece& piece(std::size_t node, std::size_t surface) const {
    return surfaces[surface][pair_of_node[node][surface]];
  }
  [[nodiscard]] PiecePair pieces(const Pair& pair) const {
    return {surfaces[0][pair[0]], surfaces[1][pair[1]]};
  }
  /// Holds the node's two parameters in the unit square of a piece that is not implicit.
  [[nodiscard]] Box parameters(std::size_t node, std::size_t surface) const;
  /// Holds the node's x, y and z.
  [[nodiscard]] std::vector<Range> position(std::size_t node) const;
};

/// Faces 0 to 3 are sides of the first piece, 4 to 7 of the second, and 8 and 9 are their hypotenuses.
inline constexpr std::size_t faces = 10;

struct Glued {
  Classes classes;
  /// For each node, the faces across which it was not joined to another.
  std::vector<std::bitset<faces>> free;
  /// Those of them that cannot be glued, as no other side comes near.
  std::vector<std::bitset<faces>> alone;
};

/// Nodes of one class are one point. So are no others, unless this appends to `unchecked`.
/// `borders` is the certificate's list of maps between sides.
[[nodiscard]] Glued glue(const Scene& scene, bool is_sweep, const Json& borders,
                         std::vector<std::string>& unchecked);

}  // namespace verisect::checker
