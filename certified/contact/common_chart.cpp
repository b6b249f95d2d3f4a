// Patches that meet only on the graph of an affine map (proofs/contact.md, "A common chart").
#include <algorithm>

#include "certified/contact/chart_maps.hpp"
#include "certified/contact/contact.hpp"
#include "certified/contact/diagonal.hpp"
#include "certified/contact/vectors.hpp"

namespace verisect::contact {
namespace {

using Rectangle = std::array<RationalInterval, 2>;

/// Sets x to numerator / denominator in all columns, and keeps their ratios.
template <std::size_t size>
void substitute(std::array<MultiPoly, size>& columns, int x, const MultiPoly& numerator,
                const Integer& denominator) {
  long top = 0;
  for (const MultiPoly& column : columns) top = std::max(top, column.degree(x));
  for (MultiPoly& column : columns) column = column.substituted(x, numerator, MultiPoly(denominator), top);
}

std::pair<IntPoly, Integer> cleared_image(const Affine& map, int axis) {
  const Integer common = lcm(map.scale[axis].get_den(), map.offset[axis].get_den());
  return {{Integer(map.offset[axis] * common), Integer(map.scale[axis] * common)}, common};
}

/// A positive multiple of the columns on the map's graph over the rectangle, in the parameters of a.
template <std::size_t size>
std::array<MultiPoly, size> on_graph(std::array<MultiPoly, size> columns, const Affine& map,
                                     const Rectangle& rectangle) {
  for (int axis = 0; axis < 2; ++axis) {
    const auto [image, common] = cleared_image(map, axis);
    substitute(columns, 2 + axis, MultiPoly(image, map.from[axis]), common);
  }
  for (int axis = 0; axis < 2; ++axis) {
    const Rational& value = rectangle[axis].lo;
    if (value == rectangle[axis].hi) substitute(columns, axis, MultiPoly(value.get_num()), value.get_den());
  }
  return columns;
}

/// a less b is gap * across, over positive weights.
struct Difference {
  MultiPoly gap;
  std::array<Integer, 3> across;
};

/// Nothing if the difference has more than one direction.
std::optional<Difference> difference_on(const Patches& patches, const Affine& map,
                                        const Rectangle& rectangle) {
  const Homogeneous a = on_graph(patches[0]->point(), map, rectangle),
                    b = on_graph(patches[1]->point_on(1), map, rectangle);
  Difference difference;
  for (int c = 0; c < 3; ++c) {
    const MultiPoly column = a[c] * b[3] - b[c] * a[3];
    if (column.is_zero()) continue;
    if (difference.gap.is_zero()) difference.gap = column.primitive();
    if (column.primitive() != difference.gap) return std::nullopt;
    difference.across[c] = quotient(column, difference.gap)->terms()[0].coefficient;
  }
  return difference;
}

void add_point(Graph& graph, const Affine& map, const NumberPtr& s, const NumberPtr& t) {
  Point point{s, t};
  for (int axis = 0; axis < 2; ++axis) {
    const auto [image, common] = cleared_image(map, axis);
    point[2 + axis] = image_of(point[map.from[axis]], image, {common});
  }
  graph.add(point, graph.faces_at(point).value());
}

bool are_tangent_on(const Patches& patches, const Affine& map, const Rectangle& rectangle) {
  Vector3<MultiPoly> second = patches[1]->normal();
  for (MultiPoly& column : second) column = on_surface(1, column);
  return std::ranges::all_of(
      cross(on_graph(patches[0]->normal(), map, rectangle), on_graph(second, map, rectangle)),
      &MultiPoly::is_zero);
}

Graph graph_on(const Patches& patches, const Affine& map, const Rectangle& rectangle,
               const Difference& difference) {
  const Budget& budget = patches[0]->budget();
  const auto lifting = std::make_shared<PatchLifting>(patches, map, difference.across);
  const MultiPoly& gap = difference.gap;
  Graph graph{patches, {}, {}, {}};
  const auto thin_axes = std::ranges::count(rectangle, 0, &RationalInterval::width);
  const int thin = rectangle[0].width() == 0 ? 0 : 1;
  const NumberPtr level = make_number(rectangle[thin].lo, budget);
  if (thin_axes == 0 && gap.is_zero()) {
    std::vector<Factor> sides;
    sides.reserve(4);
    for (int side = 0; side < 4; ++side)
      sides.push_back(
          {MultiPoly::with_root(side / 2, side % 2 == 0 ? rectangle[side / 2].lo : rectangle[side / 2].hi),
           {},
           2});
    add_lifts(graph, lifting, sides);
    for (Strand& strand : graph.strands) strand.bounds_overlap = true;
  } else if (thin_axes == 0) {
    add_lifts(graph, lifting, factors_in_domain(gap, 0, *patches[0]));
  } else if (thin_axes == 2) {
    if (gap.is_zero()) add_point(graph, map, level, make_number(rectangle[1].lo, budget));
  } else if (gap.is_zero()) {
    const int order = are_tangent_on(patches, map, rectangle) ? 2 : 1;
    add_lifts(graph, lifting, {{MultiPoly::with_root(thin, rectangle[thin].lo), {}, order}});
  } else {
    for (const NumberPtr& root : unit_roots(gap.univariate(1 - thin), budget)) {
      if (root->compare(rectangle[1 - thin].lo) < 0 || root->compare(rectangle[1 - thin].hi) > 0) continue;
      add_point(graph, map, thin == 0 ? level : root, thin == 0 ? root : level);
    }
  }
  return graph;
}

}  // namespace

std::optional<Plan> plan_common_chart(const Patches& patches) {
  for (const auto& patch : patches) {
    if (patch->piece().kind != surface::Piece::Kind::square) return std::nullopt;
  }
  for (const Affine& map : likely_maps(patches)) {
    patches[0]->budget().poll();
    const Rectangle rectangle = common_rectangle(map).value();
    const std::optional<Difference> difference = difference_on(patches, map, rectangle);
    if (difference && meet_only_on_diagonal(patches, map, difference->across))
      return Plan{
          3 * work_to_sweep(difference->gap.degree(0), difference->gap.degree(1), difference->gap.bits()),
          [=] { return graph_on(patches, map, rectangle, *difference); }};
  }
  return std::nullopt;
}

}  // namespace verisect::contact
