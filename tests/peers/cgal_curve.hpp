// CGAL's curve analysis, with quadratic refinement and the bitstream Descartes isolator.
#pragma once

#include <memory>

#include "certified/curve/curve.hpp"

namespace verisect::peers {

class CgalCurve {
 public:
  /// Analyses the curve over the box's range of x, for all y. Requires an equation that is not constant.
  explicit CgalCurve(const curve::Problem& problem);
  ~CgalCurve();

  /// The components, cycles, endpoints, isolated points and branch points in the whole plane.
  [[nodiscard]] curve::Summary summary() const;
  /// The points inside the box that do not have just one arc to the left and one to the right. Their
  /// coordinates are compared with the box as doubles.
  [[nodiscard]] std::size_t critical_points() const;

 private:
  struct Analysis;
  std::unique_ptr<Analysis> analysis_;
};

}  // namespace verisect::peers
