#include "certified/solve/solve.hpp"

#include <algorithm>
#include <cmath>

#include "certified/solve/elimination.hpp"
#include "certified/solve/numerical.hpp"
#include "kernel/algebra/multivariate.hpp"

namespace verisect::solve {
namespace {

/// Lengths of turns, in operations. The more complex roots, the less likely elimination is to be quick.
constexpr double shortest_turn = 2e6, longest_first_turn = 2e8, longest_turn = 1e10,
                 work_per_pair_of_roots = 1000;
/// Up to here elimination goes first: it is as fast, and tells every rational root.
constexpr double few_roots = 16;

void check(const Problem& problem, const Options& options) {
  if (options.bits < 1) throw std::invalid_argument("the number of bits must be positive");
  if (problem.box.empty()) throw InvalidProblem("box", "a system needs at least one variable");
  for (std::size_t j = 0; j < problem.box.size(); ++j) {
    const Side& side = problem.box[j];
    if (side.lo && side.hi && *side.lo > *side.hi) {
      throw InvalidProblem("box[" + std::to_string(j) + "]", "the lower end is greater than the upper");
    }
  }
  for (std::size_t i = 0; i < problem.equations.size(); ++i) {
    if (problem.equations[i].variables() == problem.box.size()) continue;
    throw InvalidProblem("equations[" + std::to_string(i) + "]",
                         "it does not have a variable for each side of the box");
  }
  for (const Polynomial& polynomial : options.evaluate) {
    if (polynomial.variables() == problem.box.size()) continue;
    throw InvalidProblem("evaluate", "a polynomial does not have a variable for each side of the box");
  }
}

/// Bézout's bound on the isolated complex roots.
double product_of_degrees(const Problem& problem) {
  double count = 1;
  for (const Polynomial& equation : problem.equations) count *= std::max(1U, total_degree(equation));
  return count;
}

/// Ends the elimination from within, when its rivals have won.
struct Overtaken : std::exception {};

/// Either kind of method can be the fast one, so they take turns of growing length. Turns are measured in
/// operations, so the winner does not depend on the machine. Throws Exhausted.
Result take_turns(const Problem& problem, const Options& options, NumericalMethods& numerical,
                  const Budget& budget) {
  const double roots = product_of_degrees(problem);
  double turn = std::clamp(work_per_pair_of_roots * roots * roots, shortest_turn, longest_first_turn);
  const bool is_univariate = problem.box.size() == 1, starts_exactly = is_univariate || roots <= few_roots;
  if (!starts_exactly && numerical.try_with(turn)) return std::move(numerical.result());
  // In one variable nothing is eliminated, and exact root isolation has no rival.
  Effort effort(budget,
                is_univariate    ? HUGE_VAL
                : starts_exactly ? 10 * turn
                                 : turn,
                [&](double spent) {
                  turn = 2 * spent;
                  if (numerical.try_with(turn)) throw Overtaken();
                });
  std::string reason;
  try {
    return solve_by_elimination(problem, options, effort);
  } catch (const Overtaken&) {
    return std::move(numerical.result());
  } catch (const Exhausted&) {
    throw;
  } catch (const Undecided& error) {
    reason = error.what();
  }
  while (turn < HUGE_VAL) {
    turn = turn < longest_turn ? 4 * turn : HUGE_VAL;
    if (numerical.try_with(turn)) return std::move(numerical.result());
  }
  numerical.result().reason = reason;
  return std::move(numerical.result());
}

/// Only a subdivision of the whole box leaves a proof that can be replayed, so it gets a long turn of its own
/// once the roots are known to be regular.
void add_proof(Result& result, const Problem& problem, const Options& options, Budget& budget) {
  const auto is_regular = [](const Root& root) { return root.multiplicity == 1; };
  const bool is_square = problem.equations.size() == problem.box.size();
  if (!is_bounded(problem) || result.dimension > 0 || (result.dimension == 0 && !is_square) ||
      !std::ranges::all_of(result.roots, is_regular)) {
    return;
  }
  const Result again = subdivide_within(longest_turn, problem, options, budget);
  if (again.status != Status::certified) return;
  // The proof is about the subdivision's boxes, so those are reported; a rational point proves itself.
  std::vector<Root> roots = result.roots;
  for (Root& root : roots) {
    const auto meets = [&](const Root& other) {
      return std::ranges::equal(root.box, other.box, [](const auto& a, const auto& b) { return a.meets(b); });
    };
    if (std::ranges::count_if(again.roots, meets) != 1) return;
    if (std::ranges::any_of(root.box, [](const RationalInterval& side) { return side.lo != side.hi; }))
      root.box = std::ranges::find_if(again.roots, meets)->box;
  }
  result.roots = std::move(roots);
  result.proof = again.proof;
}

}  // namespace

Result solve(const Problem& problem, const Options& options) {
  check(problem, options);
  Budget budget(options.limits);
  NumericalMethods numerical(problem, options, budget);
  Result result;
  try {
    result = take_turns(problem, options, numerical, budget);
  } catch (const Exhausted& error) {
    result = std::move(numerical.result());
    result.reason = error.what();
  }
  if (options.certify && result.status == Status::certified && !result.proof)
    add_proof(result, problem, options, budget);
  std::ranges::sort(result.roots, [](const Root& a, const Root& b) {
    return std::ranges::lexicographical_compare(a.box, b.box, {}, &RationalInterval::lo,
                                                &RationalInterval::lo);
  });
  result.stats = budget.stats();
  return result;
}

}  // namespace verisect::solve
