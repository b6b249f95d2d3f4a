#include "certified/curve/certify.hpp"

#include <algorithm>

#include "certified/solve/box_system.hpp"

namespace verisect::curve {
namespace {

/// What the checker has no rule for, or nothing.
const char* obstacle(const Reduced& curve, const Sweep& sweep) {
  for (const solve::Side& side : curve.box) {
    if (!side.lo || !side.hi) return "an unbounded box";
    if (*side.lo == *side.hi) return "a box without area";
  }
  if (degree_in_y(curve.given) != degree_in_y(curve.f) ||
      degree_in_x(curve.given) != degree_in_x(curve.f) + degree(curve.vertical_lines)) {
    return "a repeated factor";
  }
  for (RealAlgebraic height : curve.line_heights) {
    if (height.compare(*curve.box[1].lo) >= 0 && height.compare(*curve.box[1].hi) <= 0)
      return "a horizontal line";
  }
  for (const Column& column : sweep.columns) {
    if (column.is_line) return "a vertical line";
    if (std::ranges::count(column.points, VertexKind::singular, &Vertex::kind) > 0) return "a singular point";
  }
  return nullptr;
}

/// The checker needs a vertex at each point on the border, known well enough to tell it from the others, and
/// one on each loop.
trace::Marks marks_of(const trace::Curve& traced) {
  trace::Marks marks;
  for (const trace::Arc& arc : traced.arcs) {
    for (const trace::Station& station : arc.stations) {
      if (station.faces == 0 && &station != &arc.stations.front()) continue;
      const solve::Point& point = *station.point;
      const long known = point.is_beyond_twofold() ? point.bits() : std::min(point.bits(), 64L);
      marks.of.try_emplace(&point, trace::Mark{marks.of.size(), false, station.faces == 0 ? 0 : known});
    }
  }
  return marks;
}

}  // namespace

Proof certify(const Problem& problem, const Reduced& curve, const Sweep& sweep) {
  // The checker sees for itself that a constant has no zero.
  if (problem.equation.is_constant()) return {};
  try {
    if (const char* cause = obstacle(curve, sweep))
      throw Undecided(std::string("there is no rule for ") + cause);
    const RationalBox box{{*curve.box[0].lo, *curve.box[0].hi}, {*curve.box[1].lo, *curve.box[1].hi}};
    const solve::BoxSystem equation({problem.equation}, box, curve.budget);
    solve::Share share(equation.system().budget().ration());
    const auto traced = trace::trace(
        equation.system(), [](solve::Point&, trace::Facts, const solve::Condition&) { return false; }, true,
        share);
    if (!traced->cover.open.empty()) throw Undecided("the tracer gave up: " + traced->cover.reason);
    return {trace::certify(*traced, equation.exponents(), marks_of(*traced))};
  } catch (const Undecided& undecided) {
    return {{undecided.what(), {}, {}, {}}};
  }
}

}  // namespace verisect::curve
