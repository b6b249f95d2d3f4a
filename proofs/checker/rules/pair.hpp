// The system of two pieces, and where its solutions lie on them (proofs/certificate.md, "Pairs").
#pragma once

#include "read/surface.hpp"
#include "rules/step.hpp"

namespace verisect::checker {

/// The unknowns are the parameters of the first piece, those of the second, and then the third weight of each
/// triangle. An implicit surface and sections have x, y, z and the time. Requires that at most one piece is
/// implicit, and that both outlive this object.
class PiecePair {
 public:
  PiecePair(const Piece& a, const Piece& b) : pieces_{&a, &b} {}

  [[nodiscard]] System system(const Json& bases) const;
  /// The two unknowns that are a piece's parameters. Requires a piece that is not implicit. Of sections, only
  /// the second is one: the time.
  [[nodiscard]] std::vector<std::size_t> parameters(std::size_t surface) const;
  /// Whether the piece has this side, and the enclosure of a solution lies exactly on it.
  [[nodiscard]] bool lies_on_side(const Box& enclosure, std::size_t surface, std::size_t side) const;

 private:
  [[nodiscard]] std::size_t third_weight(std::size_t surface) const;
  [[nodiscard]] Term sections_term() const;
  [[nodiscard]] Term term(std::size_t surface) const;

  std::array<const Piece*, 2> pieces_;
};

}  // namespace verisect::checker
