// The summary of a smooth plane curve in a bounded box (proofs/curve.md, "Certificates").
#include <algorithm>

#include "math/sweep.hpp"
#include "rules/chart.hpp"
#include "rules/curve.hpp"
#include "rules/jobs.hpp"

namespace verisect::checker {
namespace {

Domain read_domain(const Json& file, Literals literals) {
  Domain domain;
  const std::optional<Json> box = file.find("box");
  for (const Json& side : box ? box->items(2) : std::vector<Json>()) {
    const std::vector<Json> ends = side.items(2);
    if (ends[0].is_null() || ends[1].is_null()) continue;
    const Closed<Rational> range{read_number(ends[0], literals), read_number(ends[1], literals)};
    if (range.lo > range.hi) side.refuse("the lower end is above the upper");
    if (range.lo < range.hi) domain.push_back(range);
  }
  return domain;
}

/// Whether a loop goes round a point of another, by the sides of its polygon that a ray to the right crosses.
bool encloses(const Ring& ring, const Node& node) {
  const Box& point = node.enclosure;
  bool is_inside = false;
  for (std::size_t k = 0; k < ring.joints.size(); ++k) {
    const Box &from = ring.joints[k], &to = ring.joints[(k + 1) % ring.joints.size()];
    Box side;
    for (const int j : {0, 1})
      side.push_back({std::min(from[j].lo, to[j].lo), std::max(from[j].lo, to[j].lo)});
    if (meet(side, point))
      throw NoRule(node.step.place() + ": the point is too rough to place beside another loop");
    const bool straddles = (from[1].lo > point[1].lo) != (to[1].lo > point[1].lo);
    if (straddles && side[0].lo > point[0].lo) is_inside = !is_inside;
  }
  return is_inside;
}

long nesting_of(const Curve& curve) {
  long nesting = curve.nodes.empty() ? 0 : 1;
  for (const Ring& inner : curve.rings) {
    const auto is_around = [&](const Ring& outer) {
      return &outer != &inner && encloses(outer, curve.nodes[inner.node]);
    };
    nesting = std::max(nesting, 1 + std::ranges::count_if(curve.rings, is_around));
  }
  return nesting;
}

void check_curve_summary(const Json& summary, const Curve& curve) {
  const std::size_t vertices = curve.nodes.size(), border = vertices;
  Classes connected(vertices), with_border(vertices + 1);
  std::vector<long> degrees(vertices);
  for (const auto& [from, to] : curve.strands) {
    connected.join(from, to);
    with_border.join(from, to);
    ++degrees[from];
    ++degrees[to];
  }
  long components = 0, on_border = 0, with_border_components = 0;
  for (std::size_t k = 0; k < vertices; ++k) {
    if (connected.of(k) == k) ++components;
    const auto is_on = [&](std::size_t face) { return lies_on_face(curve.nodes[k].enclosure, face); };
    if (std::ranges::none_of(std::array<std::size_t, 4>{0, 1, 2, 3}, is_on)) continue;
    ++on_border;
    with_border.join(k, border);
  }
  for (std::size_t k = 0; k <= vertices; ++k)
    with_border_components += static_cast<long>(with_border.of(k) == k);
  const long excess = std::ssize(curve.strands) - std::ssize(curve.nodes);
  summary.allow_keys({"components", "cycles", "endpoints", "isolated_points", "branch_points",
                      "singular_points", "nesting", "faces"});
  require_summary(summary["components"], components);
  require_summary(summary["cycles"], excess + components);
  require_summary(summary["endpoints"], std::ranges::count(degrees, 1));
  require_summary(summary["isolated_points"], std::ranges::count(degrees, 0));
  require_summary_list(summary["branch_points"], {});
  require_summary(summary["singular_points"], 0);
  require_summary(summary["nesting"], nesting_of(curve));
  // Euler's formula, for the curve together with the border of the box.
  require_summary(summary["faces"], excess + on_border + with_border_components);
}

}  // namespace

void check_plane_curve(const Json& file, Literals literals, const Json& certificate) {
  file.allow_keys({"problem", "numbers", "variables", "equation", "box"});
  certificate.allow_keys({"format", "problem", "summary", "proof"});
  const std::vector<std::string_view> names = read_names(file["variables"]);
  if (names.size() != 2) file["variables"].refuse("a curve needs two variables");
  const Polynomial equation = read_expression(file["equation"], names, literals, nullptr).numerator;
  const Domain domain = read_domain(file, literals);
  if (equation.empty()) throw NoRule(file.place() + ": there is no rule for the zero polynomial");
  if (is_constant(equation)) return check_curve_summary(certificate["summary"], {});
  if (domain.size() < 2)
    throw NoRule(file.place() + ": there is no rule for a box that is unbounded or has no area");
  const Json proof = certificate["proof"];
  const System system({Term{net_of({equation}, false, {0, 1}, domain), {0, 1}}}, proof["bases"]);
  check_curve_summary(certificate["summary"], check_curve(system, proof));
}

}  // namespace verisect::checker
