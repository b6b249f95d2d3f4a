// Contacts between a patch and a span of sections (proofs/sweep.md, "Shadows" and "Overlaps").
#include "certified/contact/sections.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "certified/contact/overlap.hpp"
#include "certified/contact/shadows.hpp"
#include "certified/contact/zeros.hpp"

namespace verisect::contact {
namespace {

constexpr int first_section = 6, last_section = 7;

/// Lifts from the patch's domain to the zeros of one polynomial.
class SheetLifting : public SystemLifting {
 public:
  SheetLifting(const Patches& patches, const Equations& equations, MultiPoly sheet, bool only_faces)
      : SystemLifting(patches, {0, 1}, {time_axis}, equations),
        sheet_(std::move(sheet)),
        only_faces_(only_faces) {}

  Norm norm(const MultiPoly& curve, int coordinate) override {
    const auto [abscissa, ordinate] = axes_of(curve, plane());
    return {factors_over(resultant(curve, sheet_, ordinate, budget()), abscissa, coordinate, budget()),
            coordinate};
  }

  bool holds_at(const Point& point, const MultiPoly& /*curve*/, const std::array<Norm, 2>& /*norms*/,
                std::array<int, 2> /*own*/) override {
    const auto is_on_face = [&](int surface) {
      return faces_at(point, surface, patch(surface)).value_or(0) != 0;
    };
    return (!only_faces_ || is_on_face(0) || is_on_face(1)) && sign_at(sheet_, point) == 0;
  }

 private:
  MultiPoly sheet_;
  bool only_faces_;
};

/// The solutions are the zeros of `sheet`, which must be a graph over the patch near each, on which the time
/// has no critical point.
Graph overlap_with_patch(const Patches& patches, const Equations& equations, const MultiPoly& sheet) {
  const Budget& budget = patches[0]->budget();
  if (!miss_the_cube(std::array{sheet, sheet.derivative(time_axis)}, budget) ||
      !miss_the_cube(std::array{sheet, sheet.derivative(0), sheet.derivative(1)}, budget))
    throw Undecided("the sweep overlaps the surface, and may stand still or be singular there");
  std::vector<Factor> borders = sides_of(*patches[0], 0);
  for (const int end : {0, 1}) {
    for (const Factor& factor : factors_in_domain(sheet.at(time_axis, end), 0, *patches[0])) {
      if (std::ranges::find(borders, factor.curve, &Factor::curve) == borders.end())
        borders.push_back({factor.curve, {}, 2});
    }
  }
  Graph graph{patches, {}, {}, {}};
  add_lifts(graph, std::make_shared<SheetLifting>(patches, equations, sheet, true), borders);
  add_poles(graph);
  bridge_overlap(graph, std::make_shared<SheetLifting>(patches, equations, sheet, false));
  return graph;
}

/// Whether plane sections all lie in the implicit surface, whose equation is the last.
bool lie_in_surface(const Equations& equations, const Budget& budget) {
  const auto is_plane = [](const MultiPoly& p) {
    return std::ranges::all_of(p.terms(), [](const MultiPoly::Term& term) {
      return term.exponents[0] + term.exponents[1] + term.exponents[2] <= 1;
    });
  };
  for (int plane = 0; plane < 2; ++plane) {
    for (int c = 0; c < 3 && is_plane(equations[plane]); ++c) {
      if (equations[plane].degree(c) != 1) continue;
      const MultiPoly own = resultant(equations[1 - plane], equations[plane], c, budget),
                      other = resultant(equations[2], equations[plane], c, budget);
      return !own.is_zero() &&
             std::ranges::all_of(coprime_factors(own, budget), [&](const MultiPoly& factor) {
               const bool is_of_time = std::max({factor.degree(0), factor.degree(1), factor.degree(2)}) == 0;
               return is_of_time || quotient(other, factor).has_value();
             });
    }
  }
  return false;
}

/// Makes the first and the last section the border of one region.
Graph bridged(Graph graph) {
  boost::disjoint_sets_with_storage<> parts(graph.nodes.size());
  for (Strand& strand : graph.strands) {
    strand.bounds_overlap = true;
    parts.union_set(strand.from, strand.to);
  }
  std::vector<std::size_t> ends;
  for (std::size_t node = 0; node < graph.nodes.size(); ++node) {
    if (parts.find_set(node) == node) ends.push_back(node);
  }
  if (graph.strands.empty() || ends.size() != 2 || graph.nodes[ends[0]].faces == graph.nodes[ends[1]].faces)
    throw Undecided("the sweep lies in the surface, and its first and last section are not one curve each");
  graph.bridges.push_back({ends[0], ends[1]});
  return graph;
}

std::optional<Plan> plan_overlap_with_implicit(const Patches& patches, const Equations& equations,
                                               Reach reach) {
  std::vector<Equations> ends;
  for (const int face : {first_section, last_section}) {
    const auto at_end = [&](int k) { return equations[k].at(time_axis, face % 2); };
    std::ranges::move(split_into_factors({at_end(0), at_end(1), face_equation(face)}, patches[0]->budget()),
                      std::back_inserter(ends));
  }
  std::optional<Plan> plan = plan_shadows(patches, equations, ends, reach);
  if (plan) plan->follow = [sections = plan->follow] { return bridged(sections()); };
  return plan;
}

Plan obstacle(const char* reason) {
  return {0, [reason]() -> Graph { throw Undecided(reason); }};
}

}  // namespace

std::array<MultiPoly, 5> place_between_sections(const Patches& patches) {
  std::array<MultiPoly, 5> place;
  place[surface::SectionSpan::clock] = MultiPoly::variable(time_axis);
  if (!patches[0]->is_implicit()) {
    std::ranges::copy(patches[0]->point(), place.begin());
    return place;
  }
  const surface::Box3& space = *patches[1]->sections()->space;
  Integer common = 1;
  for (const RationalInterval& side : space) common = lcm(common, lcm(side.lo.get_den(), side.hi.get_den()));
  for (int c = 0; c < 3; ++c)
    place[c] = MultiPoly(IntPoly{Integer(space[c].lo * common), Integer(space[c].width() * common)}, c);
  place[3] = MultiPoly(common);
  return place;
}

std::optional<Plan> plan_sections(const Patches& patches, Reach reach) {
  const Budget& budget = patches[0]->budget();
  const surface::SectionSpan& span = *patches[1]->sections();
  const std::array<MultiPoly, 5> place = place_between_sections(patches);
  Equations equations{span.equations[0].composed(place), span.equations[1].composed(place)};
  if (patches[0]->is_implicit()) equations.push_back(patches[0]->implicit(0)->equation.composed(place));

  if (patches[0]->is_implicit()) {
    if (span.keeps_shape && lie_in_surface(equations, budget))
      return plan_overlap_with_implicit(patches, equations, reach);
    if (equations[2].is_zero()) return obstacle("the implicit surface is all of space");
    return plan_shadows(patches, equations, split_into_factors(equations, budget), reach);
  }

  const MultiPoly common = gcd(equations[0], equations[1]);
  if (common.is_zero()) return obstacle("the patch lies in all sections");
  const Equations rest{quotient(equations[0], common).value(), quotient(equations[1], common).value()};
  // What is left beside an equation that is zero is a constant.
  const std::vector<Equations> systems =
      rest[0].is_zero() || rest[1].is_zero() ? std::vector<Equations>() : split_into_factors(rest, budget);
  const std::vector<Equations> sheets = split_into_factors({common}, budget);
  if (sheets.empty()) return plan_shadows(patches, equations, systems, reach);
  if (!systems.empty()) return obstacle("the sweep overlaps a patch, and may also cross it");
  MultiPoly sheet(Integer(1));
  for (const Equations& factor : sheets) sheet = sheet * factor[0];
  return Plan{0, [=] { return overlap_with_patch(patches, equations, sheet); }};
}

}  // namespace verisect::contact
