#include "certified/contact/fence.hpp"

#include <algorithm>

#include "certified/contact/germ.hpp"
#include "certified/contact/vectors.hpp"

namespace verisect::contact {
namespace {

/// The series in doubles go this far beyond the exact ones, which makes their tails small.
constexpr int further_orders = 8;
constexpr int most_halvings = 48;

/// The functions that must be monotone along each half-branch: a squared distance, the parameters, and their
/// sum on a triangle. None is more than 3 times `free` or `other` in the polydisc, as these are below 1.
template <class T>
std::vector<Series<T>> levels_of(const Expansion<T>& expansion, const T& zero, const T& one,
                                 std::array<bool, 2> triangles) {
  std::vector<Series<T>> levels(3, Series<T>(expansion.gap.order(), zero));
  // The odd weight keeps complex branches off the zeros of the distance.
  levels[0](2, 0) = one;
  levels[0](0, 2) = 13 * reciprocal(7 * one);
  levels[1](1, 0) = levels[2](0, 1) = one;
  if (triangles[0]) levels.push_back(levels[1] + levels[2]);
  levels.insert(levels.end(), expansion.others.begin(), expansion.others.end());
  if (triangles[1]) levels.push_back(expansion.others[0] + expansion.others[1]);
  return levels;
}

/// Vanishes where `level` is stationary along the curve, and where the curve is singular.
template <class T>
Series<T> turning_of(const Series<T>& gap, const Series<T>& level) {
  return gap.derivative(0) * level.derivative(1) - gap.derivative(1) * level.derivative(0);
}

/// For each variable x: x^power = first * gap + second * turning, up to terms of a higher degree.
struct Identity {
  int power = 0;
  std::vector<std::array<Series<Residue>, 2>> multipliers;
};

/// Solves for the two last columns by Gauss and Jordan. Nothing if either has no solution.
std::optional<std::array<std::vector<Residue>, 2>> solve_both(std::vector<std::vector<Residue>> rows,
                                                              const Budget& budget) {
  const std::size_t unknowns = rows[0].size() - 2;
  std::vector<std::size_t> pivots;
  for (std::size_t column = 0; column < unknowns + 2; ++column) {
    budget.poll();
    const auto first = rows.begin() + std::ssize(pivots);
    const auto found =
        std::find_if(first, rows.end(), [&](const auto& row) { return !row[column].is_zero(); });
    if (found == rows.end()) continue;
    if (column >= unknowns) return std::nullopt;
    std::iter_swap(first, found);
    const Residue inverse = reciprocal((*first)[column]);
    for (Residue& entry : *first) entry = entry * inverse;
    for (std::vector<Residue>& row : rows) {
      const Residue factor = -row[column];
      if (&row == &*first || factor.is_zero()) continue;
      for (std::size_t k = column; k < row.size(); ++k) row[k].add_product(factor, (*first)[k]);
    }
    pivots.push_back(column);
  }
  std::array<std::vector<Residue>, 2> solutions;
  for (std::size_t side = 0; side < 2; ++side) {
    solutions[side].assign(unknowns, rows[0][0].constant(0));
    for (std::size_t k = 0; k < pivots.size(); ++k) solutions[side][pivots[k]] = rows[k][unknowns + side];
  }
  return solutions;
}

std::optional<Identity> identity_for(const std::array<Series<Residue>, 2>& pair, const Budget& budget) {
  const int power = pair[0].order();
  const Residue zero = pair[0](0, 0).constant(0);
  std::vector<std::vector<Residue>> rows;
  Series<Residue>::each_term(power, [&](int i, int j) {
    std::vector<Residue>& row = rows.emplace_back();
    Series<Residue>::each_term(power - 1, [&](int k, int l) {
      for (const Series<Residue>& factor : pair)
        row.push_back(k <= i && l <= j ? factor(i - k, j - l) : zero);
    });
    for (const int exponent : {i, j}) row.push_back(zero.constant(exponent == power ? 1 : 0));
  });
  const auto solutions = solve_both(std::move(rows), budget);
  if (!solutions) return std::nullopt;
  Identity identity{power, {}};
  for (const std::vector<Residue>& solution : *solutions) {
    std::array multipliers{Series(power - 1, zero), Series(power - 1, zero)};
    auto next = solution.begin();
    Series<Residue>::each_term(power - 1, [&](int k, int l) {
      for (Series<Residue>& multiplier : multipliers) multiplier(k, l) = *next++;
    });
    identity.multipliers.push_back(std::move(multipliers));
  }
  return identity;
}

/// One for each level. Nothing if some level may be constant on a branch.
std::optional<std::vector<Identity>> identities_at(const Germ<Residue>& germ, std::array<bool, 2> triangles,
                                                   int highest_power, const Budget& budget) {
  std::vector<Identity> identities;
  for (int power = 2; power <= highest_power; ++power) {
    const Expansion<Residue> expansion = expand(germ, power + 1);
    const std::vector<Series<Residue>> levels =
        levels_of(expansion, germ.zero, germ.zero.constant(1), triangles);
    identities.resize(levels.size());
    // Along a curve of tangency every level fails, so one is enough to pay for.
    bool is_complete = true;
    for (std::size_t k = levels.size(); k-- > 0 && is_complete;) {
      if (identities[k].power != 0) continue;
      auto found =
          identity_for({expansion.gap.to_order(power), turning_of(expansion.gap, levels[k])}, budget);
      is_complete = found.has_value();
      if (found) identities[k] = std::move(*found);
    }
    if (is_complete) return identities;
  }
  return std::nullopt;
}

/// A radius up to which the gap and `turning` vanish together only at the center; or 0.
double radius_for(const Identity& identity, const ExactPlace& place, const Series<Interval>& gap,
                  const Series<Interval>& turning, const Polydisc& polydisc) {
  const int order = turning.order();
  const double half = polydisc.free / 2;
  // Cauchy's estimate bounds the derivatives on half the polydisc.
  const double largest_turning =
      safe_bound(6 * polydisc.gap * std::max(polydisc.free, polydisc.other) / half / half);
  double radius = half / 2;
  for (const auto& [exact_first, exact_second] : identity.multipliers) {
    const Series<Interval> first = place.enclosed(exact_first), second = place.enclosed(exact_second);
    Series<Interval> rest = first.to_order(order) * gap.to_order(order) + second.to_order(order) * turning;
    Series<Interval>::each_term(identity.power, [&](int i, int j) { rest(i, j) = Interval::point(0); });
    const double largest =
        safe_bound(majorant(first, half) * polydisc.gap + majorant(second, half) * largest_turning);
    // At a common zero of size r, r^power is at most the rest. Schwarz's lemma bounds the rest's tail.
    const auto holds = [&] {
      const double tail = std::ldexp(2 * largest, std::ilogb(radius / half) * (order + 1));
      return safe_bound(majorant(rest, radius) + tail) < std::ldexp(1, std::ilogb(radius) * identity.power);
    };
    while (!holds()) {
      radius /= 2;
      if (radius < std::ldexp(1, -most_halvings)) return 0;
    }
  }
  return radius;
}

/// Whether the solutions in this box keep off all faces that the center is not on, and within `reach` of it.
bool is_small_enough(const Patches& patches, const Node& center, const std::array<double, 4>& radius,
                     double reach) {
  std::array<Interval, 4> box{};
  for (int j = 0; j < 4; ++j) box[j] = center.point[j]->quick().widened(radius[j]);
  for (int surface = 0; surface < 2; ++surface) {
    const Patch& patch = *patches[surface];
    if (patch.is_implicit()) continue;
    for (int side = 0; side < surface::Piece::sides; ++side) {
      const int face = face_of(surface, side);
      if (patch.piece().has_side(side) && (center.faces & bit(face)) == 0 &&
          Family{face_equation(face)}.at(box)[0].sign() == 0)
        return false;
    }
    const std::optional<Jet<Interval>> jet =
        jet_over(patch, std::array{box[2 * surface], box[2 * surface + 1]});
    if (!jet) return false;
    double extent = 0;
    for (const Interval& side : jet->position) extent += side.width();
    if (safe_bound(extent) > reach) return false;
  }
  return true;
}

/// True only if the point is no solution. It saves the exact test.
bool are_apart(const Patches& patches, const Point& point) {
  if (patches[0]->is_implicit() || patches[1]->is_implicit()) return false;
  const auto jet = [&](int surface) {
    return jet_over(*patches[surface], parameters_at(InMpfr{256}, point, surface));
  };
  const auto a = jet(0), b = jet(1);
  return a && b && !std::ranges::equal(a->position, b->position, [](const auto& x, const auto& y) {
           return (x - y).sign() == 0;
         });
}

/// Says whether the node is singular, or else which parameters turn there.
Node center_of(const Germ<Residue>& germ, int first, Node node) {
  const Expansion<Residue> expansion = expand(germ, 2);
  node.is_singular = expansion.gap(1, 0).is_zero() && expansion.gap(0, 1).is_zero();
  const std::vector<Series<Residue>> levels = levels_of(expansion, germ.zero, germ.zero.constant(1), {});
  for (int k = 1; k < std::ssize(levels) && !node.is_singular; ++k) {
    if (turning_of(expansion.gap, levels[k])(0, 0).is_zero()) node.turning |= bit((k - 1 + 2 * first) % 4);
  }
  return node;
}

std::optional<Fence> fence_with(const Patches& patches, const ExactPlace& place, const Node& center,
                                int first, const Germ<Residue>& exact, const FenceLimits& limits) {
  const std::array triangles{patches[first]->is_triangle(), patches[1 - first]->is_triangle()};
  const std::optional<std::vector<Identity>> identities =
      identities_at(exact, triangles, limits.highest_power, patches[0]->budget());
  if (!identities) return std::nullopt;
  const Germ<Interval> germ = place.enclosed(exact);
  const std::optional<Polydisc> polydisc = polydisc_of(germ);
  if (!polydisc) return std::nullopt;
  const Expansion<Interval> expansion =
      expand(germ, std::ranges::max_element(*identities, {}, &Identity::power)->power + further_orders);
  const std::vector<Series<Interval>> levels =
      levels_of(expansion, Interval::point(0), Interval::point(1), triangles);
  double radius = 1;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    // The ellipse through a point of the box stays within twice the box.
    radius = std::min(radius, radius_for((*identities)[k], place, expansion.gap,
                                         turning_of(expansion.gap, levels[k]), *polydisc) /
                                  2);
  }
  Fence fence{center, {}, {}, parameters_on(first)};
  for (int j = 0; j < 4; ++j) {
    fence.radius[j] = j / 2 == first ? radius : polydisc->other;
    // Schwarz's lemma again.
    fence.reached[j] = j / 2 == first ? radius : polydisc->other / 2 * (radius / polydisc->free);
  }
  for (; fence.radius[2 * first] > std::ldexp(1, -most_halvings); fence.shrink()) {
    if (is_small_enough(patches, center, fence.reached, limits.reach)) return fence;
  }
  return std::nullopt;
}

}  // namespace

void Fence::shrink() {
  for (int j = 0; j < 4; ++j) {
    reached[j] /= 2;
    if ((free & bit(j)) != 0) radius[j] /= 2;
  }
}

bool Fence::may_meet(const Fence& other) const {
  for (int j = 0; j < 4; ++j) {
    if (!center.point[j]
             ->quick()
             .widened(reached[j])
             .meets(other.center.point[j]->quick().widened(other.reached[j])))
      return false;
  }
  return true;
}

std::optional<Fence> fence_around(const Patches& patches, const Point& point, const FenceLimits& limits) {
  for (const NumberPtr& coordinate : point) {
    if (coordinate->compare(0) < 0 || coordinate->compare(1) > 0) return std::nullopt;
  }
  const std::optional<Mask> faces = Graph{patches, {}, {}, {}}.faces_at(point);
  if (!faces || are_apart(patches, point)) return std::nullopt;
  const std::optional<ExactPlace> place = ExactPlace::of(point);
  for (int first = 0; first < 2 && place; ++first) {
    if (const std::optional<Germ<Residue>> germ = place->germ(patches, first))
      return fence_with(patches, *place, center_of(*germ, first, {point, *faces}), first, *germ, limits);
  }
  return std::nullopt;
}

}  // namespace verisect::contact
