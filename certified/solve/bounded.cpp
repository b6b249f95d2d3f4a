#include "certified/solve/bounded.hpp"

#include <algorithm>

#include "certified/solve/box_system.hpp"
#include "certified/solve/certify.hpp"

namespace verisect::solve {
namespace {

/// The problem without its sides of zero width, and without the equations that those make trivial.
class Reduction {
 public:
  explicit Reduction(const Problem& problem) : equations_(problem.equations) {
    for (const Side& side : problem.box) {
      if (!side.lo || !side.hi) throw Undecided("the box is unbounded");
      whole_.push_back({*side.lo, *side.hi});
      if (*side.lo != *side.hi) {
        box_.push_back(whole_.back());
        continue;
      }
      for (Polynomial& equation : equations_) equation = equation.with_value(box_.size(), *side.lo);
    }
    std::erase_if(equations_, [](const Polynomial& equation) { return equation.is_zero(); });
  }

  [[nodiscard]] const std::vector<Polynomial>& equations() const { return equations_; }
  [[nodiscard]] const RationalBox& box() const { return box_; }
  [[nodiscard]] bool has_flat_sides() const { return box_.size() < whole_.size(); }

  /// A box of the unit cube in the user's variables.
  [[nodiscard]] RationalBox restored(const RationalBox& unit) const {
    RationalBox box = whole_;
    auto next = unit.begin();
    for (RationalInterval& side : box) {
      if (side.lo == side.hi) continue;
      side = {side.lo + side.width() * next->lo, side.lo + side.width() * next->hi};
      ++next;
    }
    return box;
  }

 private:
  std::vector<Polynomial> equations_;
  RationalBox whole_;
  RationalBox box_;
};

/// A root in the closed cube.
struct Found {
  PointPtr point;
  /// For each unknown, the face that it lies on, or -1.
  std::vector<int> faces;
  RationalBox box;
};

std::optional<Found> if_inside(const PointPtr& point) {
  Found found{point, std::vector<int>(point->system().unknowns(), -1), {}};
  for (int j = 0; j < point->system().unknowns(); ++j) {
    if (!point->fine(j).interval().meets({0, 1})) return std::nullopt;
  }
  for (int j = 0; j < point->system().unknowns(); ++j) {
    const int above_lower = point->compare_with_face(j, 0), above_upper = point->compare_with_face(j, 1);
    if (above_lower < 0 || above_upper > 0) return std::nullopt;
    if (above_lower == 0 || above_upper == 0) found.faces[j] = above_lower == 0 ? 0 : 1;
  }
  return found;
}

/// Encloses a root in the user's variables, in a box inside the domain with sides of at most 2^-bits.
void enclose(Found& root, const Reduction& reduction, long bits) {
  long scale = magnitude(reduction.box()[0].width());
  for (const RationalInterval& side : reduction.box()) scale = std::max(scale, magnitude(side.width()));
  root.point->refine(bits + scale + 2);
  RationalBox unit = root.point->box();
  for (std::size_t j = 0; j < unit.size(); ++j) {
    if (root.faces[j] >= 0) unit[j] = {root.faces[j], root.faces[j]};
  }
  root.box = reduction.restored(unit);
  const RationalBox domain = reduction.restored(RationalBox(unit.size(), {0, 1}));
  for (std::size_t j = 0; j < root.box.size(); ++j) {
    if (root.box[j].lo == root.box[j].hi) continue;
    // Rounding by a part of the width shortens the numbers, and keeps the root well inside its box.
    const long grid = std::max(bits + 4, std::min(-magnitude(root.box[j].width()), bits + 11));
    const RationalInterval side =
        rounded_outward({root.box[j].lo - scaled(1, -grid), root.box[j].hi + scaled(1, -grid)}, grid);
    root.box[j] = {std::max(side.lo, domain[j].lo), std::min(side.hi, domain[j].hi)};
  }
}

bool meet(const RationalBox& a, const RationalBox& b) {
  return std::ranges::equal(a, b,
                            [](const RationalInterval& x, const RationalInterval& y) { return x.meets(y); });
}

/// Narrows the boxes of distinct roots until no two meet, and sorts them.
void separate(std::vector<Found>& roots, const Reduction& reduction, long bits, const Budget& budget) {
  const auto corner_less = [](const Found& a, const Found& b) {
    return std::ranges::lexicographical_compare(a.box, b.box, {}, &RationalInterval::lo,
                                                &RationalInterval::lo);
  };
  for (bool crowded = true; crowded;) {
    crowded = false;
    bits = bits + bits / 2 + 16;
    std::ranges::sort(roots, corner_less);
    std::vector<bool> meets_another(roots.size());
    for (std::size_t a = 0; a < roots.size(); ++a) {
      budget.poll();
      for (std::size_t b = a + 1; b < roots.size() && roots[b].box[0].lo <= roots[a].box[0].hi; ++b) {
        if (meet(roots[a].box, roots[b].box)) crowded = meets_another[a] = meets_another[b] = true;
      }
    }
    for (std::size_t a = 0; a < roots.size(); ++a) {
      if (meets_another[a]) enclose(roots[a], reduction, bits);
    }
  }
}

/// The bits of the denominators to look for: no rational root of one equation, or of a linear system, has
/// more.
long plausible_denominator_bits(const std::vector<Polynomial>& equations) {
  long bits = 0;
  for (const Polynomial& equation : equations) {
    Integer denominator = 1, content = 0;
    Rational norm;
    for (const auto& term : equation.terms()) {
      denominator = lcm(denominator, term.second.get_den());
      content = gcd(content, term.second.get_num());
      norm += abs(term.second);
    }
    bits += magnitude(norm * denominator / content);
  }
  return std::max(bits, 24L);
}

/// The box holds just one solution, so a rational point in it that solves the system is that one.
void recognize_rational(Found& root, const Reduction& reduction, long denominator_bits,
                        const Budget& budget) {
  // A fraction with a denominator of d bits is the simplest in any interval around it that is narrower than
  // 2^-2d.
  Found sharper = root;
  enclose(sharper, reduction, 2 * denominator_bits + 4);
  std::vector<Rational> point;
  for (std::size_t j = 0; j < root.box.size(); ++j) {
    budget.poll();
    point.push_back(simplest_in(sharper.box[j]));
    if (root.faces[j] < 0 && magnitude(point[j].get_den()) > denominator_bits) return;
    if (!root.box[j].contains(point[j])) return;
  }
  const auto holds = [&](const Polynomial& equation) { return equation.evaluate(point) == 0; };
  if (!std::ranges::all_of(reduction.equations(), holds)) return;
  for (std::size_t j = 0; j < point.size(); ++j) root.box[j] = {point[j], point[j]};
}

std::vector<Side> as_sides(const RationalBox& box) {
  std::vector<Side> sides;
  for (const RationalInterval& side : box) sides.push_back({side.lo, side.hi});
  return sides;
}

ReportedRoot as_reported(const Found& root, const Reduction& reduction) {
  ReportedRoot reported{.point = root.point.get(), .box = root.box};
  for (std::size_t j = 0; j < root.box.size(); ++j) {
    if (root.faces[j] >= 0) {
      reported.is_on_face = true;
      continue;
    }
    // `enclose` leaves a margin of at least 2^-10 of the width.
    const long bits = magnitude(reduction.box()[j].width()) - magnitude(root.box[j].width()) + 12;
    reported.bits = std::max(reported.bits, bits);
  }
  return reported;
}

void solve_reduced(const Reduction& reduction, const Options& options, const Budget& budget, Result& result) {
  const BoxSystem equations(reduction.equations(), reduction.box(), budget);
  Roots found = find_roots(equations.system(), options.certify);
  if (!found.points.empty() && reduction.has_flat_sides()) {
    // Regular in the remaining unknowns says nothing of the multiplicity in all of them.
    throw Undecided("the multiplicity of a root in a box with a side of zero width is not known");
  }
  result.reason = found.cover.reason;
  std::vector<RationalBox> open = std::move(found.cover.open);
  // Roots that were proved before a limit was reached deserve the little time that writing them down takes.
  budget.allow_grace();
  std::vector<Found> roots;
  for (const PointPtr& point : found.points) {
    try {
      std::optional<Found> root = if_inside(point);
      if (!root) continue;
      enclose(*root, reduction, options.bits);
      roots.push_back(std::move(*root));
    } catch (const Undecided& error) {
      if (result.reason.empty()) result.reason = error.what();
      open.push_back(point->box());
    }
  }
  separate(roots, reduction, options.bits, budget);
  if (options.certify && open.empty()) {
    std::vector<ReportedRoot> reported;
    reported.reserve(roots.size());
    for (const Found& root : roots) reported.push_back(as_reported(root, reduction));
    result.proof = std::make_shared<const Proof>(certify(found, equations.exponents(), reported));
  }
  const long denominator_bits = plausible_denominator_bits(reduction.equations());
  for (Found& root : roots) {
    if (open.empty()) recognize_rational(root, reduction, denominator_bits, budget);
    result.roots.push_back({std::move(root.box)});
  }
  for (const RationalBox& box : open) result.open_regions.push_back(as_sides(reduction.restored(box)));
}

}  // namespace

Result solve_by_subdivision(const Problem& problem, const Options& options, const Budget& budget) {
  Result result;
  try {
    const auto is_absurd = [](const Polynomial& equation) {
      return equation.is_constant() && !equation.is_zero();
    };
    if (std::ranges::none_of(problem.equations, is_absurd)) {
      const Reduction reduction(problem);
      if (std::ranges::none_of(reduction.equations(), is_absurd)) {
        if (reduction.equations().empty()) throw Undecided("every point of the box is a solution");
        solve_reduced(reduction, options, budget, result);
      }
    }
  } catch (const Undecided& error) {
    result.reason = error.what();
    result.open_regions = {problem.box};
  }
  if (!result.open_regions.empty()) {
    result.proof = nullptr;
    return result;
  }
  result.status = Status::certified;
  // The checker sees an absurd equation for itself, so that needs no witness.
  if (options.certify && !result.proof) result.proof = std::make_shared<const Proof>();
  return result;
}

}  // namespace verisect::solve
