#include <gtest/gtest.h>

#include <algorithm>

#include "kernel/algebra/algebra.hpp"
#include "kernel/algebra/bivariate_modular.hpp"
#include "kernel/algebra/ideal.hpp"
#include "kernel/algebra/multivariate.hpp"
#include "kernel/algebra/reduction.hpp"
#include "tests/kernel/algebra_polynomials.hpp"

namespace verisect::shorthand {
namespace {

class Algebra : public testing::Test {
 protected:
  Budget budget{{.seconds = {}, .memory_mib = {}, .threads = 1}};
  Effort effort{budget};
};

bool is_proportional(const Polynomial& a, const Polynomial& b) {
  return !a.is_zero() && !b.is_zero() && a.terms().begin()->second * b == b.terms().begin()->second * a;
}

TEST_F(Algebra, TheBasisDependsOnTheIdealAlone) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    std::vector<Polynomial> generators;
    for (long k = dice.between(2, 3); k > 0; --k) generators.push_back(dice.polynomial(3, 3, 4));
    const Basis expected = groebner_basis(generators, {}, graded_order(3), effort);
    dice.mix(generators, 1);
    const Basis draft = draft_basis(generators, graded_order(3), effort);
    EXPECT_TRUE(draft == expected) << seed;
    EXPECT_TRUE(groebner_basis(generators, draft, graded_order(3), effort) == expected) << seed;
  }
}

TEST_F(Algebra, AnUnluckyPrimeLosesNoEquationAndNoRoot) {
  const auto [x, y] = unknowns<2>();
  for (const Integer& prime : {Integer(screening_prime), Integer(modular::nth_prime(0))}) {
    EXPECT_EQ(Ideal(2, {x - 1, y, x - Rational(prime + 1)}, effort).dimension(), -1);
    EXPECT_EQ(Ideal(2, {x - y, x - Rational(prime + 1) * y}, effort).dimension(), 0);
    EXPECT_EQ(Ideal(2, {prime * x * x - x, y}, effort).real_zeros(effort).size(), 2);
    EXPECT_EQ(Ideal(2, {x * x - prime * x, y - x}, effort).real_zeros(effort).size(), 2);
  }
  // The first case does fool the draft.
  EXPECT_FALSE(draft_basis({x - 1, y, x - (screening_prime + 1)}, graded_order(2), effort).is_unit());
}

TEST_F(Algebra, BothParametrizationsGiveTheSameZeros) {
  int compared = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    const std::vector<Polynomial> generators{dice.polynomial(2, 2, 6).power(1 + seed % 2),
                                             dice.polynomial(2, 3, 8)};
    const Ideal ideal(2, generators, effort);
    if (ideal.dimension() != 0) continue;
    const Staircase staircase(groebner_basis(generators, {}, graded_order(2), effort), graded_order(2),
                              effort);
    const std::optional<Parametrization> by_primes = parametrize_by_primes(staircase, generators, effort);
    if (!by_primes) continue;
    const auto zeros_of = [&](const Parametrization& parametrization) {
      return RealZero::all_of(std::make_shared<const Parametrization>(parametrization), effort);
    };
    std::vector<RealZero> first = zeros_of(*by_primes),
                          second = zeros_of(parametrize_by_traces(staircase, effort));
    ASSERT_EQ(first.size(), second.size()) << seed;
    for (RealZero& a : first) {
      const auto is_same = [&](RealZero& b) {
        return a.multiplicity() == b.multiplicity() &&
               std::ranges::equal(a.box(99, effort), b.box(99, effort),
                                  [](auto& p, auto& q) { return p.meets(q); });
      };
      EXPECT_EQ(std::ranges::count_if(second, is_same), 1) << seed;
      ++compared;
    }
  }
  EXPECT_GT(compared, 20);
}

TEST_F(Algebra, AParametrizationOfOtherEquationsIsRefused) {
  const auto [x, y] = unknowns<2>();
  const Staircase staircase(Ideal(2, {x * x - 2, y - x}, effort).basis(), graded_order(2), effort);
  EXPECT_TRUE(parametrize_by_primes(staircase, {x * y - 2}, effort));
  EXPECT_FALSE(parametrize_by_primes(staircase, {x * y - 2, x * x - 3}, effort));
}

TEST_F(Algebra, SignsAreExactAtIrrationalZeros) {
  const auto [x, y] = unknowns<2>();
  const Rational tiny = scaled(Rational(1), -700);
  std::vector<RealZero> zeros = Ideal(2, {x * x - 2, y * y - 3}, effort).real_zeros(effort);
  ASSERT_EQ(zeros.size(), 4);
  for (RealZero& zero : zeros) {
    const Polynomial vanishing = (x + y).power(4) - 10 * (x + y).power(2) + 1;
    EXPECT_EQ(zero.sign_of(vanishing, effort), 0);
    EXPECT_EQ(zero.sign_of(vanishing + tiny, effort), 1);
    EXPECT_EQ(zero.sign_of(tiny * y + vanishing, effort), zero.sign_of(y, effort));
    EXPECT_EQ(zero.minimal_polynomial(1, effort), (IntPoly{-3, 0, 1}));
    EXPECT_LE(zero.box(1000, effort)[0].width(), scaled(Rational(1), -1000));
  }
}

TEST_F(Algebra, KeepsASystemThatIsSolvedAlready) {
  const auto [x, y, z] = unknowns<3>();
  const Ideal ideal(3, {(z * z - 2).power(3) * (z.power(5) - 3), x - z.power(9) - y, y * y - z.power(10)},
                    effort);
  EXPECT_EQ(ideal.basis().leading, (std::vector<Monomial>{{0, 0, 11}, {0, 2, 0}, {1, 0, 0}}));
  std::vector<int> multiplicities;
  for (const RealZero& zero : ideal.real_zeros(effort)) multiplicities.push_back(zero.multiplicity());
  std::ranges::sort(multiplicities);
  EXPECT_EQ(multiplicities, (std::vector<int>{1, 1, 3, 3, 3, 3}));
}

TEST_F(Algebra, EliminatesAndSaturates) {
  const auto [t, x, y] = unknowns<3>();
  const Ideal cusp(3, {x - t * t, y - t * t * t}, effort);
  EXPECT_EQ(cusp.dimension(), 1);
  EXPECT_TRUE(is_proportional(cusp.basis_in({{0}, {1, 2}}, effort).members[0], x * x * x - y * y));

  const Ideal plane_and_line(3, {t * t * x, t * y}, effort);
  EXPECT_EQ(plane_and_line.free_variables(), (std::vector<std::size_t>{1, 2}));
  EXPECT_TRUE(Ideal(3, plane_and_line.saturation(t, effort), effort).basis() ==
              Ideal(3, {x, y}, effort).basis());
}

TEST_F(Algebra, AResultantIsTheProductOfTheValuesAtTheRoots) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    const std::size_t n = 2 + seed % 2;
    std::vector<Polynomial> images;
    images.reserve(n);
    for (std::size_t j = 0; j < n; ++j) images.push_back(Polynomial::variable(n, j));
    const Polynomial x = images[0], other = x.power(2 + seed % 3) + dice.polynomial(n, 1 + seed % 3, 4);
    Polynomial split(n, 1), expected(n, 1);
    for (long k = dice.between(1, 4); k > 0; --k) {
      images[0] = coefficients_in(dice.polynomial(n, 2, 5), 0)[0];
      split = split * (x - images[0]);
      expected = expected * composed(other, images);
    }
    const Polynomial found = resultant(split, other, 0, effort);
    EXPECT_TRUE(expected.is_zero() ? found.is_zero() : is_proportional(found, expected)) << seed;
  }
}

TEST_F(Algebra, FactorsComeOnceEach) {
  const auto [w, x, y, z] = unknowns<4>();
  const Polynomial a = w * x + y * z - 1, b = x * x - 2 * y, c = x * y + 3;
  const std::vector<Polynomial> factors =
      distinct_factors(fraction(2, 3) * a.power(3) * (b * c).power(2), effort);
  ASSERT_EQ(factors.size(), 3);
  EXPECT_TRUE(is_proportional(factors[0] * factors[1] * factors[2], a * b * c));
  EXPECT_TRUE(is_proportional(exact_quotient(a * b, 6 * b), a));
  EXPECT_THROW(static_cast<void>(exact_quotient(a, b)), std::domain_error);
}

TEST_F(Algebra, EffortPausesAtGrowingIntervals) {
  std::vector<double> pauses;
  Effort counted(budget, 1e6, [&](double spent) { pauses.push_back(spent); });
  for (int k = 0; k < 20; ++k) counted.spend(1e6);
  EXPECT_EQ(pauses, (std::vector<double>{1e6, 4e6, 16e6}));
}

}  // namespace
}  // namespace verisect::shorthand
