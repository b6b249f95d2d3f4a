#include "certified/contact/overlap.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "certified/contact/zeros.hpp"

namespace verisect::contact {
namespace {

/// Throws Undecided unless the polynomials vanish together only on these sides, or outside the domain.
void require_zeros_on(Mask sides, std::span<const MultiPoly> polynomials, const Patch& patch) {
  const Zeros zeros = common_zeros(polynomials, patch.budget());
  const auto is_side = [&](const MultiPoly& curve) {
    bool found = false;
    each_face(sides,
              [&](int side) { found = found || curve == face_equation(face_of(0, side)).primitive(); });
    return found;
  };
  const auto is_on_side = [&](const std::array<NumberPtr, 2>& place) {
    const std::optional<Mask> faces = faces_at({place[0], place[1]}, 0, patch);
    bool found = !faces;
    each_face(faces.value_or(0), [&](int face) { found = found || (sides & bit(side_of(face))) != 0; });
    return found;
  };
  if (!std::ranges::all_of(zeros.curves, is_side) || !std::ranges::all_of(zeros.points, is_on_side))
    throw Undecided("the patches lie on one surface, which may be singular inside one of them");
}

void require_smooth(const Patch& patch, const Implicit& implicit) {
  require_zeros_on(bit(surface::Piece::sides) - 1, patch.normal(), patch);
  std::array<MultiPoly, 3> gradient;
  for (int c = 0; c < 3; ++c) gradient[c] = implicit.equation.derivative(c).composed(patch.point());
  require_zeros_on(patch.poles(), gradient, patch);
}

/// The node of `graph` that an end of a cut is tied to. Marks the strand that it lies on.
std::size_t anchor(Graph& graph, const Node& end) {
  if ((end.faces & graph.poles()) != 0) {
    for (std::size_t node = 0; node < graph.nodes.size(); ++node) {
      if (graph.share_pole(graph.nodes[node], end)) return node;
    }
    throw std::logic_error("a pole in an overlap has no node");
  }
  Strand& strand = graph.strands[graph.strand_through(end.point)];
  strand.bounds_overlap = true;
  return strand.from;
}

void bridge_along(Graph& graph, const std::shared_ptr<Lifting>& lifting, const MultiPoly& line) {
  Graph cut{graph.patches, {}, {}, {}};
  add_lifts(cut, lifting, {{line, {}, 1}});
  boost::disjoint_sets_with_storage<> parts(cut.nodes.size());
  std::vector<bool> is_end(cut.nodes.size());
  for (const Strand& strand : cut.strands) {
    if (strand.faces != 0) throw std::logic_error("a cut runs along a border");
    parts.union_set(strand.from, strand.to);
    is_end[strand.from] = is_end[strand.to] = true;
  }
  std::vector<std::optional<std::size_t>> first(cut.nodes.size());
  for (std::size_t node = 0; node < cut.nodes.size(); ++node) {
    if (!is_end[node] || cut.nodes[node].faces == 0) continue;
    const std::size_t here = anchor(graph, cut.nodes[node]);
    std::optional<std::size_t>& other = first[parts.find_set(node)];
    if (other) graph.bridges.push_back({*other, here});
    other = here;
  }
}

}  // namespace

std::vector<Factor> sides_of(const Patch& patch, int surface) {
  std::vector<Factor> sides;
  for (int side = 0; side < surface::Piece::sides; ++side) {
    if (patch.piece().has_side(side) && (patch.poles() & bit(side)) == 0)
      sides.push_back({face_equation(face_of(surface, side)).primitive(), {}, 2});
  }
  if (sides.empty()) throw Undecided("all sides of a patch in an overlap collapse");
  return sides;
}

void add_overlap_borders(Graph& graph, const std::shared_ptr<PatchLifting>& lifting) {
  const int source = lifting->source(), target = lifting->target();
  if (graph.patches[target]->is_implicit())
    return add_lifts(graph, lifting, sides_of(*graph.patches[source], source));
  for (const auto& patch : graph.patches) require_smooth(*patch, *lifting->implicit());
  const auto implicit = graph.patches[source]->implicit(lifting->implicit()->equation.total_degree());
  if (!implicit) throw Undecided("a patch in an overlap is not a surface");
  add_lifts(graph, lifting, sides_of(*graph.patches[source], source));

  const auto back = std::make_shared<PatchLifting>(graph.patches, target, implicit);
  Graph other{graph.patches, {}, {}, {}};
  add_lifts(other, back, sides_of(*graph.patches[target], target));
  std::vector<std::size_t> names;
  for (const Node& node : other.nodes) {
    const bool is_known = (node.faces & faces_on(source)) != 0 && (node.faces & graph.poles()) == 0;
    names.push_back(is_known ? graph.insert(node.point) : graph.add(node.point, node.faces));
    graph.nodes[names.back()].turning |= node.turning;
  }
  for (Strand& strand : other.strands) {
    if ((strand.faces & faces_on(source)) != 0) continue;
    strand.from = names[strand.from];
    strand.to = names[strand.to];
    graph.strands.push_back(std::move(strand));
  }
}

void bridge_overlap(Graph& graph, const std::shared_ptr<Lifting>& lifting) {
  for (const int axis : lifting->plane()) {
    std::vector<NumberPtr> levels;
    for (const Node& node : graph.nodes) insert_sorted(levels, node.point[axis]);
    for (std::size_t k = 1; k < levels.size(); ++k)
      bridge_along(graph, lifting, MultiPoly::with_root(axis, rational_between(*levels[k - 1], *levels[k])));
  }
}

}  // namespace verisect::contact
