// The square systems whose roots are the possible events (proofs/deform.md, "Systems").
#pragma once

#include <map>

#include "certified/deform/body.hpp"
#include "certified/solve/roots.hpp"

namespace verisect::deform {

/// A piece, an edge that is not smooth, or a vertex that is not plain. The last two are named by their first
/// side or corner.
struct Stratum {
  std::size_t piece = 0;
  /// The sides of the piece that it lies on.
  trace::Mask faces = 0;

  [[nodiscard]] int dimension() const { return 2 - std::popcount(faces); }
  friend auto operator<=>(const Stratum&, const Stratum&) = default;
};

/// The point and the tangents of a stratum. Its parameters are the first variables.
struct StratumShape {
  StratumShape(const MovingPiece& piece, trace::Mask faces);

  /// The implicit equation at the point, and its derivative along each tangent.
  [[nodiscard]] std::vector<MultiPoly> against(const MultiPoly& equation) const;

  Homogeneous point;
  std::vector<Vector3<MultiPoly>> tangents;
};

/// The equation, or one of its derivatives, at a moving point.
[[nodiscard]] MultiPoly at_point(const MultiPoly& equation, const Homogeneous& point);

/// A stratum of each surface. The unknowns are the parameters of both, the time, and then, if the strata
/// have three or four parameters, two coordinates of a common normal.
struct Encounter {
  static constexpr int charts = 3;

  [[nodiscard]] int time_unknown() const { return parameters[0] + parameters[1]; }
  [[nodiscard]] bool has_normal() const { return time_unknown() > 2; }
  /// Without those that `unshare` adds.
  [[nodiscard]] int unknowns() const { return time_unknown() + (has_normal() ? 3 : 1); }
  /// The unknown that is a parameter of a stratum's piece, or -1 if that is fixed or missing.
  [[nodiscard]] int unknown_of(int surface, int axis) const;

  std::array<Stratum, 2> strata;
  /// An implicit piece has none.
  std::array<int, 2> parameters{};
  /// Of the normal.
  int chart = 0;
  std::vector<std::unique_ptr<Net>> own_nets{};
  std::unique_ptr<System> system{};
  /// Equation i is the checker's times 2^-exponents[i].
  std::vector<long> exponents{};
  solve::Roots roots{};
};

/// Gives the second surface a time and a normal of its own, as more unknowns that more equations tie to those
/// of the first. The roots stay. Frames can then cancel the terms' slopes, which a tiny feature needs.
void unshare(const Stage& stage, Encounter& encounter);

/// Those of all strata whose bounds meet.
class Encounters {
 public:
  explicit Encounters(const Stage& stage);

  std::deque<Encounter> all;

 private:
  /// The surface, the stratum, the other's parameters and the chart.
  using TermKey = std::tuple<int, Stratum, int, int>;

  void add(const Stage& stage, const std::array<Stratum, 2>& strata);
  void build(const Stage& stage, Encounter& encounter);

  std::map<TermKey, std::unique_ptr<Net>> terms_;
};

}  // namespace verisect::deform
