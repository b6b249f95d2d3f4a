// Quadratic interval refinement (Abbott, "Quadratic interval refinement for real roots"), with signs from
// fixed-point evaluation. The secant only guesses; every new end is proved by its sign.
#include <algorithm>

#include "kernel/algebra/univariate_roots.hpp"

namespace verisect {
namespace {

/// About scaled / 2^precision, with the true sign.
struct Value {
  Integer scaled;
  long precision = 0;
};

/// At least log2 |numerator / 2^bits|, from the tangent to the logarithm at 1. Requires a non-zero number.
double log2_above(const Integer& numerator, long bits) {
  long exponent = 0;
  const double mantissa = std::fabs(mpz_get_d_2exp(&exponent, numerator.get_mpz_t()));
  return static_cast<double>(exponent - bits) + 1.44 * (mantissa - 1) + 0x1p-16;
}

/// An e such that the members of the ball differ from its center by less than 2^e, where |x| <= 2^log_x.
long spread_exponent(const std::vector<Integer>& radius, double log_x) {
  double largest = -0x1p40;
  for (std::size_t i = 0; i < radius.size(); ++i) {
    if (radius[i] == 0) continue;
    largest = std::max(largest, static_cast<double>(bit_size(radius[i])) + static_cast<double>(i) * log_x);
  }
  return static_cast<long>(largest) + 2 + std::ilogb(static_cast<double>(radius.size())) + 1;
}

/// The value at numerator / 2^bits, with about `accuracy` correct bits where the ball allows.
/// Nothing if the sign is not the same throughout the ball.
std::optional<Value> evaluate(const PolyBall& ball, const Integer& numerator, long bits, long accuracy) {
  const IntPoly& p = ball.center;
  if (numerator == 0) {
    if (ball.radius != nullptr && abs(p[0]) <= ball.radius->front()) return std::nullopt;
    return Value{p[0], 0};
  }
  const double log_x = log2_above(numerator, bits);
  // Horner's rule truncates once in each step, and each later step multiplies that error by x.
  const auto steps = static_cast<double>(p.size());
  const long error_bits = static_cast<long>(steps * std::max(log_x, 0.0)) + std::ilogb(steps) + 3;
  const long exact_precision = bits * degree(p);
  Value value;
  Integer term;
  for (long precision = error_bits + accuracy + bits;; precision *= 2) {
    value.precision = std::min(precision, exact_precision);
    value.scaled = 0;
    mpz_ptr sum = value.scaled.get_mpz_t();
    for (long i = degree(p); i >= 0; --i) {
      mpz_mul(term.get_mpz_t(), sum, numerator.get_mpz_t());
      mpz_tdiv_q_2exp(sum, term.get_mpz_t(), bits);
      mpz_mul_2exp(term.get_mpz_t(), p[i].get_mpz_t(), value.precision);
      mpz_add(sum, sum, term.get_mpz_t());
    }
    if (value.precision == exact_precision || bit_size(value.scaled) > error_bits + accuracy + 2) break;
  }
  if (ball.radius == nullptr) return value;
  const bool clear = value.scaled != 0 &&
                     bit_size(value.scaled) - value.precision - 2 >= spread_exponent(*ball.radius, log_x);
  return clear ? std::optional(std::move(value)) : std::nullopt;
}

/// A bracket whose ends are multiples of 2^-bits_.
class Narrowing {
 public:
  Narrowing(const PolyBall& ball, Bracket& bracket, long goal, const Budget& budget)
      : ball_(ball), bracket_(bracket), goal_(goal), budget_(budget) {}

  [[nodiscard]] bool run() {
    while (state_ == State::searching && !move_onto_grid()) budget_.poll();
    for (long gain = 2; state_ == State::searching && missing_bits() > 0;) {
      budget_.poll();
      gain = std::min(gain, missing_bits() + 1);
      gain = secant_step(gain) ? 2 * gain : std::max(1L, gain / 2);
    }
    if (state_ == State::searching) bracket_.interval = {at(lo_), at(hi_)};
    return state_ != State::failed;
  }

 private:
  enum class State { searching, finished, failed };

  [[nodiscard]] Rational at(const Integer& x) const { return scaled(Rational(x), -bits_); }
  [[nodiscard]] long missing_bits() const { return bit_size(Integer(hi_ - lo_)) - bits_ + goal_; }

  /// The value at a point of the bracket. Nothing if that point ends the search.
  std::optional<Value> probe(const Integer& x, long accuracy) {
    std::optional<Value> value = evaluate(ball_, x, bits_, accuracy);
    if (value && value->scaled != 0) return value;
    state_ = State::finished;
    if (value) {
      bracket_ = {{at(x), at(x)}, 0};
      return std::nullopt;
    }
    // The ball cannot tell this point from the root, so the root is close on one side or the other.
    const long fine = std::max(bits_, goal_) + 2;
    const Integer middle = x << (fine - bits_), below = middle - 1, above = middle + 1;
    const RationalInterval around{scaled(Rational(below), -fine), scaled(Rational(above), -fine)};
    if (bracket_.interval.contains(around) && sign_at_dyadic(ball_, below, fine) == bracket_.sign_below &&
        sign_at_dyadic(ball_, above, fine) == -bracket_.sign_below) {
      bracket_.interval = around;
    } else {
      state_ = State::failed;
    }
    return std::nullopt;
  }

  /// Rounds the ends inward. False if the root lies in what was cut off, which becomes the bracket.
  bool move_onto_grid() {
    RationalInterval& interval = bracket_.interval;
    bits_ = std::max(0L, 6 - magnitude(interval.width()));
    const Rational lo = scaled(interval.lo, bits_), hi = scaled(interval.hi, bits_);
    mpz_cdiv_q(lo_.get_mpz_t(), lo.get_num_mpz_t(), lo.get_den_mpz_t());
    mpz_fdiv_q(hi_.get_mpz_t(), hi.get_num_mpz_t(), hi.get_den_mpz_t());
    std::optional<Value> below = probe(lo_, 8);
    if (!below) return false;
    if (sgn(below->scaled) != bracket_.sign_below) {
      interval.hi = at(lo_);
      return is_narrow_enough();
    }
    std::optional<Value> above = probe(hi_, 8);
    if (!above) return false;
    if (sgn(above->scaled) == bracket_.sign_below) {
      interval.lo = at(hi_);
      return is_narrow_enough();
    }
    value_lo_ = std::move(*below);
    value_hi_ = std::move(*above);
    return true;
  }

  bool is_narrow_enough() {
    if (magnitude(bracket_.interval.width()) <= -goal_) state_ = State::finished;
    return state_ == State::finished;
  }

  /// Moves one end to `x`. Returns the side of `x` on which the root lies, or 0 if the search has ended.
  int cut_at(const Integer& x, long accuracy) {
    std::optional<Value> value = probe(x, accuracy);
    if (!value) return 0;
    const bool root_is_above = sgn(value->scaled) == bracket_.sign_below;
    (root_is_above ? lo_ : hi_) = x;
    (root_is_above ? value_lo_ : value_hi_) = std::move(*value);
    return root_is_above ? 1 : -1;
  }

  /// Whether the secant found the root to within 2^-gain of the bracket.
  bool secant_step(long gain) {
    Integer width = hi_ - lo_;
    const long finer = std::max(0L, gain + 1 - bit_size(width));
    bits_ += finer;
    lo_ <<= finer;
    hi_ <<= finer;
    width <<= finer;
    const long precision = std::max(value_lo_.precision, value_hi_.precision);
    const Integer below = abs(value_lo_.scaled) << (precision - value_lo_.precision);
    const Integer rise = below + (abs(value_hi_.scaled) << (precision - value_hi_.precision));
    const Integer step = width >> gain;
    Integer guess = (2 * width * below + rise) / (2 * rise);
    guess = lo_ + std::clamp(guess, step, Integer(width - step));
    const long accuracy = 2 * gain + 4;
    const int side = cut_at(guess, accuracy);
    guess += side * step;
    if (side != 0 && lo_ < guess && guess < hi_) cut_at(guess, accuracy);
    return hi_ - lo_ <= step;
  }

  const PolyBall& ball_;
  Bracket& bracket_;
  long goal_;
  const Budget& budget_;
  State state_ = State::searching;
  long bits_ = 0;
  Integer lo_, hi_;
  Value value_lo_, value_hi_;
};

}  // namespace

std::optional<int> sign_at_dyadic(const PolyBall& ball, const Integer& numerator, long bits) {
  const std::optional<Value> value = evaluate(ball, numerator, bits, 0);
  return value ? std::optional(sgn(value->scaled)) : std::nullopt;
}

bool narrow(const PolyBall& ball, Bracket& bracket, long bits, const Budget& budget) {
  const Rational width = bracket.interval.width();
  if (width == 0 || magnitude(width) <= -bits) return true;
  budget.note_precision(bits);
  return Narrowing(ball, bracket, bits, budget).run();
}

}  // namespace verisect
