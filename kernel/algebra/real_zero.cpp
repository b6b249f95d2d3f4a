#include "kernel/algebra/real_zero.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <stdexcept>
#include <utility>

#include "kernel/algebra/bivariate.hpp"
#include "kernel/algebra/multivariate.hpp"

namespace verisect {
namespace {

constexpr long exact_bits = std::numeric_limits<long>::max();
/// Fractions with denominators of up to `short_bits` bits are looked for at `telling_bits`.
constexpr long short_bits = 48, telling_bits = 128;

long bits_of(const RationalInterval& x) { return x.lo == x.hi ? exact_bits : -magnitude(x.width()); }

}  // namespace

/// The zeros of one multiplicity.
struct RealZero::Family {
  std::shared_ptr<const Parametrization> parametrization;
  IntPoly square_free;
  /// For each polynomial tested, the divisor of `square_free` at whose roots it vanishes.
  std::map<std::map<Monomial, Rational>, IntPoly> divisors;
  /// Found when first needed.
  std::vector<IntPoly> irreducibles;
  /// By irreducible factor and variable.
  std::map<std::pair<const IntPoly*, std::size_t>, IntPoly> minimal_polynomials;
};

RealZero::RealZero(std::shared_ptr<Family> family, RealAlgebraic parameter, int multiplicity)
    : family_(std::move(family)), parameter_(std::move(parameter)), multiplicity_(multiplicity) {}

std::vector<RealZero> RealZero::all_of(const std::shared_ptr<const Parametrization>& parametrization,
                                       Effort& effort) {
  std::vector<RealZero> zeros;
  for (const Factor& factor : square_free_factors(parametrization->eliminant)) {
    const auto length = static_cast<double>(factor.polynomial.size());
    effort.spend(length * length * (length + static_cast<double>(bit_size(factor.polynomial))) / 8);
    const auto family = std::make_shared<Family>();
    family->parametrization = parametrization;
    family->square_free = factor.polynomial;
    for (RealAlgebraic& root : simple_real_roots(factor.polynomial, effort.budget())) {
      zeros.push_back(RealZero(family, std::move(root), factor.multiplicity));
    }
  }
  return zeros;
}

void RealZero::enclose_at(long precision, Effort& effort) {
  const Parametrization& map = *family_->parametrization;
  const double words = static_cast<double>(precision) / 64;
  effort.spend(static_cast<double>(map.eliminant.size() * (map.numerators.size() + 4)) *
               (200 + 2 * Effort::product(words, words)));
  effort.budget().note_precision(precision);
  parameter_.refine(precision, effort.budget());
  RationalBox box;
  if (parameter_.is_point()) {
    const auto value = [&](const IntPoly& p) {
      return p.empty() ? Integer(0) : homogeneous_value(p, parameter_.interval().lo, degree(map.eliminant));
    };
    for (const IntPoly& numerator : map.numerators) {
      const Rational coordinate = fraction(value(numerator), value(map.denominator));
      box.push_back({coordinate, coordinate});
    }
  } else {
    const BigInterval t(parameter_.interval().lo, parameter_.interval().hi, precision + 64);
    const BigInterval denominator = enclose(map.denominator, t);
    if (denominator.sign() == 0) return;
    for (const IntPoly& numerator : map.numerators) {
      box.push_back((enclose(numerator, t) * reciprocal(denominator)).rational());
    }
  }
  bits_ = exact_bits;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (!box_.empty() && bits_of(box_[j]) > bits_of(box[j])) box[j] = box_[j];
    bits_ = std::min(bits_, bits_of(box[j]));
  }
  box_ = std::move(box);
}

const RationalBox& RealZero::box(long bits, Effort& effort) {
  while (box_.empty() || bits_ < bits) {
    // Evaluation loses about the same number of bits at any precision.
    precision_ += box_.empty() ? precision_ : std::max(bits - bits_ + 32, precision_ / 4);
    enclose_at(precision_, effort);
  }
  return box_;
}

void RealZero::recognize_rationals(Effort& effort) {
  // The parameter is an integer combination of the coordinates, and they are rational functions of it.
  if (parameter_.is_rational(effort.budget())) return enclose_at(precision_, effort);
  const std::size_t n = box(telling_bits, effort).size();
  for (std::size_t j = 0; j < n; ++j) {
    // A longer interval keeps the continued fraction short.
    const Rational guess = simplest_in(rounded_outward(box_[j], telling_bits));
    if (bit_size(guess.get_den()) <= short_bits) recognize(j, guess, effort);
  }
}

void RealZero::recognize(std::size_t variable, const Rational& value, Effort& effort) {
  const std::size_t n = box(1, effort).size();
  RationalInterval& side = box_[variable];
  if (side.lo == side.hi || !side.contains(value)) return;
  if (is_root_of(Polynomial::variable(n, variable) - Polynomial(n, value), effort)) side = {value, value};
}

bool RealZero::is_root_of(const Polynomial& polynomial, Effort& effort) {
  auto known = family_->divisors.find(polynomial.terms());
  if (known == family_->divisors.end()) {
    const IntPoly value = substituted(polynomial, *family_->parametrization, effort);
    effort.spend(20 * static_cast<double>(value.size()) * static_cast<double>(bit_size(value)));
    known = family_->divisors.emplace(polynomial.terms(), gcd(family_->square_free, value)).first;
  }
  return parameter_.is_root_of_divisor(known->second);
}

RationalInterval RealZero::value_of(const Polynomial& polynomial, long bits, Effort& effort) {
  for (long accuracy = bits + 16;;) {
    const double words = static_cast<double>(accuracy) / 64 + 1;
    effort.spend(static_cast<double>(polynomial.terms().size()) *
                 (2000 + 10 * Effort::product(words, words)));
    RationalInterval value = enclose(polynomial, box(accuracy, effort), accuracy + 32);
    if (bits_of(value) >= bits) return value;
    accuracy += bits - bits_of(value) + 16;
  }
}

int RealZero::sign_of(const Polynomial& polynomial, Effort& effort) {
  for (long bits = 32;; bits *= 2) {
    const RationalInterval value = value_of(polynomial, bits, effort);
    if (value.lo == value.hi || !value.contains(0)) return sgn(value.lo);
    if (bits == telling_bits && is_root_of(polynomial, effort)) return 0;
  }
}

IntPoly RealZero::minimal_polynomial(std::size_t variable, Effort& effort) {
  if (const RationalInterval& side = box(1, effort)[variable]; side.lo == side.hi) {
    return {-side.lo.get_num(), side.lo.get_den()};
  }
  if (family_->irreducibles.empty())
    family_->irreducibles = irreducible_factors(family_->square_free, effort);
  const auto own = std::ranges::find_if(
      family_->irreducibles, [&](const IntPoly& factor) { return parameter_.is_root_of_divisor(factor); });
  if (own == family_->irreducibles.end()) throw std::logic_error("no factor vanishes at a root");
  IntPoly& minimal = family_->minimal_polynomials[{&*own, variable}];
  if (!minimal.empty()) return minimal;
  // The norm of x denominator(t) - numerator(t) is a power of the minimal polynomial.
  const Parametrization& map = *family_->parametrization;
  BivariatePoly relation{product({-1}, map.numerators[variable]), map.denominator};
  minimal = square_free_part(resultant(transposed({*own}), transposed(relation), effort.budget()));
  return minimal;
}

}  // namespace verisect
