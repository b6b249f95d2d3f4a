// Where one unknown turns along the curve in a chart (proofs/certificate.md, lemma 17).
#include "rules/spans.hpp"

namespace verisect::checker {

void check_turns(const View& chart, std::size_t j, const Interval& range, const Interval& inner,
                 std::vector<Station>& stations, const Json& turns) {
  const Box cube = chart.system().cube();
  // The sign of the slope in the span before, and the one that the next must have; 0 if there is none.
  int before = 0, expected = 0;
  walk_spans(chart, range, stations, turns, [&](const Span& span, std::span<Station> held, const Json& step) {
    const Box box = span.enclosure();
    const int slope = j == *chart.axis() ? 1 : span.view->slope_sign(j);
    require(expected == 0 || slope == expected, Condition::turn_exists, step);
    expected = 0;
    for (Station& station : held) station.slopes = {slope, slope};
    if (slope == 0 && meet(box, cube)) {
      const int bend = span.view->bend_sign(j);
      require(bend != 0, Condition::turn_convex, step);
      require(held.size() == 1 && held[0].point.step.find("vertex") && inner.surrounds(span.range),
              Condition::turn_is_vertex, step);
      held[0].slopes = {-bend, bend};
      if (const std::optional<AlgebraicPoint>& exact = held[0].point.exact;
          !exact || !is_stationary(chart.system(), *exact, j)) {
        const auto surrounds = [](const Interval& outer, const Interval& side) {
          return outer.surrounds(side);
        };
        require(before == -bend && std::ranges::equal(cube, box, surrounds), Condition::turn_exists, step);
        expected = bend;
      }
    }
    before = slope;
  });
}

}  // namespace verisect::checker
