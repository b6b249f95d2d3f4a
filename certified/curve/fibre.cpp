#include "certified/curve/fibre.hpp"

#include <algorithm>
#include <tuple>

#include "certified/curve/interval_poly.hpp"

namespace verisect::curve {
namespace {

Fibre lift_rational(Reduced& curve, const Event& event, long bits) {
  const Budget& budget = curve.budget;
  const Rational& x = event.x.interval().lo;
  const IntPoly fibre = at_x(curve.f, x);
  const IntPoly repeated = event.causes.vertical_order > 0 ? gcd(fibre, derivative(fibre)) : IntPoly{1};
  const IntPoly simple = exact_quotient(fibre, repeated);
  const bool may_be_level = event.causes.horizontal_order > 0 || degree(curve.horizontal_lines) > 0;
  const IntPoly multiple = gcd(simple, repeated);
  const IntPoly level =
      may_be_level ? gcd(simple, at_x(curve.with_x_derivative.derivative(), x)) : IntPoly{1};
  Fibre result{{}, degree(fibre) < degree_in_y(curve.f)};
  for (RealAlgebraic& y : simple_real_roots(simple, budget)) {
    // Comparing cuts the interval at the border, or makes it that very number.
    for (const auto& end : {curve.box[1].lo, curve.box[1].hi}) {
      if (end) std::ignore = y.compare(*end);
    }
    y.refine(bits, budget);
    y.recognize_rational();
    result.points.push_back({y.interval(), y.is_root_of_divisor(multiple), y.is_root_of_divisor(level),
                             y.is_root_of_divisor(curve.horizontal_lines)});
  }
  return result;
}

/// The fibre over an irrational x. Degrees of gcds are decided exactly; with those known, everything else is
/// a sign that enough precision shows.
class IrrationalFibre {
 public:
  IrrationalFibre(Reduced& curve, Event& event)
      : curve_(curve), event_(event), causes_(event.causes), top_(curve.zeros.degree_at(curve.f, event.x)) {
    if (causes_.vertical_order > 0) {
      repeated_ = curve.with_y_derivative.at(event.x, causes_.vertical_order, curve.zeros);
    }
  }

  [[nodiscard]] bool loses_degree() const { return top_ < degree_in_y(curve_.f); }

  /// Nothing if the precision is too low.
  [[nodiscard]] std::optional<std::vector<FibrePoint>> attempt(long precision, long bits) {
    event_.x.refine(precision, curve_.budget);
    const RationalInterval& x = event_.x.interval();
    x_ = BigInterval(x.lo, x.hi, precision + 32 + std::max(0L, magnitude(abs(x.lo) + 1)));
    fibre_ = over(curve_.f, top_, x_);
    const IntervalPoly repeated = over(repeated_, degree_in_y(repeated_), x_);
    const std::optional<IntervalPoly> simple = quotient(fibre_, repeated);
    if (!simple) return std::nullopt;
    const auto roots = enclose_roots(*simple, std::max(bits, precision / 3), curve_.budget);
    if (!roots) return std::nullopt;
    points_.clear();
    for (const RationalInterval& y : *roots) points_.push_back({y});
    mark_lines();
    if (!settle_borders() || !find_multiplicities(repeated, *simple) || !find_level_points())
      return std::nullopt;
    return std::move(points_);
  }

 private:
  [[nodiscard]] BigInterval y_of(const FibrePoint& point) const {
    return {point.y.lo, point.y.hi, x_.precision() + std::max(0L, magnitude(abs(point.y.lo) + 1))};
  }

  /// The height of each horizontal line is a root, so it is the one in the interval that holds it.
  void mark_lines() {
    for (RealAlgebraic height : curve_.line_heights) {
      for (FibrePoint& point : points_) {
        if (height.compare(point.y.lo) < 0 || height.compare(point.y.hi) > 0) continue;
        point.on_horizontal_line = point.is_level = true;
        if (height.is_point()) point.y = height.interval();
      }
    }
  }

  [[nodiscard]] bool settle_borders() {
    for (const int end : {0, 1}) {
      const std::optional<Rational>& border = end == 0 ? curve_.box[1].lo : curve_.box[1].hi;
      for (FibrePoint& point : points_) {
        if (!border || !point.y.contains(*border)) continue;
        if (!causes_.meets_border[end]) return false;
        point.y = {*border, *border};
      }
    }
    return true;
  }

  /// The multiplicity of a root of p is the residue of p'/p there, which is an integer.
  [[nodiscard]] bool find_multiplicities(const IntervalPoly& repeated, const IntervalPoly& simple) {
    multiplicities_.assign(points_.size(), 1);
    for (std::size_t i = 0; i < points_.size() && repeated.size() > 1; ++i) {
      curve_.budget.poll();
      const BigInterval y = y_of(points_[i]);
      if (value_at(repeated, y).sign() != 0) continue;
      const BigInterval slope = value_at(derivative(simple), y);
      if (slope.sign() == 0) return false;
      const IntervalPoly numerator = quotient(derivative(fibre_), repeated).value();
      const RationalInterval residue = (value_at(numerator, y) * reciprocal(slope)).rational();
      if (residue.width() >= 1) return false;
      multiplicities_[i] = Integer(residue.hi).get_si();
      points_[i].is_multiple = multiplicities_[i] > 1;
    }
    return true;
  }

  /// Whether a point is the only multiple root, real or complex, and meets df/dy = 0 too often to be smooth.
  [[nodiscard]] bool is_singular_by_order(std::size_t i) const {
    const long excess = multiplicities_[i] - 1;
    return !loses_degree() && excess > 0 && excess == degree_in_y(repeated_) &&
           causes_.vertical_order > excess;
  }

  [[nodiscard]] bool find_level_points() {
    if (causes_.horizontal_order == 0) return true;
    const BivariatePoly& by_x = curve_.with_x_derivative.derivative();
    const IntervalPoly slope = over(by_x, degree_in_y(by_x), x_);
    std::vector<std::size_t> doubtful;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      curve_.budget.poll();
      if (points_[i].on_horizontal_line) continue;
      points_[i].is_level = is_singular_by_order(i);
      if (!points_[i].is_level && value_at(slope, y_of(points_[i])).sign() == 0) doubtful.push_back(i);
    }
    if (causes_.horizontal_order == 1 && causes_.vertical_order == 0) {
      // A simple root of the resultant has just one point above it, which is therefore real.
      if (doubtful.size() == 1) points_[doubtful.front()].is_level = true;
      return doubtful.size() == 1;
    }
    return std::ranges::all_of(doubtful, [&](std::size_t i) {
      return side_of(points_[i].y, curve_.box[1]) != 0 || decide_level(i);
    });
  }

  /// The point's multiplicity is shared between gcd(f, df/dx) and its cofactor. Either the gcd is seen not to
  /// vanish, or the cofactor is seen to have less than all of it.
  [[nodiscard]] bool decide_level(std::size_t i) {
    if (level_.empty()) level_ = curve_.with_x_derivative.at(event_.x, 0, curve_.zeros);
    if (level_over_x_.empty() || level_over_x_.back().precision() != x_.precision()) {
      level_over_x_ = over(level_, degree_in_y(level_), x_);
    }
    const BigInterval y = y_of(points_[i]);
    if (value_at(level_over_x_, y).sign() != 0) return true;
    std::optional<IntervalPoly> cofactor = quotient(fibre_, level_over_x_);
    for (long order = 0; cofactor && order < multiplicities_[i] && !points_[i].is_level; ++order) {
      points_[i].is_level = value_at(*cofactor, y).sign() != 0;
      cofactor = derivative(*cofactor);
    }
    return points_[i].is_level;
  }

  Reduced& curve_;
  Event& event_;
  const Causes& causes_;
  /// The degree of f at x.
  long top_;
  /// At x these are the gcds of f with df/dy and with df/dx; the second is computed only if it is needed.
  BivariatePoly repeated_{IntPoly{1}};
  BivariatePoly level_;

  // The state of one attempt.
  BigInterval x_;
  IntervalPoly fibre_;
  IntervalPoly level_over_x_;
  std::vector<FibrePoint> points_;
  std::vector<long> multiplicities_;
};

}  // namespace

Fibre lift(Reduced& curve, Event& event, long bits) {
  if (event.x.is_point()) return lift_rational(curve, event, bits);
  IrrationalFibre fibre(curve, event);
  for (long precision = bits + 100;; precision *= 2) {
    curve.budget.require_memory(static_cast<double>(precision) * 4 * static_cast<double>(curve.f.size()));
    if (auto points = fibre.attempt(precision, bits)) return {std::move(*points), fibre.loses_degree()};
    if (event.x.is_point()) return lift_rational(curve, event, bits);
  }
}

}  // namespace verisect::curve
