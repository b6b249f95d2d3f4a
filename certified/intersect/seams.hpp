// How the sides of one surface's pieces are glued to each other (proofs/intersection.md, "Gluing").
#pragma once

#include <map>

#include "certified/intersect/pairs.hpp"
#include "certified/surface/border.hpp"

namespace verisect::intersect {

/// One face of one pair.
struct Port {
  const Pair* pair = nullptr;
  int face = 0;

  friend auto operator<=>(const Port&, const Port&) = default;
};

/// A point of another side that a point is glued to.
struct Image {
  contact::NumberPtr along;
  /// Whether the two sides' parameters grow together (1) or not (-1); 0 if they turn here.
  int direction = 0;
};

class Seams {
 public:
  explicit Seams(const Scene& scene) : scene_(scene) {}

  [[nodiscard]] const surface::Piece& piece_at(const Port& port) const {
    return scene_.piece(*port.pair, contact::surface_of(port.face));
  }
  /// Whether the side is no knot line.
  [[nodiscard]] bool is_outer(const Port& port) const {
    return piece_at(port).neighbours[contact::side_of(port.face)] == surface::Piece::outer;
  }
  /// Whether the side is an end of a sweep's sections, which is glued only to points of the same time.
  [[nodiscard]] bool ends_sections(const Port& port) const {
    return scene_.is_sweep() && contact::surface_of(port.face) == 1 && contact::side_of(port.face) < 2;
  }
  /// Requires a knot line. The pair is null if its pieces' bounds are disjoint.
  [[nodiscard]] Port across(const Port& port) const;
  /// Requires two outer sides of one surface that do not collapse, or the two sides of a knot line.
  [[nodiscard]] const surface::BorderRelation& relation(const Port& from, const Port& to);
  /// All points of the second side that share a stretch of curve through this point of the first. Throws
  /// Undecided if there may be some, but neither side's parameter is a function of the other's.
  [[nodiscard]] std::vector<Image> images(const Port& from, const contact::NumberPtr& along, const Port& to);

 private:
  const Scene& scene_;
  std::map<std::tuple<const surface::Piece*, int, const surface::Piece*, int>, surface::BorderRelation>
      known_;
};

/// The same point, with the parameters on the face's surface moved to that face.
[[nodiscard]] contact::Point moved_to(contact::Point point, int face, const contact::NumberPtr& along);

}  // namespace verisect::intersect
