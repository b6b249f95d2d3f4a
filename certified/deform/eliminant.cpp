#include "certified/deform/eliminant.hpp"

#include <algorithm>

#include "certified/deform/zeros.hpp"

namespace verisect::deform {
namespace {

using Equations = std::vector<MultiPoly>;
using Outcome = Eliminant::Outcome;

constexpr std::array<int, 4> space_variables{0, 1, 3, 4};

/// Every step keeps all zeros in the box: it splits a product, drops a factor that has none, or projects.
class Elimination {
 public:
  Elimination(RationalBox box, double most_terms, const Budget& budget)
      : box_(std::move(box)), most_terms_(most_terms), budget_(budget) {}

  /// `open` are still to be factored.
  Outcome run(Equations open, Equations factors) {
    budget_.poll();
    if (++steps_ > most_steps) return Outcome::too_large;
    std::erase_if(open, [](const MultiPoly& f) { return f.is_zero(); });
    std::erase_if(open, [&](const MultiPoly& f) {
      return std::ranges::any_of(factors,
                                 [&](const MultiPoly& known) { return quotient(f, known).has_value(); });
    });
    if (open.empty()) return project(factors);
    const auto smallest = std::ranges::min_element(open, {}, &MultiPoly::size);
    const MultiPoly product = std::move(*smallest);
    open.erase(smallest);
    if (product.is_constant()) return Outcome::found;
    for (const MultiPoly& factor : coprime_factors(product, budget_)) {
      if (only_has_time(factor)) {
        times.push_back(factor.univariate(clock_axis));
        continue;
      }
      if (has_none({&factor, 1})) continue;
      Equations more = factors;
      more.push_back(factor);
      if (const Outcome outcome = run(open, more); outcome != Outcome::found) return outcome;
    }
    return Outcome::found;
  }

  std::vector<IntPoly> times;

 private:
  static constexpr int most_steps = 400;

  static bool only_has_time(const MultiPoly& f) {
    return std::ranges::all_of(space_variables, [&](int x) { return f.degree(x) == 0; });
  }

  [[nodiscard]] bool has_none(std::span<const MultiPoly> equations) const {
    return possible_zeros(equations, box_, 3e5, budget_).empty();
  }

  [[nodiscard]] bool is_affordable(const MultiPoly& a, const MultiPoly& b, int x) const {
    double terms = 1;
    int others = 0;
    for (int y = 0; y < MultiPoly::variables; ++y) {
      const long degree = y == x ? 0 : a.degree(x) * b.degree(y) + a.degree(y) * b.degree(x);
      terms *= static_cast<double>(degree + 1);
      others += degree > 0 ? 1 : 0;
    }
    return terms <= most_terms_ && (others <= 2 || a.degree(x) + b.degree(x) <= 6);
  }

  Outcome project(const Equations& factors) {
    Outcome outcome = Outcome::lasting;
    if (factors.size() > 1) outcome = project_along(cheapest_variable(factors), factors);
    return outcome != Outcome::found && !factors.empty() && has_none(factors) ? Outcome::found : outcome;
  }

  static int cheapest_variable(const Equations& factors) {
    const auto cost = [&](int x) {
      long least = LONG_MAX, sum = 0;
      for (const MultiPoly& f : factors) {
        if (f.degree(x) > 0) least = std::min(least, f.degree(x));
        sum += f.degree(x);
      }
      return std::pair(least, sum);
    };
    return *std::ranges::min_element(space_variables, {}, cost);
  }

  Outcome project_along(int x, const Equations& factors) {
    Equations with, without, resultants;
    for (const MultiPoly& f : factors) (f.degree(x) > 0 ? with : without).push_back(f);
    std::ranges::stable_sort(with, {}, [&](const MultiPoly& f) { return f.degree(x); });
    for (std::size_t k = 1; k < with.size(); ++k) {
      if (const MultiPoly common = gcd(with[0], with[k]); !common.is_constant()) {
        Equations rest = without;
        for (std::size_t j = 1; j < with.size(); ++j) {
          if (j != k) rest.push_back(with[j]);
        }
        const Outcome outcome = run({common}, rest);
        return outcome != Outcome::found
                   ? outcome
                   : run({quotient(with[0], common).value(), quotient(with[k], common).value()}, rest);
      }
      if (!is_affordable(with[0], with[k], x)) return Outcome::too_large;
      resultants.push_back(resultant(with[0], with[k], x, budget_));
    }
    // The first two may vanish together at different roots of the pivot.
    if (with.size() == 3 && is_affordable(with[1], with[2], x))
      resultants.push_back(resultant(with[1], with[2], x, budget_));
    return run(resultants, without);
  }

  RationalBox box_;
  double most_terms_;
  const Budget& budget_;
  int steps_ = 0;
};

/// Without the normal. The parameters of b are the variables 3 and 4.
Equations direct_equations(const StratumShape& a, StratumShape b) {
  const auto rename = [](MultiPoly& f) { f = f.renamed({3, 4, 2, 0, 1}); };
  std::ranges::for_each(b.point, rename);
  for (Vector3<MultiPoly>& tangent : b.tangents) std::ranges::for_each(tangent, rename);
  Equations equations;
  for (int c = 0; c < 3; ++c) equations.push_back(a.point[c] * b.point[3] - b.point[c] * a.point[3]);
  const StratumShape &face = b.tangents.size() == 2 ? b : a, &other = b.tangents.size() == 2 ? a : b;
  for (std::size_t k = 0; face.tangents.size() == 2 && k < other.tangents.size(); ++k)
    equations.push_back(dot(cross(face.tangents[0], face.tangents[1]), other.tangents[k]));
  return equations;
}

/// Short numbers keep the nets small.
RationalInterval coarse(const RationalInterval& side) {
  const RationalInterval wide = rounded_outward({side.lo - scaled(1, -13), side.hi + scaled(1, -13)}, 12);
  return wide.within_unit();
}

}  // namespace

Eliminant times_in(const Stage& stage, const Encounter& encounter, const RationalBox& box,
                   double most_terms) {
  const auto shape_of = [&](int side) {
    return StratumShape(stage.piece(side, encounter.strata[side].piece), encounter.strata[side].faces);
  };
  const RationalInterval& during = box[encounter.time_unknown()];
  const auto box_for = [&](int first) {
    RationalBox sides(MultiPoly::variables, {0, 1});
    sides[clock_axis] = coarse(during);
    for (int side = 0; side < 2; ++side) {
      for (int k = 0; k < encounter.parameters[side]; ++k)
        sides[(side == first ? 0 : 3) + k] = coarse(box[side * encounter.parameters[0] + k]);
    }
    return sides;
  };
  std::vector<std::pair<Equations, RationalBox>> ways;
  for (int side = 0; side < 2; ++side) {
    const Stratum& other = encounter.strata[1 - side];
    if (other.faces != 0 || stage.piece(side, encounter.strata[side].piece).is_implicit()) continue;
    if (const MultiPoly& equation = stage.bodies[1 - side].equation(other.piece); !equation.is_zero())
      ways.emplace_back(shape_of(side).against(equation), box_for(side));
  }
  std::ranges::stable_sort(ways, {}, [](const auto& way) { return way.first[0].size(); });
  if (ways.empty()) ways.emplace_back(direct_equations(shape_of(0), shape_of(1)), box_for(0));

  Eliminant result{Outcome::too_large, {}};
  for (auto& [equations, sides] : ways) {
    if (std::ranges::any_of(equations,
                            [&](const MultiPoly& f) { return static_cast<double>(f.size()) > most_terms; }))
      continue;
    Elimination elimination(std::move(sides), most_terms, stage.budget);
    const Outcome outcome = elimination.run(equations, {});
    if (outcome != Outcome::too_large) result.outcome = outcome;
    if (outcome != Outcome::found) continue;
    std::ranges::sort(elimination.times);
    elimination.times.erase(std::ranges::unique(elimination.times).begin(), elimination.times.end());
    for (const IntPoly& polynomial : elimination.times)
      std::ranges::move(real_roots(polynomial, stage.budget, during.lo, during.hi),
                        std::back_inserter(result.times));
    break;
  }
  return result;
}

}  // namespace verisect::deform
