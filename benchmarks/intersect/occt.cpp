// Open CASCADE's GeomInt_IntSS.

#include <fmt/core.h>

#include <GeomInt_IntSS.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Curve.hxx>
#include <Standard_Failure.hxx>
#include <TColStd_Array2OfReal.hxx>
#include <TColgp_Array2OfPnt.hxx>
#include <algorithm>
#include <stdexcept>
#include <vector>

#include "benchmarks/intersect/peers.hpp"
#include "benchmarks/intersect/topology.hpp"

namespace verisect::benchmarks {
namespace {

using SurfaceHandle = opencascade::handle<Geom_Surface>;
using CurveHandle = opencascade::handle<Geom_Curve>;

struct DistinctKnots {
  std::vector<double> values;
  std::vector<int> multiplicities;
};

DistinctKnots distinct(const std::vector<double>& knots) {
  DistinctKnots result;
  for (const double knot : knots) {
    if (result.values.empty() || result.values.back() != knot) {
      result.values.push_back(knot);
      result.multiplicities.push_back(0);
    }
    ++result.multiplicities.back();
  }
  return result;
}

template <class Entry>
NCollection_Array1<Entry> borrowed(const std::vector<Entry>& entries) {
  return {entries.front(), 1, static_cast<int>(entries.size())};
}

SurfaceHandle to_occt(const DoubleSpline& spline) {
  TColgp_Array2OfPnt poles(1, spline.counts[0], 1, spline.counts[1]);
  TColStd_Array2OfReal weights(1, spline.counts[0], 1, spline.counts[1]);
  std::size_t index = 0;
  for (int j = 1; j <= spline.counts[1]; ++j) {
    for (int i = 1; i <= spline.counts[0]; ++i, ++index) {
      const Point& point = spline.points[index];
      poles(i, j) = gp_Pnt(point[0], point[1], point[2]);
      weights(i, j) = spline.weights.empty() ? 1 : spline.weights[index];
    }
  }
  const DistinctKnots u = distinct(spline.knots[0]);
  const DistinctKnots v = distinct(spline.knots[1]);
  const bool is_bezier = u.multiplicities == std::vector(2, spline.degrees[0] + 1) &&
                         v.multiplicities == std::vector(2, spline.degrees[1] + 1);
  // Both constructors notice equal weights and then make a polynomial surface.
  if (is_bezier) return new Geom_BezierSurface(poles, weights);
  return new Geom_BSplineSurface(poles, weights, borrowed(u.values), borrowed(v.values),
                                 borrowed(u.multiplicities), borrowed(v.multiplicities), spline.degrees[0],
                                 spline.degrees[1]);
}

std::vector<SurfaceHandle> to_occt(const std::vector<DoubleSpline>& splines) {
  std::vector<SurfaceHandle> surfaces;
  surfaces.reserve(splines.size());
  for (const DoubleSpline& spline : splines) surfaces.push_back(to_occt(spline));
  return surfaces;
}

Point from_occt(const gp_Pnt& point) { return {point.X(), point.Y(), point.Z()}; }

Run intersect_close_pairs(const DoubleProblem& problem) {
  constexpr bool fit_space_curve = true;
  constexpr bool fit_parameter_curves = false;
  const std::vector<SurfaceHandle> a = to_occt(problem.a);
  const std::vector<SurfaceHandle> b = to_occt(problem.b);
  std::vector<CurveHandle> curves;
  Pieces pieces;
  int failed_pairs = 0;

  Run run;
  const Stopwatch stopwatch;
  for (const auto& [i, j] : close_pairs(problem, peer_tolerance)) {
    const GeomInt_IntSS result(a[i], b[j], peer_tolerance, fit_space_curve, fit_parameter_curves,
                               fit_parameter_curves);
    if (!result.IsDone()) {
      ++failed_pairs;
      continue;
    }
    for (int k = 1; k <= result.NbLines(); ++k) curves.push_back(result.Line(k));
    for (int k = 1; k <= result.NbPoints(); ++k) pieces.add_point(from_occt(result.Point(k)));
  }
  run.cpu_seconds = stopwatch.seconds();

  for (const CurveHandle& curve : curves) {
    if (curve.IsNull()) continue;
    pieces.add_curve(curve->FirstParameter(), curve->LastParameter(),
                     [&](double t) { return from_occt(curve->Value(t)); });
  }
  run.readings = pieces.readings();
  if (failed_pairs > 0) run.remark = fmt::format("pairs of patches on which it gave up: {}", failed_pairs);
  return run;
}

}  // namespace

Run run_occt(const DoubleProblem& problem) {
  try {
    return intersect_close_pairs(problem);
  } catch (const Standard_Failure& failure) {
    // Open CASCADE's exceptions do not derive from std::exception.
    throw std::runtime_error(
        fmt::format("{}: {}", failure.DynamicType()->Name(), failure.GetMessageString()));
  }
}

}  // namespace verisect::benchmarks
