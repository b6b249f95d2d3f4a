// Substitutes one patch into the other's equation (proofs/contact.md, "Elimination").
#include <algorithm>
#include <cmath>

#include "certified/contact/contact.hpp"
#include "certified/contact/overlap.hpp"
#include "certified/contact/zeros.hpp"
#include "certified/surface/border.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::contact {
namespace {

using Place = std::array<NumberPtr, 2>;

std::vector<Place> corners_of(int side, const Budget& budget) {
  const NumberPtr zero = make_number(0, budget), one = make_number(1, budget);
  if (side == surface::Piece::hypotenuse) return {{zero, one}, {one, zero}};
  const NumberPtr& end = side % 2 == 0 ? zero : one;
  return side < 2 ? std::vector<Place>{{end, zero}, {end, one}} : std::vector<Place>{{zero, end}, {one, end}};
}

/// Where a patch is at a point of space. A side that collapses there stands by its corners.
std::vector<Place> preimages(const Patch& patch, const surface::Point3& position) {
  const Budget& budget = patch.budget();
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

void add_poles(Graph& graph) {
  each_face(graph.poles(), [&](int face) {
    const int own = surface_of(face);
    const Patch& patch = *graph.patches[own];
    for (const Place& other :
         preimages(*graph.patches[1 - own], *surface::pole_of(patch.piece(), side_of(face)))) {
      for (const Place& corner : corners_of(side_of(face), patch.budget())) {
        const Point point = own == 0 ? Point{corner[0], corner[1], other[0], other[1]}
                                     : Point{other[0], other[1], corner[0], corner[1]};
        if (const std::optional<Mask> faces = graph.faces_at(point)) graph.add(point, *faces);
      }
    }
  });
}

/// The lifting whose plane curve and projections are likely to be the smallest.
std::shared_ptr<Lifting> cheapest_lifting(const Patches& patches, Reach reach) {
  const auto area = [&](int surface) {
    return std::max(patches[surface]->degree(0), 1L) * std::max(patches[surface]->degree(1), 1L);
  };
  for (int target = 0; target < 2; ++target) {
    if (!patches[target]->is_implicit()) continue;
    auto implicit = patches[target]->implicit(0);
    const long degree = implicit->equation.total_degree();
    if (degree * degree * area(1 - target) > reach.size) return nullptr;
    return std::make_shared<Lifting>(patches, 1 - target, std::move(implicit));
  }
  std::shared_ptr<Lifting> best;
  double least = HUGE_VAL;
  for (long degree = 1; degree <= reach.degree; ++degree) {
    for (const int target : {1, 0}) {
      const long size = degree * degree * area(1 - target);
      const double cost = static_cast<double>(size) * std::sqrt(area(target));
      if (size > reach.size || cost >= least) continue;
      if (auto implicit = patches[target]->implicit(degree)) {
        best = std::make_shared<Lifting>(patches, 1 - target, std::move(implicit));
        least = cost;
      }
    }
  }
  return best;
}

/// Without factors the patches lie on one surface.
Graph eliminate(const Patches& patches, const std::shared_ptr<Lifting>& lifting,
                const std::optional<std::vector<Factor>>& factors) {
  Graph graph{patches, {}, {}, {}};
  if (!factors) {
    add_overlap_borders(graph, lifting);
  } else {
    add_lifts(graph, lifting, *factors);
  }
  add_poles(graph);
  if (!factors) bridge_overlap(graph, lifting);
  return graph;
}

}  // namespace

std::vector<Factor> factors_in_domain(const MultiPoly& gap, int source, const Patch& patch) {
  // Factors in one parameter are cheap to find, and often all that vanishes in the square.
  const BivariatePoly rows = gap.bivariate(0, 1);
  const std::array contents{MultiPoly(content_in_x(rows), 0), MultiPoly(content_in_x(transposed(rows)), 1)};
  std::vector<Factor> factors;
  for (const MultiPoly& part : {contents[0], contents[1], quotient(gap, contents[0] * contents[1]).value()}) {
    if (has_no_zero(part, {0, 1})) continue;
    for (const auto& [curve, order] : factors_of(part, patch.budget())) {
      if (patch.pole_along(curve) || has_no_zero(curve, {0, 1})) continue;
      factors.push_back(
          {on_surface(source, curve), on_surface(source, quotient(gap, curve.power(order)).value()), order});
    }
  }
  return factors;
}

std::optional<Plan> plan_elimination(const Patches& patches, Reach reach) {
  const std::shared_ptr<Lifting> lifting = cheapest_lifting(patches, reach);
  if (!lifting) return std::nullopt;
  const Patch& source = lifting->patch(lifting->source());
  const MultiPoly gap = lifting->implicit()->equation.composed(source.point());
  if (gap.is_zero()) return Plan{0, [=] { return eliminate(patches, lifting, std::nullopt); }};
  const std::vector<Factor> factors = factors_in_domain(gap, lifting->source(), source);
  double work = 0;
  for (const Factor& factor : factors) work += lifting->work_for(factor.curve);
  return Plan{work, [=] { return eliminate(patches, lifting, factors); }};
}

}  // namespace verisect::contact
