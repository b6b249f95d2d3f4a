#include "certified/intersect/site.hpp"

#include <algorithm>

namespace verisect::intersect {

Mask Layout::parameters_in(Mask unknowns) const {
  Mask found = 0;
  for (int j = 0; j < 4; ++j) {
    if (parameters[j] != absent && (unknowns & bit(parameters[j])) != 0) found |= bit(j);
  }
  return found;
}

Mask Layout::faces_in(Mask cube_faces) const {
  Mask found = 0;
  for (int face = 0; face < contact::face_count && cube_faces != 0; ++face) {
    const int weight = weights[contact::surface_of(face)];
    const int unknown = face < 8 ? parameters[face / 2] : weight, end = face < 8 ? face % 2 : 0;
    // A triangle only touches the far faces of its cube, at its corners.
    if (unknown == absent || (weight != absent && end == 1)) continue;
    if ((cube_faces & trace::face_bit(unknown, end)) != 0) found |= bit(face);
  }
  return found;
}

Site Site::blurred_to(const Site& other) const {
  RationalBox hull;
  for (int j = 0; j < 4; ++j)
    hull.push_back({std::min(side(j).lo, other.side(j).lo), std::max(side(j).hi, other.side(j).hi)});
  Site blurred = *this;
  blurred.blur_ = std::make_shared<const RationalBox>(std::move(hull));
  return blurred;
}

RationalInterval Site::side(int j) const {
  if (blur_) return (*blur_)[j];
  if (exact_) return (*exact_)[j]->interval();
  return unknowns_[j] == Layout::absent ? RationalInterval{0, 0} : traced_->side(unknowns_[j]);
}

RationalInterval Site::side(int j, Mask faces) const {
  for (int end = 0; end < 2; ++end) {
    if ((faces & trace::face_bit(j, end)) != 0) return {end, end};
  }
  // At a corner of a triangle.
  if ((faces & bit(8 + j / 2)) != 0 && (faces & trace::face_bit(j ^ 1, 0)) != 0) return {1, 1};
  return side(j);
}

std::optional<Rational> Site::rational(int j) const {
  if (const RationalInterval known = side(j); known.lo == known.hi) return known.lo;
  if (exact_ || blur_) return std::nullopt;
  traced_->refine(200);
  const AlgebraicPoint* point = traced_->find_exact();
  if (point == nullptr || point->coordinates[unknowns_[j]].size() > 1) return std::nullopt;
  const Univariate& value = point->coordinates[unknowns_[j]];
  return value.empty() ? Rational(0) : value[0];
}

long Site::bits() const {
  return traced_ ? traced_->bits() : (*std::ranges::min_element(*exact_, {}, &contact::Number::bits))->bits();
}

void Site::refine(long bits) const {
  if (traced_) return traced_->refine(bits);
  for (const contact::NumberPtr& number : *exact_) number->refine(bits);
}

bool Site::sharpen() const {
  if (blur_) return false;
  if (traced_) return traced_->sharpen();
  if (bits() >= 4 * (*exact_)[0]->budget().max_depth()) return false;
  refine(2 * bits());
  return true;
}

int apparent_order(const Site& a, const Site& b, int j) {
  if (a.traced_ && b.traced_ && !a.blur_ && !b.blur_ && a.unknowns_[j] != Layout::absent &&
      b.unknowns_[j] != Layout::absent)
    return solve::apparent_order(*a.traced_, a.unknowns_[j], *b.traced_, b.unknowns_[j]);
  if (const Interval x = a.quick(j), y = b.quick(j); !x.meets(y)) return x.lo > y.hi ? 1 : -1;
  const RationalInterval x = a.side(j), y = b.side(j);
  return x.meets(y) ? 0 : x.lo > y.hi ? 1 : -1;
}

}  // namespace verisect::intersect
