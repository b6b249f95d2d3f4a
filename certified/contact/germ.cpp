#include "certified/contact/germ.hpp"

#include <algorithm>

#include "certified/contact/vectors.hpp"

namespace verisect::contact {
namespace {

constexpr long most_joint_degree = 128;

Univariate rationals_of(const IntPoly& polynomial) { return {polynomial.begin(), polynomial.end()}; }

template <class T>
Expansion<T> expansion_of(const Germ<T>& germ, int order) {
  if (germ.second.empty()) return {germ.first[2].to_order(order), {}};
  std::array at{Series<T>(0, germ.zero), Series<T>(0, germ.zero)};
  const auto difference = [&](int c, const Series<T>& weight) {
    const int known = weight.order();
    return germ.first[c].to_order(known) * weight -
           composed(germ.second[c], at, germ.zero) * germ.first[3].to_order(known);
  };
  // Each turn of the fixed point iteration gets one more degree right.
  for (int known = 1; known <= order; ++known) {
    for (Series<T>& series : at) series = series.to_order(known);
    const Series<T> weight = composed(germ.second[3], at, germ.zero);
    const std::array changes{difference(0, weight), difference(1, weight)};
    for (int c = 0; c < 2; ++c) {
      for (int j = 0; j <= known; ++j) at[c](known - j, j) = changes[c](known - j, j);
    }
  }
  return {difference(2, composed(germ.second[3], at, germ.zero)), {at[0], at[1]}};
}

/// Scales the weight to 1 at the point, moves the point to the origin, and returns where it was.
Vector3<Residue> center(std::vector<Series<Residue>>& columns) {
  const Residue inverse = reciprocal(columns[3](0, 0));
  for (Series<Residue>& column : columns) column = inverse * column;
  Vector3<Residue> position;
  for (int c = 0; c < 3; ++c) {
    position[c] = columns[c](0, 0);
    columns[c] = columns[c] - position[c] * columns[3];
  }
  return position;
}

void change_basis(std::vector<Series<Residue>>& columns, const std::array<Vector3<Residue>, 3>& rows) {
  const std::vector<Series<Residue>> old = columns;
  for (int c = 0; c < 3; ++c) columns[c] = rows[c][0] * old[0] + rows[c][1] * old[1] + rows[c][2] * old[2];
}

}  // namespace

Expansion<Residue> expand(const Germ<Residue>& germ, int order) { return expansion_of(germ, order); }
Expansion<Interval> expand(const Germ<Interval>& germ, int order) { return expansion_of(germ, order); }

ExactPlace::ExactPlace(const Point& point) : generator_(make_number(0, point[0]->budget())), point_(point) {}

std::optional<ExactPlace> ExactPlace::of(const Point& point) {
  ExactPlace place(point);
  for (const NumberPtr& x : point) {
    if (degree(place.generator_->minimal().polynomial()) * degree(x->minimal().polynomial()) >
        most_joint_degree)
      return std::nullopt;
    place.adjoin(x);
  }
  return place;
}

void ExactPlace::adjoin(const NumberPtr& x) {
  const Budget& budget = x->budget();
  const NumberPtr old = generator_;
  const IntPoly &own = x->minimal().polynomial(), &known = old->minimal().polynomial();
  if (x->is_point()) return coordinates_.push_back(Residue({x->interval().lo}, rationals_of(known)));
  if (old->is_point()) {
    generator_ = x;
    for (Residue& coordinate : coordinates_)
      coordinate = Residue(coordinate.coefficients(), rationals_of(own));
    return coordinates_.push_back(Residue({0, 1}, rationals_of(own)));
  }
  // The primitive element theorem: for all but a few k, x is the only common root of its own polynomial and
  // that of old = sum - k x. So it is the root of their first subresultant.
  for (long k = 1;; ++k) {
    const MultiPoly moved =
        MultiPoly(known, 0).substituted(0, MultiPoly::variable(0) - Integer(k) * MultiPoly::variable(1),
                                        MultiPoly(Integer(1)), degree(known));
    BivariatePoly f = moved.bivariate(0, 1), g = MultiPoly(own, 1).bivariate(0, 1);
    if (f.size() < g.size()) f.swap(g);
    const std::vector<IntPoly> entries = subresultant_entries(f, g, {{0, 0}, {1, 0}, {1, 1}}, budget);
    const auto enclose = [old, x, k](long bits) {
      return (old->at_precision(bits + 8) + Integer(k) * x->at_precision(bits + 8 + k)).rational();
    };
    generator_ = std::make_shared<Number>(
        enclose(64), Number::Recipe{enclose, [all = entries[0]] { return all; }, nullptr, 1}, budget);
    const Univariate modulus = rationals_of(generator_->minimal().polynomial());
    const Residue slope(rationals_of(entries[2]), modulus);
    if (slope.is_zero()) continue;
    const Residue value = -Residue(rationals_of(entries[1]), modulus) * reciprocal(slope);
    const Residue before = Residue({0, 1}, modulus) - k * value;
    for (Residue& coordinate : coordinates_) {
      const Univariate terms = std::exchange(coordinate, value.constant(0)).coefficients();
      for (auto i = std::ssize(terms); i-- > 0;) coordinate = coordinate * before + value.constant(terms[i]);
    }
    return coordinates_.push_back(value);
  }
}

Series<Residue> ExactPlace::shifted(const MultiPoly& polynomial, int order, int surface) const {
  const Residue &x = coordinates_[2 * surface], &y = coordinates_[2 * surface + 1];
  Series<Residue> series(order, x.constant(0));
  for (const MultiPoly::Term& term : polynomial.terms())
    series(static_cast<int>(term.exponents[0]), static_cast<int>(term.exponents[1])) =
        x.constant(term.coefficient);
  // Synthetic division, along each line of coefficients.
  for (int axis = 0; axis < 2; ++axis) {
    generator_->budget().poll();
    for (int line = 0; line <= polynomial.degree(1 - axis); ++line) {
      const auto at = [&](int k) -> Residue& { return axis == 0 ? series(k, line) : series(line, k); };
      const int top = std::min(order - line, static_cast<int>(polynomial.degree(axis)));
      for (int done = 0; done < top; ++done) {
        for (int k = top - 1; k >= done; --k) at(k).add_product(axis == 0 ? x : y, at(k + 1));
      }
    }
  }
  return series;
}

std::optional<Germ<Residue>> ExactPlace::germ(const Patches& patches, int first) const {
  const Residue zero = coordinates_[0].constant(0);
  Germ<Residue> germ{{}, {}, zero};
  const Patch &own = *patches[first], &other = *patches[1 - first];
  if (own.is_implicit()) return std::nullopt;
  if (other.is_implicit()) {
    const MultiPoly gap = other.implicit(0)->equation.composed(own.point());
    const Series<Residue> series = shifted(gap, static_cast<int>(std::max(gap.total_degree(), 1L)), first);
    germ.first.assign(4, zero.constant(scaled(1, -gap.bits())) * series);
    return series(0, 0).is_zero() ? std::optional(std::move(germ)) : std::nullopt;
  }
  for (int c = 0; c < 4; ++c) {
    germ.first.push_back(shifted(own.point()[c], static_cast<int>(own.degree(0) + own.degree(1) + 1), first));
    germ.second.push_back(
        shifted(other.point()[c], static_cast<int>(other.degree(0) + other.degree(1) + 1), 1 - first));
  }
  const Vector3<Residue> here = center(germ.first), there = center(germ.second);
  if (!std::ranges::equal(here, there, [](const Residue& a, const Residue& b) { return (a - b).is_zero(); }))
    return std::nullopt;
  Vector3<Residue> by_u, by_v;
  for (int c = 0; c < 3; ++c) {
    by_u[c] = germ.second[c](1, 0);
    by_v[c] = germ.second[c](0, 1);
  }
  const Vector3<Residue> normal = cross(by_u, by_v);
  if (dot(normal, normal).is_zero()) return std::nullopt;
  const Residue inverse = reciprocal(dot(normal, normal));
  std::array rows{cross(by_v, normal), cross(normal, by_u), normal};
  for (Vector3<Residue>& row : rows) {
    for (Residue& entry : row) entry = entry * inverse;
  }
  change_basis(germ.first, rows);
  change_basis(germ.second, rows);
  return germ;
}

Interval ExactPlace::enclosed(const Residue& value) const {
  if (value.is_zero()) return Interval::point(0);
  const Univariate coefficients = value.coefficients();
  for (long bits = 128;; bits *= 2) {
    generator_->budget().poll();
    const BigInterval x = generator_->at_precision(bits);
    BigInterval sum;
    for (auto k = std::ssize(coefficients); k-- > 0;) sum = sum * x + BigInterval(coefficients[k], bits);
    if (sum.sign() != 0 && sum.width_exponent() < sum.exponent() - 53) return sum.interval();
  }
}

Series<Interval> ExactPlace::enclosed(const Series<Residue>& series) const {
  Series<Interval> result(series.order(), Interval::point(0));
  Series<Interval>::each_term(series.order(), [&](int i, int j) { result(i, j) = enclosed(series(i, j)); });
  return result;
}

Germ<Interval> ExactPlace::enclosed(const Germ<Residue>& germ) const {
  Germ<Interval> result{{}, {}, Interval::point(0)};
  for (const Series<Residue>& column : germ.first) result.first.push_back(enclosed(column));
  for (const Series<Residue>& column : germ.second) result.second.push_back(enclosed(column));
  return result;
}

double majorant(const Series<Interval>& polynomial, double radius) {
  double sum = 0;
  for (int degree = polynomial.order(); degree >= 0; --degree) {
    sum *= radius;
    for (int j = 0; j <= degree; ++j) sum += polynomial(degree - j, j).magnitude();
  }
  return safe_bound(sum);
}

std::optional<Polydisc> polydisc_of(const Germ<Interval>& germ) {
  if (germ.second.empty()) return Polydisc{0.5, 0, majorant(germ.first[2], 0.5)};
  constexpr int most_halvings = 40;
  for (int outer = 1; outer < most_halvings; ++outer) {
    for (int inner = 1; inner < outer + 8; ++inner) {
      const double free = std::ldexp(1, -outer), other = std::ldexp(1, -inner);
      const auto difference = [&](int c) {
        return safe_bound(majorant(germ.first[c], free) * majorant(germ.second[3], other) +
                          majorant(germ.second[c], other) * majorant(germ.first[3], free));
      };
      // One term of the difference is the other's parameter, which the iteration cancels. So it maps the
      // polydisc into its half, and has one fixed point: the theorem of Earle and Hamilton.
      if (difference(0) < 1.5 * other && difference(1) < 1.5 * other)
        return Polydisc{free, other, difference(2)};
    }
  }
  return std::nullopt;
}

}  // namespace verisect::contact
