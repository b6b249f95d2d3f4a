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

/// All parameters are monotone, so the strand stays in the box of its ends.
struct Chords::Stretch {
  std::array<BigInterval, 4> box;
  std::array<BigInterval, 4> middle;
  std::array<BigInterval, 4> length;
  std::array<std::optional<Jet<BigInterval>>, 2> jets;
};

Chords::Chords(const Branch& branch) : component_(*branch.component) {
  const int x = component_.abscissa;
  for (int y = 0; y < 4; ++y) {
    if (branch.strips[0][y].projection < 0) continue;
    const MultiPoly& relation = component_.projections[branch.strips[0][y].projection]->relation();
    const MultiPoly by_x = relation.derivative(x), by_y = relation.derivative(y);
    derivatives_[y] = {{by_x, by_y}, {by_x.derivative(x), by_x.derivative(y), by_y.derivative(y)}};
  }
}

std::array<BigInterval, 2> Chords::gradient(const Stretch& stretch, int parameter) const {
  // The mean value form, as the power form overestimates most where the gradient is small.
  const auto slopes = derivatives_[parameter]->slopes.at(stretch.middle),
             bends = derivatives_[parameter]->bends.at(stretch.box);
  const int x = component_.abscissa;
  const BigInterval along = stretch.box[x] - stretch.middle[x],
                    across = stretch.box[parameter] - stretch.middle[parameter];
  return {slopes[0] + bends[0] * along + bends[1] * across, slopes[1] + bends[1] * along + bends[2] * across};
}

bool Chords::is_close_between_sections(const Stretch& stretch, const Rational& distance) const {
  const int x = component_.abscissa;
  const std::optional<surface::Box3>& space = component_.lifting->patch(1).sections()->space;
  const auto image = [&](const std::array<BigInterval, 4>& move) {
    if (stretch.jets[0]) return stretch.jets[0]->along(move[0], move[1]);
    Vector3<BigInterval> result;
    for (int c = 0; c < 3; ++c) result[c] = move[c] * BigInterval((*space)[c].width(), 64);
    return result;
  };
  if (is_within(stretch.jets[0] ? stretch.jets[0]->position : image(stretch.box), distance)) return true;
  std::array<BigInterval, 4> velocity;
  velocity[x] = stretch.length[x];
  for (int j = 0; j < 3; ++j) {
    if (!derivatives_[j]) continue;
    const std::array<BigInterval, 2> slopes = gradient(stretch, j);
    if (slopes[1].sign() == 0) return false;
    velocity[j] = -(slopes[0] * reciprocal(slopes[1])) * stretch.length[x];
  }
  return is_within(image(velocity), 4 * distance);
}

bool Chords::is_close_in_space(const Stretch& stretch, const Rational& distance) const {
  const int x = component_.abscissa, y = x ^ 1;
  const Jet<BigInterval>& jet = *stretch.jets[x / 2];
  if (is_within(jet.position, distance)) return true;
  const std::array<BigInterval, 2> slopes = gradient(stretch, y);
  for (const int axis : {x, y}) {
    const BigInterval &own = slopes[axis == x ? 0 : 1], &other = slopes[axis == x ? 1 : 0],
                      &length = stretch.length[axis];
    if (other.sign() == 0) continue;
    // A path whose velocity varies by d strays from its chord by at most d / 4 in unit time.
    const BigInterval rise = -(own * reciprocal(other)) * length;
    if (is_within(axis % 2 == 0 ? jet.along(length, rise) : jet.along(rise, length), 4 * distance))
      return true;
  }
  return false;
}

bool Chords::is_close_in_domain(const Stretch& stretch, int surface, const Rational& distance) const {
  std::array<BigInterval, 2> strays;
  for (int axis = 0; axis < 2; ++axis) {
    const int j = 2 * surface + axis;
    if (!derivatives_[j]) continue;
    Rational stray = stretch.box[j].rational().width();
    if (const std::array<BigInterval, 2> slopes = gradient(stretch, j); slopes[1].sign() != 0)
      stray = std::min<Rational>(
          stray,
          (slopes[0] * reciprocal(slopes[1]) * stretch.length[component_.abscissa]).rational().width() / 4);
    strays[axis] = {-stray, stray, 64};
  }
  return is_within(stretch.jets[surface]->along(strays[0], strays[1]), 2 * distance);
}

bool Chords::are_within(const Point& from, const Point& to, const Rational& distance, bool in_domains) const {
  const int x = component_.abscissa;
  for (long known = 64; from[x]->apparent_order(*to[x], known) == 0;) known *= 2;
  const long bits = std::max(60L, 32 - magnitude(to[x]->interval().lo - from[x]->interval().hi));
  const bool has_sections = component_.lifting->patch(1).sections() != nullptr;
  Stretch stretch;
  for (int surface = 0; surface < 2; ++surface) {
    const Patch& patch = component_.lifting->patch(surface);
    if (!has_sections && (patch.is_implicit() || (surface != x / 2 && !in_domains))) continue;
    for (int j = 2 * surface; j < 2 * surface + 2; ++j) {
      stretch.length[j] = to[j]->at_precision(bits) - from[j]->at_precision(bits);
      const RationalInterval &a = from[j]->interval(), &b = to[j]->interval();
      stretch.box[j] = {std::min(a.lo, b.lo), std::max(a.hi, b.hi), 2 * bits};
      stretch.middle[j] = stretch.box[j].midpoint();
    }
    if (patch.piece().net == nullptr) continue;
    stretch.jets[surface] =
        jet_over(patch, std::array{stretch.box[2 * surface], stretch.box[2 * surface + 1]});
    if (!stretch.jets[surface]) return false;
  }
  if (has_sections) return is_close_between_sections(stretch, distance);
  for (int surface = 0; surface < 2 && in_domains; ++surface) {
    if (stretch.jets[surface] && !is_close_in_domain(stretch, surface, distance)) return false;
  }
  return is_close_in_space(stretch, distance);
}

}  // namespace verisect::contact
