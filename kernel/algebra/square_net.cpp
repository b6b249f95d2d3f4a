#include "kernel/algebra/square_net.hpp"

#include <algorithm>

namespace verisect {
namespace {

/// Calls `visit(first, step)` for each line of coefficients along `axis`.
template <class Visit>
void each_line(std::array<long, 2> degrees, int axis, Visit visit) {
  const long row = degrees[1] + 1;
  for (long line = 0; line <= degrees[1 - axis]; ++line)
    visit(axis == 0 ? line : line * row, axis == 0 ? row : 1);
}

Integer factorial_of(long n) {
  Integer result;
  mpz_fac_ui(result.get_mpz_t(), n);
  return result;
}

}  // namespace

std::vector<Integer> bernstein_numerators(const MultiPoly& polynomial, std::array<int, 2> axes,
                                          std::array<long, 2> degrees) {
  std::vector<Integer> entries((degrees[0] + 1) * (degrees[1] + 1));
  for (MultiPoly::Term& term : polynomial.terms())
    entries.at(term.exponents[axes[0]] * (degrees[1] + 1) + term.exponents[axes[1]]) =
        std::move(term.coefficient);
  for (int axis = 0; axis < 2; ++axis) {
    const long n = degrees[axis];
    std::vector<Integer> weights;
    for (long i = 0; i <= n; ++i) weights.emplace_back(factorial_of(i) * factorial_of(n - i));
    each_line(degrees, axis, [&](long first, long step) {
      for (long i = 0; i <= n; ++i) entries[first + i * step] *= weights[i];
      for (long level = 1; level <= n; ++level) {
        for (long i = n; i >= level; --i) entries[first + i * step] += entries[first + (i - 1) * step];
      }
    });
  }
  return entries;
}

SquareNet::SquareNet(const MultiPoly& polynomial, std::array<int, 2> axes, std::array<long, 2> degrees,
                     long exponent)
    : degrees_(degrees) {
  const auto rounded = [](const Integer& x, long& power) {
    return Interval::around(mpz_get_d_2exp(&power, x.get_mpz_t()), x == 0 ? 0 : 0x1p-53);
  };
  long below = 0, above = 0;
  const Interval factor = reciprocal(rounded(factorial_of(degrees[0]) * factorial_of(degrees[1]), below));
  for (const Integer& entry : bernstein_numerators(polynomial, axes, degrees)) {
    const Interval leading = rounded(entry, above) * factor;
    coefficients_.push_back(entry == 0 ? Interval::point(0) : scaled(leading, above - below - exponent));
  }
}

SquareNet SquareNet::cut(int axis, const Interval& t) {
  SquareNet before = *this;
  const Interval rest = Interval::point(1) - t;
  const bool is_middle = t.lo == 0.5 && t.hi == 0.5;
  each_line(degrees_, axis, [&](long first, long step) {
    Interval* line = &coefficients_[first];
    for (long level = 1; level <= degrees_[axis]; ++level) {
      for (long i = 0; i + level <= degrees_[axis]; ++i) {
        const Interval &left = line[i * step], &right = line[(i + 1) * step];
        line[i * step] = is_middle ? 0.5 * (left + right) : rest * left + t * right;
      }
      before.coefficients_[first + level * step] = line[0];
    }
  });
  return before;
}

SquareNet SquareNet::restricted(const std::array<Interval, 2>& box) const {
  SquareNet part = *this;
  for (int axis = 0; axis < 2; ++axis) {
    const Interval end = Interval::point(box[axis].hi);
    if (box[axis].hi < 1) part = part.cut(axis, end);
    if (box[axis].lo > 0) part.cut(axis, Interval::point(box[axis].lo) / end);
  }
  return part;
}

std::array<SquareNet, 2> SquareNet::halves(int axis) const {
  SquareNet after = *this;
  SquareNet before = after.cut(axis, Interval::point(0.5));
  return {std::move(before), std::move(after)};
}

Interval SquareNet::range() const {
  Interval all = coefficients_[0];
  for (const Interval& coefficient : coefficients_) all = hull(all, coefficient);
  return all;
}

bool has_no_zero(const MultiPoly& polynomial, std::array<int, 2> axes, int most_boxes) {
  if (polynomial.is_constant()) return !polynomial.is_zero();
  const std::array degrees{polynomial.degree(axes[0]), polynomial.degree(axes[1])};
  std::vector<std::pair<SquareNet, int>> pending{{{polynomial, axes, degrees, polynomial.bits()}, 0}};
  const int sign = pending[0].first.coefficients()[0].sign();
  for (int boxes = 0; !pending.empty(); ++boxes) {
    const auto [net, depth] = std::move(pending.back());
    pending.pop_back();
    // The convex hull property. The coefficients at the corners are values.
    if (sign != 0 && net.range().sign() == sign) continue;
    const std::vector<Interval>& values = net.coefficients();
    const long last = std::ssize(values) - 1;
    const auto agrees = [&](long corner) { return values[corner].sign() * sign > 0; };
    if (boxes > most_boxes ||
        !std::ranges::all_of(std::array{0L, degrees[1], last - degrees[1], last}, agrees))
      return false;
    for (SquareNet& half : net.halves(degrees[depth % 2] > 0 ? depth % 2 : 1 - depth % 2))
      pending.emplace_back(std::move(half), depth + 1);
  }
  return true;
}

}  // namespace verisect
