// A frame's coordinates, and the root frame.
#include <algorithm>

#include "kernel/polynomial/system.hpp"

namespace verisect {

Frame::Frame(const System& system)
    : system_(&system),
      coefficients_(system.offset(system.terms().size())),
      units_(system.terms().size(), system.lanes()) {
  for (int t = 0; t < system.terms().size(); ++t) {
    const Term& term = system.terms()[t];
    const Shape& shape = term.shape();
    double* net = coefficients_.data() + system.offset(t);
    std::copy_n(term.net->leading(), shape.doubles(), net);
    for (std::ptrdiff_t at = 0; term.negated && at < shape.doubles(); at += shape.lanes) {
      for (int c = 0; c < shape.channels; ++c) net[at + c] = -net[at + c];
    }
    for (int lane = 0; lane < shape.lanes; ++lane) {
      units_(t, lane) = safe_bound(unit_roundoff * term.net->magnitude(lane) + term.net->error(lane));
    }
  }
}

long Frame::depth() const { return is_root() ? 0 : std::ranges::max(position_.exponents); }

Rational Frame::global(int axis, double local) const {
  if (is_root()) return local;
  return position_.origin[axis] + scaled(local, -exponent(axis));
}

RationalInterval Frame::global(int axis, const Interval& local) const {
  return {global(axis, local.lo), global(axis, local.hi)};
}

RationalBox Frame::global(const Box& local) const {
  RationalBox box;
  box.reserve(local.size());
  for (int axis = 0; axis < local.size(); ++axis) box.push_back(global(axis, local[axis]));
  return box;
}

Interval Frame::local(int axis, const RationalInterval& global) const {
  if (is_root()) return Interval::enclosing(global);
  const Rational& origin = position_.origin[axis];
  return Interval::enclosing(
      {scaled(global.lo - origin, exponent(axis)), scaled(global.hi - origin, exponent(axis))});
}

Box Frame::local(const RationalBox& global) const {
  Box box(static_cast<int>(global.size()));
  for (int axis = 0; axis < box.size(); ++axis) box[axis] = local(axis, global[axis]);
  return box;
}

FrameMap::FrameMap(const Frame& from, const Frame& to) {
  for (int axis = 0; axis < from.system().unknowns(); ++axis) {
    // The offset is in the units of the coarser frame, where it is small if the two are near each other.
    const long coarser = std::min(from.exponent(axis), to.exponent(axis));
    const Rational offset = scaled(from.global(axis, 0) - to.global(axis, 0), coarser);
    shifts_.push_back(to.exponent(axis) - from.exponent(axis));
    offsets_.push_back(Interval::enclosing({offset, offset}));
  }
}

Interval FrameMap::operator()(int axis, const Interval& x) const {
  return shifts_[axis] > 0 ? scaled(x + offsets_[axis], shifts_[axis])
                           : scaled(x, shifts_[axis]) + offsets_[axis];
}

}  // namespace verisect
