// The graph of the intersection of two surfaces (proofs/certificate.md, theorem 14).
#include <set>

#include "rules/glue.hpp"
#include "rules/jobs.hpp"

namespace verisect::checker {
namespace {

using Edge = std::array<std::size_t, 2>;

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
      const Net& net = piece.fan ? *piece.fan : piece.net;
      if (!piece.is_implicit() && net.has_positive_weights()) {
        bounds.push_back({range_of(net, net.numerators[0]), range_of(net, net.numerators[1]),
                          range_of(net, net.numerators[2])});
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

void check_pairs(Scene& scene, const Json& pairs, std::vector<std::string>& unchecked) {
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
    Curve curve = check_curve(scene.pieces(pair).system(step["bases"]), step);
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
  summary.allow_keys({"components", "cycles", "endpoints", "isolated_points", "branch_points", "overlaps"});
  require_summary(summary["components"], components);
  require_summary(summary["cycles"], std::ssize(edges) - std::ssize(degrees) + components);
  require_summary(summary["endpoints"], std::ranges::count(degrees, 1));
  require_summary(summary["isolated_points"], std::ranges::count(degrees, 0));
  require_summary_list(summary["branch_points"], branches);
  require_summary(summary["overlaps"], 0);
}

}  // namespace

void check_intersect(std::array<Surface, 2> surfaces, const Json& certificate,
                     std::vector<std::string>& unchecked) {
  certificate.allow_keys({"format", "problem", "summary", "vertices", "edges", "proof"});
  if (std::ranges::any_of(surfaces[0], &Piece::is_implicit) &&
      std::ranges::any_of(surfaces[1], &Piece::is_implicit))
    throw Malformed("only one of the two surfaces may be implicit");
  Scene scene{std::move(surfaces), {}, {}};
  check_pairs(scene, certificate["proof"]["pairs"], unchecked);
  std::optional<Classes> classes;
  if (unchecked.empty()) classes = glue(scene, certificate["proof"]["borders"], unchecked);
  const std::vector<Json> vertices = certificate["vertices"].items();
  const std::vector<std::size_t> vertex_of =
      check_vertices(scene, vertices, unchecked.empty() ? &*classes : nullptr);
  if (!unchecked.empty())
    throw NoRule(certificate["summary"].place() + ": the graph rests on unchecked steps");

  std::vector<Edge> claimed, proved;
  for (const Json& edge : certificate["edges"].items()) {
    edge.allow_keys({"from", "to"});
    claimed.push_back({edge["from"].natural(), edge["to"].natural()});
  }
  for (const auto& [from, to] : scene.curve.strands) proved.push_back({vertex_of[from], vertex_of[to]});
  require(normalized(claimed) == normalized(proved), Condition::edges, certificate["edges"]);
  check_summary(certificate["summary"], vertices.size(), proved);
}

}  // namespace verisect::checker
