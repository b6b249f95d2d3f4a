// Substitutes one patch into the other's equation (proofs/contact.md, "Elimination").
#include <algorithm>
#include <cmath>

#include "certified/contact/contact.hpp"
#include "certified/contact/overlap.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::contact {
namespace {

/// The lifting whose plane curve and projections are likely to be the smallest.
std::shared_ptr<PatchLifting> cheapest_lifting(const Patches& patches, Reach reach) {
  const auto area = [&](int surface) {
    return std::max(patches[surface]->degree(0), 1L) * std::max(patches[surface]->degree(1), 1L);
  };
  for (int target = 0; target < 2; ++target) {
    if (!patches[target]->is_implicit()) continue;
    auto implicit = patches[target]->implicit(0);
    const long degree = implicit->equation.total_degree();
    if (degree * degree * area(1 - target) > reach.size) return nullptr;
    return std::make_shared<PatchLifting>(patches, 1 - target, std::move(implicit));
  }
  std::shared_ptr<PatchLifting> best;
  double least = HUGE_VAL;
  for (long degree = 1; degree <= reach.degree; ++degree) {
    for (const int target : {1, 0}) {
      const long size = degree * degree * area(1 - target);
      const double cost = static_cast<double>(size) * std::sqrt(area(target));
      if (size > reach.size || cost >= least) continue;
      if (auto implicit = patches[target]->implicit(degree)) {
        best = std::make_shared<PatchLifting>(patches, 1 - target, std::move(implicit));
        least = cost;
      }
    }
  }
  return best;
}

/// Without factors the patches lie on one surface.
Graph eliminate(const Patches& patches, const std::shared_ptr<PatchLifting>& lifting,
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
  const std::shared_ptr<PatchLifting> lifting = cheapest_lifting(patches, reach);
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
