// A proved, regular solution of a system and a condition, known to any precision on demand.
#pragma once

#include <memory>
#include <optional>

#include "certified/solve/krawczyk.hpp"
#include "kernel/algebra/algebra.hpp"

namespace verisect::solve {

class Point;
using PointPtr = std::shared_ptr<Point>;

/// Asking for precision changes the enclosures and never the point. Not for two threads at once.
class Point {
 public:
  /// Runs Newton's method from `guess`, in the coordinates of `near`, and proves the result. Null if that
  /// fails. Moves to a finer frame if rounding error is what stops it; the enclosure is far smaller than
  /// `near`.
  [[nodiscard]] static PointPtr find(const Place& near, const State& guess, const Condition& condition);

  Point(const Frame& frame, const Condition& condition, const Krawczyk& proof, const Box& offsets);

  [[nodiscard]] const Frame& frame() const { return *region_.frame; }
  [[nodiscard]] const System& system() const { return frame().system(); }
  [[nodiscard]] const Condition& condition() const { return condition_; }
  /// Holds no other solution with this tangent. Its side along a level's axis is that level.
  [[nodiscard]] const Place& region() const { return region_; }
  /// At a level: encloses the curve's tangent in the point's frame, scaled to 1 along the level's axis.
  [[nodiscard]] const Box& tangent() const { return tangent_; }

  /// At a level: the approximate lengths of the Jacobian's columns, in the point's frame.
  [[nodiscard]] const Vector<double>& speeds() const { return speeds_; }

  /// Encloses the point in a frame's coordinates, about as well as doubles can.
  [[nodiscard]] Box in(const Frame& frame);
  /// The present enclosure in global coordinates, twice: quickly, and with all that is known.
  [[nodiscard]] const Twofold& fine(int axis) const { return fine_[axis]; }
  [[nodiscard]] RationalInterval side(int axis) const;
  [[nodiscard]] RationalBox box() const;
  /// Whether `side` knows more than `fine`.
  [[nodiscard]] bool is_beyond_twofold() const { return deep_ != nullptr; }

  /// No side of the enclosure is wider than 2^-bits().
  [[nodiscard]] long bits() const { return bits_; }
  void refine(long bits);
  /// Climbs one rung. False at the top of the ladder, which is set by the budget's depth.
  [[nodiscard]] bool sharpen();

  /// The sign of coordinate `axis` less the face `side` of the unit cube. Throws Undecided if it is unknown.
  [[nodiscard]] int compare_with_face(int axis, int side);
  /// The sign of a coordinate of the tangent. Throws Undecided if it is unknown.
  [[nodiscard]] int tangent_sign(int axis);
  /// True only if the condition provably holds here too; a sharper enclosure proves more.
  [[nodiscard]] bool satisfies(const Condition& other);
  /// Looks for the exact point with the present enclosure. Null if it is not found.
  [[nodiscard]] const AlgebraicPoint* find_exact();
  /// The exact point, if it has been found.
  [[nodiscard]] const AlgebraicPoint* exact() const { return exact_.get(); }

 private:
  struct Deep {
    RationalBox box;
    /// Where Newton's method goes on, in global coordinates.
    Vector<BigInterval> state;
  };

  [[nodiscard]] bool refine_in_twofold();
  [[nodiscard]] bool refine_in_mpfr(long bits, long precision);
  [[nodiscard]] Vector<BigInterval> starting_state(long precision) const;
  void set_deep(RationalBox box, Vector<BigInterval> state);
  void measure_fine();

  Condition condition_;
  Place region_;
  Box box_;
  Box tangent_;
  Vector<double> speeds_;
  Vector<Twofold, 4> fine_;
  long bits_ = 0;
  bool tried_twofold_ = false;
  long guessed_at_bits_ = 0;
  std::unique_ptr<Deep> deep_;
  std::unique_ptr<AlgebraicPoint> exact_;
};

/// The sign of a - b in one coordinate of each, as far as their present enclosures tell; else 0.
[[nodiscard]] int apparent_order(const Point& a, int axis_a, const Point& b, int axis_b);

/// Sharpens the less precise of two points. False at the top of the ladder.
[[nodiscard]] inline bool sharpen_coarser(Point& a, Point& b) {
  return (a.bits() <= b.bits() ? a : b).sharpen();
}

}  // namespace verisect::solve
