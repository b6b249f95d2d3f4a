#include "certified/solve/open_cells.hpp"

#include <algorithm>

#include "kernel/algebra/algebra.hpp"
#include "kernel/algebra/multivariate.hpp"
#include "kernel/algebra/real_algebraic.hpp"

namespace verisect::solve {
namespace {

/// A short fraction in each open interval into which the roots of a square-free polynomial cut the side.
std::vector<Rational> between_roots(const IntPoly& polynomial, const Side& side, const Budget& budget) {
  std::vector<RealAlgebraic> cuts;
  if (side.lo) cuts.emplace_back(*side.lo);
  for (RealAlgebraic& root : simple_real_roots(polynomial, budget, side.lo, side.hi)) {
    const bool is_end = (side.lo && root.compare(*side.lo) == 0) || (side.hi && root.compare(*side.hi) == 0);
    if (!is_end) cuts.push_back(std::move(root));
  }
  if (side.hi) cuts.emplace_back(*side.hi);
  if (cuts.empty()) return {0};
  std::vector<Rational> samples;
  for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
    while (cuts[k].interval().hi >= cuts[k + 1].interval().lo) {
      cuts[cuts[k].interval().width() > cuts[k + 1].interval().width() ? k : k + 1].sharpen(budget);
    }
    const RationalInterval gap{cuts[k].interval().hi, cuts[k + 1].interval().lo};
    samples.push_back(simplest_in({gap.lo + gap.width() / 4, gap.hi - gap.width() / 4}));
  }
  if (!side.lo) samples.push_back(simplest_in({cuts[0].interval().lo - 2, cuts[0].interval().lo - 1}));
  if (!side.hi)
    samples.push_back(simplest_in({cuts.back().interval().hi + 1, cuts.back().interval().hi + 2}));
  return samples;
}

struct Lifting {
  /// Entry k has the walls in the first k + 1 of the variables.
  std::vector<Walls> levels;
  const std::vector<std::size_t>& variables;
  const std::vector<Side>& box;
  const SampleVisitor& visit;
  Effort& effort;

  bool lift(std::vector<Rational>& point, std::size_t level) const {
    if (level == variables.size()) return visit(point);
    const std::size_t variable = variables[level];
    // The point is off the walls of the level below, so the product is square-free.
    IntPoly fibre{1};
    for (const Polynomial& wall : levels[level].polynomials()) {
      effort.spend(1000 * static_cast<double>(wall.terms().size()));
      if (wall.degree(variable) > 0) fibre = product(fibre, along(wall, variable, point));
    }
    const auto length = static_cast<double>(fibre.size());
    effort.spend(1e4 + length * length * (length + static_cast<double>(bit_size(fibre))));
    for (const Rational& sample : between_roots(fibre, box[variable], effort.budget())) {
      point[variable] = sample;
      if (lift(point, level + 1)) return true;
    }
    return false;
  }
};

}  // namespace

void Walls::add(const Polynomial& polynomial, Effort& effort) {
  if (polynomial.is_zero()) throw std::logic_error("a wall is zero");
  if (polynomial.is_constant()) return;
  for (Polynomial& factor : distinct_factors(polynomial, effort)) {
    for (std::size_t k = 0, known = polynomials_.size(); k < known && !factor.is_constant(); ++k) {
      effort.spend(1e4 + 500 * static_cast<double>(factor.terms().size() + polynomials_[k].terms().size()));
      Polynomial common = gcd(factor, polynomials_[k]);
      if (common.is_constant()) continue;
      factor = exact_quotient(factor, common);
      Polynomial rest = exact_quotient(polynomials_[k], common);
      polynomials_[k] = std::move(common);
      if (!rest.is_constant()) polynomials_.push_back(std::move(rest));
    }
    if (!factor.is_constant()) polynomials_.push_back(std::move(factor));
  }
}

Walls Walls::projected(std::size_t variable, const Side& side, Effort& effort) const {
  if (polynomials_.empty()) return {};
  const std::size_t n = polynomials_[0].variables();
  Walls all = *this, result;
  for (const std::optional<Rational>& end : {side.lo, side.hi}) {
    if (end) all.add(Polynomial::variable(n, variable) - Polynomial(n, *end), effort);
  }
  std::vector<const Polynomial*> earlier;
  for (const Polynomial& wall : all.polynomials_) {
    result.add(coefficients_in(wall, variable).back(), effort);
    if (wall.degree(variable) == 0) continue;
    if (wall.degree(variable) > 1)
      result.add(resultant(wall, derivative(wall, variable), variable, effort), effort);
    for (const Polynomial* other : earlier) result.add(resultant(wall, *other, variable, effort), effort);
    earlier.push_back(&wall);
  }
  return result;
}

bool visit_open_cells(const Walls& walls, const std::vector<std::size_t>& variables,
                      const std::vector<Side>& box, const SampleVisitor& visit, Effort& effort) {
  Lifting lifting{std::vector<Walls>(variables.size(), walls), variables, box, visit, effort};
  for (std::size_t level = variables.size(); level-- > 1;) {
    lifting.levels[level - 1] =
        lifting.levels[level].projected(variables[level], box[variables[level]], effort);
  }
  std::vector<Rational> point(box.size());
  return lifting.lift(point, 0);
}

}  // namespace verisect::solve
