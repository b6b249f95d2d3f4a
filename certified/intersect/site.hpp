// A point of one pair of pieces, whether the tracer or exact algebra found it.
#pragma once

#include "certified/contact/faces.hpp"
#include "certified/contact/number.hpp"

namespace verisect::intersect {

using trace::bit;
using trace::Mask;

/// Where the parameters of a pair are among the unknowns of its system.
struct Layout {
  static constexpr int absent = -1;

  /// Those of a, then those of b. An implicit surface has none.
  std::array<int, 4> parameters{0, 1, 2, 3};
  /// The third barycentric weight of each triangle.
  std::array<int, 2> weights{absent, absent};

  /// From a set of unknowns, and from faces of the system's cube.
  [[nodiscard]] Mask parameters_in(Mask unknowns) const;
  [[nodiscard]] Mask faces_in(Mask cube_faces) const;
};

/// Its four coordinates are the parameters of both pieces, in [0, 1]; those of an implicit surface are 0.
/// Copies share what they learn.
class Site {
 public:
  Site() = default;
  Site(trace::PointPtr point, const Layout& layout)
      : traced_(std::move(point)), unknowns_(layout.parameters) {}
  explicit Site(const contact::Point& point) : exact_(std::make_shared<const contact::Point>(point)) {}

  /// Stands for an unknown point between this site and another of one strand. Its enclosure holds both, and
  /// gets no sharper; as a point of the curve it is still this one.
  [[nodiscard]] Site blurred_to(const Site& other) const;
  [[nodiscard]] bool is_blurred() const { return blur_ != nullptr; }

  /// One of these two is null.
  [[nodiscard]] const trace::PointPtr& traced() const { return traced_; }
  [[nodiscard]] const contact::Point* exact() const { return exact_.get(); }

  [[nodiscard]] Interval quick(int j) const {
    if (blur_) return Interval::enclosing((*blur_)[j]);
    if (exact_) return (*exact_)[j]->quick();
    return unknowns_[j] == Layout::absent ? Interval::point(0) : traced_->fine(unknowns_[j]).interval();
  }
  /// Requires a traced site.
  [[nodiscard]] Twofold fine(int j) const {
    return unknowns_[j] == Layout::absent ? Twofold::point(0) : traced_->fine(unknowns_[j]);
  }
  [[nodiscard]] RationalInterval side(int j) const;
  /// The same, but exact where `faces` holds the coordinate.
  [[nodiscard]] RationalInterval side(int j, Mask faces) const;
  /// The coordinate, if it is found to be rational without much work.
  [[nodiscard]] std::optional<Rational> rational(int j) const;

  /// No side is wider than 2^-bits().
  [[nodiscard]] long bits() const;
  void refine(long bits) const;
  /// Climbs one rung. False at the top of the ladder.
  [[nodiscard]] bool sharpen() const;

  /// The sign of a - b in one coordinate, as far as their present enclosures tell; else 0.
  friend int apparent_order(const Site& a, const Site& b, int j);

 private:
  trace::PointPtr traced_;
  std::array<int, 4> unknowns_{};
  std::shared_ptr<const contact::Point> exact_;
  std::shared_ptr<const RationalBox> blur_;
};

/// Sharpens the less precise of two sites. False at the top of the ladder.
[[nodiscard]] inline bool sharpen_coarser(const Site& a, const Site& b) {
  return (a.bits() <= b.bits() ? a : b).sharpen();
}

}  // namespace verisect::intersect
