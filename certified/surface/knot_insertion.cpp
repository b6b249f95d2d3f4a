#include "certified/surface/knot_insertion.hpp"

namespace verisect::surface {

std::vector<SpanInsertions> insertions(const std::vector<Rational>& knots, int degree) {
  std::vector<SpanInsertions> spans;
  for (std::size_t index = degree; index + degree + 1 < knots.size(); ++index) {
    const Rational &start = knots[index], &end = knots[index + 1];
    if (start == end) continue;
    SpanInsertions& span = spans.emplace_back(SpanInsertions{index, {}});
    // Point i is the blossom at knot(i + 1), ..., knot(i + degree).
    const auto knot = [&](int offset) -> const Rational& { return knots[index - degree + offset]; };
    const auto add = [&](int target, int first, const Rational& share) {
      span.steps.push_back({target, first, share, Twofold::enclosing(share)});
    };
    for (int round = 1; round < degree; ++round) {
      for (int i = 0; i + round < degree && knot(i + round) != start; ++i) {
        add(i, i, (start - knot(i + round)) / (knot(i + degree + 1) - knot(i + round)));
      }
    }
    for (int round = 1; round < degree; ++round) {
      for (int i = degree; i > round && knot(degree + i - round + 1) != end; --i) {
        add(i, i - 1, (end - start) / (knot(degree + i - round + 1) - start));
      }
    }
  }
  return spans;
}

}  // namespace verisect::surface
