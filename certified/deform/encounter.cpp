#include "certified/deform/encounter.hpp"

#include <algorithm>
#include <numeric>

namespace verisect::deform {
namespace {

/// Sixteenths. The rows are a little askew, so that symmetry puts no normal between two charts.
constexpr std::array<std::array<int, 3>, 3> normal_basis{{{13, 2, -1}, {-2, 13, 3}, {1, -3, 13}}};

/// Row k, plus 2 p - 1 of the next and 2 q - 1 of the last, in the variables 3 and 4.
Vector3<MultiPoly> normal_in(int chart) {
  Vector3<MultiPoly> normal;
  for (int c = 0; c < 3; ++c) {
    normal[c] = MultiPoly(Integer(normal_basis[chart][c]));
    for (const int step : {1, 2})
      normal[c] =
          normal[c] + Integer(normal_basis[(chart + step) % 3][c]) * MultiPoly(IntPoly{-1, 2}, 2 + step);
  }
  return normal;
}

Vector<int> variables_of(int parameters, bool has_normal) {
  Vector<int> variables;
  for (int x = 0; x < (has_normal ? 5 : 3); ++x) {
    if (x < parameters || x >= clock_axis) variables.push_back(x);
  }
  return variables;
}

/// One stratum's part of the equations: its point, and the normal's product with each of its tangents.
std::unique_ptr<Net> term_for(const Stage& stage, int side, const Stratum& stratum, int others, int chart,
                              bool shares = true) {
  const MovingPiece& piece = stage.piece(side, stratum.piece);
  const StratumShape shape(piece, stratum.faces);
  std::vector<Column> columns = stage.bodies[side].placed(stratum.piece, shape.point);
  const Column weight = columns.back();
  columns.pop_back();
  const int own = stratum.dimension();
  const bool has_normal = own + others > 2;
  if (has_normal) {
    columns.resize(3 + own + others, {{}, 1});
    const Rational factor = scaled(weight.factor * weight.factor, -4 - stage.placement.exponent);
    for (int k = 0; k < own; ++k)
      columns[3 + side * others + k] = {dot(normal_in(chart), shape.tangents[k]), factor};
  }
  for (int x = clock_axis; !shares && x < (has_normal ? 5 : 3); ++x)
    columns.push_back({MultiPoly::variable(x) * weight.polynomial, weight.factor});
  // Both terms must have equally many lanes.
  const bool is_rational = !piece.point[3].is_constant() || columns.size() % 4 == 0;
  return net_of(columns, is_rational ? std::optional(weight) : std::nullopt, variables_of(own, has_normal),
                stage.budget);
}

void build_implicit(const Stage& stage, int side, Encounter& encounter) {
  const MovingPiece& piece = stage.piece(side, encounter.strata[side].piece);
  const MultiPoly& equation = stage.piece(1 - side, encounter.strata[1 - side].piece).equation;
  Integer below = equation.terms()[0].coefficient;
  const Integer weight = constant_of(piece.point[3]);
  for (long k = surface::degree_in_space(equation); k > 0; --k) below *= weight;
  std::vector<Column> columns;
  for (MultiPoly& gap : StratumShape(piece, encounter.strata[side].faces).against(equation)) {
    const Rational factor = fraction(1, columns.empty() ? below : below * weight);
    encounter.exponents.push_back(gap.bits() + magnitude(factor));
    columns.push_back({std::move(gap), scaled(factor, -encounter.exponents.back())});
  }
  const Vector<int> variables = variables_of(encounter.parameters[side], false);
  encounter.own_nets.push_back(net_of(columns, std::nullopt, variables, stage.budget));
  Vector<int> unknowns(variables.size(), 0);
  std::iota(unknowns.begin(), unknowns.end(), 0);
  encounter.system = std::make_unique<System>(
      variables.size(), Vector<Term, 2>{{encounter.own_nets[0].get(), unknowns}}, stage.budget);
}

void join_terms(Encounter& encounter, const std::array<const Net*, 2>& nets, const Budget& budget) {
  const int unknowns = nets[0]->shape().channels, clock = encounter.time_unknown();
  Vector<Term, 2> terms;
  for (int side = 0; side < 2; ++side) {
    Term term{nets[side], {}, side == 1};
    for (int k = 0; k < encounter.parameters[side]; ++k)
      term.unknowns.push_back(side * encounter.parameters[0] + k);
    for (int j = clock; j < encounter.unknowns(); ++j)
      term.unknowns.push_back(j + side * (unknowns - encounter.unknowns()));
    terms.push_back(term);
  }
  encounter.system = std::make_unique<System>(unknowns, std::move(terms), budget);
}

struct Bounded {
  Stratum stratum;
  std::array<Interval, 3> bounds;
};

std::vector<Bounded> strata_of(const Body& body) {
  std::vector<Bounded> list;
  const auto add = [&](std::size_t piece, trace::Mask faces) {
    list.push_back({{piece, faces}, body.bounds(piece, faces)});
  };
  for (std::size_t piece = 0; piece < body.pieces().size(); ++piece) add(piece, 0);
  for (const SharedEdge& edge : body.strata().edges) {
    if (edge.kind != SharedEdge::Kind::smooth) add(edge.sides[0].piece, trace::bit(edge.sides[0].side));
  }
  for (const SharedVertex& vertex : body.strata().vertices) {
    const auto& [piece, corner] = vertex.corners[0];
    if (!vertex.is_plain) add(piece, trace::bit(side_at(corner, 0)) | trace::bit(side_at(corner, 1)));
  }
  return list;
}

}  // namespace

StratumShape::StratumShape(const MovingPiece& piece, trace::Mask faces) : point(piece.point) {
  if (faces == 0) {
    tangents = {piece.tangent(0), piece.tangent(1)};
    return;
  }
  const int side = std::countr_zero(faces), last = std::bit_width(faces) - 1;
  put_on_side(point, side);
  if (last != side) {
    set_variable(point, 0, last % 2);
    return;
  }
  MovingPiece border;
  border.point = point;
  tangents = {border.jet({0})};
}

MultiPoly at_point(const MultiPoly& equation, const Homogeneous& point) {
  return put_into(equation,
                  std::array{point[0], point[1], point[2], point[3], MultiPoly::variable(clock_axis)});
}

std::vector<MultiPoly> StratumShape::against(const MultiPoly& equation) const {
  std::vector<MultiPoly> equations{at_point(equation, point)};
  if (tangents.empty()) return equations;
  Vector3<MultiPoly> gradient;
  for (int c = 0; c < 3; ++c) gradient[c] = at_point(equation.derivative(c), point);
  for (const Vector3<MultiPoly>& tangent : tangents) equations.push_back(dot(gradient, tangent));
  return equations;
}

int Encounter::unknown_of(int surface, int axis) const {
  if (parameters[surface] == 0 || (strata[surface].faces & (3U << (2U * axis))) != 0) return -1;
  return surface * parameters[0] + (parameters[surface] == 2 ? axis : 0);
}

Encounters::Encounters(const Stage& stage) {
  const std::vector<Bounded> second = strata_of(stage.bodies[1]);
  for (const Bounded& a : strata_of(stage.bodies[0])) {
    stage.budget.poll();
    for (const Bounded& b : second) {
      // Any solution for smaller strata is one for these too.
      if (a.stratum.dimension() + b.stratum.dimension() >= 2 &&
          std::ranges::equal(a.bounds, b.bounds,
                             [](const Interval& x, const Interval& y) { return x.meets(y); }))
        add(stage, {a.stratum, b.stratum});
    }
  }
  std::vector<decltype(terms_)::iterator> wanted;
  for (auto term = terms_.begin(); term != terms_.end(); ++term) wanted.push_back(term);
  stage.budget.for_each(wanted.size(), [&](std::size_t k) {
    const auto& [side, stratum, others, chart] = wanted[k]->first;
    wanted[k]->second = term_for(stage, side, stratum, others, chart);
  });
  stage.budget.for_each(all.size(), [&](std::size_t k) { build(stage, all[k]); });
}

void Encounters::add(const Stage& stage, const std::array<Stratum, 2>& strata) {
  std::array<int, 2> parameters{};
  bool has_implicit = false;
  for (int side = 0; side < 2; ++side) {
    const bool is_implicit = stage.piece(side, strata[side].piece).is_implicit();
    parameters[side] = is_implicit ? 0 : strata[side].dimension();
    has_implicit = has_implicit || is_implicit;
  }
  for (int chart = 0; chart < (parameters[0] + parameters[1] > 2 ? Encounter::charts : 1); ++chart) {
    all.push_back({strata, parameters, chart});
    for (int side = 0; side < 2 && !has_implicit; ++side)
      terms_[{side, strata[side], parameters[1 - side], chart}];
  }
}

void Encounters::build(const Stage& stage, Encounter& encounter) {
  for (int side = 0; side < 2; ++side) {
    if (stage.piece(1 - side, encounter.strata[1 - side].piece).is_implicit())
      return build_implicit(stage, side, encounter);
  }
  const auto net = [&](int side) {
    return terms_.at({side, encounter.strata[side], encounter.parameters[1 - side], encounter.chart}).get();
  };
  encounter.exponents.assign(encounter.unknowns(), stage.placement.exponent);
  join_terms(encounter, {net(0), net(1)}, stage.budget);
}

void unshare(const Stage& stage, Encounter& encounter) {
  if (!encounter.own_nets.empty()) return;
  encounter.roots = {};
  for (int side = 0; side < 2; ++side)
    encounter.own_nets.push_back(term_for(stage, side, encounter.strata[side], encounter.parameters[1 - side],
                                          encounter.chart, false));
  join_terms(encounter, {encounter.own_nets[0].get(), encounter.own_nets[1].get()}, stage.budget);
}

}  // namespace verisect::deform
