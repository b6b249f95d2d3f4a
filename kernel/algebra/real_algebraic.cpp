#include "kernel/algebra/real_algebraic.hpp"

#include <algorithm>
#include <tuple>

namespace verisect {

RealAlgebraic::RealAlgebraic(const Rational& value)
    : polynomial_(std::make_shared<const IntPoly>(IntPoly{-value.get_num(), value.get_den()})),
      bracket_{{value, value}, 0} {}

RealAlgebraic::RealAlgebraic(std::shared_ptr<const IntPoly> polynomial, Bracket bracket)
    : polynomial_(std::move(polynomial)), bracket_(std::move(bracket)) {}

void RealAlgebraic::refine(long bits, const Budget& budget) {
  std::ignore = narrow({*polynomial_}, bracket_, bits, budget);  // Only a ball can fail.
}

void RealAlgebraic::sharpen(const Budget& budget) {
  if (is_point()) return;
  const long bits = -magnitude(interval().width());
  refine(bits + std::max(4L, bits / 2), budget);
}

bool RealAlgebraic::recognize_rational() {
  if (is_point()) return true;
  const Rational guess = simplest_in(interval());
  const bool may_be_root = mpz_divisible_p(polynomial_->back().get_mpz_t(), guess.get_den_mpz_t()) != 0;
  return may_be_root && compare(guess) == 0;
}

bool RealAlgebraic::is_rational(const Budget& budget) {
  // A rational root is a multiple of 1 / lead, and an interval this narrow holds at most one of those.
  const Integer lead = abs(polynomial_->back());
  const long enough = bit_size(lead) + 1;
  for (long bits = 64; bits < enough; bits *= 4) {
    refine(bits, budget);
    if (recognize_rational()) return true;
  }
  refine(enough, budget);
  if (is_point()) return true;
  Integer multiple = interval().hi.get_num() * lead;
  mpz_fdiv_q(multiple.get_mpz_t(), multiple.get_mpz_t(), interval().hi.get_den_mpz_t());
  return compare(fraction(multiple, lead)) == 0;
}

int RealAlgebraic::compare(const Rational& other) {
  RationalInterval& range = bracket_.interval;
  if (is_point()) return sgn(Rational(range.lo - other));
  if (other <= range.lo) return 1;
  if (other >= range.hi) return -1;
  const int side = sign_at(*polynomial_, other) * bracket_.sign_below;
  if (side >= 0) range.lo = other;
  if (side <= 0) range.hi = other;
  return side;
}

int RealAlgebraic::compare(RealAlgebraic& other, const Budget& budget) {
  if (this == &other) return 0;
  // Equality costs a gcd, so it is tested only once a few steps have failed to part the two.
  // Each step multiplies the digits, so numbers that have many take none.
  const auto is_narrow = [](const RealAlgebraic& x) {
    return x.is_point() || magnitude(x.interval().width()) < -56;
  };
  const int steps_before_gcd = is_narrow(*this) && is_narrow(other) ? 0 : 6;
  for (int step = 0;; ++step) {
    if (other.is_point()) return compare(other.interval().lo);
    if (is_point()) return -other.compare(interval().lo);
    if (interval().hi <= other.interval().lo) return -1;
    if (other.interval().hi <= interval().lo) return 1;
    if (step == steps_before_gcd) {
      // A common divisor has at most one root where the intervals overlap, a simple one, and none at an end.
      const IntPoly common = gcd(*polynomial_, *other.polynomial_);
      if (sign_at(common, std::max(interval().lo, other.interval().lo)) !=
          sign_at(common, std::min(interval().hi, other.interval().hi))) {
        return 0;
      }
    }
    (interval().width() >= other.interval().width() ? *this : other).sharpen(budget);
  }
}

std::optional<int> RealAlgebraic::apparent_sign(const IntPoly& p) const {
  if (p.empty()) return 0;
  if (is_point()) return sign_at(p, interval().lo);
  const long size = magnitude(abs(interval().lo) + abs(interval().hi));
  const long precision = 64 + size - magnitude(interval().width());
  const int sign = enclose(p, BigInterval(interval().lo, interval().hi, precision)).sign();
  return sign == 0 ? std::nullopt : std::optional(sign);
}

bool RealAlgebraic::is_root_of_divisor(const IntPoly& divisor) const {
  if (degree(divisor) == degree(*polynomial_)) return true;
  const int below = sign_at(divisor, interval().lo);
  return is_point() ? below == 0 : below != sign_at(divisor, interval().hi);
}

int RealAlgebraic::sign_of(const IntPoly& p, const Budget& budget) {
  if (const std::optional<int> sign = apparent_sign(p)) return *sign;
  refine(64, budget);
  if (const std::optional<int> sign = apparent_sign(p)) return *sign;
  if (is_root_of_divisor(gcd(*polynomial_, p))) return 0;
  for (;;) {
    sharpen(budget);
    if (const std::optional<int> sign = apparent_sign(p)) return *sign;
  }
}

std::vector<RealAlgebraic> simple_real_roots(IntPoly square_free, const Budget& budget,
                                             const std::optional<Rational>& lo,
                                             const std::optional<Rational>& hi) {
  const auto polynomial = std::make_shared<const IntPoly>(std::move(square_free));
  const IntPoly& p = *polynomial;
  std::vector<Bracket> brackets;
  if (degree(p) == 1) {
    const Rational root = fraction(-p[0], p[1]);
    brackets.push_back({{root, root}, 0});
  } else {
    brackets = isolate({p}, budget, lo, hi).value();
  }
  std::vector<RealAlgebraic> roots;
  for (Bracket& bracket : brackets) {
    RealAlgebraic root(polynomial, std::move(bracket));
    if ((!lo || root.compare(*lo) >= 0) && (!hi || root.compare(*hi) <= 0)) roots.push_back(std::move(root));
  }
  return roots;
}

std::vector<RealAlgebraic> real_roots(const IntPoly& p, const Budget& budget,
                                      const std::optional<Rational>& lo, const std::optional<Rational>& hi) {
  return simple_real_roots(square_free_part(p), budget, lo, hi);
}

}  // namespace verisect
