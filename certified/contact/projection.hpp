// One parameter as an algebraic function of another: a plane curve, swept exactly in the unit square.
#pragma once

#include "certified/contact/number.hpp"
#include "certified/curve/sweep.hpp"

namespace verisect::contact {

class Projection : public std::enable_shared_from_this<Projection> {
 public:
  /// A place where something happens inside the square.
  struct Column {
    NumberPtr x;
    /// For each point over it, what the curve does there. Empty for a constant.
    std::vector<curve::Vertex> points;
    /// For each arc on the left, and on the right, the point in which it ends.
    std::array<std::vector<long>, 2> ends;
  };

  /// Requires an irreducible relation in the variables x and y that depends on y.
  Projection(const MultiPoly& relation, int x, int y, const Budget& budget);

  [[nodiscard]] const MultiPoly& relation() const { return relation_; }
  /// The variable of the function's values.
  [[nodiscard]] int axis() const { return axis_; }
  [[nodiscard]] bool is_constant() const { return !reduced_; }
  [[nodiscard]] bool is_empty() const;
  /// Ascending. Between two of them, the points over x keep their number and their order, and each is simple,
  /// moves one way, and is neither 0 nor 1; or else it is constant.
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// The values in [0, 1], ascending. Requires an object that is owned by a shared pointer.
  [[nodiscard]] std::vector<NumberPtr> over(const NumberPtr& x);
  /// Just one of them. Requires an `x` in [0, 1].
  [[nodiscard]] NumberPtr value_at(const Rational& x, int index) const;

 private:
  struct Lift;

  [[nodiscard]] std::vector<RealAlgebraic> roots_at(const Rational& x) const;

  MultiPoly relation_;
  int abscissa_;
  int axis_;
  const Budget& budget_;
  std::vector<NumberPtr> constants_;
  std::unique_ptr<curve::Reduced> reduced_;
  /// Also those outside the square.
  std::vector<curve::Event> events_;
  std::vector<Column> columns_;
  /// `reduced_` knows their polynomials by address.
  std::vector<RealAlgebraic> pinned_;
};

}  // namespace verisect::contact
