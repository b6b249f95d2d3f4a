#include "certified/contact/zeros.hpp"

#include <algorithm>
#include <ranges>

#include "certified/solve/box_system.hpp"
#include "kernel/algebra/square_net.hpp"
#include "kernel/polynomial/ranges.hpp"

namespace verisect::contact {
namespace {

constexpr int deepest = 12;

/// By the convex hull property, on halves of halves.
bool exclude(const std::vector<SquareNet>& nets, int depth) {
  if (std::ranges::any_of(nets, [](const SquareNet& net) { return net.range().sign() != 0; })) return true;
  if (depth == deepest) return false;
  std::array<std::vector<SquareNet>, 2> halves;
  for (const SquareNet& net : nets) {
    auto [lower, upper] = net.halves(depth % 2);
    halves[0].push_back(std::move(lower));
    halves[1].push_back(std::move(upper));
  }
  return exclude(halves[0], depth + 1) && exclude(halves[1], depth + 1);
}

bool have_no_common_zero(const std::vector<MultiPoly>& polynomials) {
  std::vector<SquareNet> nets;
  nets.reserve(polynomials.size());
  for (const MultiPoly& p : polynomials)
    nets.emplace_back(p, std::array{0, 1}, std::array{p.degree(0), p.degree(1)}, p.bits());
  return exclude(nets, 0);
}

/// The values of `x` at the common zeros of coprime polynomials are among its roots.
IntPoly eliminant(const std::vector<MultiPoly>& polynomials, int x, const Budget& budget) {
  const auto combination = [&](long base) {
    MultiPoly sum;
    for (const MultiPoly& p : polynomials) sum = Integer(base) * sum + p;
    return sum;
  };
  const auto without_other = [&](const MultiPoly& a, const MultiPoly& b) {
    return (b.degree(1 - x) <= 0 ? b : resultant(a, b, 1 - x, budget)).univariate(x);
  };
  for (long base = 0;; ++base) {
    budget.poll();
    const MultiPoly first = combination(base);
    IntPoly common =
        gcd(without_other(first, combination(base + 1)), without_other(first, combination(-base - 1)));
    if (!common.empty()) return common;
  }
}

}  // namespace

Zeros common_zeros(std::span<const MultiPoly> polynomials, const Budget& budget) {
  std::vector<MultiPoly> rest;
  std::ranges::remove_copy_if(polynomials, std::back_inserter(rest), &MultiPoly::is_zero);
  if (rest.empty()) throw Undecided("a patch is not a surface");
  Zeros zeros;
  if (have_no_common_zero(rest)) return zeros;
  MultiPoly common;
  for (const MultiPoly& p : rest) common = gcd(common, p);
  if (!common.is_constant()) {
    for (MultiFactor& factor : factors_of(common, budget)) {
      if (!has_no_zero(factor.polynomial, {0, 1})) zeros.curves.push_back(std::move(factor.polynomial));
    }
    for (MultiPoly& p : rest) p = quotient(p, common).value();
    if (have_no_common_zero(rest)) return zeros;
  }
  const std::vector<NumberPtr> firsts = unit_roots(eliminant(rest, 0, budget), budget);
  if (firsts.empty()) return zeros;
  for (const NumberPtr& second : unit_roots(eliminant(rest, 1, budget), budget)) {
    for (const NumberPtr& first : firsts) {
      if (std::ranges::all_of(rest, [&](const MultiPoly& p) { return sign_at(p, {first, second}) == 0; }))
        zeros.points.push_back({first, second});
    }
  }
  return zeros;
}

bool miss_the_cube(std::span<const MultiPoly> polynomials, const Budget& budget) {
  constexpr int most_boxes = 1500;
  std::array<int, MultiPoly::variables> names{};
  int unknowns = 0, unused = MultiPoly::variables;
  for (int j = 0; j < MultiPoly::variables; ++j) {
    const bool occurs = std::ranges::any_of(polynomials, [j](const MultiPoly& p) { return p.degree(j) > 0; });
    names[j] = occurs ? unknowns++ : --unused;
  }
  std::vector<Polynomial> equations;
  for (const MultiPoly& p : polynomials) {
    if (p.is_zero()) continue;
    if (p.is_constant()) return true;
    equations.push_back(p.renamed(names).sparse(unknowns));
  }
  if (equations.empty()) return false;

  // Plans are made in the middle of the tracer's subdivision, so this cannot be one of its searches.
  const solve::BoxSystem boxed(equations, RationalBox(unknowns, {0, 1}), budget);
  std::vector<Place> pending{{&boxed.system().root(), Box(unknowns, {0, 1})}};
  Model model;
  Ranges ranges;
  for (int boxes = 0; !pending.empty(); ++boxes) {
    model.restrict(pending.back());
    if (boxes == most_boxes || !ranges.load(model)) return false;
    // The convex hull property (proofs/bernstein.md, lemma 1).
    if (std::ranges::any_of(std::views::iota(0, boxed.system().equations()),
                            [&](int k) { return ranges.equation(k).sign() != 0; })) {
      pending.pop_back();
      continue;
    }
    const Vector<double> lengths = ranges.unevenness().length;
    const auto axis = static_cast<int>(std::ranges::max_element(lengths) - lengths.begin());
    Place half = pending.back();
    if (half.box[axis].width() < 0x1p-16) return false;
    half.box[axis].hi = pending.back().box[axis].lo = half.box[axis].mid();
    pending.push_back(std::move(half));
  }
  return true;
}

}  // namespace verisect::contact
