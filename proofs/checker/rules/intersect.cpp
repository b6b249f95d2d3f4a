// The graph of the intersection of two surfaces (proofs/certificate.md, theorem 14).
#include <set>

#include "rules/glue.hpp"
#include "rules/jobs.hpp"

namespace verisect::checker {
namespace {

using Edge = std::array<std::size_t, 2>;

std::vector<Range> bounds_of(const Piece& piece) {
  if (piece.is_implicit() || (piece.sections && !piece.sections->reach)) return {};
  const Net& net = piece.sections ? *piece.sections->reach : piece.fan ? *piece.fan : piece.net;
  std::vector<Range> box;
  for (std::size_t c = 0; c < 3 && net.has_positive_weights(); ++c) {
    const Range low = range_of(net, net.numerators[c]),
                high = range_of(net, net.numerators[c + net.numerators.size() - 3]);
    box.push_back({std::min(low.lo, high.lo), std::max(low.hi, high.hi)});
  }
  return box;
}

/// Lemma 1: pieces whose control points have disjoint bounds do not meet. An implicit surface has none, nor
/// has a piece without positive weights.
void require_all_pairs(const Scene& scene, const std::set<Pair>& listed, const Json& pairs) {
  std::vector<std::vector<Range>> bounds;
  std::vector<std::array<std::size_t, 2>> owners;
  const auto require_listed = [&](std::size_t surface, std::size_t own, std::size_t other) {
    require(listed.contains(surface == 0 ? Pair{own, other} : Pair{other, own}), Condition::pair_listed,
            pairs);
  };
  for (std::size_t surface = 0; surface < 2; ++surface) {
    for (std::size_t index = 0; index < scene.surfaces[surface].size(); ++index) {
      const Piece& piece = scene.surfaces[surface][index];
      if (std::vector<Range> box = bounds_of(piece); !box.empty()) {
        bounds.push_back(std::move(box));
        owners.push_back({surface, index});
        continue;
      }
      for (std::size_t other = 0; other < scene.surfaces[1 - surface].size(); ++other)
        require_listed(surface, index, other);
    }
  }
  for_each_meeting(bounds, [&](std::size_t a, std::size_t b) {
    if (owners[a][0] != owners[b][0]) require_listed(owners[a][0], owners[a][1], owners[b][1]);
  });
}

void check_pairs(Scene& scene, bool is_sweep, const Json& pairs, std::vector<std::string>& unchecked) {
  std::set<Pair> listed;
  for (const Json& step : pairs.items()) {
    const std::vector<Json> pieces = step["pieces"].items(2);
    const Pair pair{read_reference(pieces[0], scene.surfaces[0].size()),
                    read_reference(pieces[1], scene.surfaces[1].size())};
    require(listed.insert(pair).second, Condition::pairs_distinct, step);
    if (const std::optional<std::string> reason = admitted(step)) {
      unchecked.push_back(*reason);
      continue;
    }
    const PiecePair both = scene.pieces(pair);
    Curve curve = check_curve(both.system(step["bases"]), step,
                              is_sweep ? std::optional(both.parameters(1)[1]) : std::nullopt);
    const std::size_t first = scene.curve.nodes.size();
    for (const auto& [from, to] : curve.strands) scene.curve.strands.push_back({first + from, first + to});
    std::ranges::move(curve.nodes, std::back_inserter(scene.curve.nodes));
    scene.pair_of_node.resize(scene.curve.nodes.size(), pair);
  }
  require_all_pairs(scene, listed, pairs);
}

void check_enclosures(const Scene& scene, std::size_t node, const Json& vertex) {
  vertex.allow_keys({"patches", "a", "b", "xyz"});
  for (std::size_t surface = 0; surface < 2; ++surface) {
    const Piece& piece = scene.piece(node, surface);
    require(vertex["patches"].items(2)[surface].natural() == piece.patch, Condition::vertex_patches, vertex);
    const std::string_view key = surface == 0 ? "a" : "b";
    if (piece.is_implicit()) {
      require(!vertex.find(key), Condition::vertex_parameters, vertex);
      continue;
    }
    const Json claimed = vertex[key];
    const Box unit = scene.parameters(node, surface);
    const std::vector<Range> parameters{placed(unit[0], piece.domain[0]), placed(unit[1], piece.domain[1])};
    require(contains(read_enclosure(claimed, 2), parameters), Condition::vertex_parameters, claimed);
  }
  require(contains(read_enclosure(vertex["xyz"], 3), scene.position(node)), Condition::vertex_position,
          vertex["xyz"]);
}

/// Returns the vertex of each node. With `classes`, the vertices are exactly those.
std::vector<std::size_t> check_vertices(const Scene& scene, const std::vector<Json>& vertices,
                                        Classes* classes) {
  const std::vector<Node>& nodes = scene.curve.nodes;
  std::vector<std::size_t> vertex_of;
  std::vector<std::optional<std::size_t>> class_of(vertices.size());
  std::vector<bool> is_shown(vertices.size());
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const Json& step = nodes[node].step;
    const std::size_t vertex = vertex_of.emplace_back(read_reference(step["vertex"], vertices.size()));
    if (const std::optional<Json> shows = step.find("shows"); shows && shows->is_true()) {
      check_enclosures(scene, node, vertices[vertex]);
      is_shown[vertex] = true;
    }
    if (classes == nullptr) continue;
    const std::size_t first = classes->of(node);
    require(vertex_of[first] == vertex, Condition::glued_share_vertex, step);
    require(class_of[vertex].value_or(first) == first, Condition::vertex_is_one_point, step);
    class_of[vertex] = first;
  }
  for (std::size_t k = 0; k < vertices.size() && classes != nullptr; ++k)
    require(is_shown[k], Condition::vertex_shown, vertices[k]);
  return vertex_of;
}

/// Each with its lesser end first, and sorted.
std::vector<Edge> normalized(std::vector<Edge> edges) {
  for (Edge& edge : edges) std::ranges::sort(edge);
  std::ranges::sort(edges);
  return edges;
}

void check_summary(const Json& summary, std::size_t vertices, const std::vector<Edge>& edges) {
  Classes connected(vertices);
  std::vector<long> degrees(vertices), branches;
  for (const auto& [from, to] : edges) {
    connected.join(from, to);
    ++degrees[from];
    ++degrees[to];
  }
  long components = 0;
  for (std::size_t k = 0; k < vertices; ++k) {
    if (connected.of(k) == k) ++components;
    if (degrees[k] > 2) branches.push_back(degrees[k]);
  }
  std::ranges::sort(branches);
  require_summary(summary["components"], components);
  require_summary(summary["cycles"], std::ssize(edges) - std::ssize(degrees) + components);
  require_summary(summary["endpoints"], std::ranges::count(degrees, 1));
  require_summary(summary["isolated_points"], std::ranges::count(degrees, 0));
  require_summary_list(summary["branch_points"], branches);
  require_summary(summary["overlaps"], 0);
}

/// Theorem 18.
long tangent_sections(const Scene& scene, const Glued& glued, const std::vector<std::size_t>& vertex_of,
                      std::size_t vertices) {
  const std::vector<Node>& nodes = scene.curve.nodes;
  // The half-branches along which the time falls, and those along which it grows.
  std::vector<std::array<int, 2>> leaving(vertices);
  for (const auto& [from, to] : scene.curve.strands) {
    const bool grows = nodes[from].headings[1] > 0;
    ++leaving[vertex_of[from]][grows ? 1 : 0];
    ++leaving[vertex_of[to]][grows ? 0 : 1];
  }
  std::vector<bool> is_free(vertices), is_alone(vertices), is_tangent(vertices);
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    is_free[vertex_of[node]] = is_free[vertex_of[node]] || glued.free[node].any();
    is_alone[vertex_of[node]] = is_alone[vertex_of[node]] || glued.alone[node].any();
  }
  for (std::size_t k = 0; k < vertices; ++k) {
    const auto [falling, growing] = leaving[k];
    is_tangent[k] = falling > 1 || growing > 1 || (falling + growing < 2 && !is_free[k]);
  }
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const std::size_t k = vertex_of[node];
    if (leaving[k][0] + leaving[k][1] < 2 && is_free[k] && !is_alone[k])
      throw NoRule(nodes[node].step.place() + ": there is no rule that shows its sides to be a border");
    if (nodes[node].headings[0] != nodes[node].headings[1] && !is_tangent[k])
      throw NoRule(nodes[node].step.place() +
                   ": there is no rule for a section that may be tangent on a border");
  }
  return std::ranges::count(is_tangent, true);
}

}  // namespace

void check_intersect(std::array<Surface, 2> surfaces, bool is_sweep, const Json& certificate,
                     std::vector<std::string>& unchecked, const MayGlue& may_glue) {
  is_sweep ? certificate.allow_keys(
                 {"format", "problem", "summary", "vertices", "edges", "proof", "degrees", "space"})
           : certificate.allow_keys({"format", "problem", "summary", "vertices", "edges", "proof"});
  if (std::ranges::any_of(surfaces[0], &Piece::is_implicit) &&
      std::ranges::any_of(surfaces[1], &Piece::is_implicit))
    throw Malformed("only one of the two surfaces may be implicit");
  Scene scene{std::move(surfaces), {}, {}, may_glue};
  check_pairs(scene, is_sweep, certificate["proof"]["pairs"], unchecked);
  std::optional<Glued> glued;
  if (unchecked.empty()) glued = glue(scene, is_sweep, certificate["proof"]["borders"], unchecked);
  const std::vector<Json> vertices = certificate["vertices"].items();
  const std::vector<std::size_t> vertex_of =
      check_vertices(scene, vertices, unchecked.empty() ? &glued->classes : nullptr);
  if (!unchecked.empty())
    throw NoRule(certificate["summary"].place() + ": the graph rests on unchecked steps");

  std::vector<Edge> claimed, proved;
  for (const Json& edge : certificate["edges"].items()) {
    edge.allow_keys({"from", "to"});
    claimed.push_back({edge["from"].natural(), edge["to"].natural()});
  }
  for (const auto& [from, to] : scene.curve.strands) proved.push_back({vertex_of[from], vertex_of[to]});
  require(normalized(claimed) == normalized(proved), Condition::edges, certificate["edges"]);
  const Json summary = certificate["summary"];
  is_sweep ? summary.allow_keys({"components", "cycles", "endpoints", "isolated_points", "branch_points",
                                 "overlaps", "tangent_sections"})
           : summary.allow_keys(
                 {"components", "cycles", "endpoints", "isolated_points", "branch_points", "overlaps"});
  check_summary(summary, vertices.size(), proved);
  if (is_sweep)
    require_summary(summary["tangent_sections"], tangent_sections(scene, *glued, vertex_of, vertices.size()));
}

}  // namespace verisect::checker
