#include <gtest/gtest.h>

#include <random>

#include "kernel/polynomial/evaluate.hpp"
#include "kernel/polynomial/ranges.hpp"

namespace verisect {
namespace {

using Random = std::mt19937;

double uniform(Random& random, double lo, double hi) {
  return lo + (hi - lo) * 0x1p-32 * static_cast<double>(random());
}

/// Runs every loop of one path on the same data, and returns all that it wrote.
std::vector<double> outputs_of(const VectorKernels& loops, int degree, int lanes) {
  Random random(degree * 16 + lanes);
  const Shape shape({degree, 2}, lanes - 1, true);
  const auto size = static_cast<std::size_t>(shape.doubles());
  std::vector<double> net(size), factors(256), all, first(size + 24), second(size + 24), third(size);
  for (double& x : net) x = uniform(random, 0.5, 2);
  for (double& x : factors) x = uniform(random, -1, 1);
  const auto keep = [&] {
    for (const std::vector<double>* part : {&first, &second, &third})
      all.insert(all.end(), part->begin(), part->end());
  };
  const Points points{net.data(), shape.count, lanes, shape.channels};
  for (int axis = 0; axis < 2; ++axis) {
    loops.halve(net.data(), first.data(), second.data(), shape.fibres(axis));
    loops.cut(first.data(), shape.fibres(axis), 0.3, true);
    loops.cut(second.data(), shape.fibres(axis), 1.1, false);
    keep();
    loops.differences(net.data(), third.data(), shape.fibres(axis), lanes, first.data(), second.data());
    keep();
  }
  loops.extremes(points, first.data(), second.data());
  loops.project(points, third.data());
  keep();
  loops.bound_forms(points, shape.abscissae.data(), 2, factors.data(), first.data(), second.data());
  loops.transform(points, factors.data(), third.data());
  keep();
  loops.combine_rows(net.data(), factors.data(), degree + 1, shape.fibres(0).inner, first.data());
  loops.patch_jets(net.data(), degree + 1, 3, factors.data(), &factors[64], 2, second.data());
  keep();
  std::vector<double> trailing(size, 0x1p-60);
  loops.blend({net.data(), trailing.data()}, {third.data(), trailing.data()}, 0.3, 1e-18, shape.doubles(),
              {first.data(), second.data()});
  keep();
  return all;
}

TEST(VectorKernels, EveryPathGivesTheSameBits) {
  for (const int lanes : {4, 8, 12}) {
    for (int degree = 1; degree <= 12; ++degree) {
      const std::vector<double> portable = outputs_of(*kernels_for(VectorPath::portable), degree, lanes);
      for (const VectorPath path : {VectorPath::avx2, VectorPath::avx512}) {
        const VectorKernels* loops = kernels_for(path);
        if (loops == nullptr) continue;
        EXPECT_TRUE(outputs_of(*loops, degree, lanes) == portable) << loops->name << ", degree " << degree;
      }
    }
  }
}

Polynomial derivative(const Polynomial& polynomial, int variable) {
  Polynomial result(polynomial.variables(), 0);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Monomial lower = monomial;
    if (lower[variable]-- > 0) result.add_term(lower, coefficient * monomial[variable]);
  }
  return result;
}

/// Three random equations in four unknowns, as a difference of two nets and as exact polynomials.
class RandomSystem : public testing::TestWithParam<unsigned> {
 protected:
  RandomSystem() {
    Vector<Term, 2> terms;
    for (int t = 0; t < 2; ++t) {
      const bool rational = (GetParam() >> t) % 2 == 1;
      const Vector<int> degrees{static_cast<int>(random() % 5 + 1), static_cast<int>(random() % 5 + 1)};
      for (int c = 0; c < 4; ++c) {
        // The weight is 40 plus at most 36, so it has no zero.
        Polynomial column(4, c < 3 ? 0 : rational ? 40 : 1);
        for (int k = 0; k < (degrees[0] + 1) * (degrees[1] + 1) && (c < 3 || rational); ++k) {
          Monomial monomial(4);
          monomial[2 * t] = k / (degrees[1] + 1);
          monomial[2 * t + 1] = k % (degrees[1] + 1);
          column.add_term(monomial, fraction(static_cast<long>(random() % 199) - 99, 99));
        }
        columns[t].push_back(column);
      }
      const auto shape = std::make_shared<const Shape>(degrees, 3, rational);
      nets[t] = std::make_unique<Net>(
          shape, bernstein_form(columns[t], *shape, {2 * t, 2 * t + 1}, RationalBox(4, {0, 1}), budget));
      terms.push_back({nets[t].get(), {2 * t, 2 * t + 1}, t == 1});
    }
    system = std::make_unique<System>(4, terms, budget);
  }

  /// Equation i, differentiated along a and b where they are not negative.
  [[nodiscard]] Rational exact(int i, const std::vector<Rational>& x, int a = -1, int b = -1) const {
    Rational sum;
    for (int t = 0; t < 2; ++t) {
      Polynomial top = columns[t][i];
      const Polynomial& weight = columns[t][3];
      Rational bottom = weight.evaluate(x);
      int power = 1;
      for (const int along : {a, b}) {
        if (along < 0) continue;
        top = derivative(top, along) * weight - Polynomial(4, power++) * top * derivative(weight, along);
        bottom *= weight.evaluate(x);
      }
      sum += (t == 0 ? 1 : -1) * top.evaluate(x) / bottom;
    }
    return sum;
  }

  /// The same for a combination of a frame's equations, and in units of `widths`.
  [[nodiscard]] Rational combined(const Frame& frame, const double* row, const std::vector<Rational>& x,
                                  const RationalBox& box, int a = -1, int b = -1) const {
    Rational sum;
    for (int i = 0; i < 3; ++i) {
      Rational factor = frame.is_root() ? row[i] : 0;
      for (int k = 0; k < 3 && !frame.is_root(); ++k) factor += row[k] * frame.mix()[k][i];
      sum += factor * exact(i, x, a, b);
    }
    return sum * (a < 0 ? Rational(1) : box[a].width()) * (b < 0 ? Rational(1) : box[b].width());
  }

  void check_ranges(const Place& place, const Model& model) {
    Ranges ranges;
    ASSERT_TRUE(ranges.load(model));
    Matrix<double> rows(3, 3), slopes;
    for (int k = 0; k < 9; ++k) rows(k / 3, k % 3) = uniform(random, -9, 9);
    Vector<Interval, 8> direct, remainders;
    Jets<Interval> jets;
    ranges.secant();
    ranges.bound(rows, 3, direct);
    ranges.linearize(rows, slopes, remainders);
    ranges.differentiate(rows, 2, jets);
    const RationalBox box = place.global();
    // The corners are control points, so there the bounds are nearly attained.
    for (int trial = 0; trial < 3; ++trial) {
      std::vector<Rational> x, unit;
      for (const RationalInterval& side : box) {
        unit.push_back(trial == 0 ? fraction(random() % 8, 7) : Rational(random() % 2));
        x.emplace_back(side.lo + side.width() * unit.back());
      }
      const int i = trial;
      Rational value = combined(*place.frame, rows.row(i), x, box);
      EXPECT_TRUE(to_rational(direct[i]).contains(value));
      for (int j = 0; j < 4; ++j) {
        value -= slopes(i, j) * unit[j];
        EXPECT_TRUE(to_rational(jets.first(i, j)).contains(combined(*place.frame, rows.row(i), x, box, j)));
      }
      EXPECT_TRUE(to_rational(remainders[i]).contains(value));
      for (int pair = trial; pair < system->pairs().size(); pair += 3) {
        const auto [a, b] = system->pairs()[pair];
        EXPECT_TRUE(
            to_rational(jets.second(i, pair)).contains(combined(*place.frame, rows.row(i), x, box, a, b)));
      }
    }
  }

  Random random{GetParam()};
  Budget budget{{}};
  std::array<std::vector<Polynomial>, 2> columns;
  std::array<std::unique_ptr<Net>, 2> nets;
  std::unique_ptr<System> system;
};

TEST_P(RandomSystem, RangesHoldTheExactValuesAtEveryScale) {
  Model model, lower;
  for (const double width : {0.5, 0x1p-9, 0x1p-47}) {
    Place place{&system->root(), Box(4)};
    for (Interval& side : place.box) {
      side.lo = std::floor(uniform(random, -0.05, 0.55) * 1024) / 1024;
      side.hi = side.lo + width;
    }
    model.restrict(place);
    check_ranges(place, model);
    const int axis = static_cast<int>(random() % 4);
    model.halve(axis, lower);
    place.box[axis].hi = place.box[axis].mid();
    check_ranges(place, lower);
  }
}

TEST_P(RandomSystem, AFrameResolvesABoxFarBelowDoubles) {
  RationalBox box;
  for (int j = 0; j < 4; ++j) {
    const Rational start = rounded_outward({fraction(random() % 89, 97), 1}, 300).lo;
    box.push_back({start, start + scaled(1, -200)});
  }
  const Place place = system->zoom(box, GetParam() % 3 == 0 ? Fit::tight : Fit::shared);
  Model model;
  model.restrict(place);
  check_ranges(place, model);
  Ranges ranges;
  EXPECT_TRUE(ranges.load(model) && !ranges.is_noisy());
}

TEST_P(RandomSystem, EveryRungHoldsTheExactJets) {
  std::vector<double> center;
  std::vector<Rational> x, moved;
  Vector<BigInterval> big;
  for (int j = 0; j < 4; ++j) {
    center.push_back(uniform(random, -0.05, 1));
    x.emplace_back(center[j]);
    moved.emplace_back(x[j] + scaled(1, -20));
    big.push_back({x[j], 200});
  }
  PointJets doubles;
  Jets<Interval> at_center, on_ball;
  doubles.evaluate(system->root(), center.data(), 2);
  doubles.enclose(0, 2, at_center);
  doubles.enclose(0x1p-20, 2, on_ball);
  const Jets<Twofold> twofold = twofold_jets(*system, center.data(), 1);
  const Jets<BigInterval> mpfr = big_jets(*system, big, 2, 200);
  const int i = static_cast<int>(GetParam() % 3);
  EXPECT_TRUE(to_rational(at_center.value[i]).contains(exact(i, x)));
  EXPECT_TRUE(to_rational(twofold.value[i]).contains(exact(i, x)));
  EXPECT_LT(twofold.value[i].radius, 0x1p-80);
  for (int j = 0; j < 4; ++j) {
    EXPECT_TRUE(to_rational(on_ball.first(i, j)).contains(exact(i, moved, j)));
    EXPECT_TRUE(to_rational(twofold.first(i, j)).contains(exact(i, x, j)));
  }
  for (int pair = 0; pair < system->pairs().size(); ++pair) {
    const auto [a, b] = system->pairs()[pair];
    EXPECT_TRUE(to_rational(at_center.second(i, pair)).contains(exact(i, x, a, b)));
    EXPECT_TRUE(mpfr.second(i, pair).rational().contains(exact(i, x, a, b)));
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomSystem, testing::Range(0U, 8U));

}  // namespace
}  // namespace verisect
