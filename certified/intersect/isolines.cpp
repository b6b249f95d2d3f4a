#include "certified/intersect/isolines.hpp"

#include "kernel/number/ladder.hpp"

namespace verisect::intersect {
namespace {

/// The entries of an antisymmetric form.
constexpr std::array<std::array<int, 2>, 6> entries{{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

/// A homogeneous net in integers, with the binomial factors of its basis taken into the coefficients. In that
/// form the product of two polynomials is the convolution of their coefficients.
struct ScaledNet {
  std::array<int, 2> degrees;
  std::vector<std::array<Integer, 4>> points;
};

/// The net itself, or up to a constant its derivative along `axis`.
ScaledNet scaled_net(const Net& net, int axis) {
  const Shape& shape = net.shape();
  const ExactCoefficients& exact = net.exact();
  Integer denominator = 1;
  for (const Rational& x : exact) denominator = lcm(denominator, x.get_den());
  const auto at = [&](std::ptrdiff_t point, int c) -> Integer {
    if (c == shape.columns()) return denominator;
    const Rational& x = exact[point * shape.columns() + c];
    return denominator / x.get_den() * x.get_num();
  };
  ScaledNet result{{shape.degrees[0] - (axis == 0 ? 1 : 0), shape.degrees[1] - (axis == 1 ? 1 : 0)}, {}};
  for (int i = 0; i <= result.degrees[0]; ++i) {
    for (int j = 0; j <= result.degrees[1]; ++j) {
      const std::ptrdiff_t point = i * shape.strides[0] + j;
      const Integer factor = binomial(result.degrees[0], i) * binomial(result.degrees[1], j);
      std::array<Integer, 4>& scaled_point = result.points.emplace_back();
      for (int c = 0; c < 4; ++c) {
        scaled_point[c] =
            factor * (axis == no_axis ? at(point, c) : at(point + shape.strides[axis], c) - at(point, c));
      }
    }
  }
  return result;
}

/// The coefficients of w(P, dP/d axis), each as a linear function of w.
std::vector<std::vector<Rational>> conditions_along(const Net& net, int axis, const Budget& budget) {
  const ScaledNet value = scaled_net(net, no_axis), derivative = scaled_net(net, axis);
  const std::size_t row = value.degrees[1] + derivative.degrees[1] + 1;
  std::vector<std::vector<Rational>> product(row * (value.degrees[0] + derivative.degrees[0] + 1),
                                             std::vector<Rational>(6));
  const auto position = [&](const ScaledNet& factor, std::size_t k) {
    return k / (factor.degrees[1] + 1) * row + k % (factor.degrees[1] + 1);
  };
  for (std::size_t i = 0; i < value.points.size(); ++i) {
    budget.poll();
    for (std::size_t j = 0; j < derivative.points.size(); ++j) {
      std::vector<Rational>& sums = product[position(value, i) + position(derivative, j)];
      for (std::size_t e = 0; e < entries.size(); ++e) {
        const auto [c, d] = entries[e];
        mpz_addmul(sums[e].get_num_mpz_t(), value.points[i][c].get_mpz_t(),
                   derivative.points[j][d].get_mpz_t());
        mpz_submul(sums[e].get_num_mpz_t(), value.points[i][d].get_mpz_t(),
                   derivative.points[j][c].get_mpz_t());
      }
    }
  }
  return product;
}

}  // namespace

const std::vector<Isolines::Form>& Isolines::forms_vanishing_along(trace::Mask axes) {
  if (const auto known = forms_.find(axes); known != forms_.end()) return known->second;
  std::vector<std::vector<Rational>> rows;
  for (int j = 0; j < 4; ++j) {
    if ((axes & trace::bit(j)) == 0) continue;
    if (conditions_[j].empty())
      conditions_[j] = conditions_along(*system_.terms()[j / 2].net, j % 2, system_.budget());
    rows.insert(rows.end(), conditions_[j].begin(), conditions_[j].end());
  }
  return forms_[axes] = null_space(rows, entries.size());
}

bool Isolines::operator()(trace::Point& point, trace::Mask stationary, int axis) {
  const std::vector<Form>& forms =
      forms_vanishing_along((trace::bit(4) - 1) & ~stationary & ~trace::bit(axis));
  if (forms.empty()) return false;
  const Term& term = system_.terms()[axis / 2];
  const long precision = rung_for(point.bits() + 32);
  const BigInterval one(1, precision);
  Vector<BigInterval> where;
  for (const int j : term.unknowns) where.push_back({point.side(j).lo, point.side(j).hi, precision});
  TermJets<BigInterval> jets;
  net_jets(term.shape(), term.net->at_precision(precision), where, 1, one, jets);
  const auto value = [&](int c) { return c < jets.columns() ? jets(0, c) : one; };
  const auto derivative = [&](int c) { return c < jets.columns() ? jets(1 + axis % 2, c) : BigInterval(); };
  for (const Form& form : forms) {
    BigInterval sum;
    for (std::size_t e = 0; e < entries.size(); ++e) {
      const auto [c, d] = entries[e];
      sum += form[e] * (value(c) * derivative(d) - value(d) * derivative(c));
    }
    if (sum.sign() != 0) return true;
  }
  return false;
}

}  // namespace verisect::intersect
