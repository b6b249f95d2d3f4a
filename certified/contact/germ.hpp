// The solutions near an exact point, as the zeros of one analytic function of two parameters
// (proofs/fences.md, "The gap").
#pragma once

#include "certified/contact/graph.hpp"
#include "certified/contact/series.hpp"
#include "kernel/algebra/number_field.hpp"

namespace verisect::contact {

/// Both patches about the point, in coordinates of space in which the second is (u, v, 0) to first order.
/// Against an implicit surface the third column of the first is the gap, and there is no second.
template <class T>
struct Germ {
  std::vector<Series<T>> first;
  std::vector<Series<T>> second;
  T zero;
};

/// Functions of the first patch's parameters, measured from the point.
template <class T>
struct Expansion {
  Series<T> gap;
  /// The second patch's parameters, if it has any.
  std::vector<Series<T>> others;
};

[[nodiscard]] Expansion<Residue> expand(const Germ<Residue>& germ, int order);
[[nodiscard]] Expansion<Interval> expand(const Germ<Interval>& germ, int order);

/// A point with coordinates in the field of one real algebraic number.
class ExactPlace {
 public:
  /// Nothing if the degree of the field would be high.
  [[nodiscard]] static std::optional<ExactPlace> of(const Point& point);

  [[nodiscard]] const Point& point() const { return point_; }
  /// With the parameters of `first` free. Nothing unless the point is a solution, and the other patch has a
  /// normal there or is implicit.
  [[nodiscard]] std::optional<Germ<Residue>> germ(const Patches& patches, int first) const;
  [[nodiscard]] Interval enclosed(const Residue& value) const;
  [[nodiscard]] Series<Interval> enclosed(const Series<Residue>& series) const;
  [[nodiscard]] Germ<Interval> enclosed(const Germ<Residue>& germ) const;

 private:
  explicit ExactPlace(const Point& point);
  /// Makes the field large enough for one more coordinate.
  void adjoin(const NumberPtr& x);
  [[nodiscard]] Series<Residue> shifted(const MultiPoly& polynomial, int order, int surface) const;

  NumberPtr generator_;
  std::vector<Residue> coordinates_;
  Point point_;
};

/// For all complex parameters of the first patch up to `free` in size, just one point of the second up to
/// `other` has the same first two coordinates. It is at most half of that, and the gap is at most `gap`.
struct Polydisc {
  double free = 0;
  double other = 0;
  double gap = 0;
};

[[nodiscard]] std::optional<Polydisc> polydisc_of(const Germ<Interval>& germ);

/// Bounds a polynomial where both variables are at most `radius` in size.
[[nodiscard]] double majorant(const Series<Interval>& polynomial, double radius);

}  // namespace verisect::contact
