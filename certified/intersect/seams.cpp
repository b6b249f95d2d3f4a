#include "certified/intersect/seams.hpp"

namespace verisect::intersect {
namespace {

using contact::NumberPtr;

int inward_at(const NumberPtr& r) { return r->compare(0) == 0 ? 1 : r->compare(1) == 0 ? -1 : 0; }

/// Given that the map takes `r` to `image`: whether it takes a stretch of [0, 1] from `r` into [0, 1], and
/// then its direction there.
std::optional<int> direction_of_stretch(const surface::BorderMap& map, const NumberPtr& r,
                                        const NumberPtr& image) {
  const MultiPoly top(map.numerator, 0), bottom(map.denominator, 0);
  // The first derivative that does not vanish tells which way the image moves on each side of r.
  MultiPoly slope = top.derivative(0) * bottom - top * bottom.derivative(0);
  int sign = 0, order = 1;
  for (; (sign = contact::sign_at(slope, {r})) == 0; ++order) slope = slope.derivative(0);
  const int own = inward_at(r), other = inward_at(image);
  for (const int step : {1, -1}) {
    const int move = order % 2 == 1 ? sign * step : sign;
    if (step != -own && move != -other) return order % 2 == 1 || own != 0 ? move * step : 0;
  }
  return std::nullopt;
}

}  // namespace

Port Seams::across(const Port& port) const {
  std::array<std::size_t, 2> pieces = port.pair->pieces;
  pieces[contact::surface_of(port.face)] = piece_at(port).neighbours[contact::side_of(port.face)];
  return {scene_.find(pieces), port.face ^ 1};
}

const surface::BorderRelation& Seams::relation(const Port& from, const Port& to) {
  static const surface::BorderRelation knot_line{true, surface::BorderMap::identity(),
                                                 surface::BorderMap::identity()};
  if (!is_outer(from)) return knot_line;
  const surface::Piece &first = piece_at(from), &second = piece_at(to);
  const int first_side = contact::side_of(from.face), second_side = contact::side_of(to.face);
  const std::tuple key(&first, first_side, &second, second_side);
  if (const auto known = known_.find(key); known != known_.end()) return known->second;
  const bool is_itself = &first == &second && first_side == second_side;
  if (ends_sections(from) || ends_sections(to)) {
    const bool is_seam = ends_sections(from) && ends_sections(to) && !is_itself &&
                         first.spans[1]->range == second.spans[1]->range &&
                         surface::run_together(first, first_side, second, second_side);
    return known_[key] = is_seam ? knot_line : surface::BorderRelation{};
  }
  if (!is_itself) {
    if (const auto map = surface::match_control_points(first, first_side, second, second_side))
      return known_[key] = {true, map, map};
  }
  return known_[key] = surface::relate_borders(first, first_side, second, second_side, scene_.budget());
}

std::vector<Image> Seams::images(const Port& from, const NumberPtr& along, const Port& to) {
  const surface::BorderRelation& known = relation(from, to);
  std::vector<Image> found;
  if (known.forth == surface::BorderMap::identity()) return {{along, 1}};
  if (known.forth) {
    if (contact::sign_at(MultiPoly(known.forth->denominator, 0), {along}) == 0) return {};
    const NumberPtr image = contact::image_of(along, known.forth->numerator, known.forth->denominator);
    if (image->compare(0) < 0 || image->compare(1) > 0) return {};
    if (const auto direction = direction_of_stretch(*known.forth, along, image))
      found.push_back({image, *direction});
  } else if (known.back) {
    const MultiPoly graph =
        MultiPoly(known.back->denominator, 1) * MultiPoly::variable(0) - MultiPoly(known.back->numerator, 1);
    for (const NumberPtr& image : contact::unit_roots_over(graph, along)) {
      if (const auto direction = direction_of_stretch(*known.back, image, along))
        found.push_back({image, *direction});
    }
  } else if (known.may_overlap) {
    throw Undecided("two borders may coincide, and neither is parametrized one to one");
  }
  return found;
}

contact::Point moved_to(contact::Point point, int face, const NumberPtr& along) {
  point[contact::along(face)] = along;
  point[contact::along(face) ^ 1] =
      face < 8 ? contact::make_number(face % 2, along->budget()) : contact::image_of(along, {1, -1}, {1});
  return point;
}

}  // namespace verisect::intersect
