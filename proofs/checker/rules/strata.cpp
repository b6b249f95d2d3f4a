#include "rules/strata.hpp"

#include "math/sweep.hpp"

namespace verisect::checker {
namespace {

using Pieces = std::vector<MovingPiece>;
using Sides = std::vector<Part>;

bool is_null(const Vector& vector) {
  return std::ranges::all_of(vector, [](const Polynomial& f) { return f.empty(); });
}

Homogeneous point_on(const Pieces& pieces, const Part& side) {
  return composed(pieces[side.piece].point, side.variables());
}

/// The derivative into the piece, times W^2.
Vector inward_on(const Pieces& pieces, const Part& side) {
  Vector inward = composed(jet(pieces[side.piece].point, {side.first_side() / 2}), side.variables());
  for (Polynomial& f : inward) f = times(f, constant(3, side.first_side() % 2 == 0 ? 1 : -1));
  return inward;
}

std::vector<Polynomial> at_parameter(const std::vector<Polynomial>& polynomials, const Rational& r) {
  return composed(polynomials, {constant(3, r), {}, variable(3, 2)});
}

bool are_same(const Homogeneous& a, const Homogeneous& b) {
  return std::ranges::all_of(std::array{0, 1, 2},
                             [&](int c) { return times(a[c], b[3]) == times(b[c], a[3]); });
}

Rational start_of(const Polynomial& f) { return f.contains(Monomial(3)) ? f.begin()->second : 0; }

bool is_smooth(const Pieces& pieces, const Sides& edge) {
  if (edge.size() != 2) return false;
  std::array<Vector, 2> inward;
  for (std::size_t k = 0; k < 2; ++k) {
    const Polynomial weight = point_on(pieces, edge[1 - k])[3];
    for (const Polynomial& f : inward_on(pieces, edge[k]))
      inward[k].push_back(times(f, times(weight, weight)));
  }
  const std::size_t c = inward[0][0].empty() ? inward[0][1].empty() ? 2 : 1 : 0;
  if (inward[0][c].empty() || inward[1][c].empty()) return false;
  const Rational factor = -inward[1][c].begin()->second / inward[0][c].begin()->second;
  for (std::size_t k = 0; k < 3; ++k) add_multiple(inward[1][k], factor, inward[0][k]);
  return factor > 0 && is_null(inward[1]);
}

/// The spokes lie in one plane and turn steadily. By Descartes' rule they pass one direction only twice.
bool is_flat(const Pieces& pieces, const Sides& poles) {
  Vector normal;
  std::size_t changes = 0;
  for (const Part& pole : poles) {
    const Vector spoke = inward_on(pieces, pole),
                 turn = cross(spoke,
                              {derivative(spoke[0], 0), derivative(spoke[1], 0), derivative(spoke[2], 0)});
    if (normal.empty()) normal = at_parameter(turn, 0);
    const Net steady = net_of({dot(normal, turn)}, false, {0, 2}, Domain(3, {0, 1}), {24, 8});
    if (!dot(normal, spoke).empty() || sign(range_of(steady.numerators[0])) == 0) return false;
    const Polynomial height = dot({constant(3, 1009), constant(3, 2027), constant(3, -3041)},
                                  composed(spoke, {variable(3, 0), {}, {}}));
    const Column values = net_of({height}, false, {0}, Domain(1, {0, 1}), {24}).numerators[0];
    if (std::ranges::count(values, 0) > 0) return false;
    for (std::size_t k = 1; k < values.size(); ++k) changes += sgn(values[k]) != sgn(values[k - 1]) ? 1 : 0;
  }
  return changes == 2;
}

/// Corner u + 2 v of piece k has the number 4 k + u + 2 v.
std::size_t corner_at(const Part& side, std::size_t end) {
  const std::size_t own = side.first_side(), far = side.is_reversed ? 1 - end : end;
  return 4 * side.piece + (own < 2 ? own + 2 * far : far + 2 * (own - 2));
}

std::vector<Sides> match_sides(Strata& strata, Classes& corners, Classes& sheets) {
  std::vector<Sides> edges;
  std::map<std::pair<bool, std::vector<Rational>>, Sides> firsts;
  for (std::size_t k = 0; k < 4 * strata.pieces.size(); ++k) {
    Part own{k / 4, 1UL << k % 4};
    if (strata.pieces[own.piece].point.empty()) continue;
    const Homogeneous point = point_on(strata.pieces, own),
                      middle = composed(point, {constant(3, Rational(1, 2)), {}, {}});
    const bool is_pole = are_same(point, at_parameter(point, 0));
    const Rational weight = start_of(middle[3]);
    // A triangle's corner is glued only through its sides.
    Sides alone;
    Sides& candidates = strata.pieces[own.piece].is_fan && k % 4 == 0
                            ? alone
                            : firsts[{is_pole,
                                      {start_of(middle[0]) / weight, start_of(middle[1]) / weight,
                                       start_of(middle[2]) / weight}}];
    std::optional<Part> first;
    for (std::size_t way = 0; way < 2 * candidates.size() && !first; ++way) {
      own.is_reversed = way % 2 == 1;
      if (are_same(point_on(strata.pieces, candidates[way / 2]), point_on(strata.pieces, own)))
        first = candidates[way / 2];
    }
    if (!first) {
      own.is_reversed = false;
      if (!is_pole) strata.edge_of[own.piece][k % 4] = edges.size();
      if (!is_pole) edges.emplace_back();
      first = candidates.emplace_back(own);
    }
    for (std::size_t end = 0; end < 2; ++end) {
      corners.join(corner_at(own, end), corner_at(*first, is_pole ? 0 : end));
      sheets.join(corner_at(own, end), is_pole ? corner_at(own, 0) : corner_at(*first, end));
    }
    if (const auto edge = strata.edge_of[own.piece][k % 4] =
            strata.edge_of[first->piece][first->first_side()])
      edges[*edge].push_back(own);
  }
  return edges;
}

/// Fills in a vertex, and says whether the surface and its border are continuously differentiable there.
bool is_plain(const Strata& strata, const std::vector<Sides>& edges, const std::vector<bool>& smooth,
              Stratum& vertex) {
  Sides poles;
  std::vector<Vector> leaving;
  bool is_rough = vertex.has_fork;
  for (const Part& corner : vertex.parts) {
    const std::array<std::size_t, 2> sides{corner.first_side(),
                                           static_cast<std::size_t>(std::bit_width(corner.faces) - 1)};
    for (std::size_t k = 0; k < 2; ++k) {
      const std::optional<std::size_t> edge = strata.edge_of[corner.piece][sides[k]];
      if (!edge && sides[1 - k] % 2 == 0) poles.push_back({corner.piece, 1UL << sides[k]});
      if (!edge) continue;
      vertex.has_fork = vertex.has_fork || edges[*edge].size() > 2;
      is_rough = is_rough || (edges[*edge].size() > 1 && !smooth[*edge]);
      if (edges[*edge].size() == 1)
        leaving.push_back(
            at_parameter(inward_on(strata.pieces, {corner.piece, 1UL << sides[1 - k]}), sides[k] % 2));
    }
  }
  vertex.borders = leaving.size();
  vertex.is_corner = !leaving.empty() && (leaving.size() != 2 || !is_null(cross(leaving[0], leaving[1])) ||
                                          start_of(dot(leaving[0], leaving[1])) >= 0);
  if (is_rough) return false;
  if (poles.empty())
    return leaving.empty() ? vertex.parts.size() == 4 : vertex.parts.size() == 2 && leaving.size() == 2;
  vertex.may_be_flat = leaving.empty() && vertex.parts.size() == 2 * poles.size();
  return vertex.may_be_flat && is_flat(strata.pieces, poles);
}

}  // namespace

Vector cross(const Vector& a, const Vector& b) {
  Vector product(3);
  for (std::size_t c = 0; c < 3; ++c)
    add_multiple(product[c] = times(a[(c + 1) % 3], b[(c + 2) % 3]), -1,
                 times(a[(c + 2) % 3], b[(c + 1) % 3]));
  return product;
}

Polynomial dot(const Vector& a, const Vector& b) {
  Polynomial sum;
  for (std::size_t c = 0; c < 3; ++c) add_multiple(sum, 1, times(a[c], b[c]));
  return sum;
}

Vector jet(const Homogeneous& point, std::initializer_list<std::size_t> variables) {
  Homogeneous rates = point;
  for (Polynomial& rate : rates) {
    for (const std::size_t j : variables) rate = derivative(rate, j);
  }
  Vector result(3);
  for (std::size_t c = 0; c < 3; ++c)
    add_multiple(result[c] = times(rates[c], point[3]), -1, times(point[c], rates[3]));
  return result;
}

std::vector<Polynomial> Part::variables() const {
  std::vector<Polynomial> values{variable(3, 0), variable(3, 1), variable(3, 2)};
  for (std::size_t axis = 0; axis < 2 && faces != 0; ++axis) {
    const std::size_t ends = faces >> 2 * axis & 3U;
    values[axis] =
        ends != 0 ? constant(3, ends - 1) : line_in(3, 0, is_reversed ? 1 : 0, is_reversed ? -1 : 1);
  }
  return values;
}

Strata::Strata(std::vector<MovingPiece> given) : pieces(std::move(given)), edge_of(pieces.size()) {
  Classes corners(4 * pieces.size()), sheets = corners;
  const std::vector<Sides> edges = match_sides(*this, corners, sheets);
  std::vector<bool> smooth;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) list.push_back({{{piece, 0}}});
  for (const Sides& edge : edges) {
    smooth.push_back(is_smooth(pieces, edge));
    if (!smooth.back()) list.push_back({edge, edge.size() == 1 ? 1U : 0U, false, edge.size() > 2});
  }
  std::map<std::size_t, Stratum> vertices;
  for (std::size_t k = 0; k < 4 * pieces.size(); ++k) {
    if (pieces[k / 4].point.empty()) continue;
    Stratum& vertex = vertices[corners.of(k)];
    vertex.parts.push_back({k / 4, 1UL << k % 2 | 4UL << k / 2 % 2});
    vertex.has_fork = vertex.has_fork || sheets.of(k) != corners.of(k);
  }
  for (auto& [name, vertex] : vertices) {
    if (!is_plain(*this, edges, smooth, vertex)) list.push_back(std::move(vertex));
  }
}

}  // namespace verisect::checker
