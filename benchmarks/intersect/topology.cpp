#include "benchmarks/intersect/topology.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <utility>

namespace verisect::benchmarks {
namespace {

using DisjointSets = boost::disjoint_sets_with_storage<>;

double distance_between(const Point& p, const Point& q) {
  return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

std::size_t count_sets(DisjointSets& sets, std::size_t elements) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < elements; ++i) count += sets.find_set(i) == i ? 1 : 0;
  return count;
}

}  // namespace

std::string topology_text(std::size_t components, std::size_t cycles, std::size_t endpoints) {
  return fmt::format("{}/{}/{}", components, cycles, endpoints);
}

void Pieces::add_point(const Point& point) { pieces_.push_back({.start = point, .end = point, .reach = 0}); }

void Pieces::add_curve(double first, double last, const std::function<Point(double)>& point_at) {
  constexpr int samples = 16;
  Piece piece{.start = point_at(first), .end = point_at(last), .reach = 0};
  for (int k = 1; k <= samples; ++k) {
    const Point sample = point_at(std::lerp(first, last, static_cast<double>(k) / samples));
    piece.reach = std::max(piece.reach, distance_between(piece.start, sample));
  }
  pieces_.push_back(piece);
}

std::string Pieces::joined_at(double distance) const {
  std::vector<Point> ends;
  for (const Piece& piece : pieces_) ends.insert(ends.end(), {piece.start, piece.end});

  DisjointSets sets(ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (distance_between(ends[i], ends[j]) <= distance) sets.union_set(i, j);
    }
  }
  const std::size_t vertices = count_sets(sets, ends.size());

  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (std::size_t k = 0; k < pieces_.size(); ++k) {
    if (pieces_[k].reach > distance) edges.emplace_back(sets.find_set(2 * k), sets.find_set(2 * k + 1));
  }
  std::vector<int> degrees(ends.size());
  for (const auto& [from, to] : edges) {
    ++degrees[from];
    ++degrees[to];
    sets.union_set(from, to);
  }
  const std::size_t components = count_sets(sets, ends.size());
  return topology_text(components, edges.size() + components - vertices, std::ranges::count(degrees, 1));
}

std::vector<std::string> Pieces::readings() const {
  std::vector<std::string> readings;
  for (const double distance : {1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2}) {
    std::string reading = joined_at(distance);
    if (std::ranges::find(readings, reading) == readings.end()) readings.push_back(std::move(reading));
  }
  return readings;
}

}  // namespace verisect::benchmarks
