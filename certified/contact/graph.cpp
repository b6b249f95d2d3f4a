#include "certified/contact/graph.hpp"

#include <algorithm>

namespace verisect::contact {
namespace {

/// Whether a point may lie in the box that two others span, by enclosures of these bits.
bool may_lie_between(const Point& point, const Point& a, const Point& b, long bits) {
  for (int j = 0; j < 4; ++j) {
    if (point[j]->apparent_order(*a[j], bits) * point[j]->apparent_order(*b[j], bits) > 0) return false;
  }
  return true;
}

/// A point of a strand near the abscissa `x`, on the side of `end`; or that end.
Point point_beside(const Branch& branch, Number& x, const Point& end, int side, long bits) {
  x.refine(bits + 2);
  const Rational step = scaled(side, -bits);
  const RationalInterval around =
      rounded_outward({x.interval().lo - abs(step), x.interval().hi + abs(step)}, bits);
  for (Rational abscissa = side < 0 ? around.lo : around.hi;; abscissa += step) {
    if (end[branch.component->abscissa]->compare(abscissa) * side <= 0) return end;
    if (std::optional<Point> point = branch.at(abscissa)) return *point;
  }
}

}  // namespace

std::optional<Point> Branch::at(const Rational& abscissa) const {
  std::size_t strip = 0;
  for (; strip + 1 < strips.size(); ++strip) {
    const int order = component->columns[first_strip + strip + 1]->compare(abscissa);
    if (order == 0) return std::nullopt;
    if (order > 0) break;
  }
  const Budget& budget = component->lifting->budget();
  Point point;
  point[component->abscissa] = make_number(abscissa, budget);
  for (int j = 0; j < 4; ++j) {
    const Pick& pick = strips[strip][j];
    if (pick.projection >= 0) {
      point[j] = component->projections[pick.projection]->value_at(abscissa, pick.index);
    } else if (!point[j]) {
      point[j] = make_number(0, budget);
    }
  }
  return point;
}

Point Branch::between(const Point& from, const Point& to, double share, double leeway) const {
  const int x = component->abscissa;
  for (;; share *= 0.9) {
    if (std::optional<Point> point = at(rational_between(*from[x], *to[x], share, leeway))) return *point;
  }
}

Mask Graph::poles() const {
  Mask faces = 0;
  for (int surface = 0; surface < 2; ++surface)
    each_face(patches[surface]->poles(), [&](int side) { faces |= bit(face_of(surface, side)); });
  return faces;
}

bool Graph::is_inside_pole(Mask faces) const {
  bool inside = false;
  each_face(faces & poles(),
            [&](int face) { inside = inside || (faces & faces_on(surface_of(face))) == bit(face); });
  return inside;
}

std::optional<Mask> Graph::faces_at(const Point& point) const {
  const std::optional<Mask> first = contact::faces_at(point, 0, *patches[0]);
  const std::optional<Mask> second = first ? contact::faces_at(point, 1, *patches[1]) : std::nullopt;
  return second ? std::optional(*first | *second) : std::nullopt;
}

bool Graph::share_pole(const Node& a, const Node& b) const {
  const Mask shared = a.faces & b.faces & poles();
  const auto agree_on = [&](int surface) {
    return (shared & faces_on(surface)) != 0 || are_equal_on(surface, a.point, b.point);
  };
  return shared != 0 && agree_on(0) && agree_on(1);
}

std::optional<std::size_t> Graph::find(const Point& point) const {
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (are_equal(nodes[node].point, point)) return node;
  }
  return std::nullopt;
}

std::size_t Graph::add(const Point& point, Mask faces) {
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (nodes[node].faces == faces && are_equal(nodes[node].point, point)) return node;
  }
  nodes.push_back({point, faces});
  return nodes.size() - 1;
}

std::size_t Graph::strand_through(const Point& point) const {
  const Mask faces = faces_at(point).value();
  std::vector<std::size_t> candidates;
  for (std::size_t k = 0; k < strands.size(); ++k) {
    const Strand& strand = strands[k];
    if (strand.faces == faces && may_lie_between(point, nodes[strand.from].point, nodes[strand.to].point, 0))
      candidates.push_back(k);
  }
  // Strands are disjoint, so ever shorter parts of the others come to miss the point.
  for (long bits = 12; candidates.size() > 1; bits *= 2) {
    patches[0]->budget().poll();
    std::erase_if(candidates, [&](std::size_t k) {
      const Branch& branch = *strands[k].branch;
      const Point &from = nodes[strands[k].from].point, &to = nodes[strands[k].to].point;
      const int x = branch.component->abscissa;
      return point[x]->compare(*from[x]) <= 0 || point[x]->compare(*to[x]) >= 0 ||
             !may_lie_between(point, point_beside(branch, *point[x], from, -1, bits),
                              point_beside(branch, *point[x], to, 1, bits), bits);
    });
  }
  if (candidates.empty()) throw std::logic_error("a solution lies on no strand");
  return candidates[0];
}

std::size_t Graph::insert(const Point& point) {
  if (const std::optional<std::size_t> node = find(point)) return *node;
  const std::size_t strand = strand_through(point), node = nodes.size();
  nodes.push_back({point, strands[strand].faces});
  Strand rest = strands[strand];
  rest.from = strands[strand].to = node;
  strands.push_back(std::move(rest));
  return node;
}

}  // namespace verisect::contact
