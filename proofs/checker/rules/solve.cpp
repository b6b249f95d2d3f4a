// The roots of a polynomial system in a box (proofs/certificate.md, theorem 15).
#include "math/sweep.hpp"
#include "rules/chart.hpp"
#include "rules/cover.hpp"
#include "rules/jobs.hpp"

namespace verisect::checker {
namespace {

struct Problem {
  /// Without the variables whose side has no width, and none is zero.
  std::vector<Polynomial> equations;
  Domain domain;
  /// The variables that are left.
  std::vector<std::size_t> unknowns;
  bool is_bounded = true;
};

Polynomial with_value(const Polynomial& equation, std::size_t j, const Rational& value) {
  Polynomial result;
  for (const auto& [monomial, coefficient] : equation) {
    require_room(monomial[j] * equation.size(), bit_length(value.get_num()) + bit_length(value.get_den()));
    Monomial rest = monomial;
    Rational product = coefficient;
    for (; rest[j] > 0; --rest[j]) product *= value;
    add_term(result, rest, product);
  }
  return result;
}

Problem read_problem(const Json& file, Literals literals) {
  file.allow_keys({"problem", "numbers", "variables", "equations", "box"});
  const std::vector<std::string_view> names = read_names(file["variables"]);
  Problem problem;
  for (const Json& text : file["equations"].items())
    problem.equations.push_back(read_expression(text, names, literals, nullptr).numerator);
  const std::optional<Json> box = file.find("box");
  problem.is_bounded = box.has_value();
  for (const Json& side : box ? box->items(names.size()) : std::vector<Json>()) {
    const std::vector<Json> ends = side.items(2);
    const std::size_t j = problem.domain.size();
    Closed<Rational>& range = problem.domain.emplace_back();
    if (ends[0].is_null() || ends[1].is_null()) {
      problem.is_bounded = false;
      continue;
    }
    range = {read_number(ends[0], literals), read_number(ends[1], literals)};
    if (range.lo > range.hi) side.refuse("the lower end is above the upper");
    if (range.lo < range.hi) {
      problem.unknowns.push_back(j);
      continue;
    }
    for (Polynomial& equation : problem.equations) equation = with_value(equation, j, range.lo);
  }
  std::erase_if(problem.equations, [](const Polynomial& equation) { return equation.empty(); });
  return problem;
}

/// One term for each class of the unknowns that monomials link. Constants go to the first.
std::vector<Term> terms_of(const Problem& problem) {
  const std::size_t n = problem.unknowns.size();
  Classes linked(n);
  const auto link = [&](const Monomial& monomial) {
    std::optional<std::size_t> first;
    for (std::size_t j = 0; j < n; ++j) {
      if (monomial[problem.unknowns[j]] > 0) linked.join(j, *(first = first.value_or(j)));
    }
    return linked.of(first.value_or(0));
  };
  for (const Polynomial& equation : problem.equations) {
    for (const auto& term : equation) link(term.first);
  }
  Matrix<Polynomial> parts(n, std::vector<Polynomial>(problem.equations.size()));
  for (std::size_t c = 0; c < problem.equations.size(); ++c) {
    for (const auto& term : problem.equations[c]) parts[link(term.first)][c].insert(term);
  }
  std::vector<Term> terms;
  for (std::size_t first = 0; first < n; ++first) {
    std::vector<std::size_t> unknowns, variables;
    for (std::size_t j = first; j < n; ++j) {
      if (linked.of(j) != first) continue;
      unknowns.push_back(j);
      variables.push_back(problem.unknowns[j]);
    }
    if (!unknowns.empty())
      terms.push_back({net_of(parts[first], false, variables, problem.domain), unknowns});
  }
  return terms;
}

/// Whether the box is a single point that solves the equations.
bool is_rational_root(const std::vector<Range>& box, const Problem& problem) {
  if (std::ranges::any_of(box, [](const Range& side) { return side.lo < side.hi; })) return false;
  return std::ranges::all_of(problem.equations, [&](Polynomial equation) {
    for (std::size_t j = 0; j < box.size(); ++j)
      equation = with_value(equation, j, Rational(box[j].lo.top) / box[j].lo.bottom);
    return equation.empty();
  });
}

/// Returns the box of the root, which is proved to hold the one solution in the chart.
std::vector<Range> check_root(const Json& root, const View& chart, const Point& point,
                              const Problem& problem) {
  root.allow_keys({"box", "multiplicity"});
  require(root["multiplicity"].text() == "1", Condition::multiplicity, root);
  std::vector<Range> box = read_enclosure(root["box"], problem.domain.size());
  const auto in_variables = [&](const Box& unit) {
    std::vector<Range> sides;
    sides.reserve(unit.size());
    for (std::size_t j = 0; j < unit.size(); ++j) sides.push_back(placed(unit[j], problem.domain[j]));
    return sides;
  };
  require(contains(box, in_variables(point.enclosure)) ||
              (contains(in_variables(chart.box()), box) && is_rational_root(box, problem)),
          Condition::root_enclosed, root);
  require(contains(in_variables(chart.system().cube()), box), Condition::root_box_in_domain, root);
  return box;
}

/// Returns how many charts stand for each reported root.
std::vector<int> check_proof(const Problem& problem, const Json& proof, const std::vector<Json>& roots) {
  const System system(terms_of(problem), proof["bases"]);
  std::vector<int> charts_of(roots.size());
  std::vector<Box> claims;
  std::vector<std::vector<Range>> boxes;
  std::vector<Json> reported;
  for (const Json& step : proof["charts"].items()) {
    if (system.equations() != system.unknowns() || system.unknowns() != problem.domain.size())
      throw NoRule(step.place() +
                   ": a root has a rule only in a square system, and in a box with no flat side");
    const View chart = read_chart(system, step);
    const Point point = read_point(chart, step["point"]);
    claims.push_back(chart.box());
    const std::optional<Json> index = step.find("root");
    require(index || !meet(point.enclosure, system.cube()), Condition::root_outside, step);
    if (!index) continue;
    const std::size_t k = read_reference(*index, roots.size());
    ++charts_of[k];
    boxes.push_back(check_root(reported.emplace_back(roots[k]), chart, point, problem));
  }
  for_each_meeting(boxes, [&](std::size_t a, std::size_t b) {
    require(false, Condition::roots_disjoint, reported[std::max(a, b)]);
  });
  check_cover(system, claims, proof["cover"]);
  return charts_of;
}

}  // namespace

void check_solve(const Json& file, Literals literals, const Json& certificate) {
  certificate.allow_keys({"format", "problem", "summary", "roots", "proof"});
  const Problem problem = read_problem(file, literals);
  const std::vector<Json> roots = certificate["roots"].items();
  std::vector<int> charts_of(roots.size());
  // An equation that is a constant other than zero leaves no root.
  if (std::ranges::none_of(problem.equations, is_constant)) {
    if (!problem.is_bounded || problem.equations.empty())
      throw NoRule(file.place() +
                   ": there is no rule for an unbounded box, or for a problem without equations");
    charts_of = check_proof(problem, certificate["proof"], roots);
  }
  for (std::size_t k = 0; k < roots.size(); ++k) require(charts_of[k] > 0, Condition::root_proved, roots[k]);
  const Json summary = certificate["summary"];
  summary.allow_keys({"dimension", "roots", "singular_roots"});
  require_summary(summary["dimension"], roots.empty() ? -1 : 0);
  require_summary(summary["roots"], std::ssize(roots));
  require_summary(summary["singular_roots"], 0);
}

}  // namespace verisect::checker
