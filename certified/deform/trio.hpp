// The equations of a point on three pieces.
#pragma once

#include "certified/deform/body.hpp"
#include "certified/solve/point.hpp"
#include "certified/trace/trace.hpp"

namespace verisect::deform {

/// The unknowns are the parameters of the pieces that have any, and then the time unless that is given.
class Trio {
 public:
  Trio(const Stage& stage, const std::array<std::size_t, 3>& pieces, std::optional<Rational> time);

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] int time_unknown() const { return parameters_; }
  /// Whether the point lies just on smooth edges, if on any side.
  [[nodiscard]] bool is_smooth(trace::Mask faces) const;
  /// No enclosure is wider than 2^-bits.
  [[nodiscard]] TriplePoint locate(solve::Point& point, long bits) const;

 private:
  const Stage& stage_;
  std::array<std::size_t, 3> pieces_;
  std::optional<Rational> time_;
  /// For each piece, its first unknown, or -1 if it is implicit.
  std::array<int, 3> firsts_{};
  int parameters_ = 0;
  std::vector<std::unique_ptr<Net>> nets_;
  std::unique_ptr<System> system_;
};

}  // namespace verisect::deform
