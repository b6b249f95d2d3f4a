#include "certified/deform/deform.hpp"

#include <algorithm>

#include "certified/deform/report.hpp"
#include "certified/deform/track/tracker.hpp"
#include "certified/deform/triples.hpp"

namespace verisect::deform {
namespace {

/// The vertices of a slice are no part of the result.
constexpr long bits_of_slices = 20;

bool has_implicit(const std::vector<MovingPiece>& pieces) {
  return std::ranges::any_of(pieces, &MovingPiece::is_implicit);
}

Stage stage_for(const Problem& problem, Budget& budget) {
  std::vector<std::vector<MovingPiece>> surfaces{cut_into_pieces(problem.a, problem.time, "a", budget),
                                                 cut_into_pieces(problem.b, problem.time, "b", budget)};
  if (has_implicit(surfaces[0]) && has_implicit(surfaces[1]))
    throw InvalidProblem("b.surface", "only one of the two surfaces may be implicit");
  if (problem.c) surfaces.push_back(cut_into_pieces(*problem.c, problem.time, "c", budget));
  Stage stage{{}, placement_for(surfaces), problem.time, budget};
  for (std::vector<MovingPiece>& pieces : surfaces)
    stage.bodies.emplace_back(std::move(pieces), stage.placement, budget);
  return stage;
}

void run(const Problem& problem, const Options& options, Budget& budget, Result& result) {
  const Stage stage = stage_for(problem, budget);
  Encounters encounters(stage);
  intersect::Options for_slices;
  for_slices.bits = bits_of_slices;
  for_slices.certify = options.certify;
  const Timeline line = order_events(stage, encounters, search(stage, encounters, options.certify),
                                     for_slices, bits_of_time(stage, options.bits));
  report(stage, line, options.bits, result);
  if (result.status != Status::certified) return;
  try {
    if (options.certify) result.proof = std::make_shared<const Proof>(certify(stage, encounters, line));
    if (problem.c) result.triples = find_triples(stage, options.bits);
    if (options.history || !options.frames.empty()) track(stage, line, options, result);
  } catch (const Undecided& error) {
    result.status = Status::undecided;
    result.reason = std::string(error.what()) + ", after all events and spans were proved";
  }
}

}  // namespace

Result deform(const Problem& problem, const Options& options) {
  intersect::check_options(
      {.bits = options.bits, .polyline_tolerance = options.polyline_tolerance, .limits = options.limits});
  if (problem.time.lo >= problem.time.hi)
    throw InvalidProblem("time", "the span is empty: the lower end must be less than the upper");
  if (!std::ranges::all_of(options.frames, [&](const Rational& time) { return problem.time.contains(time); }))
    throw InvalidProblem("time", "a frame is wanted outside this span");
  Budget budget(options.limits);
  Result result;
  try {
    run(problem, options, budget, result);
  } catch (const Undecided& error) {
    result = {};
    result.reason = error.what();
    result.open_spans = {{problem.time, error.what()}};
  }
  result.stats = budget.stats();
  return result;
}

}  // namespace verisect::deform
