// Descartes' rule of signs in the Bernstein basis. Intervals are halved in doubles with error bounds, and
// rebuilt from the integers only where rounding hides a sign that matters.
#include <algorithm>
#include <climits>
#include <cmath>

#include "kernel/algebra/univariate_roots.hpp"

namespace verisect {
namespace {

/// A Bernstein coefficient, and a bound on its error.
using Estimate = double __attribute__((vector_size(16)));

/// The largest coefficient is scaled to about 2^top_exponent; the floor covers underflow.
constexpr int top_exponent = 900;
constexpr double underflow_floor = 0x1p-900;
constexpr int unknown_sign = 2;
/// A ball is given up when this many nested intervals all have a coefficient of unknown sign.
constexpr int max_doubts = 4;

/// The open interval from index / 2^depth to (index + 1) / 2^depth.
struct Node {
  Integer index;
  long depth = 0;
  std::vector<Estimate> coefficients;
  int sign_lo = 0;
  int sign_hi = 0;
  int doubts = 0;
};

struct Variations {
  /// Among the known signs, so a lower bound.
  int count = 0;
  bool certain = true;
  int last = 0;

  void add(int sign) {
    if (sign == unknown_sign) {
      certain = false;
    } else if (sign != 0) {
      count += static_cast<int>(sign == -last);
      last = sign;
    }
  }
};

int sign_of(const Estimate& x) { return x[0] > x[1] ? 1 : x[0] < -x[1] ? -1 : unknown_sign; }

int sign_of(const Integer& center, const Integer& radius) {
  if (radius == 0 || mpz_cmpabs(center.get_mpz_t(), radius.get_mpz_t()) > 0) return sgn(center);
  return unknown_sign;
}

/// mantissa * 2^exponent, with a relative error below 2^-52.
struct Scaled {
  explicit Scaled(const Integer& x) : mantissa(mpz_get_d_2exp(&exponent, x.get_mpz_t())) {}
  long exponent = 0;
  double mantissa;
};

/// The Bernstein coefficients over a node, each times its binomial and all times a power of two.
/// No weight in this map is negative, so it takes radii to radii.
std::vector<Integer> bernstein_numerators(std::vector<Integer> p, const Node& node) {
  const std::size_t size = p.size();
  for (std::size_t i = 0; i < size && node.depth > 0; ++i) p[i] <<= node.depth * (size - 1 - i);
  if (node.index != 0) p = shifted(p, node.index);
  p.resize(size);
  std::ranges::reverse(p);
  p = shifted(p, 1);
  p.resize(size);
  std::ranges::reverse(p);
  return p;
}

/// Halves a node by de Casteljau's algorithm: it becomes the upper half, and the lower is returned.
Node split(Node& node) {
  std::vector<Estimate>& row = node.coefficients;
  double largest = underflow_floor;
  for (const Estimate& x : row) largest = std::max(largest, std::fabs(x[0]) + x[1]);
  const double scale = std::ldexp(1.0, std::clamp(top_exponent - std::ilogb(largest), 0, 1000));
  // Each result is a convex combination that took one rounding for each level. The errors are charged to
  // the inputs beforehand, and then averaged along with them.
  const double rounding = static_cast<double>(row.size() + 2) * 0x1p-52;
  for (Estimate& x : row) {
    x *= scale;
    x[1] = (x[1] + rounding * std::fabs(x[0])) * (1 + 2 * rounding) + underflow_floor;
  }
  node.index <<= 1;
  Node lower{node.index, ++node.depth, std::vector<Estimate>(row.size()), node.sign_lo, 0, node.doubts};
  ++node.index;
  for (std::size_t level = 0; level < row.size(); ++level) {
    lower.coefficients[level] = row[0];
    for (std::size_t i = 0; i + level + 1 < row.size(); ++i) row[i] = (row[i] + row[i + 1]) * 0.5;
  }
  return lower;
}

/// Searches one of the four parts into which -1, 0 and 1 cut the line, as t in (0, 1): x is t or 1 / t,
/// times `side`.
class Quarter {
 public:
  Quarter(const PolyBall& ball, int side, bool inverted, const std::optional<Rational>& lo,
          const std::optional<Rational>& hi, const Budget& budget)
      : center_(ball.center), side_(side), inverted_(inverted), lo_(lo), hi_(hi), budget_(budget) {
    if (ball.radius != nullptr) radius_ = *ball.radius;
    for (std::size_t i = 1; i < center_.size() && side < 0; i += 2) center_[i] = -center_[i];
    if (!inverted) return;
    std::ranges::reverse(center_);
    std::ranges::reverse(radius_);
  }

  /// False if the ball is too wide.
  [[nodiscard]] bool search(std::vector<Bracket>& found) {
    Variations monomial;
    for (std::size_t i = 0; i < center_.size(); ++i) monomial.add(sign_of(center_[i], radius_at(radius_, i)));
    if (monomial.certain && monomial.count == 0) return true;
    std::vector<Node> pending(1);
    while (!pending.empty()) {
      budget_.poll();
      Node node = std::move(pending.back());
      pending.pop_back();
      if (is_outside(node)) continue;
      Variations variations = estimate_variations(node);
      if (!variations.certain && variations.count < 2) {
        variations = rebuild(node);
        node.doubts = variations.certain ? 0 : node.doubts + 1;
        if (node.doubts > max_doubts || node.sign_lo == unknown_sign || node.sign_hi == unknown_sign) {
          return false;
        }
      }
      if (variations.certain && variations.count == 0) continue;
      const bool has_good_ends = node.sign_lo != 0 && node.sign_hi != 0 && !(inverted_ && node.index == 0);
      if (variations.certain && variations.count == 1 && has_good_ends) {
        found.push_back(bracket(node));
        continue;
      }
      Node lower = split(node);
      const int middle = sign_at_start(node);
      if (middle == unknown_sign) return false;
      if (middle == 0) {
        const Rational root = position(node.index, node.depth);
        found.push_back({{root, root}, 0});
      }
      lower.sign_hi = node.sign_lo = middle;
      pending.push_back(std::move(node));
      pending.push_back(std::move(lower));
    }
    return true;
  }

 private:
  [[nodiscard]] const Integer& radius_at(const std::vector<Integer>& radii, std::size_t i) const {
    return radii.empty() ? zero_ : radii[i];
  }

  [[nodiscard]] Rational position(const Integer& index, long depth) const {
    const Rational t = scaled(Rational(index * side_), -depth);
    return inverted_ ? Rational(1 / t) : t;
  }

  [[nodiscard]] bool ascends() const { return (side_ > 0) != inverted_; }

  [[nodiscard]] bool is_outside(const Node& node) const {
    const auto beyond = [&](const std::optional<Rational>& bound, bool use_upper_end, int direction) {
      if (!bound) return false;
      const Integer index = node.index + static_cast<int>(use_upper_end == ascends());
      if (inverted_ && index == 0) return false;
      return direction * sgn(Rational(position(index, node.depth) - *bound)) >= 0;
    };
    return beyond(lo_, true, -1) || beyond(hi_, false, 1);
  }

  [[nodiscard]] Bracket bracket(const Node& node) const {
    Bracket result{{position(node.index, node.depth), position(node.index + 1, node.depth)}, node.sign_lo};
    if (ascends()) return result;
    result.interval.lo.swap(result.interval.hi);
    result.sign_below = node.sign_hi;
    return result;
  }

  [[nodiscard]] int sign_at_start(const Node& node) const {
    const int sign = sign_of(node.coefficients.front());
    if (sign != unknown_sign) return sign;
    return sign_at_dyadic({center_, radius_.empty() ? nullptr : &radius_}, node.index, node.depth)
        .value_or(unknown_sign);
  }

  [[nodiscard]] static Variations estimate_variations(const Node& node) {
    if (node.coefficients.empty()) return {.certain = false};
    Variations variations;
    variations.add(node.sign_lo);
    for (std::size_t i = 1; i + 1 < node.coefficients.size(); ++i)
      variations.add(sign_of(node.coefficients[i]));
    variations.add(node.sign_hi);
    return variations;
  }

  /// Computes the node's coefficients afresh, and counts with the signs of the integers.
  Variations rebuild(Node& node) const {
    const std::size_t size = center_.size();
    const auto terms = static_cast<double>(size);
    budget_.require_memory(terms * (bit_size(center_) + terms * static_cast<double>(node.depth + 2)));
    const std::vector<Integer> values = bernstein_numerators(center_, node);
    const std::vector<Integer> radii = radius_.empty() ? radius_ : bernstein_numerators(radius_, node);

    Variations variations;
    std::vector<Scaled> binomials;
    binomials.reserve(size);
    Integer choose = 1;
    long top = LONG_MIN;
    for (std::size_t i = 0; i < size; ++i) {
      variations.add(sign_of(values[i], radius_at(radii, i)));
      binomials.emplace_back(choose);
      top =
          std::max(top, std::max(bit_size(values[i]), bit_size(radius_at(radii, i))) - binomials[i].exponent);
      choose *= size - 1 - i;
      mpz_divexact_ui(choose.get_mpz_t(), choose.get_mpz_t(), i + 1);
    }
    node.coefficients.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
      const auto quotient = [&](const Integer& numerator) {
        const Scaled x(numerator);
        const long exponent = x.exponent - binomials[i].exponent - top + top_exponent;
        return exponent < -top_exponent - 2 ? 0.0 : std::ldexp(x.mantissa / binomials[i].mantissa, exponent);
      };
      const double value = quotient(values[i]);
      const double error = quotient(radius_at(radii, i)) * (1 + 0x1p-40) + std::fabs(value) * 0x1p-49;
      node.coefficients[i] = Estimate{value, error + 2 * underflow_floor};
    }
    node.sign_lo = sign_of(values.front(), radius_at(radii, 0));
    node.sign_hi = sign_of(values.back(), radius_at(radii, size - 1));
    return variations;
  }

  std::vector<Integer> center_;
  std::vector<Integer> radius_;
  Integer zero_;
  int side_;
  bool inverted_;
  const std::optional<Rational>& lo_;
  const std::optional<Rational>& hi_;
  const Budget& budget_;
};

}  // namespace

std::optional<std::vector<Bracket>> isolate(const PolyBall& ball, const Budget& budget,
                                            const std::optional<Rational>& lo,
                                            const std::optional<Rational>& hi) {
  if (ball.center.empty()) throw std::invalid_argument("the zero polynomial has no isolated roots");
  std::vector<Bracket> found;
  for (const int cut : {-1, 0, 1}) {
    const std::optional<int> sign = sign_at_dyadic(ball, cut, 0);
    if (!sign) return std::nullopt;
    if (*sign == 0) found.push_back({{cut, cut}, 0});
  }
  for (const int side : {-1, 1}) {
    for (const bool inverted : {false, true}) {
      const int first = side < 0 ? -1 : inverted, last = side > 0 ? 1 : -static_cast<int>(inverted);
      if ((hi && (side > 0 || !inverted) && *hi <= first) || (lo && (side < 0 || !inverted) && *lo >= last))
        continue;
      // A bound that does not cut the quarter need not be tested at each step.
      static const std::optional<Rational> none;
      const bool is_above_lo = !inverted && lo && *lo <= first, is_below_hi = !inverted && hi && *hi >= last;
      if (!Quarter(ball, side, inverted, is_above_lo ? none : lo, is_below_hi ? none : hi, budget)
               .search(found))
        return std::nullopt;
    }
  }
  std::ranges::sort(found, [](const Bracket& a, const Bracket& b) { return a.interval.lo < b.interval.lo; });
  return found;
}

}  // namespace verisect
