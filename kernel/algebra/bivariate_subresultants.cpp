#include <algorithm>
#include <array>
#include <optional>

#include "kernel/algebra/bivariate.hpp"
#include "kernel/algebra/bivariate_modular.hpp"
#include "kernel/algebra/flint.hpp"

namespace verisect {
namespace {

using modular::DoubleWord;
using modular::Field;
using modular::Word;

long total_degree(const BivariatePoly& f) {
  long result = 0;
  for (long j = 0; j <= degree_in_y(f); ++j) {
    if (!f[j].empty()) result = std::max(result, j + degree(f[j]));
  }
  return result;
}

/// Bounds the degree of a minor twice: by its rows' degrees in x, and by their total degrees.
long degree_bound(const BivariatePoly& f, const BivariatePoly& g, const SubresultantEntry& entry) {
  const long f_rows = degree_in_y(g) - entry.level, g_rows = degree_in_y(f) - entry.level;
  const auto sum_below = [](long n) { return n * (n - 1) / 2; };
  const long columns = sum_below(f_rows + g_rows + entry.level) - sum_below(entry.level + 1) + entry.power;
  const long by_total_degree =
      f_rows * total_degree(f) + g_rows * total_degree(g) + sum_below(f_rows) + sum_below(g_rows) - columns;
  return std::max(0L, std::min(by_total_degree, f_rows * degree_in_x(f) + g_rows * degree_in_x(g)));
}

/// The bits of a bound on the squared length of a row of Sylvester's matrix, for every complex x with |x|
/// = 1.
long row_bits(const BivariatePoly& f) {
  Integer squares = 0;
  for (const IntPoly& row : f) {
    Integer sum = 0;
    for (const Integer& coefficient : row) sum += abs(coefficient);
    squares += sum * sum;
  }
  return bit_size(squares);
}

/// The subresultants of two polynomials over a prime field, by pseudo-division. Each comes as a fraction.
class Euclid {
 public:
  Euclid(const Field& field, const std::vector<SubresultantEntry>& wanted, long top_degree)
      : field_(field), wanted_(wanted), at_level_(top_degree) {
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      at_level_[wanted[i].level].push_back(i);
      lowest_ = std::min(lowest_, wanted[i].level);
    }
  }

  /// Destroys `a` and `b`, whose leading coefficients are not zero. Writes entry i at index i * stride, and
  /// leaves alone those that vanish.
  void run(std::vector<Word>& a, std::vector<Word>& b, Word* numerators, Word* denominators,
           std::size_t stride) const {
    const Field field = field_;
    // For each level j below the degree n of b, the subresultant that is wanted is that of a and b, times
    // above / (below * multipliers^(n - j)), and negated if negative[j % 2].
    Word above = field.one(), below = field.one(), multipliers = field.one();
    std::array<bool, 2> negative{};
    while (static_cast<long>(b.size()) - 1 > lowest_) {
      const long m = static_cast<long>(a.size()) - 1, n = static_cast<long>(b.size()) - 1;
      const Word lead = b.back(), multiplier = field.power(lead, m - n + 1);
      pseudo_remainder(a, b);
      const long r = static_cast<long>(a.size()) - 1;
      if (r < 0) return;
      multipliers = field.times(multipliers, multiplier);
      for (const long parity : {0, 1}) negative[parity] ^= (m + parity) * (n + parity) % 2 != 0;
      const auto emit = [&](long level, Word factor, Word denominator) {
        for (const std::size_t i : at_level_[level]) {
          if (wanted_[i].power > r) continue;
          const Word value = field.times(factor, a[wanted_[i].power]);
          numerators[i * stride] = negative[level % 2] ? field.minus(0, value) : value;
          denominators[i * stride] = denominator;
        }
      };
      if (r < n - 1) emit(n - 1, field.times(above, multiplier), field.times(below, multipliers));
      above = field.times(above, r == n - 1 ? multiplier : field.power(lead, m - r));
      below = field.times(below, field.power(multipliers, n - r));
      if (!at_level_[r].empty()) emit(r, field.times(above, field.power(a.back(), n - r - 1)), below);
      a.swap(b);
    }
  }

 private:
  /// Replaces a by the remainder of lead(b)^(deg a - deg b + 1) * a.
  void pseudo_remainder(std::vector<Word>& a, const std::vector<Word>& b) const {
    const Field field = field_;
    const std::size_t n = b.size() - 1;
    const Word lead = b[n];
    if (a.size() == n + 2) {  // The usual step, in one pass.
      const Word square = field.times(lead, lead), high = field.minus(0, field.times(lead, a[n + 1]));
      const Word low = field.minus(field.times(a[n + 1], b[n - 1]), field.times(lead, a[n]));
      Word previous = 0;
      for (std::size_t i = 0; i < n; ++i) {
        const Word current = b[i];
        a[i] =
            field.reduce(DoubleWord{square} * a[i] + DoubleWord{low} * current + DoubleWord{high} * previous);
        previous = current;
      }
      a.resize(n);
    }
    while (a.size() > n) {
      const Word top = field.minus(0, a.back());
      a.pop_back();
      const std::size_t offset = a.size() - n;
      for (std::size_t i = 0; i < a.size(); ++i) {
        a[i] = field.reduce(DoubleWord{lead} * a[i] + (i < offset ? 0 : DoubleWord{top} * b[i - offset]));
      }
    }
    while (!a.empty() && a.back() == 0) a.pop_back();
  }

  Field field_;
  const std::vector<SubresultantEntry>& wanted_;
  std::vector<std::vector<std::size_t>> at_level_;
  long lowest_ = std::numeric_limits<long>::max();
};

/// Entry j * grid.size() + k is the coefficient of y^j at point k.
std::vector<Word> values_on(const modular::Grid& grid, const Field& field, const BivariatePoly& f) {
  std::vector<Word> values(f.size() * grid.size()), residues;
  for (std::size_t j = 0; j < f.size(); ++j) {
    residues.clear();
    for (const Integer& coefficient : f[j]) residues.push_back(field.from_integer(coefficient));
    grid.evaluate(residues, std::span(values).subspan(j * grid.size(), grid.size()));
  }
  return values;
}

/// The wanted polynomials modulo a prime, `length` coefficients of each in turn.
/// Nothing if a leading coefficient vanishes at one of the points.
std::optional<std::vector<Word>> image(const BivariatePoly& f, const BivariatePoly& g,
                                       const std::vector<SubresultantEntry>& wanted, std::size_t length,
                                       std::size_t attempt, const Budget& budget) {
  const Field field(modular::nth_prime(attempt));
  const modular::Grid grid(field, length, attempt);
  if (!grid.is_valid()) return std::nullopt;
  const std::size_t points = grid.size();
  const std::vector<Word> f_values = values_on(grid, field, f), g_values = values_on(grid, field, g);
  std::vector<Word> values(wanted.size() * points), denominators(values.size(), field.one()), a, b;
  const Euclid euclid(field, wanted, degree_in_y(g));
  for (std::size_t k = 0; k < points; ++k) {
    if (k % 16 == 0) budget.poll();
    a.resize(f.size());
    b.resize(g.size());
    for (std::size_t j = 0; j < a.size(); ++j) a[j] = f_values[j * points + k];
    for (std::size_t j = 0; j < b.size(); ++j) b[j] = g_values[j * points + k];
    if (a.back() == 0 || b.back() == 0) return std::nullopt;
    euclid.run(a, b, &values[k], &denominators[k], points);
  }
  if (!field.invert(denominators)) return std::nullopt;
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = field.times(values[i], denominators[i]);
  std::vector<Word> result;
  result.reserve(wanted.size() * length);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const std::span<Word> row = std::span(values).subspan(i * points, points);
    grid.interpolate(row);
    for (std::size_t k = 0; k < length; ++k) result.push_back(field.to_word(row[k]));
  }
  return result;
}

}  // namespace

std::vector<IntPoly> subresultant_entries(const BivariatePoly& f, const BivariatePoly& g,
                                          const std::vector<SubresultantEntry>& wanted,
                                          const Budget& budget) {
  const long p = degree_in_y(f), q = degree_in_y(g);
  long lowest = q, length = 1;
  for (const SubresultantEntry& entry : wanted) {
    if (entry.power < 0 || entry.power > entry.level || entry.level >= q || q > p) {
      throw std::invalid_argument("there is no such subresultant");
    }
    lowest = std::min(lowest, entry.level);
    length = std::max(length, degree_bound(f, g, entry) + 1);
  }
  // Hadamard's inequality bounds the minor on the unit circle, and so, by Cauchy's, each of its coefficients.
  const long bits = ((q - lowest) * row_bits(f) + (p - lowest) * row_bits(g)) / 2 + 2;
  const std::size_t needed = bits / modular::prime_bits + 1;
  const auto rows = static_cast<double>(wanted.size());
  budget.require_memory(static_cast<double>(length) * 24 * (rows * static_cast<double>(needed + 3) + p + q));

  std::vector<mp_limb_t> primes;
  std::vector<std::vector<Word>> images;
  for (std::size_t tried = 0; primes.size() < needed;) {
    std::vector<std::optional<std::vector<Word>>> batch(needed - primes.size());
    const auto compute = [&](std::size_t i) {
      budget.poll();
      batch[i] = image(f, g, wanted, length, tried + i, budget);
    };
    if (length * p * q < 20000) {  // Too little to be worth a thread.
      for (std::size_t i = 0; i < batch.size(); ++i) compute(i);
    } else {
      budget.for_each(batch.size(), compute);
    }
    for (auto& found : batch) {
      const Word prime = modular::nth_prime(tried++);
      if (!found) continue;
      primes.push_back(prime);
      images.push_back(std::move(*found));
    }
  }

  flint::Remainders remainders(primes);
  std::vector<IntPoly> result(wanted.size(), IntPoly(length));
  std::vector<mp_limb_t> residues(needed);
  for (std::size_t index = 0; index < wanted.size() * length; ++index) {
    budget.poll();
    for (std::size_t i = 0; i < needed; ++i) residues[i] = images[i][index];
    if (std::ranges::any_of(residues, [](mp_limb_t residue) { return residue != 0; })) {
      result[index / length][index % length] = remainders.combine(residues);
    }
  }
  for (IntPoly& polynomial : result) trim(polynomial);
  return result;
}

}  // namespace verisect
