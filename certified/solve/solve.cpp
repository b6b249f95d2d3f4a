#include "certified/solve/solve.hpp"

#include "certified/solve/bounded.hpp"

namespace verisect::solve {
namespace {

void check(const Problem& problem, const Options& options) {
  if (options.bits < 1) throw std::invalid_argument("the number of bits must be positive");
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
}

}  // namespace

Result solve(const Problem& problem, const Options& options) {
  check(problem, options);
  const Budget budget(options.limits);
  Result result = solve_by_subdivision(problem, options, budget);
  result.stats = budget.stats();
  return result;
}

}  // namespace verisect::solve
