// Recognizes the coordinates of a point as algebraic numbers, from their digits.
#include <algorithm>
#include <ranges>
#include <stdexcept>

#include "kernel/algebra/flint.hpp"
#include "kernel/algebra/number_field.hpp"
#include "kernel/algebra/univariate.hpp"
#include "kernel/number/big_interval.hpp"

namespace verisect {
namespace {

/// A relation counts only if it explains this many more bits than its coefficients have.
constexpr long surplus_bits = 32;

BigInterval value_of_guess(const Univariate& polynomial, const BigInterval& x) {
  BigInterval sum(0, x.precision());
  for (const Rational& term : std::views::reverse(polynomial)) {
    sum = sum * x + BigInterval(term, x.precision());
  }
  return sum;
}

int sign_at(const Univariate& polynomial, const Rational& x) {
  Rational sum;
  for (const Rational& term : std::views::reverse(polynomial)) sum = sum * x + term;
  return sgn(sum);
}

/// Small integers whose combination of `values` vanishes to about `bits` bits.
std::optional<Univariate> integer_relation(const std::vector<BigInterval>& values, long bits) {
  const auto count = static_cast<long>(values.size());
  flint::IntMatrix lattice(count, count + 1);
  for (long i = 0; i < count; ++i) {
    lattice.set(i, i, 1);
    lattice.set(i, count, Integer(scaled(values[i].rational().lo, bits)));
  }
  fmpz_lll_t settings;
  fmpz_lll_context_init(settings, 0.75, 0.51, Z_BASIS, APPROX);
  fmpz_lll_with_removal_ulll(lattice.get(), nullptr, 250, nullptr, settings);
  Univariate relation;
  long height = 0;
  for (long i = 0; i < count; ++i) {
    relation.emplace_back(lattice.at(0, i));
    height = std::max(height, bit_size(lattice.at(0, i)));
  }
  if (count * (height + 1) + surplus_bits > bits) return std::nullopt;
  return relation;
}

class FieldSearch {
 public:
  FieldSearch(const RationalBox& box, long bits, const Budget& budget)
      : box_(box), bits_(bits), budget_(budget) {
    for (const RationalInterval& side : box) {
      const Rational simplest = simplest_in(side);
      const bool plausible = side.lo == side.hi || 2 * bit_size(simplest.get_den()) + surplus_bits < bits;
      rationals_.push_back(plausible ? std::optional(simplest) : std::nullopt);
    }
  }

  /// Takes one irrational coordinate as the generator, which keeps heights low, and mixes in each that it
  /// misses.
  [[nodiscard]] std::optional<AlgebraicPoint> run() const {
    RationalInterval generator{0, 0};
    for (std::size_t mixed = 0; mixed <= box_.size(); ++mixed) {
      AlgebraicPoint point{{0, 1}, generator, {}};
      if (mixed > 0 && !find_modulus(point)) return std::nullopt;
      std::size_t j = 0;
      while (j < box_.size() && add_coordinate(point)) ++j;
      if (j == box_.size()) return point;
      const Rational factor(std::max<std::size_t>(mixed * mixed + mixed, 1));
      generator = {generator.lo + factor * box_[j].lo, generator.hi + factor * box_[j].hi};
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] BigInterval enclose(const RationalInterval& x) const { return {x.lo, x.hi, bits_ + 64}; }

  [[nodiscard]] std::vector<BigInterval> powers(const RationalInterval& x, std::size_t count) const {
    std::vector<BigInterval> result{enclose({1, 1})};
    while (result.size() < count) result.push_back(result.back() * enclose(x));
    return result;
  }

  bool find_modulus(AlgebraicPoint& point) const {
    // Lattice reduction grows fast with the degree, so higher ones wait for more digits.
    for (long degree = 2; degree * degree <= bits_ / 4 && degree <= 32; degree += 1 + degree / 4) {
      budget_.poll();
      const auto relation = integer_relation(powers(point.root, degree + 1), bits_ - 4 * degree);
      if (!relation) continue;
      // With more powers than needed the relation may have other factors: descend to the least degree.
      point.modulus = *relation;
      for (long lower = degree - 1; lower >= 1; --lower) {
        const auto shorter = integer_relation(powers(point.root, lower + 1), bits_ - 4 * degree);
        if (!shorter) break;
        point.modulus = *shorter;
      }
      return point.modulus.back() != 0 &&
             sign_at(point.modulus, point.root.lo) * sign_at(point.modulus, point.root.hi) <= 0;
    }
    return false;
  }

  /// Seeks the next coordinate as a polynomial over the modulus's derivative, the form of least height.
  bool add_coordinate(AlgebraicPoint& point) const {
    const std::size_t j = point.coordinates.size(), degree = point.modulus.size() - 1;
    if (const std::optional<Rational>& known = rationals_[j]) {
      point.coordinates.push_back({*known});
      return true;
    }
    if (degree < 2) return false;
    budget_.poll();
    Univariate derivative;
    for (std::size_t i = 1; i <= degree; ++i) derivative.emplace_back(point.modulus[i] * i);
    const BigInterval target = enclose(box_[j]) * value_of_guess(derivative, enclose(point.root));
    std::vector<BigInterval> values = powers(point.root, degree);
    values.push_back(target);
    const long known_bits = std::min(bits_ - 4 * static_cast<long>(degree), -target.width_exponent());
    std::optional<Univariate> relation = integer_relation(values, known_bits);
    if (!relation || relation->back() == 0) return false;
    for (Rational& coefficient : derivative) coefficient *= -relation->back();
    relation->pop_back();
    point.coordinates.push_back(
        (Residue(*relation, point.modulus) * reciprocal(Residue(derivative, point.modulus))).coefficients());
    return true;
  }

  const RationalBox& box_;
  long bits_;
  const Budget& budget_;
  std::vector<std::optional<Rational>> rationals_;
};

}  // namespace

std::optional<AlgebraicPoint> guess_point(const RationalBox& box, const RationalBox& within,
                                          const Budget& budget) {
  Rational width;
  for (const RationalInterval& side : box) width = std::max(width, side.width());
  const long bits = width == 0 ? 64 : -magnitude(width);
  std::optional<AlgebraicPoint> point;
  try {
    point = FieldSearch(box, bits, budget).run();
  } catch (const std::domain_error&) {
    return std::nullopt;  // The modulus had a repeated factor, so it was a false guess.
  }
  for (std::size_t j = 0; point && j < box.size(); ++j) {
    const Univariate& coordinate = point->coordinates[j];
    const RationalInterval value =
        coordinate.size() == 1
            ? RationalInterval{coordinate[0], coordinate[0]}
            : value_of_guess(coordinate, {point->root.lo, point->root.hi, bits + 64}).rational();
    if (!within[j].contains(value)) return std::nullopt;
  }
  return point;
}

}  // namespace verisect
