#include "certified/intersect/certify.hpp"

#include <algorithm>
#include <set>

#include "certified/intersect/locate.hpp"

namespace verisect::intersect {
namespace {

bool is_checkable(const Pair& pair) {
  return pair.curve && pair.centers.empty() && !pair.system->is_magnified();
}

/// About the logarithm of how fast a piece's points move with its parameters, in placed space.
long speed_bits(const Net& net) {
  const Shape& shape = net.shape();
  double speed =
      shape.total_degree * std::max({net.magnitude(0), net.magnitude(1), net.magnitude(2), 0x1p-100});
  if (shape.rational) {
    double least = HUGE_VAL;
    for (std::ptrdiff_t k = 0; k < shape.count; ++k)
      least = std::min(least, net.leading()[k * shape.lanes + 3] / net.leading()[3]);
    // Coefficients that change sign say little about how small the weight gets.
    least = (least > 0 ? least : 0x1p-20) * std::fabs(net.leading()[3]);
    speed *= net.magnitude(3) / least / least;
  }
  return std::clamp(std::ilogb(speed), -100, 2000);
}

/// The bits of a pair's unknowns that decide whether a vertex's enclosures hold.
long bits_for(const Vertex& vertex, const Scene& scene, const Pair& pair) {
  long bits = 0, in_space = 0;
  for (const RationalInterval& side : vertex.xyz) in_space = std::max(in_space, solve::grid_bits(side));
  if (const surface::Box3* space = space_of(scene, pair)) {
    for (const RationalInterval& side : *space)
      bits = std::max(bits, in_space + scene.placement().exponent + magnitude(side.width()));
  }
  for (int side = 0; side < 2; ++side) {
    const surface::Piece& piece = scene.piece(pair, side);
    if (piece.net != nullptr)
      bits = std::max(bits, in_space + scene.placement().exponent + speed_bits(*piece.net));
    for (int axis = 0; axis < 2; ++axis) {
      if (!piece.has_parameter(axis)) continue;
      const surface::Span& span = *piece.spans[axis];
      const long length =
          std::isnormal(span.length.hi) ? std::ilogb(span.length.hi) : magnitude(span.range.width());
      bits = std::max(bits, solve::grid_bits(vertex.parameters[side][axis]) + length);
    }
  }
  return bits;
}

std::vector<trace::Marks> marks_of(const Scene& scene, const Graph& graph, const Numbering& numbering,
                                   const Result& result) {
  std::vector<trace::Marks> marks(scene.pairs().size());
  const auto own = [&](const Node& node) -> trace::Marks& { return marks[node.pair - scene.pairs().data()]; };
  // A vertex may have its enclosures from an exact pair, and then be sharper than a traced point can show.
  const bool is_all_traced = std::ranges::all_of(scene.pairs(), is_checkable);
  for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
    const Node& node = graph.nodes[index];
    if (!is_checkable(*node.pair)) continue;
    trace::Point& point = *node.site.traced();
    const std::size_t vertex = numbering.vertex_of[index];
    const bool shows = is_all_traced && numbering.shown[vertex] == index;
    // Gluing told the nodes on faces apart, and may have needed all that is known of them.
    const long known = node.faces == 0             ? 0
                       : point.is_beyond_twofold() ? point.bits()
                                                   : std::min(point.bits(), 64L);
    own(node).of[&point] = {
        vertex, shows, std::max(known, shows ? bits_for(result.vertices[vertex], scene, *node.pair) : 0)};
  }
  for (const Strand& strand : graph.strands) {
    const Node& end = graph.nodes[strand.to];
    if (!is_checkable(*end.pair)) continue;
    const std::vector<trace::Station>& stations = strand.arc->stations;
    if (end.site.traced() != stations[strand.last].point)
      own(end).after[stations[strand.last - 1].point.get()].push_back(end.site.traced());
  }
  return marks;
}

std::vector<BorderProof> borders_of(const Graph& graph) {
  std::vector<BorderProof> borders;
  std::set<std::array<std::size_t, 4>> listed;
  const auto is_plain = [](const surface::BorderMap& map) {
    return map == surface::BorderMap::identity() || map == surface::BorderMap::reversal();
  };
  for (const Joint& joint : graph.joints) {
    if (!joint.map || is_plain(*joint.map)) continue;
    BorderProof border;
    for (std::size_t k = 0; k < 2; ++k) {
      border.sides[2 * k] = graph.nodes[joint.nodes[k]].pair->pieces[contact::surface_of(joint.faces[k])];
      border.sides[2 * k + 1] = joint.faces[k];
    }
    if (!listed.insert(border.sides).second) continue;
    border.numerator = joint.map->numerator;
    border.denominator = joint.map->denominator;
    borders.push_back(std::move(border));
  }
  return borders;
}

}  // namespace

Proof certify(const Scene& scene, const Graph& graph, const Numbering& numbering, const Result& result) {
  const std::vector<trace::Marks> marks = marks_of(scene, graph, numbering, result);
  Proof proof{std::vector<PairProof>(marks.size()), borders_of(graph)};
  scene.budget().for_each(marks.size(), [&](std::size_t k) {
    const Pair& pair = scene.pairs()[k];
    proof.pairs[k].pieces = pair.pieces;
    if (is_checkable(pair)) {
      proof.pairs[k].curve = trace::certify(*pair.curve, pair.system->exponents(scene.placement()), marks[k],
                                            scene.is_sweep() ? pair.system->layout().parameters[3] : no_axis);
    } else {
      proof.pairs[k].curve.unchecked = "this contact was decided by exact algebra";
    }
  });
  return proof;
}

}  // namespace verisect::intersect
