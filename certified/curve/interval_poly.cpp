#include "certified/curve/interval_poly.hpp"

#include <algorithm>

namespace verisect::curve {
namespace {

/// The roots of p(y + shift), moved back.
std::optional<std::vector<RationalInterval>> enclose_shifted_roots(IntervalPoly p, const Rational& shift,
                                                                   long bits, const Budget& budget) {
  const BigInterval step(shift, p.back().precision());
  for (std::size_t done = 0; done + 1 < p.size() && shift != 0; ++done) {
    for (std::size_t i = p.size() - 1; i > done; --i) p[i - 1].add_product(p[i], step);
  }
  long unit = p.back().exponent();
  for (const BigInterval& c : p) {
    if (c.exponent() == BigInterval::zero_exponent) continue;
    unit = std::min(unit, std::max(c.width_exponent(), c.exponent() - c.precision()));
  }
  IntPoly center(p.size());
  std::vector<Integer> radius(p.size());
  for (std::size_t i = 0; i < p.size(); ++i) {
    p[i].scale(-unit);
    const RationalInterval range = p[i].rational();
    mpz_fdiv_q(center[i].get_mpz_t(), range.lo.get_num_mpz_t(), range.lo.get_den_mpz_t());
    mpz_cdiv_q(radius[i].get_mpz_t(), range.hi.get_num_mpz_t(), range.hi.get_den_mpz_t());
    radius[i] -= center[i];
  }
  const PolyBall ball{center, &radius};
  std::optional<std::vector<Bracket>> brackets = isolate(ball, budget);
  if (!brackets) return std::nullopt;
  std::vector<RationalInterval> roots;
  for (Bracket& bracket : *brackets) {
    if (!narrow(ball, bracket, bits, budget)) return std::nullopt;
    roots.push_back({bracket.interval.lo + shift, bracket.interval.hi + shift});
  }
  return roots;
}

}  // namespace

IntervalPoly over(const BivariatePoly& f, long top, const BigInterval& x) {
  IntervalPoly result;
  result.reserve(top + 1);
  for (long j = 0; j <= top; ++j) result.push_back(enclose(f[j], x));
  return result;
}

IntervalPoly derivative(const IntervalPoly& p) {
  IntervalPoly result;
  for (std::size_t j = 1; j < p.size(); ++j) result.push_back(Integer(j) * p[j]);
  return result;
}

BigInterval value_at(const IntervalPoly& p, const BigInterval& y) {
  BigInterval value, next;
  for (std::size_t j = p.size(); j-- > 0;) {
    next = p[j];
    next.add_product(value, y);
    swap(value, next);
  }
  return value;
}

std::optional<IntervalPoly> quotient(IntervalPoly p, const IntervalPoly& divisor) {
  if (divisor.back().sign() == 0) return std::nullopt;
  const BigInterval inverse = reciprocal(divisor.back());
  const std::size_t gap = divisor.size() - 1;
  for (std::size_t top = p.size(); top-- > gap;) {
    p[top] = p[top] * inverse;
    const BigInterval negated = -p[top];
    for (std::size_t i = 0; i < gap; ++i) p[top - gap + i].add_product(negated, divisor[i]);
  }
  p.erase(p.begin(), p.begin() + std::min(gap, p.size()));
  return p;
}

std::optional<std::vector<RationalInterval>> enclose_roots(const IntervalPoly& p, long bits,
                                                           const Budget& budget) {
  if (p.back().sign() == 0) return std::nullopt;
  if (auto roots = enclose_shifted_roots(p, 0, bits, budget)) return roots;
  // A root may lie just where the line is cut. A shift with more digits at each precision moves it off.
  const long digits = p.back().precision() / 4;
  return enclose_shifted_roots(p, scaled(Rational(Integer((Integer(1) << digits) / 13)), -digits), bits,
                               budget);
}

}  // namespace verisect::curve
