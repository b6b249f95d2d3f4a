// One moving surface, with all that the search needs of it.
#pragma once

#include <deque>

#include "certified/deform/strata.hpp"

namespace verisect::deform {

/// polynomial * factor
struct Column {
  MultiPoly polynomial;
  Rational factor;
};

/// The net over the unit cube of `variables`. Without a weight it is not rational.
[[nodiscard]] std::unique_ptr<Net> net_of(const std::vector<Column>& channels,
                                          const std::optional<Column>& weight, const Vector<int>& variables,
                                          const Budget& budget);

/// Where the nets of these surfaces should lie.
[[nodiscard]] surface::Placement placement_for(const std::vector<std::vector<MovingPiece>>& surfaces);

/// For one thread at a time, but for `slice`.
class Body {
 public:
  Body(std::vector<MovingPiece> pieces, const surface::Placement& placement, const Budget& budget);

  [[nodiscard]] const std::vector<MovingPiece>& pieces() const { return pieces_; }
  [[nodiscard]] const Strata& strata() const { return strata_; }
  /// The placed point over the two parameters and the time. Requires a piece that is not implicit.
  [[nodiscard]] const Net& net(std::size_t piece) const { return *nets_[piece]; }
  /// Holds a piece at all times, or with `faces` the part of it on those faces of its cube.
  [[nodiscard]] std::array<Interval, 3> bounds(std::size_t piece, trace::Mask faces = 0) const;
  /// X, Y and Z of a point of the piece, placed, and scaled with a weight that starts at 1; then that weight.
  [[nodiscard]] std::vector<Column> placed(std::size_t piece, const Homogeneous& point) const;

  /// In the unit cube of a piece. Outside these boxes, its two tangents are independent.
  [[nodiscard]] const std::vector<RationalBox>& irregular(std::size_t piece) const {
    return irregular_[piece];
  }
  /// That of an implicit piece, or of low degree for a regular piece that only translates. Else zero.
  [[nodiscard]] const MultiPoly& equation(std::size_t piece) const;

  /// The pieces at one time.
  [[nodiscard]] std::vector<surface::GivenPiece> slice(const Rational& time) const;

 private:
  [[nodiscard]] MultiPoly find_equation(const MovingPiece& piece) const;

  std::vector<MovingPiece> pieces_;
  surface::Placement placement_;
  const Budget& budget_;
  Strata strata_;
  std::vector<std::unique_ptr<Net>> nets_;
  std::vector<std::vector<RationalBox>> irregular_;
  mutable std::vector<std::optional<MultiPoly>> equations_;
};

/// The two surfaces, and what they share.
struct Stage {
  [[nodiscard]] const MovingPiece& piece(int side, std::size_t index) const {
    return bodies[side].pieces()[index];
  }

  /// A third may follow.
  std::deque<Body> bodies;
  surface::Placement placement;
  RationalInterval time;
  Budget& budget;
};

}  // namespace verisect::deform
