#include "certified/sweep/rulings.hpp"

#include <algorithm>

#include "certified/surface/pieces.hpp"
#include "certified/sweep/motion.hpp"
#include "kernel/algebra/real_algebraic.hpp"

namespace verisect::sweep {
namespace {

constexpr int s = 0, t = 1;

/// The values of s that the range must have inside.
class Extent {
 public:
  explicit Extent(const Budget& budget) : budget_(budget) {}

  void add(const RationalInterval& more) {
    hull_ = hull_ ? RationalInterval{std::min(hull_->lo, more.lo), std::max(hull_->hi, more.hi)} : more;
  }

  void add_roots(const MultiPoly& polynomial) {
    if (polynomial.is_constant()) return;
    for (RealAlgebraic& root : real_roots(polynomial.univariate(s), budget_)) {
      root.refine(4, budget_);
      add(root.interval());
    }
  }

  /// The margins are uneven, so that symmetry puts nothing on the ends or on the cuts of the search.
  [[nodiscard]] RationalInterval range() const {
    const RationalInterval hull = hull_.value_or(RationalInterval{0, 1});
    const long size = hull.width() == 0 ? 0 : magnitude(hull.width());
    return rounded_outward({hull.lo - scaled(19, size - 8), hull.hi + scaled(29, size - 8)}, 8 - size);
  }

 private:
  const Budget& budget_;
  std::optional<RationalInterval> hull_;
};

/// A point P is on the ruling at s = (P - C) . D / D . D, which is linear in P.
void add_box(Extent& extent, const surface::Box3& box, const Stretch& line, const Budget& budget) {
  const Vector3<MultiPoly> direction = row_of(line, 0, t), start = row_of(line, 3, t);
  const MultiPoly weight(line.denominator, t);
  for (unsigned corner = 0; corner < 8; ++corner) {
    surface::Point3 point;
    Integer common = 1;
    for (unsigned c = 0; c < 3; ++c) {
      point[c] = (corner >> c & 1U) == 0 ? box[c].lo : box[c].hi;
      common = lcm(common, point[c].get_den());
    }
    Vector3<MultiPoly> offset;
    for (int c = 0; c < 3; ++c) offset[c] = Integer(point[c] * common) * weight - common * start[c];
    extent.add(range_of(dot(offset, direction).univariate(t),
                        (common * dot(direction, direction)).univariate(t), budget));
  }
}

/// Adds each point at which the plane curve turns, is singular, or is at an end of the span or at the time of
/// an asymptote. Returns the polynomial of those times.
IntPoly add_events(Extent& extent, const Polynomial& equation, const Stretch& line, const Budget& budget) {
  std::array<MultiPoly, 4> point;
  for (int c = 0; c < 3; ++c)
    point[c] = row_of(line, 3, t)[c] + MultiPoly::variable(s) * row_of(line, 0, t)[c];
  point[3] = MultiPoly(line.denominator, t);
  const MultiPoly gap = surface::homogenized(equation).composed(point);
  if (gap.is_constant()) return {};
  const BivariatePoly reduced = square_free_part(gap.bivariate(t, s), budget);
  const IntPoly rulings = content_in_x(reduced);
  const BivariatePoly rest = transposed(exact_quotient(reduced, rulings));
  const IntPoly levels = content_in_x(rest);
  extent.add_roots(MultiPoly(levels, s));
  const MultiPoly curve(exact_quotient(rest, levels), s, t);
  if (curve.is_constant()) return {};
  const MultiPoly leading = curve.coefficient(s, curve.degree(s));
  for (const MultiPoly& other : {curve.derivative(s), curve.derivative(t), leading, MultiPoly(rulings, t),
                                 MultiPoly(IntPoly{0, -1, 1}, t)})
    extent.add_roots(resultant(curve, other, t, budget));
  return leading.univariate(t);
}

/// Two end rulings that are one line are glued, so their cut parts must overlap.
void add_seams(Extent& extent, const std::vector<Stretch>& motion, const Budget& budget) {
  using Line = std::array<surface::Point3, 2>;
  std::vector<Line> lines;
  const auto add_end = [&](const Stretch& line, int end) {
    Line& added = lines.emplace_back();
    for (std::size_t c = 0; c < 3; ++c) {
      added[0][c] = line.value(9 + c, end);
      added[1][c] = line.value(c, end);
    }
  };
  for (std::size_t k = 0; k < motion.size(); ++k) {
    if (k == 0 || !motion[k].continues(motion[k - 1])) add_end(motion[k], 0);
    if (k + 1 == motion.size() || !motion[k + 1].continues(motion[k])) add_end(motion[k], 1);
  }
  for (std::size_t k = 0; k < lines.size(); ++k) {
    budget.poll();
    const auto& [start, direction] = lines[k];
    for (const auto& [other_start, other_direction] : std::span(lines).first(k)) {
      surface::Point3 offset;
      for (std::size_t c = 0; c < 3; ++c) offset[c] = other_start[c] - start[c];
      if (cross(direction, other_direction) != surface::Point3{} ||
          cross(direction, offset) != surface::Point3{})
        continue;
      const Rational image = dot(offset, direction) / dot(direction, direction);
      extent.add({std::min<Rational>(0, image), std::max<Rational>(0, image)});
    }
  }
}

}  // namespace

Cut cut_rulings(const surface::Surface& surface, const std::vector<Stretch>& motion, const Budget& budget) {
  Extent extent(budget);
  Cut cut;
  const std::optional<surface::Box3> box = surface::bounds_of(surface, "surface", budget);
  for (const Stretch& line : motion) {
    if (box) add_box(extent, *box, line, budget);
  }
  for (const surface::Patch& patch : surface.patches) {
    std::vector<IntPoly>& asymptotes = cut.asymptotes.emplace_back();
    const auto* implicit = std::get_if<surface::Implicit>(&patch);
    for (const Stretch& line : motion) {
      if (implicit != nullptr) asymptotes.push_back(add_events(extent, implicit->equation, line, budget));
    }
  }
  add_seams(extent, motion, budget);
  cut.range = extent.range();
  return cut;
}

}  // namespace verisect::sweep
