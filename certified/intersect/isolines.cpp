#include "certified/intersect/isolines.hpp"

#include <algorithm>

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

/// Whether entry (i, j) of a net with these degrees is on all of `sides`.
bool is_on(trace::Mask sides, std::array<int, 2> index, std::array<int, 2> degrees) {
  for (int side = 0; side < 4; ++side) {
    if ((sides & trace::bit(side)) != 0 && index[side / 2] != side % 2 * degrees[side / 2]) return false;
  }
  return true;
}

/// A term's homogeneous point and its derivatives, over a point's enclosure and on to `face`, if that is one.
class Derivatives {
 public:
  Derivatives(const Term& term, const trace::Point& point, int face) : one_(1, rung_for(point.bits() + 32)) {
    Vector<BigInterval> where;
    for (const int j : term.unknowns) {
      RationalInterval side = point.side(j);
      if (face >= 0 && face / 2 == j)
        side = {std::min<Rational>(side.lo, face % 2), std::max<Rational>(side.hi, face % 2)};
      where.push_back({side.lo, side.hi, one_.precision()});
    }
    net_jets(term.shape(), term.net->at_precision(one_.precision()), where, 1, one_, jets_);
  }

  [[nodiscard]] BigInterval value(int c) const { return c < jets_.columns() ? jets_(0, c) : one_; }
  [[nodiscard]] BigInterval derivative(int axis, int c) const {
    return c < jets_.columns() ? jets_(1 + axis, c) : BigInterval();
  }
  [[nodiscard]] BigInterval along(int axis, const std::vector<Integer>& form) const {
    BigInterval sum;
    for (std::size_t e = 0; e < entries.size(); ++e) {
      const auto [c, d] = entries[e];
      sum += form[e] * (value(c) * derivative(axis, d) - value(d) * derivative(axis, c));
    }
    return sum;
  }

 private:
  BigInterval one_;
  TermJets<BigInterval> jets_;
};

}  // namespace

const std::vector<Isolines::Form>& Isolines::forms_vanishing_along(trace::Mask axes, trace::Mask faces) {
  if (const auto known = forms_.find({axes, faces}); known != forms_.end()) return known->second;
  std::vector<std::vector<Rational>> rows;
  for (int j = 0; j < 4; ++j) {
    if ((axes & trace::bit(j)) == 0) continue;
    const Net& net = *system_.terms()[j / 2].net;
    if (conditions_[j].empty()) conditions_[j] = conditions_along(net, j % 2, system_.budget());
    std::array degrees{2 * net.shape().degrees[0], 2 * net.shape().degrees[1]};
    --degrees[j % 2];
    for (int k = 0; k < std::ssize(conditions_[j]); ++k) {
      if (is_on(faces >> (j / 2 * 4U), {k / (degrees[1] + 1), k % (degrees[1] + 1)}, degrees))
        rows.push_back(conditions_[j][k]);
    }
  }
  return forms_[{axes, faces}] = null_space(rows, entries.size());
}

bool Isolines::stands_still(trace::Point& point, trace::Facts facts, int axis) {
  const trace::Mask moving = (trace::bit(4) - 1) & ~facts.stationary & ~trace::bit(axis);
  const auto values = [&](const std::vector<Form>& forms, int j) {
    std::vector<BigInterval> found;
    if (forms.empty()) return found;
    const Derivatives derivatives(system_.terms()[j / 2], point, -1);
    for (const Form& form : forms) found.push_back(derivatives.along(j % 2, form));
    return found;
  };
  if (std::ranges::any_of(values(forms_vanishing_along(moving, facts.faces), axis), &BigInterval::sign))
    return true;
  // On faces, two forms may stop two parameters together.
  for (int other = 0; other < 4 && facts.faces != 0; ++other) {
    if ((moving & trace::bit(other)) == 0) continue;
    const std::vector<Form>& forms = forms_vanishing_along(moving & ~trace::bit(other), facts.faces);
    if (forms.size() < 2) continue;
    const std::vector<BigInterval> own = values(forms, axis), theirs = values(forms, other);
    for (std::size_t i = 0; i < forms.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        if ((own[i] * theirs[k] - own[k] * theirs[i]).sign() != 0) return true;
      }
    }
  }
  return false;
}

bool Isolines::lies_on(trace::Point& point, int known_face, int face) {
  const auto [known, is_new] = planes_.try_emplace({known_face, face});
  if (is_new) {
    std::vector<std::vector<Rational>> rows;
    for (const int each : {known_face, face}) {
      const Net& net = *system_.terms()[each / 4].net;
      const Shape& shape = net.shape();
      for (int k = 0; k < shape.count; ++k) {
        const int row = shape.degrees[1] + 1;
        if (!is_on(trace::bit(each % 4), {k / row, k % row}, {shape.degrees[0], shape.degrees[1]})) continue;
        const auto first = net.exact().begin() + k * shape.columns();
        rows.emplace_back(first, first + shape.columns()).resize(4, 1);
      }
    }
    known->second = null_space(rows, 4);
  }
  if (known->second.empty()) return false;
  // The plane's equation is zero at the point and on the face, and monotone between them: Rolle's theorem.
  const Derivatives derivatives(system_.terms()[face / 4], point, face);
  return std::ranges::any_of(known->second, [&](const Form& plane) {
    BigInterval slope;
    for (int c = 0; c < 4; ++c) slope += plane[c] * derivatives.derivative(face / 2 % 2, c);
    return slope.sign() != 0;
  });
}

bool Isolines::operator()(trace::Point& point, trace::Facts facts, const solve::Condition& other) {
  if (other.is_turning()) return stands_still(point, facts, other.axis);
  const int face = 2 * other.axis + other.face;
  for (int known = 0; known < 8; ++known) {
    if ((facts.faces & trace::bit(known)) != 0 && known / 4 != face / 4 && lies_on(point, known, face))
      return true;
  }
  return false;
}

}  // namespace verisect::intersect
