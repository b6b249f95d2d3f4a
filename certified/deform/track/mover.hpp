// Moves single points with the curve, in doubles. Nothing here is proved.
#pragma once

#include "certified/deform/body.hpp"

namespace verisect::deform {

/// In the placed space of the nets.
using Arrow = Vector3<double>;

/// start + factor * step
[[nodiscard]] inline Arrow plus(const Arrow& start, double factor, const Arrow& step) {
  return {start[0] + factor * step[0], start[1] + factor * step[1], start[2] + factor * step[2]};
}
[[nodiscard]] inline double distance(const Arrow& a, const Arrow& b) {
  const Arrow gap = plus(a, -1, b);
  return std::sqrt(dot(gap, gap));
}

/// The coordinates of the vector's projection to the plane of two others.
[[nodiscard]] std::array<double, 2> in_plane(const Arrow& vector, const Arrow& first, const Arrow& second);

/// A point of the curve.
struct Bead {
  std::array<std::size_t, 2> pieces{};
  /// In the unit square of each piece.
  std::array<std::array<double, 2>, 2> at{};
  /// For an end of the curve, the face that it stays on: 4 * surface + side. Else -1.
  int border = -1;
  Arrow xyz{};
  /// Of unit length, and of either sign.
  Arrow tangent{};
  /// The rates of `at` and of `xyz` along the evolution field.
  std::array<std::array<double, 2>, 2> drift{};
  Arrow velocity{};
};

class Mover {
 public:
  enum class Outcome { settled, has_left, failed };

  /// A piece near a point. An implicit one has no tangents.
  struct Plane {
    Arrow point{};
    std::array<Arrow, 2> tangents{};
    Arrow normal{};
    Arrow velocity{};
  };

  explicit Mover(const Stage& stage);

  [[nodiscard]] const Stage& stage() const { return stage_; }
  void set_time(double time) { time_ = time; }
  [[nodiscard]] Plane plane(const Bead& bead, int side);

  /// Corrects a bead onto the curve, near `aim` if that is given, and sets its tangent and its drift.
  [[nodiscard]] Outcome settle(Bead& bead, const Arrow* aim = nullptr);
  /// One Euler step of the evolution field.
  static void predict(Bead& bead, double step);

  [[nodiscard]] Arrow placed(const surface::Point3& point) const;
  [[nodiscard]] TrackedPoint reported(const Bead& bead) const;

 private:
  /// A piece at one time: for each control point, four columns and then their rates.
  struct Still {
    double time = NAN;
    std::vector<std::array<double, 8>> points;
  };
  struct Monomial {
    MultiPoly::Exponents powers;
    double coefficient;
  };

  [[nodiscard]] bool is_implicit(const Bead& bead, int side) const {
    return stage_.piece(side, bead.pieces[side]).is_implicit();
  }
  [[nodiscard]] const Still& still(int side, std::size_t piece);
  [[nodiscard]] Plane implicit_plane(const Bead& bead, int side) const;
  /// Takes parameters beyond a side into the next piece. False if they are beyond a border.
  [[nodiscard]] bool wrap(Bead& bead, int side) const;

  const Stage& stage_;
  double time_ = 0;
  Arrow origin_{};
  std::array<std::vector<Still>, 2> stills_;
  std::array<std::vector<std::vector<Monomial>>, 2> equations_;
  /// The corner and the sides of each piece's domain.
  std::array<std::vector<std::array<double, 4>>, 2> domains_;
  std::array<std::vector<std::array<double, 2>>, 2> bases_;
};

}  // namespace verisect::deform
