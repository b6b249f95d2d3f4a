#include "interfaces/formats/picture/curve_insets.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "interfaces/formats/picture/bounds.hpp"

namespace verisect::formats::picture {
namespace {

using Cluster = std::vector<const curve::Vertex*>;

/// Shares of a window: marks this close run together, and a cluster this wide can be made out as it is.
constexpr double crowded = 0.008, visible = 0.05;
/// A feature more slender than this is stretched.
constexpr long max_aspect = 8;
constexpr long spare_bits = 12;

std::vector<Cluster> clusters_in(const std::vector<curve::Vertex>& vertices, const curve::Rectangle& window) {
  Cluster shown;
  std::vector<std::array<double, 2>> places;
  for (const curve::Vertex& vertex : vertices) {
    if (!is_marked_in(vertex, window)) continue;
    shown.push_back(&vertex);
    places.push_back({share(vertex.position[0], window[0]), share(vertex.position[1], window[1])});
  }
  const auto distance = [&](std::size_t i, std::size_t j) {
    return std::max(std::fabs(places[i][0] - places[j][0]), std::fabs(places[i][1] - places[j][1]));
  };
  // The vertices come from left to right.
  boost::disjoint_sets_with_storage<> sets(shown.size());
  for (std::size_t i = 0; i < shown.size(); ++i) {
    for (std::size_t j = i + 1; j < shown.size() && places[j][0] - places[i][0] < crowded; ++j) {
      if (distance(i, j) < crowded) sets.union_set(i, j);
    }
  }
  std::map<std::size_t, std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < shown.size(); ++i) members[sets.find_set(i)].push_back(i);
  std::vector<Cluster> clusters;
  for (const auto& entry : members) {
    const std::vector<std::size_t>& indices = entry.second;
    const auto is_far = [&](std::size_t i) { return distance(i, indices.front()) > visible; };
    if (indices.size() < 2 || std::ranges::any_of(indices, is_far)) continue;
    Cluster& cluster = clusters.emplace_back();
    for (const std::size_t i : indices) cluster.push_back(shown[i]);
  }
  std::ranges::stable_sort(clusters, std::greater(), [](const Cluster& cluster) { return cluster.size(); });
  return clusters;
}

curve::Rectangle window_around(const Cluster& cluster, const curve::Rectangle& frame, long bits) {
  curve::Rectangle hull;
  for (const int axis : {0, 1}) {
    const auto [lowest, highest] = std::ranges::minmax(
        cluster, {}, [&](const curve::Vertex* vertex) -> const Rational& { return vertex->position[axis]; });
    hull[axis] = {lowest->position[axis], highest->position[axis]};
  }
  const Rational longer = std::max(hull[0].width(), hull[1].width());
  for (const int axis : {0, 1}) {
    Rational margin = hull[axis].width();
    if (margin * max_aspect > longer || margin < scaled(1, spare_bits - bits)) margin = longer;
    const Rational middle = hull[axis].midpoint();
    const RationalInterval wide = rounded_outward({middle - margin, middle + margin}, 6 - magnitude(margin));
    hull[axis] = {std::max(wide.lo, frame[axis].lo), std::min(wide.hi, frame[axis].hi)};
  }
  return hull;
}

}  // namespace

bool is_marked_in(const curve::Vertex& vertex, const curve::Rectangle& window) {
  return vertex.kind != curve::VertexKind::regular && vertex.kind != curve::VertexKind::infinity &&
         window[0].contains(vertex.position[0]) && window[1].contains(vertex.position[1]);
}

std::vector<Window> choose_windows(const curve::Result& result, long bits, std::size_t insets) {
  // A box without width or height is shown with some room on both sides.
  curve::Rectangle frame = result.frame;
  const Rational longer = std::max(frame[0].width(), frame[1].width());
  const Rational room = longer == 0 ? Rational(1) : Rational(longer / 8);
  for (RationalInterval& side : frame) {
    if (side.width() == 0) side = {side.lo - room, side.hi + room};
  }
  std::vector<Window> windows{{frame}};
  for (std::size_t parent = 0; parent < windows.size() && windows.size() <= insets; ++parent) {
    for (const Cluster& cluster : clusters_in(result.vertices, windows[parent].rectangle)) {
      if (windows.size() <= insets) windows.push_back({window_around(cluster, frame, bits), parent});
    }
  }
  return windows;
}

bool resolves(const std::vector<Window>& windows, long bits) {
  return std::ranges::all_of(windows, [&](const Window& window) {
    return std::min(window.rectangle[0].width(), window.rectangle[1].width()) >= scaled(1, spare_bits - bits);
  });
}

}  // namespace verisect::formats::picture
