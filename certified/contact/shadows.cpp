#include "certified/contact/shadows.hpp"

#include <algorithm>

#include "certified/contact/vectors.hpp"
#include "certified/contact/zeros.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::contact {
namespace {

/// One system, or a part of it, with the curves in the plane that it lies over.
struct Shadow {
  Equations system;
  /// They vanish on it, and have only the plane's coordinates and the first carried one.
  Equations pair;
  std::vector<MultiPoly> curves;
};

Equations coefficients_in(const Equations& equations, int coordinate) {
  Equations coefficients;
  for (const MultiPoly& equation : equations) {
    for (long power = 0; power <= equation.degree(coordinate); ++power)
      coefficients.push_back(equation.coefficient(coordinate, power));
  }
  return coefficients;
}

/// The interval Newton test, by Cramer's rule. `terms` has each equation and then its derivatives along
/// `free`.
template <class Arithmetic, class T = typename Arithmetic::T>
bool has_root_in(const Arithmetic& arithmetic, const Family& terms, const Vector<int>& free,
                 const std::array<T, 4>& box) {
  std::array<T, 4> middle = box;
  for (const int j : free) middle[j] = arithmetic.middle(box[j]);
  const Vector<T, 12> values = terms.at(middle), slopes = terms.at(box);
  const int m = free.size();
  Vector3<Vector3<T>> columns;
  Vector3<T> residual;
  for (int i = 0; i < 3; ++i) {
    residual[i] = i < m ? values[i * (m + 1)] : arithmetic.between(0, 0);
    for (int k = 0; k < 3; ++k)
      columns[k][i] = i < m && k < m ? slopes[i * (m + 1) + 1 + k] : arithmetic.between(i == k, i == k);
  }
  const T determinant = dot(columns[0], cross(columns[1], columns[2]));
  if (determinant.sign() == 0) return false;
  for (int k = 0; k < m; ++k) {
    const T step = dot(residual, cross(columns[(k + 1) % 3], columns[(k + 2) % 3])) * reciprocal(determinant);
    if (!box[free[k]].surrounds(middle[free[k]] - step)) return false;
  }
  return true;
}

class ShadowLifting : public SystemLifting {
 public:
  ShadowLifting(const Patches& patches, Plane plane, const Vector<int>& carried, const Equations& equations,
                std::vector<Shadow> shadows)
      : SystemLifting(patches, plane, carried, equations), shadows_(std::move(shadows)) {
    for (const Shadow& shadow : shadows_) {
      for (const MultiPoly& curve : shadow.curves) {
        if (std::ranges::find(curves_, curve) == curves_.end()) curves_.push_back(curve);
      }
    }
  }

  [[nodiscard]] const std::vector<MultiPoly>& curves() const { return curves_; }

  [[nodiscard]] double work() const {
    double work = 0;
    for (const Shadow& shadow : shadows_) {
      for (const MultiPoly& curve : shadow.curves) {
        const Plane axes = axes_of(curve, plane());
        double carry = HUGE_VAL;
        for (const MultiPoly& tie : shadow.pair) {
          if (tie.degree(carried()[0]) > 0)
            carry = std::min(carry, work_to_carry(curve, axes, tie, carried()[0]));
        }
        work += work_to_sweep(curve.degree(axes[0]), curve.degree(axes[1]), curve.bits()) +
                carried().size() * carry;
      }
    }
    return work;
  }

  Norm norm(const MultiPoly& curve, int coordinate) override {
    std::vector<MultiPoly> factors;
    for (const Shadow& shadow : shadows_) {
      if (std::ranges::find(shadow.curves, curve) == shadow.curves.end()) continue;
      for (MultiPoly& factor : factors_over(common_norm(shadow, curve, coordinate),
                                            axes_of(curve, plane())[0], coordinate, budget())) {
        if (std::ranges::find(factors, factor) == factors.end()) factors.push_back(std::move(factor));
      }
    }
    return {std::move(factors), coordinate};
  }

  bool holds_at(const Point& point, const MultiPoly& curve, const std::array<Norm, 2>& norms,
                std::array<int, 2> own) override {
    const Over& over = over_curve(curve);
    for (std::size_t k = 0; k < shadows_.size(); ++k) {
      std::optional<bool> verdict = decide(InDoubles(), over, k, point, norms, own);
      for (long bits = 160; !verdict && bits <= 640; bits *= 4)
        verdict = decide(InMpfr{bits}, over, k, point, norms, own);
      const auto vanishes = [&](const MultiPoly& equation) { return sign_at(equation, point) == 0; };
      if (verdict ? *verdict : std::ranges::all_of(shadows_[k].system, vanishes)) return true;
    }
    return false;
  }

 private:
  /// What the tests over one curve need.
  struct Over {
    MultiPoly curve;
    /// All coordinates but the abscissa.
    Vector<int> free;
    Norm in_plane;
    int own = 0;
    /// For each shadow.
    std::vector<Family> terms;
  };

  const Over& over_curve(const MultiPoly& curve) {
    if (over_.curve == curve) return over_;
    const int ordinate = axes_of(curve, plane())[1];
    over_ = {curve,
             {ordinate},
             Norm(curves_, ordinate),
             static_cast<int>(std::ranges::find(curves_, curve) - curves_.begin()),
             {}};
    for (const int j : carried()) over_.free.push_back(j);
    for (const Shadow& shadow : shadows_) {
      Equations terms;
      for (const MultiPoly& equation : shadow.system) {
        terms.push_back(equation);
        for (const int j : over_.free) terms.push_back(equation.derivative(j));
      }
      over_.terms.emplace_back(terms);
    }
    return over_;
  }

  /// What two of the norms share, or one that is linear in the coordinate.
  [[nodiscard]] MultiPoly common_norm(const Shadow& shadow, const MultiPoly& curve, int coordinate) const {
    const int first = carried()[0];
    Equations sources = coordinate == first ? shadow.pair : shadow.system;
    std::erase_if(sources, [&](const MultiPoly& p) { return p.degree(coordinate) == 0; });
    std::ranges::stable_sort(sources, {}, [&](const MultiPoly& p) { return p.degree(coordinate); });
    MultiPoly common;
    int found = 0;
    for (const MultiPoly& source : sources) {
      const bool is_tie = coordinate == first || source.degree(first) == 0;
      for (const MultiPoly& other : std::span(shadow.pair).first(is_tie ? 1 : 2)) {
        if (!is_tie && other.degree(first) == 0) continue;
        const MultiPoly tie = is_tie ? source : resultant(source, other, first, budget());
        const MultiPoly whole = resultant(curve, tie, axes_of(curve, plane())[1], budget());
        if (whole.is_zero()) continue;
        common = gcd(common, whole);
        if (++found == 2 || tie.degree(coordinate) == 1) return common;
      }
    }
    if (found == 0) throw Undecided("a curve cannot be carried from its shadow");
    return common;
  }

  template <class Arithmetic, class T = typename Arithmetic::T>
  [[nodiscard]] std::optional<bool> decide(const Arithmetic& arithmetic, const Over& over, std::size_t shadow,
                                           const Point& point, const std::array<Norm, 2>& norms,
                                           std::array<int, 2> own) const {
    std::array<T, 4> box;
    for (int j = 0; j < 4; ++j) box[j] = arithmetic.of(*point[j]);
    const Vector<T, 12> values = over.terms[shadow].at(box);
    for (int k = 0; k < values.size(); k += over.free.size() + 1) {
      if (values[k].sign() != 0) return false;
    }
    for (const int j : over.free) {
      box[j] = arithmetic.inflated(box[j]);
      if (!arithmetic.between(0, 1).surrounds(box[j])) return std::nullopt;
    }
    // The root in the box lies over this curve, so it is a root of all norms, as the point is.
    bool is_root =
        has_root_in(arithmetic, over.terms[shadow], over.free, box) && over.in_plane.isolates(over.own, box);
    for (int k = 0; k < carried().size(); ++k) is_root = is_root && norms[k].isolates(own[k], box);
    return is_root ? std::optional(true) : std::nullopt;
  }

  std::vector<Shadow> shadows_;
  std::vector<MultiPoly> curves_;
  Over over_;
};

/// The product of the degrees of the resultant.
long size_of_shadow(const Equations& pair, Plane plane, int coordinate) {
  long size = 1;
  for (const int j : plane)
    size *= std::max(
        1L, pair[0].degree(j) * pair[1].degree(coordinate) + pair[1].degree(j) * pair[0].degree(coordinate));
  return size;
}

/// One choice of the plane and of the order in which the other coordinates go, last first.
struct Projecting {
  Plane plane{};
  Vector<int> carried;
  std::vector<Shadow> shadows;
  long size = 0;
};

/// Finds the pairs. False if the last coordinate may be free on a line of solutions, or its elimination
/// leaves a surface.
bool find_pairs(Projecting& way, const std::vector<Equations>& systems, const Budget& budget) {
  for (const Equations& system : systems) {
    std::vector<Equations> pairs{system};
    if (way.carried.size() == 2) {
      if (!miss_the_cube(coefficients_in(system, way.carried[1]), budget)) return false;
      Equations rest = eliminated(system, way.carried[1], budget);
      if (rest.empty() || rest[0].is_zero() || rest[1].is_zero()) return false;
      rest.pop_back();
      pairs = split_into_factors(rest, budget);
    }
    for (Equations& pair : pairs) {
      if (!gcd(pair[0], pair[1]).is_constant()) return false;
      way.size = std::max(way.size, size_of_shadow(pair, way.plane, way.carried[0]));
      way.shadows.push_back({system, std::move(pair), {}});
    }
  }
  return true;
}

/// False if a line of solutions has a single point as its shadow.
bool find_curves(Projecting& way, const Patch& patch) {
  std::array<int, MultiPoly::variables> names{2, 2, 2, 2, 2};
  names[way.plane[0]] = 0;
  names[way.plane[1]] = 1;
  for (Shadow& shadow : way.shadows) {
    Equations coefficients = coefficients_in(shadow.pair, way.carried[0]);
    for (MultiPoly& coefficient : coefficients) coefficient = coefficient.renamed(names);
    if (!common_zeros(coefficients, patch.budget()).points.empty()) return false;
  }
  for (Shadow& shadow : way.shadows) {
    const Equations rest = eliminated(shadow.pair, way.carried[0], patch.budget());
    if (rest.empty() || has_no_zero(rest[0], way.plane)) continue;
    for (MultiFactor& factor : factors_of(rest[0], patch.budget())) {
      if (!has_no_zero(factor.polynomial, way.plane)) shadow.curves.push_back(std::move(factor.polynomial));
    }
  }
  return true;
}

std::vector<Projecting> ways_for(const Patches& patches) {
  std::vector<int> order = patches[0]->is_implicit() ? std::vector{0, 1, 2, 3} : std::vector{0, 1, 3};
  std::vector<Projecting> ways;
  do {
    if (order[0] > order[1]) continue;
    Projecting& way = ways.emplace_back();
    way.plane = {order[0], order[1]};
    for (const int j : std::span(order).subspan(2)) way.carried.push_back(j);
  } while (std::ranges::next_permutation(order).found);
  return ways;
}

long least_degree(const std::vector<Equations>& systems, int coordinate) {
  long total = 0;
  for (const Equations& system : systems) {
    long least = 1000;
    for (const MultiPoly& equation : system) {
      if (equation.degree(coordinate) > 0) least = std::min(least, equation.degree(coordinate));
    }
    total += least;
  }
  return total;
}

}  // namespace

bool SystemLifting::is_singular_at(const Point& point) {
  if (minors_.empty()) {
    Vector<int> all = carried();
    for (const int j : plane()) all.push_back(j);
    const auto gradient = [&](std::size_t k, int skipped) {
      Vector3<MultiPoly> slopes;
      for (int c = 0; c < 3; ++c) slopes[c] = equations_[k].derivative(all[c < skipped ? c : c + 1]);
      return slopes;
    };
    if (all.size() == 3)
      std::ranges::copy(cross(gradient(0, 3), gradient(1, 3)), std::back_inserter(minors_));
    for (int skipped = 0; skipped < 4 && all.size() == 4; ++skipped)
      minors_.push_back(dot(gradient(0, skipped), cross(gradient(1, skipped), gradient(2, skipped))));
  }
  // One minor that is plainly not zero spares the exact tests of the others.
  std::array<BigInterval, 4> box;
  for (int j = 0; j < 4; ++j) box[j] = point[j]->at_precision(128);
  if (std::ranges::any_of(Family(minors_).at(box), &BigInterval::sign)) return false;
  return std::ranges::all_of(minors_, [&](const MultiPoly& minor) { return sign_at(minor, point) == 0; });
}

Equations eliminated(Equations equations, int coordinate, const Budget& budget) {
  const auto cost = [&](const MultiPoly& p) {
    return p.degree(coordinate) > 0 ? p.degree(coordinate) : LONG_MAX;
  };
  std::swap(*std::ranges::min_element(equations, {}, cost), equations.back());
  const MultiPoly& pivot = equations.back();
  if (pivot.degree(coordinate) <= 0) return {};
  for (MultiPoly& equation : std::span(equations).first(equations.size() - 1)) {
    if (equation.degree(coordinate) > 0) equation = resultant(equation, pivot, coordinate, budget);
  }
  return equations;
}

std::vector<Equations> split_into_factors(const Equations& equations, const Budget& budget) {
  std::vector<Equations> systems(1);
  for (const MultiPoly& equation : equations) {
    std::vector<Equations> longer;
    for (const MultiPoly& factor : coprime_factors(equation, budget)) {
      for (Equations system : systems) {
        system.push_back(factor);
        if (!miss_the_cube(system, budget)) longer.push_back(std::move(system));
      }
    }
    systems = std::move(longer);
  }
  return systems;
}

std::optional<Plan> plan_shadows(const Patches& patches, const Equations& equations,
                                 const std::vector<Equations>& systems, Reach reach) {
  const Budget& budget = patches[0]->budget();
  std::vector<Projecting> ways = ways_for(patches);
  const auto cost = [&](const Projecting& way) {
    long size = 0;
    for (const Equations& system : systems)
      size += way.carried.size() == 1 ? size_of_shadow(system, way.plane, way.carried[0]) : 0;
    return std::tuple(size, least_degree(systems, way.carried[way.carried.size() - 1]),
                      least_degree(systems, way.carried[0]));
  };
  std::ranges::stable_sort(ways, {}, cost);
  for (Projecting& way : ways) {
    if (!find_pairs(way, systems, budget) || way.size > reach.size || !find_curves(way, *patches[0]))
      continue;
    const auto lifting =
        std::make_shared<ShadowLifting>(patches, way.plane, way.carried, equations, std::move(way.shadows));
    return Plan{lifting->work(), [patches, lifting] {
                  std::vector<Factor> factors;
                  for (const MultiPoly& curve : lifting->curves()) {
                    if (!patches[0]->pole_along(curve)) factors.push_back({curve, MultiPoly(Integer(1)), 1});
                  }
                  Graph graph{patches, {}, {}, {}};
                  add_lifts(graph, lifting, factors);
                  add_poles(graph);
                  return graph;
                }};
  }
  return std::nullopt;
}

}  // namespace verisect::contact
