#include "certified/solve/real_set.hpp"

#include <algorithm>
#include <random>

#include "certified/solve/open_cells.hpp"
#include "kernel/algebra/algebra.hpp"
#include "kernel/algebra/multivariate.hpp"

namespace verisect::solve {
namespace {

/// The higher the dimension, the smaller the share of the fibres that a real set tends to meet.
unsigned probes_for(int dimension) { return dimension == 1 ? 6 : 64; }

/// A short fraction strictly inside a side of positive width.
Rational inner_point(const Side& side, unsigned attempt, std::mt19937& random) {
  const Rational reach(1U << (attempt % 6));
  RationalInterval range{-reach, reach};
  if (side.lo) range = {*side.lo, side.hi.value_or(*side.lo + reach)};
  if (side.hi && !side.lo) range = {*side.hi - reach, *side.hi};
  const Rational step = range.width() / 32, start = range.lo + step * (1 + random() % 30);
  return simplest_in({start, start + step});
}

/// Descends from the whole complex solution set to smaller ones that keep all its real points in the box.
class DimensionSearch {
 public:
  DimensionSearch(const std::vector<Side>& box, Effort& effort) : box_(box), effort_(effort) {}

  RealSet run(const std::vector<Polynomial>& equations) && {
    std::vector<Polynomial> cuts, all = equations;
    for (std::size_t j = 0; j < box_.size(); ++j) {
      if (is_flat(j)) cuts.push_back(offset(j, *box_[j].lo));
    }
    all.insert(all.end(), cuts.begin(), cuts.end());
    std::erase_if(all, [](const Polynomial& equation) { return equation.is_zero(); });
    explore(Ideal(box_.size(), all, effort_), all.size(), cuts);
    return std::move(set_);
  }

 private:
  enum class Part { closed, interior };

  [[nodiscard]] bool is_flat(std::size_t j) const { return box_[j].lo && box_[j].lo == box_[j].hi; }
  [[nodiscard]] Polynomial offset(std::size_t j, const Rational& value) const {
    return Polynomial::variable(box_.size(), j) - Polynomial(box_.size(), value);
  }

  /// Requires a zero that lies on the flat sides.
  bool lies_in(Part part, RealZero& zero) {
    const int least = part == Part::closed ? 0 : 1;
    for (std::size_t j = 0; j < box_.size(); ++j) {
      if (is_flat(j)) continue;
      if (box_[j].lo && zero.sign_of(offset(j, *box_[j].lo), effort_) < least) return false;
      if (box_[j].hi && zero.sign_of(offset(j, *box_[j].hi), effort_) > -least) return false;
    }
    return true;
  }

  /// `generators` is the size of some set that generates the ideal.
  void explore(const Ideal& ideal, std::size_t generators, const std::vector<Polynomial>& cuts) {
    const int dimension = ideal.dimension();
    if (dimension < 0 || (set_.witness && dimension <= set_.dimension)) return;
    if (std::ranges::find(explored_, ideal.basis()) != explored_.end()) return;
    if (dimension == 0) return collect(ideal, cuts);
    explored_.push_back(ideal.basis());
    generators = std::min(generators, ideal.basis().members.size());
    if (generators + dimension == box_.size() && finds_smooth_point(ideal)) return;
    std::vector<Polynomial> next = proper_factors(ideal);
    if (next.empty() && has_only_singular_points(ideal)) return explore_singular_points(ideal, cuts);
    if (next.empty()) {
      const Walls walls = walls_of(ideal, box_);
      // The fibre theorem (theorem 2): off the walls, each real point lies on a sheet over a whole cell.
      const auto has_sheet = [&](const std::vector<Rational>& sample) {
        return finds_witness(ideal, sample, [&](RealZero& zero) { return lies_in(Part::closed, zero); });
      };
      if (visit_open_cells(walls, ideal.free_variables(), box_, has_sheet, effort_)) return;
      next = walls.polynomials();
    }
    for (const Polynomial& cut : next) {
      if (set_.dimension >= dimension) return;
      std::vector<Polynomial> longer = cuts;
      longer.push_back(cut);
      explore(ideal.with({cut}, effort_), generators + 1, longer);
    }
  }

  void collect(const Ideal& ideal, const std::vector<Polynomial>& cuts) {
    Stratum stratum{cuts, {}};
    for (RealZero& zero : ideal.real_zeros(effort_)) {
      const auto has_it = [&](const Stratum& earlier) {
        return std::ranges::all_of(earlier.cuts,
                                   [&](const Polynomial& cut) { return zero.sign_of(cut, effort_) == 0; });
      };
      if (lies_in(Part::closed, zero) && std::ranges::none_of(set_.strata, has_it))
        stratum.zeros.push_back(std::move(zero));
    }
    if (stratum.zeros.empty()) return;
    set_.strata.push_back(std::move(stratum));
    set_.dimension = 0;
  }

  /// Looks among the points whose free variables are those of `sample` for one that `proves` the dimension.
  template <class Proves>
  bool finds_witness(const Ideal& ideal, const std::vector<Rational>& sample, Proves proves) {
    std::vector<Polynomial> levels;
    for (const std::size_t j : ideal.free_variables()) levels.push_back(offset(j, sample[j]));
    const Ideal fibre = ideal.with(levels, effort_);
    if (fibre.dimension() != 0) return false;  // Only on the walls can it be positive.
    for (RealZero& zero : fibre.real_zeros(effort_)) {
      if (!proves(zero)) continue;
      set_ = {ideal.dimension(), {}, std::move(zero)};
      return true;
    }
    return false;
  }

  /// The implicit function theorem (theorem 1), for a complete intersection.
  bool finds_smooth_point(const Ideal& ideal) {
    std::mt19937 random(box_.size());
    const auto is_smooth = [&](RealZero& zero) {
      return zero.multiplicity() == 1 && lies_in(Part::interior, zero);
    };
    std::vector<Rational> sample(box_.size());
    for (unsigned attempt = 0; attempt < probes_for(ideal.dimension()); ++attempt) {
      for (const std::size_t j : ideal.free_variables()) sample[j] = inner_point(box_[j], attempt, random);
      if (finds_witness(ideal, sample, is_smooth)) return true;
    }
    return false;
  }

  /// Of the first member that has any. The basis is reduced, so none of them is in the ideal.
  std::vector<Polynomial> proper_factors(const Ideal& ideal) {
    for (const Polynomial& member : ideal.basis().members) {
      std::vector<Polynomial> factors = distinct_factors(member, effort_);
      if (total_degree(factors.at(0)) < total_degree(member)) return factors;
    }
    return {};
  }

  [[nodiscard]] std::vector<std::size_t> bound_variables(const Ideal& ideal) const {
    std::vector<std::size_t> bound;
    std::ranges::set_difference(graded_order(box_.size())[0], ideal.free_variables(),
                                std::back_inserter(bound));
    return bound;
  }

  /// Corollary 1, for a hypersurface such as a sum of squares. Its singular points are far simpler than the
  /// walls.
  bool has_only_singular_points(const Ideal& ideal) {
    if (ideal.basis().members.size() != 1) return false;
    const Polynomial& equation = ideal.basis().members[0];
    const std::size_t j = bound_variables(ideal).at(0);
    Polynomial content = equation;
    for (const Polynomial& coefficient : coefficients_in(equation, j)) content = gcd(content, coefficient);
    const std::vector<Side> everywhere(box_.size());
    const auto has_sheet = [&](const std::vector<Rational>& sample) {
      return !real_roots(along(equation, j, sample), effort_.budget()).empty();
    };
    return content.is_constant() && !visit_open_cells(walls_of(ideal, everywhere), ideal.free_variables(),
                                                      everywhere, has_sheet, effort_);
  }

  void explore_singular_points(const Ideal& ideal, std::vector<Polynomial> cuts) {
    std::vector<Polynomial> gradient;
    const Polynomial& equation = ideal.basis().members[0];
    for (const std::size_t j : variables_of(equation)) gradient.push_back(derivative(equation, j));
    cuts.insert(cuts.end(), gradient.begin(), gradient.end());
    explore(ideal.with(gradient, effort_), 1 + gradient.size(), cuts);
  }

  /// In the free variables. Off them the complex zeros are a finite flat covering, and no coordinate of a
  /// sheet branches, runs off or crosses an end of its side.
  Walls walls_of(const Ideal& ideal, const std::vector<Side>& box) {
    const std::vector<std::size_t>&free = ideal.free_variables(), bound = bound_variables(ideal);
    Walls walls;
    for (const std::size_t j : bound) {
      TermOrder order{bound, {j}, free};
      std::erase(order[0], j);
      const Basis basis = ideal.basis_in(order, effort_);
      if (j == bound[0]) add_leading_coefficients(basis, free, walls);
      Walls own;
      own.add(basis.members.at(0), effort_);
      const Walls shadow = own.projected(j, box[j], effort_);
      for (const Polynomial& wall : shadow.polynomials()) walls.add(wall, effort_);
    }
    return walls;
  }

  /// Those of a minimal basis over the field of rational functions in the free variables.
  void add_leading_coefficients(const Basis& basis, const std::vector<std::size_t>& free, Walls& walls) {
    const auto bound_part = [&](Monomial monomial) {
      for (const std::size_t j : free) monomial[j] = 0;
      return monomial;
    };
    std::vector<Monomial> heads;
    for (std::size_t i = 0; i < basis.members.size(); ++i) {
      const Monomial head = bound_part(basis.leading[i]);
      if (std::ranges::any_of(heads, [&](const Monomial& known) { return divides(known, head); })) continue;
      heads.push_back(head);
      Polynomial coefficient(box_.size(), 0);
      for (const auto& [monomial, value] : basis.members[i].terms()) {
        if (bound_part(monomial) != head) continue;
        Monomial rest = monomial;
        std::ranges::transform(monomial, head, rest.begin(), std::minus{});
        coefficient.add_term(rest, value);
      }
      walls.add(coefficient, effort_);
    }
  }

  const std::vector<Side>& box_;
  Effort& effort_;
  std::vector<Basis> explored_;
  RealSet set_;
};

}  // namespace

RealSet real_set(const Problem& problem, Effort& effort) {
  return DimensionSearch(problem.box, effort).run(problem.equations);
}

}  // namespace verisect::solve
