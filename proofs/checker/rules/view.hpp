// What a set of rows proves about the solutions in one box (proofs/certificate.md, "Views").
#pragma once

#include "rules/step.hpp"

namespace verisect::checker {

/// For m equations in m unknowns, or in m + 1, one of which is the axis. Row i belongs to the i-th unknown
/// other than the axis. Local coordinates are those in which the box is the unit cube.
class View {
 public:
  /// `nets` are the terms over `box`; `step` has the "rows".
  View(const System& system, const std::vector<const Net*>& nets, Box box, std::optional<std::size_t> axis,
       const Json& step);
  /// Takes the "box" from the step too, and differentiates.
  [[nodiscard]] static View read(const System& system, std::optional<std::size_t> axis, const Json& step);
  /// The "axis" of a step, which it has unless the system is square.
  [[nodiscard]] static std::optional<std::size_t> read_axis(const System& system, const Json& step);

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const std::optional<std::size_t>& axis() const { return axis_; }
  [[nodiscard]] const Rows& rows() const { return rows_; }
  [[nodiscard]] std::size_t unknown_of(std::size_t row) const {
    return axis_ && row >= *axis_ ? row + 1 : row;
  }
  [[nodiscard]] const Dyadic& width(std::size_t j) const { return widths_[j]; }
  /// Throws TooLarge unless there is room for this many such views.
  void require_room_for(std::size_t copies) const;

  /// Holds the solutions in the box whose axis lies in `along`, a part of its side (lemma 2). It may reach
  /// beyond the box. Without an axis, `along` is ignored.
  [[nodiscard]] Box corridor(const Interval& along) const;
  [[nodiscard]] Box corridor() const { return corridor(box_[axis_.value_or(0)]); }

  /// Of the rows' Jacobian in the local coordinates other than the axis, if it was proved regular.
  [[nodiscard]] const std::optional<Elimination>& jacobian() const { return jacobian_; }
  /// The sign of the first or second derivative of an unknown along the curve, or 0 if it is unknown (lemma
  /// 5).
  [[nodiscard]] int slope_sign(std::size_t j) const { return slopes_.empty() ? 0 : sign(slopes_[j]); }
  [[nodiscard]] int bend_sign(std::size_t j) const;
  /// The derivative of an unknown by the local coordinate of the axis. Requires a regular Jacobian.
  [[nodiscard]] Interval velocity(std::size_t j) const { return widths_[j] * slopes_[j]; }

 private:
  /// One term, with values counted in units of 2^-precision.
  struct Part {
    Degrees degrees;
    Column weights;
    Interval per_weight;
    /// For each row: the numerator, and bounds on its quotient by the weights.
    std::vector<Column> numerators;
    std::vector<Interval> values;
  };

  Interval remainder(Part& part, std::size_t row, const std::vector<std::size_t>& unknowns, Column& rises);
  [[nodiscard]] static Interval quotient_derivative(const Part& part, std::size_t row,
                                                    std::initializer_list<std::size_t> axes);
  void differentiate();

  const System* system_;
  Box box_;
  std::optional<std::size_t> axis_;
  Rows rows_;
  std::vector<Dyadic> widths_;
  std::vector<Part> parts_;
  /// At a solution, the local coordinate of a row's unknown lies in offset + tilt * (that of the axis).
  Box offsets_;
  std::vector<Dyadic> tilts_;
  std::optional<Elimination> jacobian_;
  /// In local coordinates.
  Box slopes_;
};

}  // namespace verisect::checker
