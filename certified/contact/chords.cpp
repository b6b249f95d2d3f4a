#include "certified/contact/chords.hpp"

#include <algorithm>

#include "certified/contact/vectors.hpp"

namespace verisect::contact {
namespace {

/// Whether the diameter is at most `distance`.
bool is_within(const Vector3<BigInterval>& box, const Rational& distance) {
  Rational squares;
  for (const BigInterval& side : box) {
    const Rational width = side.rational().width();
    squares += width * width;
  }
  return squares <= distance * distance;
}

}  // namespace

Chords::Chords(const Component& component) : component_(component) {
  const int x = component.abscissa, y = x ^ 1;
  const MultiPoly by_x = component.curve.derivative(x), by_y = component.curve.derivative(y);
  slopes_ = {by_x, by_y};
  bends_ = {by_x.derivative(x), by_x.derivative(y), by_y.derivative(y)};
}

bool Chords::are_within(const Point& from, const Point& to, const Rational& distance) const {
  const int x = component_.abscissa, y = x ^ 1, source = x / 2;
  for (long known = 64; from[x]->apparent_order(*to[x], known) == 0;) known *= 2;
  const long bits = 48 - magnitude(to[x]->interval().lo - from[x]->interval().hi);
  std::array<BigInterval, 4> box, middle;
  for (const int j : {x, y}) {
    from[j]->refine(bits);
    to[j]->refine(bits);
    const RationalInterval &a = from[j]->interval(), &b = to[j]->interval();
    box[j] = {std::min(a.lo, b.lo), std::max(a.hi, b.hi), 2 * bits};
    middle[j] = box[j].midpoint();
  }
  const std::optional<Jet<BigInterval>> jet =
      jet_over(component_.lifting->patch(source), std::array{box[2 * source], box[2 * source + 1]});
  if (!jet) return false;
  // Both parameters are monotone, so the arc stays in the image of its rectangle.
  if (is_within(jet->position, distance)) return true;
  // The mean value form, as the power form overestimates most where the curve's gradient is small.
  const auto slopes = slopes_.at(middle), bends = bends_.at(box);
  const BigInterval along = box[x] - middle[x], across = box[y] - middle[y];
  const BigInterval by_x = slopes[0] + bends[0] * along + bends[1] * across;
  const BigInterval by_y = slopes[1] + bends[1] * along + bends[2] * across;
  for (const int axis : {x, y}) {
    const BigInterval &own = axis == x ? by_x : by_y, &other = axis == x ? by_y : by_x;
    if (other.sign() == 0) continue;
    // A path whose velocity varies by d strays from its chord by at most d / 4 in unit time.
    const BigInterval length = to[axis]->at_precision(bits) - from[axis]->at_precision(bits);
    const BigInterval rise = -(own * reciprocal(other)) * length;
    if (is_within(axis % 2 == 0 ? jet->along(length, rise) : jet->along(rise, length), 4 * distance))
      return true;
  }
  return false;
}

}  // namespace verisect::contact
