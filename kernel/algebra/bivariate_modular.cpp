#include "kernel/algebra/bivariate_modular.hpp"

#include <algorithm>
#include <mutex>

#include "kernel/algebra/flint.hpp"

namespace verisect::modular {
namespace {

constexpr Word prime_step = Word{1} << 24U;
constexpr std::size_t max_cosets = 12;
/// Any number would do; a patternless one keeps the points away from the roots that users' inputs have.
constexpr Word first_shift = 0x12F5A9C36B7D4E1;

}  // namespace

Word nth_prime(std::size_t index) {
  static std::mutex mutex;
  static std::vector<Word> primes;
  const std::lock_guard lock(mutex);
  while (primes.size() <= index) {
    Word candidate = primes.empty() ? (Word{2} << prime_bits) + 1 : primes.back();
    do {
      candidate -= prime_step;
    } while (n_is_prime(candidate) == 0);  // Proved for single words.
    primes.push_back(candidate);
  }
  return primes[index];
}

Field::Field(Word prime)
    : prime_(prime),
      inverse_(prime),
      one_((0 - prime) % prime),
      square_(static_cast<Word>(DoubleWord{one_} * one_ % prime)) {
  // Newton's iteration doubles the correct low bits, and an odd number is its own inverse to three.
  for (int step = 0; step < 5; ++step) inverse_ *= 2 - prime * inverse_;
}

bool Field::invert(std::span<Word> elements) const {
  std::vector<Word> before(elements.size());
  Word running = one_;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    before[i] = running;
    running = times(running, elements[i]);
  }
  if (running == 0) return false;
  running = power(running, prime_ - 2);
  for (std::size_t i = elements.size(); i-- > 0;) {
    const Word element = elements[i];
    elements[i] = times(running, before[i]);
    running = times(running, element);
  }
  return true;
}

Grid::Grid(const Field& field, std::size_t at_least, std::size_t attempt) : field_(field) {
  while (order_ * max_cosets < at_least) order_ *= 2;
  if (order_ > prime_step) throw std::length_error("too many points for interpolation");
  // A power of a non-residue has exactly the order that is wanted.
  const Word group = field.prime() - 1;
  Word base = field.plus(field.one(), field.one());
  while (field.power(base, group / 2) == field.one()) base = field.plus(base, field.one());
  const Word root = field.power(base, group / order_), inverse_root = field.power(root, order_ - 1);
  roots_ = inverse_roots_ = {field.one()};
  while (roots_.size() < order_ / 2) {
    roots_.push_back(field.times(roots_.back(), root));
    inverse_roots_.push_back(field.times(inverse_roots_.back(), inverse_root));
  }
  for (Word shift = first_shift + attempt * max_cosets; size() < at_least; ++shift) {
    shifts_.push_back(field.from_word(shift));
    Word twist = field.one();
    for (std::size_t r = 0; r < order_; ++r) {
      twists_.push_back(twist);
      twist = field.times(twist, shifts_.back());
    }
    nodes_.push_back(twist);
  }
  const Word order = field.from_word(order_);
  for (const Word twist : twists_) untwists_.push_back(field.times(twist, order));
  if (field.invert(untwists_)) prepare_lagrange_basis();
}

void Grid::prepare_lagrange_basis() {
  const std::size_t count = nodes_.size();
  std::vector<Word> all{field_.one()}, weights(count, field_.one());
  for (std::size_t t = 0; t < count; ++t) {
    all.insert(all.begin(), 0);
    for (std::size_t k = 0; k <= t; ++k) all[k] = field_.minus(all[k], field_.times(all[k + 1], nodes_[t]));
    for (std::size_t other = 0; other < count; ++other) {
      if (other != t) weights[t] = field_.times(weights[t], field_.minus(nodes_[t], nodes_[other]));
    }
  }
  valid_ = field_.invert(weights);
  lagrange_.resize(count * count);
  for (std::size_t t = 0; t < count; ++t) {
    Word quotient = 0;
    for (std::size_t k = count; k-- > 0;) {
      quotient = field_.plus(all[k + 1], field_.times(quotient, nodes_[t]));
      lagrange_[k * count + t] = field_.times(quotient, weights[t]);
    }
  }
}

void Grid::evaluate(std::span<const Word> coefficients, std::span<Word> values) const {
  const Field field = field_;
  if (coefficients.size() < 2) {
    std::ranges::fill(values, coefficients.empty() ? 0 : coefficients.front());
    return;
  }
  for (std::size_t t = 0; t < nodes_.size(); ++t) {
    const std::span<Word> coset = values.subspan(t * order_, order_);
    std::ranges::fill(coset, 0);
    for (std::size_t i = coefficients.size(); i-- > 0;) {
      Word& sum = coset[i & (order_ - 1)];
      sum = sum == 0 ? coefficients[i] : field.plus(coefficients[i], field.times(sum, nodes_[t]));
      if (i < order_) sum = field.times(sum, twists_[t * order_ + i]);
    }
  }
  // The values come out in bit-reversed order, which is the order that `interpolate` reads.
  for (std::size_t half = order_ / 2, stride = 1; half > 0; half /= 2, stride *= 2) {
    for (std::size_t block = 0; block < values.size(); block += 2 * half) {
      for (std::size_t i = 0; i < half; ++i) {
        const Word a = values[block + i], b = values[block + i + half];
        values[block + i] = field.plus(a, b);
        values[block + i + half] = field.times(a - b + field.prime(), roots_[i * stride]);
      }
    }
  }
}

void Grid::interpolate(std::span<Word> values) const {
  const Field field = field_;
  for (std::size_t half = 1, stride = order_ / 2; half < order_; half *= 2, stride /= 2) {
    for (std::size_t block = 0; block < values.size(); block += 2 * half) {
      for (std::size_t i = 0; i < half; ++i) {
        const Word a = values[block + i],
                   b = field.times(values[block + i + half], inverse_roots_[i * stride]);
        values[block + i] = field.plus(a, b);
        values[block + i + half] = field.minus(a, b);
      }
    }
  }
  // Coset t now holds the polynomial modulo x^order - nodes[t].
  const std::size_t count = nodes_.size();
  std::vector<Word> at_nodes(count);
  for (std::size_t r = 0; r < order_; ++r) {
    for (std::size_t t = 0; t < count; ++t) {
      at_nodes[t] = field.times(values[t * order_ + r], untwists_[t * order_ + r]);
    }
    for (std::size_t k = 0; k < count; ++k) {
      Word sum = 0;
      for (std::size_t t = 0; t < count; ++t) {
        sum = field.plus(sum, field.times(at_nodes[t], lagrange_[k * count + t]));
      }
      values[k * order_ + r] = sum;
    }
  }
}

}  // namespace verisect::modular
