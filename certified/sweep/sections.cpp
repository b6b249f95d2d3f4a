#include "certified/sweep/sections.hpp"

#include <algorithm>

#include "certified/solve/box_system.hpp"
#include "certified/solve/cover.hpp"
#include "certified/sweep/motion.hpp"
#include "kernel/algebra/ideal.hpp"

namespace verisect::sweep {
namespace {

using surface::SectionSpan;
constexpr int clock = SectionSpan::clock;

/// The point less the row of the stretch, times W and the stretch's denominator.
Vector3<MultiPoly> offset_from(const Stretch& stretch, int row) {
  Vector3<MultiPoly> offset = row_of(stretch, row, clock);
  for (int c = 0; c < 3; ++c)
    offset[c] =
        MultiPoly::variable(c) * MultiPoly(stretch.denominator, clock) - offset[c] * MultiPoly::variable(3);
  return offset;
}

std::vector<MultiPoly> implicit_patches_of(const surface::Surface& surface) {
  std::vector<MultiPoly> equations;
  for (const surface::Patch& patch : surface.patches) {
    if (const auto* implicit = std::get_if<surface::Implicit>(&patch))
      equations.push_back(surface::homogenized(implicit->equation));
  }
  return equations;
}

void include(std::optional<RationalInterval>& hull, const RationalInterval& more) {
  hull = hull ? RationalInterval{std::min(hull->lo, more.lo), std::max(hull->hi, more.hi)} : more;
}

/// Gives all spans a box around this one. The margins are uneven, so that symmetry puts nothing on the cuts
/// of the search.
void set_space(surface::Sections& sections, surface::Box3 box) {
  const Rational longest = std::max({box[0].width(), box[1].width(), box[2].width()});
  const long size = longest == 0 ? 0 : magnitude(longest);
  for (int c = 0; c < 3; ++c)
    box[c] = rounded_outward(
        {box[c].lo - scaled(11 + 2 * c, size - 8), box[c].hi + scaled(23 - 4 * c, size - 8)}, 8 - size);
  for (SectionSpan& span : sections.spans) span.space = box;
}

/// Whether the equations provably have no common zero with a coordinate of size 2^bits or more. Each chart
/// has the largest coordinate scaled to 1, so W is at most 2^-bits.
bool stay_within(const std::array<MultiPoly, 3>& equations, long bits, const Budget& budget) {
  for (int largest = 0; largest < 3; ++largest) {
    std::array<int, MultiPoly::variables> names{0, 1, 2, 2, 3};
    for (int c = 0; c < 3; ++c) names[c] = c == largest ? 4 : c < largest ? c : c - 1;
    std::vector<Polynomial> chart;
    for (const MultiPoly& equation : equations) {
      if (!equation.is_zero()) chart.push_back(equation.at(largest, 1).renamed(names).sparse(4));
    }
    const solve::BoxSystem boxed(chart, {{-1, 1}, {-1, 1}, {-scaled(1, -bits), scaled(1, -bits)}, {0, 1}},
                                 budget);
    if (!solve::unexcluded(boxed.system(), 2e7).empty()) return false;
  }
  return true;
}

Rational radius_of_intersection(const surface::Sections& sections, const std::vector<MultiPoly>& patches,
                                const Budget& budget) {
  long bits = 1;
  for (const SectionSpan& span : sections.spans) {
    for (const MultiPoly& patch : patches) {
      for (; !stay_within({span.equations[0], span.equations[1], patch}, bits, budget);
           bits += bits / 2 + 1) {
        budget.poll();
        if (bits > 400) throw Undecided("the sections may meet the implicit surface at infinity");
      }
    }
  }
  return scaled(1, bits);
}

}  // namespace

surface::Sections sections_of(const Ringed& shape, const RationalInterval& time,
                              const surface::Surface& other, const Budget& budget) {
  Functions functions(time, "t", budget);
  functions.add(shape.center, "sweep.center");
  functions.end_group();
  functions.add(shape.normal, "sweep.normal");
  functions.end_group();
  functions.add(shape.radius, "sweep.radius");
  const std::vector<Stretch> centers = functions.stretches(0), normals = functions.stretches(1),
                             radii = functions.stretches(2);
  const bool needs_space = !implicit_patches_of(other).empty();
  surface::Sections sections;
  std::array<std::optional<RationalInterval>, 3> space;
  for (std::size_t k = 0; k < centers.size(); ++k) {
    const Stretch &center = centers[k], &normal = normals[k], &radius = radii[k];
    functions.refuse_zeros(zeros_of_row(normal, 0), center.range, "sweep.normal", "the normal vanishes");
    functions.refuse_negative(radius.numerators[0], center.range, "sweep.radius", "the radius is negative");
    const Vector3<MultiPoly> offset = offset_from(center, 0);
    const MultiPoly below(radius.denominator, clock),
        reach = MultiPoly(radius.numerators[0], clock) * MultiPoly(center.denominator, clock);
    SectionSpan span{
        center.range,
        {dot(offset, row_of(normal, 0, clock)).primitive(),
         (below.power(2) * dot(offset, offset) - (reach * MultiPoly::variable(3)).power(2)).primitive()}};
    span.keeps_shape = true;
    span.continues = k > 0 && center.continues(centers[k - 1]) && normal.continues(normals[k - 1]) &&
                     radius.continues(radii[k - 1]);
    for (const int end : {0, 1}) {
      if (radius.value(0, end) == 0)
        span.poles[end] = {center.value(0, end), center.value(1, end), center.value(2, end)};
    }
    span.bounds.emplace();
    const IntPoly weight = product(center.denominator, radius.denominator);
    for (int c = 0; c < 3; ++c) {
      const MultiPoly middle = MultiPoly(center.numerators[c], clock) * below;
      const IntPoly low = (middle - reach).univariate(clock), high = (middle + reach).univariate(clock);
      const std::optional<RationalInterval> from = hull_of(low, weight), to = hull_of(high, weight);
      if (!from || !to) span.bounds.reset();
      if (span.bounds) (*span.bounds)[c] = {std::min(from->lo, to->lo), std::max(from->hi, to->hi)};
      if (needs_space)
        include(space[c], {range_of(low, weight, budget).lo, range_of(high, weight, budget).hi});
    }
    sections.spans.push_back(std::move(span));
  }
  if (needs_space) set_space(sections, {*space[0], *space[1], *space[2]});
  return sections;
}

surface::Sections sections_of(const ImplicitSweep& shape, const RationalInterval& time,
                              const surface::Surface& other, const Budget& budget) {
  std::array<MultiPoly, 2> given;
  for (int k = 0; k < 2; ++k) {
    const std::string place = "sweep.equations[" + std::to_string(k) + "]";
    if (shape.equations[k].variables() != 4) throw InvalidProblem(place, "it must be in x, y, z and t");
    given[k] = surface::homogenized(shape.equations[k]);
    if (given[k].is_zero() || surface::degree_in_space(given[k]) == 0)
      throw InvalidProblem(place, "it must depend on x, y or z");
  }
  if (surface::degree_in_space(gcd(given[0], given[1])) > 0)
    throw InvalidProblem("sweep.equations", "they have a common factor, so the template is not a curve");

  const std::vector<Stretch> motion = motion_of(shape.motion, time, budget);
  surface::Sections sections;
  for (const Stretch& stretch : motion) {
    budget.poll();
    // Cramer's rule gives the template's point.
    const std::array rows{row_of(stretch, 0, clock), row_of(stretch, 1, clock), row_of(stretch, 2, clock)};
    const Vector3<MultiPoly> offset = offset_from(stretch, 3);
    std::array<MultiPoly, 5> back;
    for (int c = 0; c < 3; ++c) back[c] = dot(offset, cross(rows[(c + 1) % 3], rows[(c + 2) % 3]));
    back[3] = dot(rows[0], cross(rows[1], rows[2])) * MultiPoly::variable(3);
    back[clock] = MultiPoly::variable(clock);
    const Integer common = lcm(stretch.range.lo.get_den(), stretch.range.hi.get_den());
    const MultiPoly now(IntPoly{Integer(stretch.range.lo * common), Integer(stretch.range.width() * common)},
                        clock);
    SectionSpan span{stretch.range, {}};
    for (int k = 0; k < 2; ++k)
      span.equations[k] = given[k]
                              .substituted(clock, now, MultiPoly(common), given[k].degree(clock))
                              .composed(back)
                              .primitive();
    span.keeps_shape = given[0].degree(clock) == 0 && given[1].degree(clock) == 0;
    span.continues = !sections.spans.empty() && stretch.continues(*(&stretch - 1));
    sections.spans.push_back(std::move(span));
  }
  if (const std::vector<MultiPoly> patches = implicit_patches_of(other); !patches.empty()) {
    const Rational radius = radius_of_intersection(sections, patches, budget);
    set_space(sections, {{{-radius, radius}, {-radius, radius}, {-radius, radius}}});
  }
  return sections;
}

std::optional<Polynomial> without_repeats(const Polynomial& equation) {
  if (equation.variables() > 4) return std::nullopt;
  const MultiPoly whole = MultiPoly::cleared(equation);
  MultiPoly repeated = whole;
  for (int x = 0; x < 4; ++x) repeated = gcd(repeated, whole.derivative(x));
  if (repeated.is_constant()) return std::nullopt;
  return quotient(whole, repeated).value().sparse(equation.variables());
}

void require_transversal(const ImplicitSweep& shape, const Budget& budget) {
  std::vector<Polynomial> singular(shape.equations.begin(), shape.equations.end());
  std::array<Vector3<MultiPoly>, 2> gradients;
  for (int k = 0; k < 6; ++k) gradients[k / 3][k % 3] = MultiPoly::cleared(singular[k / 3]).derivative(k % 3);
  for (const MultiPoly& minor : cross(gradients[0], gradients[1])) singular.push_back(minor.sparse(4));
  Effort effort(budget);
  if (Ideal(4, singular, effort).dimension() > 1)
    throw Undecided("the template's two equations may be tangent along it");
}

}  // namespace verisect::sweep
