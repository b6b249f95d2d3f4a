// Arithmetic, evaluation and interpolation modulo one word-sized prime, for the subresultants.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernel/number/rational.hpp"

namespace verisect::modular {

using Word = std::uint64_t;
__extension__ using DoubleWord = unsigned __int128;

/// Every prime is above 2^prime_bits and below twice that.
inline constexpr long prime_bits = 61;

/// Distinct for distinct indices, and 1 modulo 2^24.
[[nodiscard]] Word nth_prime(std::size_t index);

/// The integers modulo a prime. An element x is held as x * 2^64, reduced (Montgomery's form).
class Field {
 public:
  explicit Field(Word prime);

  [[nodiscard]] Word prime() const { return prime_; }
  [[nodiscard]] Word one() const { return one_; }
  [[nodiscard]] Word from_word(Word x) const { return times(x, square_); }
  [[nodiscard]] Word from_integer(const Integer& x) const {
    return from_word(mpz_fdiv_ui(x.get_mpz_t(), prime_));
  }
  [[nodiscard]] Word to_word(Word x) const { return reduce(x); }

  /// Takes a sum of up to four products of elements.
  [[nodiscard]] Word reduce(DoubleWord x) const {
    const Word multiple = static_cast<Word>(x) * inverse_;
    return minus(static_cast<Word>(x >> 64U), static_cast<Word>((DoubleWord{multiple} * prime_) >> 64U));
  }
  [[nodiscard]] Word times(Word a, Word b) const { return reduce(DoubleWord{a} * b); }
  [[nodiscard]] Word minus(Word a, Word b) const { return std::min(a - b, a - b + prime_); }
  [[nodiscard]] Word plus(Word a, Word b) const { return std::min(a + b, a + b - prime_); }
  [[nodiscard]] Word power(Word base, Word exponent) const {
    Word result = (exponent & 1U) != 0 ? base : one_;
    while ((exponent >>= 1U) != 0) {
      base = times(base, base);
      if ((exponent & 1U) != 0) result = times(result, base);
    }
    return result;
  }
  /// Inverts all for the price of one inversion. False, with nothing changed, if one of them is zero.
  [[nodiscard]] bool invert(std::span<Word> elements) const;

 private:
  Word prime_;
  /// Of the prime, modulo 2^64.
  Word inverse_;
  Word one_;
  Word square_;
};

/// Points at which to evaluate and interpolate: a few cosets of the roots of unity of a power-of-two order.
/// Fourier transforms do most of the work, and the count of points need not be a power of two.
class Grid {
 public:
  /// Each attempt has points of its own, so that no polynomial vanishes at those of all.
  Grid(const Field& field, std::size_t at_least, std::size_t attempt);

  /// False in the rare case that points coincide.
  [[nodiscard]] bool is_valid() const { return valid_; }
  [[nodiscard]] std::size_t size() const { return order_ * shifts_.size(); }
  /// Writes `size()` values.
  void evaluate(std::span<const Word> coefficients, std::span<Word> values) const;
  /// Turns `size()` values into as many coefficients.
  void interpolate(std::span<Word> values) const;

 private:
  void prepare_lagrange_basis();

  Field field_;
  std::size_t order_ = 1;
  bool valid_ = false;
  std::vector<Word> roots_, inverse_roots_;
  std::vector<Word> shifts_;
  /// Entry t * order + r is shifts[t]^r, and the inverse of order times that.
  std::vector<Word> twists_, untwists_;
  /// On coset t, x^order equals nodes[t].
  std::vector<Word> nodes_;
  /// Entry k * cosets + t is coefficient k of the polynomial that is 1 at node t and 0 at the others.
  std::vector<Word> lagrange_;
};

}  // namespace verisect::modular
