// A point's witness, precise enough for the checker (proofs/certificate.md, lemmas 6 and 7).
#include <algorithm>

#include "certified/solve/certify.hpp"
#include "kernel/algebra/univariate.hpp"

namespace verisect::solve {
namespace {

/// The checker's one step of Newton's method, with the Jacobian of a whole chart, overestimates the centre's
/// error: by a small factor as a rule, and by about 2^11 at worst, thanks to the lens's slack.
constexpr long guard_bits = 14;
/// A centre in doubles is far better than its proved radius, which has a priori error bounds and the same
/// kind of overestimate in it. Counting on that spares nearly every point a refinement in MPFR.
constexpr long unproved_bits = 14;
/// So that rounding the centre adds nothing to its error.
constexpr long spare_bits = 4;

/// The bits that tell the point from each face that its enclosure does not meet.
long bits_to_clear_faces(const Point& point) {
  long bits = 0;
  for (int face = 0; face < 2 * point.system().unknowns(); ++face) {
    const int level = face % 2;
    const Interval quick = (point.fine(face / 2) - Twofold::point(level)).interval();
    if (quick.sign() != 0) {
      bits = std::max<long>(bits, -std::ilogb(std::min(std::fabs(quick.lo), std::fabs(quick.hi))));
    } else if (point.is_beyond_twofold()) {
      const RationalInterval side = point.side(face / 2);
      if (!side.contains(Rational(level)))
        bits = std::max(bits, 2 - magnitude((side.lo > level ? side.lo : side.hi) - level));
    }
  }
  return bits;
}

/// Within two steps of the coordinate's midpoint times 2^bits, and exact if that is an integer.
Integer on_grid(const Point& point, int j, long bits) {
  if (point.is_beyond_twofold()) return Integer(scaled(point.side(j).midpoint(), bits));
  const Twofold& x = point.fine(j);
  return Integer(std::ldexp(x.hi, static_cast<int>(bits))) +
         Integer(std::ldexp(x.lo, static_cast<int>(bits)));
}

/// Bisects down to 2^-bits, with dyadic ends.
RationalInterval narrowed(const std::vector<Integer>& modulus, RationalInterval root, long bits,
                          const Budget& budget) {
  if (modulus.size() == 2) return {-modulus[0], -modulus[0]};
  if (root.lo == root.hi) return root;
  root = rounded_outward(root, 8 - magnitude(root.width()));
  const int below = sign_at(modulus, root.lo);
  if (below * sign_at(modulus, root.hi) > 0) throw Undecided("an algebraic point cannot be isolated");
  for (long known = -magnitude(root.width()); known < bits; ++known) {
    budget.poll();
    const Rational middle = root.midpoint();
    (below * sign_at(modulus, middle) > 0 ? root.lo : root.hi) = middle;
  }
  return root;
}

/// Scales the generator until its modulus is monic over the integers, so that the checker never divides.
AlgebraicProof certify_algebraic(const AlgebraicPoint& point, long bits, const Budget& budget) {
  Integer scale = 1;
  for (const Rational& x : point.modulus) scale = lcm(scale, Rational(x / point.modulus.back()).get_den());
  const auto substituted = [&](std::vector<Rational> polynomial) {
    Integer power = 1;
    for (Rational& x : polynomial) x /= std::exchange(power, Integer(power * scale));
    return polynomial;
  };
  AlgebraicProof proof{{}, {}, {}, 1};
  const std::vector<Rational> modulus = substituted(point.modulus);
  for (const Rational& x : modulus) proof.modulus.emplace_back(Rational(x / modulus.back()));
  for (const auto& coordinate : point.coordinates) {
    for (const Rational& x : substituted(coordinate)) proof.denominator = lcm(proof.denominator, x.get_den());
  }
  const RationalInterval root{point.root.lo * scale, point.root.hi * scale};
  const long reach = magnitude(abs(root.lo) + abs(root.hi) + 1);
  long steepness = 0;
  for (const auto& coordinate : point.coordinates) {
    std::vector<Integer>& integers = proof.coordinates.emplace_back();
    for (const Rational& x : substituted(coordinate)) {
      if (x != 0) steepness = std::max(steepness, magnitude(x) + (reach + 1) * std::ssize(integers));
      integers.emplace_back(Rational(x * proof.denominator));
    }
  }
  proof.root = narrowed(proof.modulus, root, bits + steepness, budget);
  return proof;
}

}  // namespace

PointProof certify_point(Point& point, const Place& chart, long bits, bool is_algebraic) {
  const Depths depths(chart);
  bits = std::max({bits, depths.shortest + chart_resolution, bits_to_clear_faces(point)}) + depths.spread() +
         guard_bits;
  if (is_algebraic) {
    if (point.exact() == nullptr) throw Undecided("a point on a face has no algebraic witness");
    return {bits, {}, certify_algebraic(*point.exact(), bits, point.system().budget())};
  }
  point.refine(bits - unproved_bits);
  if (point.is_beyond_twofold()) point.refine(bits);
  PointProof proof{bits + spare_bits, {}, std::nullopt};
  // A level stays exact: the cover may use a chart right up to the end of its arc.
  if (point.condition().kind == Condition::Kind::level) {
    const int axis = point.condition().axis;
    const Rational level = point.frame().global(axis, point.region().box[axis].lo);
    proof.bits = std::max(proof.bits, grid_bits({level, level + 1}));
  }
  proof.center.reserve(point.system().unknowns());
  for (int j = 0; j < point.system().unknowns(); ++j) proof.center.push_back(on_grid(point, j, proof.bits));
  return proof;
}

}  // namespace verisect::solve
