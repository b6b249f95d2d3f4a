#include "certified/curve/curve.hpp"

#include "certified/curve/certify.hpp"
#include "certified/curve/polyline.hpp"

namespace verisect::curve {
namespace {

void validate(const Problem& problem, const Options& options) {
  if (problem.equation.variables() != 2) throw InvalidProblem("equation", "a curve needs two variables");
  for (const int axis : {0, 1}) {
    const solve::Side& side = problem.box[axis];
    if (side.lo && side.hi && *side.lo > *side.hi) {
      throw InvalidProblem("box[" + std::to_string(axis) + "]", "the lower end is above the upper");
    }
  }
  if (options.bits < 1) throw InvalidProblem("bits", "must be positive");
  if (options.polyline_tolerance && *options.polyline_tolerance <= 0) {
    throw InvalidProblem("polyline_tolerance", "must be positive");
  }
}

Result whole_domain(const Problem& problem) {
  Result result;
  result.summary.components = result.summary.nesting = 1;
  result.summary.whole_domain = true;
  result.components.resize(1);
  result.frame = frame_around({}, problem.box);
  return result;
}

Result describe_by_sweep(const Problem& problem, const Options& options, const Budget& budget) {
  const std::optional<Rational>& tolerance = options.polyline_tolerance;
  const long bits = std::max(options.bits, tolerance ? polyline_bits(*tolerance) : 0);
  // The sweep works with dense coefficients.
  budget.require_memory(256.0 * (problem.equation.degree(0) + 1.0) * (problem.equation.degree(1) + 1.0));
  Reduced curve(problem, budget);
  const Sweep strips = sweep(curve, bits);
  Graph graph = build_graph(curve, strips, bits);
  if (tolerance) add_polylines(curve, strips, *tolerance, graph);
  if (options.certify) graph.result.proof = std::make_shared<const Proof>(certify(problem, curve, strips));
  return std::move(graph.result);
}

}  // namespace

Result describe(const Problem& problem, const Options& options) {
  validate(problem, options);
  const Budget budget(options.limits);
  Result result;
  try {
    result = problem.equation.is_zero() ? whole_domain(problem) : describe_by_sweep(problem, options, budget);
    result.status = Status::certified;
  } catch (const Undecided& undecided) {
    result.reason = undecided.what();
    result.open_regions = {problem.box};
    result.frame = frame_around({}, problem.box);
  }
  result.stats = budget.stats();
  return result;
}

}  // namespace verisect::curve
