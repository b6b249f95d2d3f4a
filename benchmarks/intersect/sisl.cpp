// SISL: s1859 finds the branches, and s1310 marches along each.

#include <fmt/core.h>
#include <sisl.h>

#include <array>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>
#include <vector>

#include "benchmarks/intersect/peers.hpp"
#include "benchmarks/intersect/topology.hpp"

namespace verisect::benchmarks {
namespace {

using SurfacePointer = std::unique_ptr<SISLSurf, decltype(&freeSurf)>;
using BranchPointer = std::unique_ptr<SISLIntcurve, decltype(&freeIntcurve)>;
template <class Entry>
using MallocPointer = std::unique_ptr<Entry, decltype(&std::free)>;

SurfacePointer to_sisl(DoubleSpline spline) {
  constexpr int polynomial_kind = 1;
  constexpr int rational_kind = 2;
  constexpr int dimension = 3;
  constexpr int copy_arrays = 1;
  const bool rational = !spline.weights.empty();
  std::vector<double> coefficients;
  for (std::size_t k = 0; k < spline.points.size(); ++k) {
    const double weight = rational ? spline.weights[k] : 1;
    for (const double coordinate : spline.points[k]) coefficients.push_back(coordinate * weight);
    if (rational) coefficients.push_back(weight);
  }
  SISLSurf* surface =
      newSurf(spline.counts[0], spline.counts[1], spline.degrees[0] + 1, spline.degrees[1] + 1,
              spline.knots[0].data(), spline.knots[1].data(), coefficients.data(),
              rational ? rational_kind : polynomial_kind, dimension, copy_arrays);
  if (surface == nullptr) throw std::bad_alloc();
  return {surface, freeSurf};
}

std::vector<SurfacePointer> to_sisl(const std::vector<DoubleSpline>& splines) {
  std::vector<SurfacePointer> surfaces;
  surfaces.reserve(splines.size());
  for (const DoubleSpline& spline : splines) surfaces.push_back(to_sisl(spline));
  return surfaces;
}

Point point_on(SISLSurf* surface, double* parameters) {
  Point point{};
  int span_u = 0;
  int span_v = 0;
  int status = 0;
  s1424(surface, 0, 0, parameters, &span_u, &span_v, point.data(), &status);
  return point;
}

Point point_on(SISLCurve* curve, double parameter) {
  Point point{};
  int span = 0;
  int status = 0;
  s1221(curve, 0, parameter, &span, point.data(), &status);
  return point;
}

struct Findings {
  std::vector<BranchPointer> branches;
  Pieces pieces;
  int failed_pairs = 0;
};

void intersect_pair(SISLSurf* a, SISLSurf* b, Findings& findings) {
  constexpr double computational_resolution = 1e-15;
  constexpr double no_step_limit = 0;
  constexpr int space_curve_only = 1;
  constexpr int no_drawing = 0;

  int point_count = 0;
  int branch_count = 0;
  int status = 0;
  double* parameters_a = nullptr;
  double* parameters_b = nullptr;
  SISLIntcurve** branches = nullptr;
  s1859(a, b, computational_resolution, peer_tolerance, &point_count, &parameters_a, &parameters_b,
        &branch_count, &branches, &status);
  if (status < 0) {
    ++findings.failed_pairs;
    return;
  }
  const MallocPointer<double> owned_a(parameters_a, std::free);
  const MallocPointer<double> owned_b(parameters_b, std::free);
  const MallocPointer<SISLIntcurve*> owned_branches(branches, std::free);

  for (std::ptrdiff_t k = 0; k < point_count; ++k)
    findings.pieces.add_point(point_on(a, parameters_a + 2 * k));
  bool marched_all = true;
  for (SISLIntcurve* branch : std::span(branches, branch_count)) {
    BranchPointer owned(branch, freeIntcurve);
    s1310(a, b, branch, peer_tolerance, no_step_limit, space_curve_only, no_drawing, &status);
    if (status >= 0 && branch->pgeom != nullptr) {
      findings.branches.push_back(std::move(owned));
    } else {
      marched_all = false;
    }
  }
  if (!marched_all) ++findings.failed_pairs;
}

}  // namespace

Run run_sisl(const DoubleProblem& problem) {
  // SISL keeps boxes and normal cones in its surfaces, so each run needs fresh ones.
  const std::vector<SurfacePointer> a = to_sisl(problem.a);
  const std::vector<SurfacePointer> b = to_sisl(problem.b);
  Findings findings;

  Run run;
  const Stopwatch stopwatch;
  for (const auto& [i, j] : close_pairs(problem, peer_tolerance))
    intersect_pair(a[i].get(), b[j].get(), findings);
  run.cpu_seconds = stopwatch.seconds();

  for (const BranchPointer& branch : findings.branches) {
    SISLCurve* curve = branch->pgeom;
    findings.pieces.add_curve(curve->et[curve->ik - 1], curve->et[curve->in],
                              [&](double t) { return point_on(curve, t); });
  }
  run.readings = findings.pieces.readings();
  if (findings.failed_pairs > 0) {
    run.remark = fmt::format("pairs of patches on which it gave up: {}", findings.failed_pairs);
  }
  return run;
}

}  // namespace verisect::benchmarks
