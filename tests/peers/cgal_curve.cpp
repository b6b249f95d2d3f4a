#include "tests/peers/cgal_curve.hpp"

#include <CGAL/Algebraic_kernel_d/Algebraic_curve_kernel_2.h>
#include <CGAL/Algebraic_kernel_d/Algebraic_real_quadratic_refinement_rep_bfi.h>
#include <CGAL/Algebraic_kernel_d/Bitstream_coefficient_kernel.h>
#include <CGAL/Algebraic_kernel_d/Bitstream_descartes.h>
#include <CGAL/Algebraic_kernel_d/Bitstream_descartes_rndl_tree_traits.h>
#include <CGAL/Algebraic_kernel_d_1.h>
#include <CGAL/GMP_arithmetic_kernel.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "kernel/algebra/bivariate.hpp"

namespace verisect::peers {
namespace {

namespace detail = CGAL::internal;
using Refinement = detail::Algebraic_real_quadratic_refinement_rep_bfi<CGAL::Gmpz, CGAL::Gmpq>;
using Isolator = detail::Bitstream_descartes<
    detail::Bitstream_descartes_rndl_tree_traits<detail::Bitstream_coefficient_kernel<CGAL::Gmpz>>>;
/// The class from which Algebraic_kernel_d_2 derives, with these two in place of its defaults.
using Kernel =
    CGAL::Algebraic_curve_kernel_2<CGAL::Algebraic_kernel_d_1<CGAL::Gmpz, CGAL::Gmpq, Refinement, Isolator>>;

Kernel::Polynomial_2 converted(const Polynomial& equation) {
  std::vector<Kernel::Polynomial_1> rows;
  for (const IntPoly& row : to_bivariate(equation)) {
    std::vector<CGAL::Gmpz> coefficients;
    for (const Integer& coefficient : row) coefficients.emplace_back(coefficient.get_mpz_t());
    if (coefficients.empty()) coefficients.emplace_back(0);
    rows.emplace_back(coefficients.begin(), coefficients.end());
  }
  return {rows.begin(), rows.end()};
}

bool is_inside(double x, const solve::Side& side) {
  return (!side.lo || x > *side.lo) && (!side.hi || x < *side.hi);
}

}  // namespace

struct CgalCurve::Analysis {
  Kernel kernel;
  Kernel::Curve_analysis_2 curve;
  solve::Side heights;
  /// The events in the range of x.
  std::vector<int> events;
};

CgalCurve::CgalCurve(const curve::Problem& problem) : analysis_(std::make_unique<Analysis>()) {
  Analysis& analysis = *analysis_;
  analysis.curve =
      analysis.kernel.construct_curve_2_object()(CGAL::make_square_free(converted(problem.equation)));
  analysis.heights = problem.box[1];
  const int events = analysis.curve.number_of_status_lines_with_event();
  const auto events_before = [&](const Rational& x) {
    int index = 0;
    bool is_event = false;
    analysis.curve.x_to_index(Kernel::Algebraic_real_1(CGAL::Gmpq(x.get_mpq_t())), index, is_event);
    return index;
  };
  const solve::Side& range = problem.box[0];
  const int first = range.lo ? events_before(*range.lo) : 0,
            last = range.hi ? events_before(*range.hi) : events;
  for (int i = first; i <= last; ++i) {
    analysis.curve.status_line_of_interval(i);
    if (i == last) break;
    analysis.curve.status_line_at_event(i);
    analysis.events.push_back(i);
  }
}

CgalCurve::~CgalCurve() = default;

curve::Summary CgalCurve::summary() const {
  std::vector<std::size_t> degrees;
  std::vector<std::array<std::size_t, 2>> edges;
  const auto add_vertex = [&] {
    degrees.push_back(0);
    return degrees.size() - 1;
  };
  // The left end of each arc of the present strip.
  std::vector<std::size_t> starts(analysis_->curve.status_line_of_interval(0).number_of_events());
  std::ranges::generate(starts, add_vertex);
  for (const int i : analysis_->events) {
    const auto& line = analysis_->curve.status_line_at_event(i);
    std::vector<std::size_t> next;
    std::size_t arc = 0;
    const auto escape = [&](const std::pair<int, int>& arcs) {
      for (int k = 0; k < arcs.first; ++k) edges.push_back({starts.at(arc++), add_vertex()});
      for (int k = 0; k < arcs.second; ++k) next.push_back(add_vertex());
    };
    escape(line.number_of_branches_approaching_minus_infinity());
    std::size_t below = line.covers_line() ? add_vertex() : 0;
    for (int j = 0; j < line.number_of_events(); ++j) {
      const std::size_t point = add_vertex();
      const std::pair<int, int> arcs = line.number_of_incident_branches(j);
      for (int k = 0; k < arcs.first; ++k) edges.push_back({starts.at(arc++), point});
      next.insert(next.end(), arcs.second, point);
      if (line.covers_line()) edges.push_back({std::exchange(below, point), point});
    }
    if (line.covers_line()) edges.push_back({below, add_vertex()});
    escape(line.number_of_branches_approaching_plus_infinity());
    starts = std::move(next);
  }
  for (const std::size_t start : starts) edges.push_back({start, add_vertex()});

  boost::disjoint_sets_with_storage<> sets(degrees.size());
  for (const auto& edge : edges) {
    sets.union_set(edge[0], edge[1]);
    for (const std::size_t end : edge) ++degrees[end];
  }
  curve::Summary summary;
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    if (sets.find_set(v) == v) ++summary.components;
    if (degrees[v] == 0) ++summary.isolated_points;
    if (degrees[v] == 1) ++summary.endpoints;
    if (degrees[v] > 2) summary.branch_points.push_back(degrees[v]);
  }
  std::ranges::sort(summary.branch_points);
  summary.cycles = edges.size() + summary.components - degrees.size();
  return summary;
}

std::size_t CgalCurve::critical_points() const {
  std::size_t count = 0;
  for (const int i : analysis_->events) {
    auto line = analysis_->curve.status_line_at_event(i);
    for (int j = 0; j < line.number_of_events(); ++j) {
      if (line.number_of_incident_branches(j) == std::pair(1, 1)) continue;
      line.refine_to(j, CGAL::Gmpq(0x1p-50));
      if (is_inside(line.lower_bound(j).to_double(), analysis_->heights)) ++count;
    }
  }
  return count;
}

}  // namespace verisect::peers
