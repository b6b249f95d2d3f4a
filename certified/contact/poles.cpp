// The solutions on sides that collapse (proofs/contact.md, "Patches").
#include <algorithm>

#include "certified/contact/graph.hpp"
#include "certified/contact/zeros.hpp"
#include "certified/surface/border.hpp"

namespace verisect::contact {
namespace {

using Parameters = std::array<NumberPtr, 2>;

std::vector<Parameters> corners_of(int side, const Budget& budget) {
  const NumberPtr zero = make_number(0, budget), one = make_number(1, budget);
  if (side == surface::Piece::hypotenuse) return {{zero, one}, {one, zero}};
  const NumberPtr& end = side % 2 == 0 ? zero : one;
  return side < 2 ? std::vector<Parameters>{{end, zero}, {end, one}}
                  : std::vector<Parameters>{{zero, end}, {one, end}};
}

/// When the sections pass through a point of space.
std::vector<Parameters> times_through(const surface::SectionSpan& span, const surface::Point3& position,
                                      const Budget& budget) {
  IntPoly common;
  for (MultiPoly equation : span.equations) {
    for (int c = 0; c < 3; ++c) equation = equation.at(c, position[c]);
    common = gcd(common, equation.at(3, 1).univariate(surface::SectionSpan::clock));
  }
  if (common.empty()) throw Undecided("a pole lies on all sections");
  std::vector<Parameters> places;
  for (const NumberPtr& time : unit_roots(common, budget)) places.push_back({make_number(0, budget), time});
  return places;
}

/// Where a patch is at a point of space. A side that collapses there stands by its corners.
std::vector<Parameters> preimages(const Patch& patch, const surface::Point3& position) {
  const Budget& budget = patch.budget();
  if (patch.sections() != nullptr) return times_through(*patch.sections(), position, budget);
  if (patch.is_implicit()) {
    if (patch.piece().equation->evaluate(position) != 0) return {};
    return {{make_number(0, budget), make_number(0, budget)}};
  }
  for (int c = 0; c < 3; ++c) {
    if (!patch.piece().bounds[c].meets(Interval::enclosing({position[c], position[c]}))) return {};
  }
  Zeros zeros = common_zeros(patch.gaps_to(position), budget);
  for (const MultiPoly& curve : zeros.curves) {
    const std::optional<int> side = patch.pole_along(curve);
    if (!side) throw Undecided("both surfaces collapse a curve to the same point");
    std::ranges::move(corners_of(*side, budget), std::back_inserter(zeros.points));
  }
  return std::move(zeros.points);
}

}  // namespace

void add_poles(Graph& graph) {
  each_face(graph.poles(), [&](int face) {
    const int own = surface_of(face);
    const Patch& patch = *graph.patches[own];
    for (const Parameters& other :
         preimages(*graph.patches[1 - own], *surface::pole_of(patch.piece(), side_of(face)))) {
      for (const Parameters& corner : corners_of(side_of(face), patch.budget())) {
        const Point point = own == 0 ? Point{corner[0], corner[1], other[0], other[1]}
                                     : Point{other[0], other[1], corner[0], corner[1]};
        if (const std::optional<Mask> faces = graph.faces_at(point)) graph.add(point, *faces);
      }
    }
  });
}

}  // namespace verisect::contact
