// Reads a topology from the loose pieces of curve that a peer returns.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "benchmarks/intersect/doubles.hpp"

namespace verisect::benchmarks {

/// As in "3/1/4".
[[nodiscard]] std::string topology_text(std::size_t components, std::size_t cycles, std::size_t endpoints);

class Pieces {
 public:
  void add_point(const Point& point);
  void add_curve(double first, double last, const std::function<Point(double)>& point_at);

  /// The distinct topologies that result from joining ends at distances of 1e-7, 1e-6, ..., 1e-2, in that
  /// order.
  [[nodiscard]] std::vector<std::string> readings() const;

 private:
  struct Piece {
    Point start;
    Point end;
    /// How far it strays from `start`; this tells a loop from a speck.
    double reach = 0;
  };

  [[nodiscard]] std::string joined_at(double distance) const;

  std::vector<Piece> pieces_;
};

}  // namespace verisect::benchmarks
