#include "certified/trim/seam.hpp"

#include <algorithm>
#include <numeric>

#include "certified/intersect/locate.hpp"
#include "certified/intersect/sampling.hpp"

namespace verisect::trimming {
namespace {

SeamPoint point_at(const intersect::Pair& pair, const intersect::Site& site, intersect::Mask faces) {
  SeamPoint point{0, &pair, site, faces, {}};
  for (int j = 0; j < 4; ++j) {
    double& x = point.places[j / 2][j % 2];
    x = std::clamp(site.traced() && !site.is_blurred() ? site.fine(j).hi : site.quick(j).mid(), 0.0, 1.0);
    if (faces != 0 && site.side(j, faces).width() == 0) x = site.side(j, faces).lo.get_d();
  }
  return point;
}

Position position_of(const Grids& grids, const SeamPoint& point) {
  const int side = grids[0][point.pair->pieces[0]] ? 0 : 1;
  return grids[side][point.pair->pieces[side]]->at(point.places[side]);
}

/// A triangle on a chord can be flat enough only if that is shorter than the cells beside it, which along a
/// side may be another piece's.
std::array<double, 4> steps_for(const intersect::Graph& graph, const intersect::Strand& strand,
                                const Grids& grids, int least_steps) {
  const intersect::Node &from = graph.nodes[strand.from], &to = graph.nodes[strand.to];
  std::array<double, 4> steps{1, 1, 1, 1};
  for (int j = 0; j < 4; ++j) {
    const std::optional<Grid>& own = grids[j / 2][from.pair->pieces[j / 2]];
    if (!own) continue;
    steps[j] = 0.9 * own->least_step(j % 2);
    for (std::size_t k = 0; (strand.faces & contact::faces_on(j / 2)) != 0 && k < grids[j / 2].size(); ++k) {
      if (const std::optional<Grid>& other = grids[j / 2][k])
        steps[j] = std::min({steps[j], other->least_step(0) / 2, other->least_step(1) / 2});
    }
    const double length = std::fabs(to.site.quick(j).mid() - from.site.quick(j).mid());
    if (least_steps > 1 && length > 0x1p-40) steps[j] = std::min(steps[j], length / (least_steps - 0.5));
  }
  return steps;
}

}  // namespace

Index Vertices::add(const Position& position) {
  positions_.push_back(position);
  return names_.emplace_back(size() - 1);
}

void Vertices::add_nodes_of(const Grid& grid) {
  const Index first = size();
  grid.add_nodes(positions_);
  names_.resize(positions_.size());
  std::iota(names_.begin() + first, names_.end(), first);
}

void Vertices::merge(Index a, Index b) {
  const auto [low, high] = std::minmax({name_of(a), name_of(b)});
  names_[high] = names_[a] = names_[b] = low;
}

void Vertices::reserve(std::size_t more) {
  positions_.reserve(positions_.size() + more);
  names_.reserve(positions_.capacity());
}

std::vector<Index> Vertices::move_out(const std::vector<char>& is_used, std::vector<Position>& positions) {
  Index count = 0;
  for (Index vertex = 0; vertex < size(); ++vertex) {
    names_[vertex] = count;
    if (is_used[vertex] != 0) positions_[count++] = positions_[vertex];
  }
  positions_.resize(count);
  positions = std::move(positions_);
  return std::move(names_);
}

Seam sample_seam(const intersect::Analysis& analysis, const Grids& grids, double distance, int least_steps,
                 Vertices& vertices) {
  const intersect::Graph& graph = analysis.graph;
  Seam seam;
  for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
    const intersect::Node& node = graph.nodes[index];
    node.site.refine(50);
    seam.points.push_back(point_at(*node.pair, node.site, node.faces));
    seam.points.back().vertex = static_cast<Index>(analysis.numbering.vertex_of[index]);
  }
  for (const std::size_t shown : analysis.numbering.shown)
    vertices.add(position_of(grids, seam.points[shown]));
  // The two vertices of a self-crossing are one point in space.
  for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
    if (graph.nodes[index].crosses)
      vertices.merge(seam.points[index].vertex, seam.points[*graph.nodes[index].crosses].vertex);
  }
  for (const intersect::Strand& strand : graph.strands) {
    std::vector<std::size_t>& polyline = seam.polylines.emplace_back(1, strand.from);
    const intersect::Fineness fineness{Rational(distance), true,
                                       steps_for(graph, strand, grids, least_steps)};
    for (const intersect::Site& site : intersect::sample(analysis.scene, graph, strand, fineness)) {
      site.refine(40);
      polyline.push_back(seam.points.size());
      SeamPoint& point =
          seam.points.emplace_back(point_at(*graph.nodes[strand.from].pair, site, strand.faces));
      point.vertex = vertices.add(position_of(grids, point));
    }
    polyline.push_back(strand.to);
  }
  seam.vertex_count = vertices.size();
  return seam;
}

}  // namespace verisect::trimming
