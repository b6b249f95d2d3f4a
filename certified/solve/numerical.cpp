#include "certified/solve/numerical.hpp"

#include <algorithm>

#include "certified/solve/bounded.hpp"
#include "kernel/algebra/multivariate.hpp"

namespace verisect::solve {
namespace {

constexpr long bits_for_values = 64;

/// With few unknowns or many terms, Bernstein nets exclude a box far sooner than sums of monomials.
bool suits_pruning(const Problem& problem) {
  std::size_t terms = 0;
  for (const Polynomial& equation : problem.equations) terms += equation.terms().size();
  const std::size_t n = problem.box.size();
  return problem.equations.size() >= n && (!is_bounded(problem) || (n >= 5 && terms <= 8 * n * n));
}

/// False if the box does not show a sign or is too wide for a value.
bool evaluate_at(Root& root, const Options& options) {
  for (const Polynomial& polynomial : options.evaluate) {
    const long bits = options.bits + 2 * bits_for_values;
    const RationalInterval value = rounded_outward(enclose(polynomial, root.box, bits), bits);
    if (value.lo != value.hi && (value.contains(0) || value.width() > scaled(Rational(1), -options.bits)))
      return false;
    root.values.push_back({sgn(value.lo), value});
  }
  return true;
}

}  // namespace

bool is_bounded(const Problem& problem) {
  return std::ranges::all_of(problem.box, [](const Side& side) { return side.lo && side.hi; });
}

Result subdivide_within(double work, const Problem& problem, const Options& options, Budget& budget) {
  budget.set_ration(work);
  Result result = solve_by_subdivision(problem, options, budget);
  budget.set_ration(HUGE_VAL);
  result.dimension = result.roots.empty() ? -1 : 0;
  return result;
}

NumericalMethods::NumericalMethods(const Problem& problem, const Options& options, Budget& budget)
    : problem_(problem),
      options_(options),
      finer_(options),
      budget_(budget),
      is_bounded_(is_bounded(problem)) {
  if (!options.evaluate.empty()) finer_.bits += bits_for_values;
  result_.open_regions = {problem.box};
}

bool NumericalMethods::try_with(double work) {
  if (is_bounded_ && accept(subdivide_within(work, problem_, finer_, budget_))) return true;
  budget_.require_unspent();
  if (!suits_pruning(problem_)) return false;
  if (!pruning_) pruning_.emplace(problem_);
  if (pruning_->advance(work, budget_) && accept(subdivide_clusters(work))) return true;
  budget_.require_unspent();
  return false;
}

Result NumericalMethods::subdivide_clusters(double work) {
  Options options = finer_;
  options.certify = false;
  Result whole;
  Problem part = problem_;
  for (const RationalBox& cluster : pruning_->clusters(budget_)) {
    for (std::size_t j = 0; j < cluster.size(); ++j) part.box[j] = {cluster[j].lo, cluster[j].hi};
    if (!whole.open_regions.empty()) {
      whole.open_regions.push_back(part.box);
      continue;
    }
    Result result = subdivide_within(work, part, options, budget_);
    std::ranges::move(result.roots, std::back_inserter(whole.roots));
    whole.open_regions = std::move(result.open_regions);
    whole.reason = std::move(result.reason);
  }
  whole.dimension = whole.roots.empty() ? -1 : 0;
  if (whole.open_regions.empty()) whole.status = Status::certified;
  return whole;
}

bool NumericalMethods::accept(Result result) {
  if (result.status == Status::certified) {
    for (Root& root : result.roots) {
      if (evaluate_at(root, options_) && !options_.minimal_polynomials) continue;
      result.status = Status::undecided;
      result.reason = "all roots are found, but not all that was asked about them";
    }
    if (result.status != Status::certified) {
      for (Root& root : result.roots) root.values.clear();
    }
  }
  const bool is_better = result.open_regions.empty() ||
                         (!result_.open_regions.empty() && result.roots.size() >= result_.roots.size());
  if (is_better) result_ = std::move(result);
  return result_.status == Status::certified;
}

}  // namespace verisect::solve
