#include "certified/near/level.hpp"

#include "certified/near/sieve.hpp"

namespace verisect::near {
namespace {

constexpr std::size_t most_parts = 32;
constexpr double narrowest_level = 0x1p-44;
/// Of the equation on the patch, in one parameter. Beyond it the nets cost more than the solver.
constexpr long most_degree = 24;

/// The level f, the squared length of the gradient, and the rates of f relative to f itself.
enum NetIndex { level_above, level_below, square_above, square_below, rate_below, first_rate };

struct Part {
  std::array<Interval, 2> box;
  std::vector<SquareNet> nets;
};

/// A rational function of the parameters, times 2^-shift.
struct Quotient {
  MultiPoly above;
  MultiPoly below;
  long shift = 0;

  void add_to(std::vector<SquareNet>& nets) const {
    const std::array degrees = common_degrees(std::array{above, below});
    nets.emplace_back(above, std::array{0, 1}, degrees, below.bits() + shift);
    nets.emplace_back(below, std::array{0, 1}, degrees, below.bits());
  }

  /// The box is put in exactly, so that cancellation costs nothing however narrow it is.
  [[nodiscard]] Interval over(const std::array<Interval, 2>& box) const {
    const std::array degrees = common_degrees(std::array{above, below});
    Quotient local = *this;
    for (int axis = 0; axis < 2; ++axis) {
      const RationalInterval side = to_rational(box[axis]);
      const Integer scale = lcm(side.lo.get_den(), side.hi.get_den());
      const MultiPoly value =
          MultiPoly(Integer(side.lo * scale)) + Integer(side.width() * scale) * MultiPoly::variable(axis + 2);
      for (MultiPoly* polynomial : {&local.above, &local.below})
        *polynomial = polynomial->substituted(axis, value, MultiPoly(scale), degrees[axis]);
    }
    for (MultiPoly* polynomial : {&local.above, &local.below})
      *polynomial = polynomial->renamed({2, 3, 0, 1, 4});
    std::vector<SquareNet> nets;
    local.add_to(nets);
    return quotient_range(nets[0], nets[1]);
  }
};

/// Bounds the norm of the Hessian of the equation times 2^-bits.
double curvature_bound(const MultiPoly& equation, const Bounds& bounds) {
  std::vector<MultiPoly> members{MultiPoly(Integer(Integer(1) << equation.bits()))};
  for (int k = 0; k < 9; ++k) members.push_back(equation.derivative(k / 3).derivative(k % 3));
  const Vector<Interval, 12> values =
      Family(members).at(std::array{bounds[0], bounds[1], bounds[2], Interval::point(1)});
  Interval sum = Interval::point(0);
  for (int k = 1; k < values.size(); ++k) sum = sum + absolute(values[k]) * absolute(values[k]);
  return (square_root(sum) / values[0]).hi;
}

/// The equation of one sheet on a box of the other.
class Levels {
 public:
  Levels(const MultiPoly& equation, const Sheet& sheet, const Zone& zone, int side)
      : box_{zone.boxes[side][0], zone.boxes[side][1]},
        gap_(zone.gap),
        curvature_(Interval::point(0)),
        budget_(sheet.patch().budget()) {
    curvature_.hi = curvature_bound(equation, widened(zone.bounds[side], gap_.hi));
    const long degree = equation.total_degree();
    const MultiPoly& weight = sheet.point()[3];
    level_ = {equation.composed(sheet.point()), weight.power(degree), equation.bits()};
    square_ = {{}, weight.power(2 * degree - 2), 2 * equation.bits()};
    for (int c = 0; c < 3; ++c)
      square_.above = square_.above + equation.derivative(c).composed(sheet.point()).power(2);
    rates_[0] = level_.above * weight;
    for (int axis = 0; axis < 2; ++axis) {
      rates_[1 + axis] =
          level_.above.derivative(axis) * weight - Integer(degree) * level_.above * weight.derivative(axis);
      const Vector3<MultiPoly> velocity = sheet.patch().velocity(axis);
      Bounds speed{};
      for (int c = 0; c < 3; ++c) speed[c] = Quotient{velocity[c], weight.power(2)}.over(box_);
      speeds_[axis] = length(speed);
    }
    // Along a curve of exact contact all three vanish, but not once their common factor is out.
    if (level_.above.is_zero()) return;
    const MultiPoly common = gcd(gcd(rates_[0], rates_[1]), rates_[2]);
    for (MultiPoly& rate : rates_) rate = quotient(rate, common).value();
  }

  /// The box and the gap that are left, if any.
  [[nodiscard]] std::optional<std::pair<Box, Interval>> narrow() const {
    const std::vector<Part> parts = survivors();
    if (parts.empty()) return std::nullopt;
    std::array<Interval, 2> box = parts[0].box;
    Interval gap = gap_over(parts[0]).value();
    for (const Part& part : parts) {
      for (int axis = 0; axis < 2; ++axis) box[axis] = verisect::hull(box[axis], part.box[axis]);
      gap = verisect::hull(gap, gap_over(part).value());
    }
    const std::optional<Interval> sharp = gap_from(level_.over(box), square_.over(box), gap);
    return sharp ? std::optional(std::pair(Box{box[0], box[1]}, *sharp)) : std::nullopt;
  }

 private:
  /// Encloses the size of the equation's slope along the common normal, between the two points.
  [[nodiscard]] Interval slope_from(const Interval& square, const Interval& gap) const {
    return square_root(square).widened((2 * gap.hi * curvature_).hi);
  }

  /// The mean value theorem: the level is the gap times that slope.
  [[nodiscard]] std::optional<Interval> gap_from(const Interval& level, const Interval& square,
                                                 Interval gap) const {
    for (int round = 0; round < 2; ++round) {
      const Interval slope = slope_from(square, gap);
      if (slope.lo > 0 && level_.above.is_zero()) return std::nullopt;
      const Interval bound = absolute(level) / slope;
      if (!bound.meets(gap)) return std::nullopt;
      gap = overlap(gap, bound);
    }
    return gap;
  }

  [[nodiscard]] std::optional<Interval> gap_over(const Part& part) const {
    const std::vector<SquareNet>& nets = part.nets;
    const Interval square = quotient_range(nets[square_above], nets[square_below]);
    const std::optional<Interval> gap =
        gap_from(quotient_range(nets[level_above], nets[level_below]), square, gap_);
    if (!gap) return gap;
    const Interval slope = slope_from(square, *gap);
    for (int axis = 0; axis < 2 && slope.lo > 0; ++axis) {
      // At a near-tangency the level's rate is at most this multiple of the level.
      const Interval most = curvature_ * speeds_[axis] / slope * absolute(nets[rate_below].range());
      if (absolute(nets[first_rate + axis].range()).lo > most.hi) return std::nullopt;
    }
    return gap;
  }

  /// Nothing if the parts are too narrow.
  [[nodiscard]] std::optional<std::vector<Part>> halved(const std::vector<Part>& parts, int axis) const {
    if (parts[0].box[axis].width() <= narrowest_level) return std::nullopt;
    std::vector<Part> finer;
    for (const Part& part : parts) {
      budget_.poll();
      std::array<std::vector<SquareNet>, 2> nets = halves_of(part.nets, axis);
      for (int end = 0; end < 2; ++end) {
        Part half{part.box, std::move(nets[end])};
        (end == 0 ? half.box[axis].hi : half.box[axis].lo) = part.box[axis].mid();
        if (gap_over(half)) finer.push_back(std::move(half));
      }
    }
    return finer;
  }

  /// Halves along the axis that leaves fewer parts, so a line of constant parameter is closed in on.
  [[nodiscard]] std::vector<Part> survivors() const {
    Part whole{box_, {}};
    // On this lattice every middle is exact, as the halves of the nets require.
    for (Interval& side : whole.box) {
      const double unit = std::ldexp(1, std::ilogb(std::max(side.width(), narrowest_level)) - 3);
      side = {std::floor(side.lo / unit) * unit, std::ceil(side.hi / unit) * unit};
    }
    level_.add_to(whole.nets);
    square_.add_to(whole.nets);
    add_nets(rates_, whole.nets);
    for (SquareNet& net : whole.nets) net = net.restricted(whole.box);
    std::vector<Part> parts;
    if (gap_over(whole)) parts.push_back(std::move(whole));
    while (!parts.empty() && parts.size() < most_parts) {
      const int wider = parts[0].box[0].width() >= parts[0].box[1].width() ? 0 : 1;
      std::optional<std::vector<Part>> best = halved(parts, wider), other = halved(parts, 1 - wider);
      if (!best || (other && other->size() < best->size())) best = std::move(other);
      if (!best) break;
      parts = std::move(*best);
    }
    return parts;
  }

  std::array<Interval, 2> box_;
  Interval gap_;
  /// From 0 to a bound on the Hessian between the two points.
  Interval curvature_;
  const Budget& budget_;
  std::array<Interval, 2> speeds_{};
  Quotient level_;
  Quotient square_;
  std::array<MultiPoly, 3> rates_;
};

}  // namespace

std::optional<Zone> narrowed_by_levels(const Sheets& sheets, Zone zone) {
  for (int side = 0; side < 2; ++side) {
    const Sheet& sheet = *sheets[side];
    const std::optional<MultiPoly> equation =
        sheet.is_implicit() ? std::nullopt : sheets[1 - side]->equation();
    if (!equation ||
        equation->total_degree() * std::max(sheet.patch().degree(0), sheet.patch().degree(1)) > most_degree)
      continue;
    const auto left = Levels(*equation, sheet, zone, side).narrow();
    if (!left || !std::ranges::equal(left->first, zone.boxes[side], &Interval::meets)) return std::nullopt;
    for (int axis = 0; axis < 2; ++axis)
      zone.boxes[side][axis] = overlap(zone.boxes[side][axis], left->first[axis]);
    const std::optional<Zone> measured = zone_over(sheets, zone.boxes, left->second.hi);
    if (!measured || !measured->gap.meets(left->second)) return std::nullopt;
    zone = *measured;
    zone.gap = overlap(zone.gap, left->second);
  }
  return zone;
}

}  // namespace verisect::near
