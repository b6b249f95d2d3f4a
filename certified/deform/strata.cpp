#include "certified/deform/strata.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "kernel/algebra/square_net.hpp"

namespace verisect::deform {
namespace {

using MovingPieces = std::vector<MovingPiece>;

bool is_null(const Vector3<MultiPoly>& vector) { return std::ranges::all_of(vector, &MultiPoly::is_zero); }

Homogeneous point_on(const MovingPieces& pieces, const PieceSide& at) {
  Homogeneous point = pieces[at.piece].point;
  put_on_side(point, at.side, at.is_reversed);
  return point;
}

/// The derivative into the piece, times W^2.
Vector3<MultiPoly> inward_on(const MovingPieces& pieces, const PieceSide& at) {
  const Homogeneous& point = pieces[at.piece].point;
  std::array<MultiPoly, 8> jets;
  for (int c = 0; c < 4; ++c) {
    jets[c] = point[c];
    jets[4 + c] = Integer(at.side % 2 == 0 ? 1 : -1) * point[c].derivative(at.side / 2);
  }
  put_on_side(jets, at.side, at.is_reversed);
  Vector3<MultiPoly> inward;
  for (int c = 0; c < 3; ++c) inward[c] = jets[4 + c] * jets[3] - jets[c] * jets[7];
  return inward;
}

/// Sides that are one curve have the same, forward or backward.
surface::Point3 middle_of(Homogeneous border) {
  set_variable(border, 0, fraction(1, 2));
  set_variable(border, clock_axis, 1);
  return constant_of(border);
}

/// Whether the derivatives into the two pieces are opposite, up to a constant factor.
bool is_smooth(const MovingPieces& pieces, const SharedEdge& edge) {
  std::array<Vector3<MultiPoly>, 2> inward;
  for (int k = 0; k < 2; ++k) {
    inward[k] = inward_on(pieces, edge.sides[k]);
    const MultiPoly weight = point_on(pieces, edge.sides[1 - k])[3].power(2);
    for (MultiPoly& coordinate : inward[k]) coordinate = coordinate * weight;
  }
  const auto c = std::ranges::find_if_not(inward[0], &MultiPoly::is_zero) - inward[0].begin();
  if (c == 3 || inward[1][c].is_zero()) return false;
  const Integer first = inward[0][c].terms()[0].coefficient, second = inward[1][c].terms()[0].coefficient;
  return sgn(first) != sgn(second) &&
         std::ranges::equal(inward[0], inward[1],
                            [&](const auto& a, const auto& b) { return second * a == first * b; });
}

/// Whether the spokes of a closed fan of poles lie in one plane, and turn steadily once around.
bool is_flat(const MovingPieces& pieces, const std::vector<PieceSide>& poles, const Budget& budget) {
  Vector3<MultiPoly> normal;
  std::size_t crossings = 0;
  for (const PieceSide& pole : poles) {
    const Vector3<MultiPoly> spoke = inward_on(pieces, pole),
                             turn = cross(spoke, {spoke[0].derivative(0), spoke[1].derivative(0),
                                                  spoke[2].derivative(0)});
    if (&pole == poles.data()) set_variable(normal = turn, 0, 0);
    if (!dot(normal, spoke).is_zero() || !has_no_zero(dot(normal, turn), {0, clock_axis})) return false;
    const IntPoly height = (Integer(1009) * spoke[0] + Integer(2027) * spoke[1] - Integer(3041) * spoke[2])
                               .at(clock_axis, 0)
                               .univariate(0);
    if (height.empty() || sign_at(height, 0) == 0 || sign_at(height, 1) == 0) return false;
    crossings += real_roots(height, budget, 0, 1).size();
  }
  return crossings == 2;
}

void classify_vertex(const MovingPieces& pieces, const Strata& strata, SharedVertex& vertex,
                     const Budget& budget) {
  std::vector<PieceSide> poles;
  std::vector<Vector3<MultiPoly>> leaving;
  bool has_crease = false;
  for (const auto& [piece, corner] : vertex.corners) {
    for (int axis = 0; axis < 2; ++axis) {
      const int side = side_at(corner, axis);
      const std::size_t edge = strata.edge_of[piece][side];
      if (edge == Strata::none) {
        if (corner == corner_of(side, 0)) poles.push_back({piece, side});
        continue;
      }
      const SharedEdge::Kind kind = strata.edges[edge].kind;
      has_crease = has_crease || kind == SharedEdge::Kind::crease;
      vertex.has_fork = vertex.has_fork || kind == SharedEdge::Kind::fork;
      if (kind != SharedEdge::Kind::border) continue;
      vertex.borders.push_back(edge);
      set_variable(leaving.emplace_back(inward_on(pieces, {piece, side_at(corner, 1 - axis)})), 0, side % 2);
    }
  }
  const bool is_smooth_around = !has_crease && !vertex.has_fork;
  if (vertex.borders.empty()) {
    vertex.is_plain = is_smooth_around && (poles.empty() ? vertex.corners.size() == 4
                                                         : vertex.corners.size() == 2 * poles.size() &&
                                                               is_flat(pieces, poles, budget));
    return;
  }
  vertex.is_plain = is_smooth_around && poles.empty() && vertex.corners.size() == 2 && leaving.size() == 2;
  if (vertex.is_plain) return;
  const auto is_straight = [&] {
    return is_null(cross(leaving[0], leaving[1])) && constant_of(dot(leaving[0], leaving[1])) < 0;
  };
  vertex.is_corner = leaving.size() != 2 || !is_straight();
}

}  // namespace

void put_on_side(std::span<MultiPoly> polynomials, int side, bool is_reversed) {
  set_variable(polynomials, side / 2, side % 2);
  if (side < 2) {
    for (MultiPoly& f : polynomials) f = f.renamed({1, 0, 2, 3, 4});
  }
  if (is_reversed) stretch_variable(polynomials, 0, 1, -1);
}

Strata::Strata(const std::vector<MovingPiece>& pieces, const Budget& budget)
    : edge_of(pieces.size(), {none, none, none, none}), vertex_of(edge_of) {
  boost::disjoint_sets_with_storage<> corners(4 * pieces.size()), sheets(4 * pieces.size());
  const auto corner_at = [](const PieceSide& at, int end) {
    return 4 * at.piece + corner_of(at.side, at.is_reversed ? 1 - end : end);
  };
  // The first side of each edge and of each pole.
  std::map<std::pair<bool, surface::Point3>, std::vector<PieceSide>> firsts;
  for (std::size_t k = 0; k < 4 * pieces.size(); ++k) {
    PieceSide own{k / 4, static_cast<int>(k % 4)};
    if (pieces[own.piece].is_implicit()) continue;
    budget.poll();
    const bool is_pole = (pieces[own.piece].poles & trace::bit(own.side)) != 0;
    // A triangle's corner is glued only through its sides.
    std::vector<PieceSide> alone;
    std::vector<PieceSide>& candidates = pieces[own.piece].is_fan && own.side == 0
                                             ? alone
                                             : firsts[{is_pole, middle_of(point_on(pieces, own))}];
    const auto match = std::ranges::find_if(candidates, [&](const PieceSide& first) {
      return std::ranges::any_of(std::array{false, true}, [&](bool is_reversed) {
        own.is_reversed = is_reversed;
        return are_same_point(point_on(pieces, first), point_on(pieces, own));
      });
    });
    const bool is_new = match == candidates.end();
    if (is_new) own.is_reversed = false;
    const PieceSide first = is_new ? candidates.emplace_back(own) : *match;
    for (const int end : {0, 1}) {
      corners.union_set(corner_at(own, end), corner_at(first, is_pole ? 0 : end));
      sheets.union_set(corner_at(own, end), is_pole ? corner_at(own, 0) : corner_at(first, end));
    }
    if (is_pole) continue;
    if (is_new) edges.emplace_back();
    edge_of[own.piece][own.side] = is_new ? edges.size() - 1 : edge_of[first.piece][first.side];
    edges[edge_of[own.piece][own.side]].sides.push_back(own);
  }
  for (SharedEdge& edge : edges) {
    budget.poll();
    if (edge.sides.size() > 2) edge.kind = SharedEdge::Kind::fork;
    if (edge.sides.size() == 2)
      edge.kind = is_smooth(pieces, edge) ? SharedEdge::Kind::smooth : SharedEdge::Kind::crease;
  }
  std::map<std::size_t, std::size_t> numbers;
  for (std::size_t k = 0; k < 4 * pieces.size(); ++k) {
    if (pieces[k / 4].is_implicit()) continue;
    const auto [entry, is_new] = numbers.try_emplace(corners.find_set(k), vertices.size());
    if (is_new) vertices.emplace_back();
    vertex_of[k / 4][k % 4] = entry->second;
    SharedVertex& vertex = vertices[entry->second];
    vertex.corners.push_back({k / 4, static_cast<int>(k % 4)});
    vertex.has_fork = vertex.has_fork || sheets.find_set(k) != sheets.find_set(4 * vertex.corners[0].piece +
                                                                               vertex.corners[0].corner);
  }
  for (SharedVertex& vertex : vertices) classify_vertex(pieces, *this, vertex, budget);
}

}  // namespace verisect::deform
