#include "certified/deform/moving.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "certified/deform/zeros.hpp"
#include "certified/intersect/analysis.hpp"

namespace verisect::deform {
namespace {

using Cells = std::vector<MovingPiece>;

void substitute(std::span<MultiPoly> polynomials, int variable, const MultiPoly& above,
                const Integer& below) {
  long top = 0;
  for (const MultiPoly& f : polynomials) top = std::max(top, f.degree(variable));
  for (MultiPoly& f : polynomials) f = f.substituted(variable, above, MultiPoly(below), top);
}

/// With the least integer coefficients, and a positive weight.
void normalize(Homogeneous& point) {
  Integer common = 0;
  for (const MultiPoly& column : point) {
    for (const MultiPoly::Term& term : column.terms()) common = gcd(common, term.coefficient);
  }
  const MultiPoly divisor(Integer(constant_of(point[3]) < 0 ? -common : common));
  for (MultiPoly& column : point) column = quotient(column, divisor).value();
}

void require_no_zero(const Polynomial& divisor, const RationalBox& box, const std::string& place,
                     const Budget& budget) {
  MultiPoly cleared = MultiPoly::cleared(divisor);
  if (box[clock_axis].width() == 0) cleared = cleared.at(clock_axis, box[clock_axis].lo);
  const std::vector<RationalBox> open = possible_zeros({&cleared, 1}, box, 1e8, budget);
  if (open.empty()) return;
  const int usual = sgn(divisor.evaluate(std::array{box[0].lo, box[1].lo, box[2].lo}));
  for (const RationalBox& near : open) {
    for (unsigned corner = 0; corner < 9; ++corner) {
      std::array<Rational, 3> at;
      for (unsigned j = 0; j < 3; ++j)
        at[j] = corner == 8 ? simplest_in(near[j]) : (corner >> j & 1U) == 0 ? near[j].lo : near[j].hi;
      if (sgn(divisor.evaluate(at)) * usual <= 0)
        throw InvalidProblem(place, "the denominator vanishes during the motion");
    }
  }
  throw Undecided("a denominator may vanish during the motion");
}

MovingPiece piece_with_time(const surface::Parametric& patch, const RationalInterval& time,
                            const std::string& place, const Budget& budget) {
  const RationalBox box{patch.domain[0], patch.domain[1], time};
  std::vector<Polynomial> denominators;
  for (std::size_t c = 0; c < 3; ++c) {
    const RationalFunction& function = patch.xyz[c];
    for (const Polynomial& divisor :
         function.divisors.empty() ? std::vector{function.denominator} : function.divisors)
      require_no_zero(divisor, box, place + ".xyz[" + std::to_string(c) + "]", budget);
    if (std::ranges::count(denominators, function.denominator) == 0)
      denominators.push_back(function.denominator);
  }
  // A fourth variable keeps the columns apart while they lose their denominators together.
  Polynomial tagged(4, 0);
  for (unsigned c = 0; c < 4; ++c) {
    Polynomial column = c < 3 ? patch.xyz[c].numerator : Polynomial(3, 1);
    for (const Polynomial& other : denominators) {
      if (c == 3 || other != patch.xyz[c].denominator) column = column * other;
    }
    for (const auto& [powers, coefficient] : column.terms())
      tagged.add_term({powers[0], powers[1], powers[2], c}, coefficient);
  }
  const MultiPoly whole = MultiPoly::cleared(tagged);
  MovingPiece piece;
  piece.domain = patch.domain;
  for (int c = 0; c < 4; ++c) piece.point[c] = whole.coefficient(3, c);
  for (int j = 0; j < 3; ++j) stretch_variable(piece.point, j, box[j].lo, box[j].width());
  return piece;
}

bool has_time(const surface::Patch& patch) {
  const auto* parametric = std::get_if<surface::Parametric>(&patch);
  return parametric != nullptr && parametric->xyz[0].numerator.variables() == 3;
}

/// For each patch, its pieces.
std::vector<Cells> cells_of(const surface::Surface& given, const RationalInterval& time,
                            const std::string& place, const Budget& budget) {
  if (given.patches.empty()) throw InvalidProblem(place, "the surface has no patches");
  std::vector<Cells> patches(given.patches.size());
  for (std::size_t k = 0; k < patches.size(); ++k) {
    const surface::Patch& patch = given.patches[k];
    const std::string own = surface::place_of(given, place, k);
    surface::check_moving_shape(patch, own);
    if (const auto* implicit = std::get_if<surface::Implicit>(&patch)) {
      MultiPoly& equation = patches[k].emplace_back().equation;
      equation = surface::homogenized(implicit->equation);
      stretch_variable({&equation, 1}, 4, time.lo, time.width());
    } else if (has_time(patch)) {
      patches[k].push_back(piece_with_time(std::get<surface::Parametric>(patch), time, own, budget));
    } else {
      const surface::Surface alone{{patch}};
      const surface::Pieces pieces(alone, {}, own, budget);
      for (std::size_t j = 0; j < pieces.size(); ++j) {
        const surface::Piece& piece = pieces[j];
        patches[k].push_back({k,
                              {piece.spans[0]->range, piece.spans[1]->range},
                              piece.fan != nullptr,
                              contact::point_of(piece.fan != nullptr ? *piece.fan : *piece.net),
                              {}});
      }
    }
  }
  return patches;
}

/// point + t offset, over a common weight.
Homogeneous moved(const Homogeneous& point, const Homogeneous& offset, const RationalInterval& time) {
  const MultiPoly own = point[3].primitive(),
                  shared = own == offset[3].primitive() ? own : MultiPoly(Integer(1));
  const Integer common = lcm(time.lo.get_den(), time.hi.get_den());
  const MultiPoly now(IntPoly{Integer(time.lo * common), Integer(time.width() * common)}, clock_axis);
  const MultiPoly first = common * quotient(offset[3], shared).value(),
                  second = now * quotient(point[3], shared).value();
  Homogeneous sum;
  for (int c = 0; c < 4; ++c) sum[c] = c < 3 ? point[c] * first + offset[c] * second : point[c] * first;
  return sum;
}

void add_drift(MovingPiece& piece, const surface::Point3& drift, const RationalInterval& time) {
  const Integer common = lcm(lcm(drift[0].get_den(), drift[1].get_den()), drift[2].get_den());
  const auto along = [&](const MultiPoly& weight, int sign) {
    Homogeneous offset{{{}, {}, {}, common * weight}};
    for (int c = 0; c < 3; ++c) offset[c] = Integer(sign * drift[c] * common) * weight;
    return offset;
  };
  if (!piece.is_implicit()) {
    piece.point = moved(piece.point, along(piece.point[3], 1), time);
    return;
  }
  // The time is variable 2 while `moved` runs, so Z waits in variable 4.
  const Homogeneous place{MultiPoly::variable(0), MultiPoly::variable(1), MultiPoly::variable(4),
                          MultiPoly::variable(3)};
  std::vector<MultiPoly> back;
  for (const MultiPoly& column : moved(place, along(place[3], -1), time))
    back.push_back(column.renamed({0, 1, 4, 3, 2}));
  back.push_back(MultiPoly::variable(4));
  piece.equation = put_into(piece.equation, back);
}

/// The part of a patch's cell that is over `domain`.
Homogeneous point_over(const Cells& cells, const intersect::ParameterBox& domain) {
  const auto cell = std::ranges::partition_point(cells, [&](const MovingPiece& other) {
    return other.domain[0].hi <= domain[0].lo ||
           (other.domain[0].lo <= domain[0].lo && other.domain[1].hi <= domain[1].lo);
  });
  Homogeneous point = cell->point;
  for (int j = 0; j < 2; ++j) {
    const RationalInterval& whole = cell->domain[j];
    if (whole != domain[j])
      stretch_variable(point, j, (domain[j].lo - whole.lo) / whole.width(),
                       domain[j].width() / whole.width());
  }
  return point;
}

Cells with_field(const Cells& own, const Cells& field, const RationalInterval& time, const std::string& place,
                 const Budget& budget) {
  if (own[0].is_implicit() || field[0].is_implicit())
    throw InvalidProblem(place, "an implicit surface has no domain; its offset must be a vector");
  std::array<std::set<Rational>, 2> knots;
  for (int j = 0; j < 2; ++j) {
    if (own[0].is_fan != field[0].is_fan || own[0].domain[j].lo != field[0].domain[j].lo ||
        own.back().domain[j].hi != field.back().domain[j].hi)
      throw InvalidProblem(place, "the offset has another domain than its surface");
    for (const Cells* cells : {&own, &field}) {
      for (const MovingPiece& cell : *cells) knots[j].insert({cell.domain[j].lo, cell.domain[j].hi});
    }
  }
  Cells sum;
  for (auto u = knots[0].begin(); std::next(u) != knots[0].end(); ++u) {
    for (auto v = knots[1].begin(); std::next(v) != knots[1].end(); ++v) {
      budget.poll();
      const intersect::ParameterBox domain{{{*u, *std::next(u)}, {*v, *std::next(v)}}};
      sum.push_back(
          {0, domain, own[0].is_fan, moved(point_over(own, domain), point_over(field, domain), time), {}});
    }
  }
  return sum;
}

unsigned poles_of(const Homogeneous& point) {
  unsigned poles = 0;
  for (int side = 0; side < 4; ++side) {
    Homogeneous border = point;
    set_variable(border, side / 2, side % 2);
    Homogeneous start = border;
    set_variable(start, 1 - side / 2, 0);
    if (are_same_point(border, start)) poles |= trace::bit(side);
  }
  return poles;
}

}  // namespace

Vector3<MultiPoly> MovingPiece::jet(std::initializer_list<int> variables) const {
  Homogeneous rates = point;
  for (MultiPoly& rate : rates) {
    for (const int x : variables) rate = rate.derivative(x);
  }
  Vector3<MultiPoly> result;
  for (int c = 0; c < 3; ++c) result[c] = rates[c] * point[3] - point[c] * rates[3];
  return result;
}

Vector3<MultiPoly> MovingPiece::tangent(int axis) const {
  Vector3<MultiPoly> result = jet({axis});
  const int across = 1 - axis;
  for (int end = 0; end < 2; ++end) {
    if ((poles & trace::face_bit(across, end)) == 0) continue;
    const MultiPoly distance(end == 0 ? IntPoly{0, 1} : IntPoly{1, -1}, across);
    for (MultiPoly& coordinate : result) coordinate = quotient(coordinate, distance).value();
  }
  return result;
}

Foot MovingPiece::foot(const std::array<RationalInterval, 2>& unit) const {
  if (is_implicit()) return {patch, std::nullopt};
  const auto& [u, v] = unit;
  if (is_fan) return {patch, {{{{u.lo * v.lo, u.hi * v.hi}, {u.lo * (1 - v.hi), u.hi * (1 - v.lo)}}}}};
  return {patch, {{domain[0].part(u), domain[1].part(v)}}};
}

std::vector<MovingPiece> cut_into_pieces(const Moving& moving, const RationalInterval& time,
                                         const std::string& place, const Budget& budget) {
  std::vector<Cells> patches = cells_of(moving.surface, time, place + ".surface", budget);
  if (const auto* field = std::get_if<surface::Surface>(&moving.offset)) {
    const std::vector<Cells> offsets = cells_of(*field, time, place + ".offset", budget);
    if (offsets.size() != patches.size())
      throw InvalidProblem(place + ".offset", "the offset has another number of patches than its surface");
    for (std::size_t k = 0; k < patches.size(); ++k)
      patches[k] =
          with_field(patches[k], offsets[k], time, surface::place_of(*field, place + ".offset", k), budget);
  }
  std::vector<MovingPiece> pieces;
  for (std::size_t k = 0; k < patches.size(); ++k) {
    for (MovingPiece& piece : patches[k]) {
      budget.poll();
      piece.patch = k;
      if (const auto* drift = std::get_if<surface::Point3>(&moving.offset)) add_drift(piece, *drift, time);
      if (piece.is_implicit()) {
        piece.equation = piece.equation.primitive();
      } else {
        normalize(piece.point);
        piece.poles = poles_of(piece.point);
      }
      pieces.push_back(std::move(piece));
    }
  }
  return pieces;
}

void set_variable(std::span<MultiPoly> polynomials, int variable, const Rational& value) {
  if (value != 0) return substitute(polynomials, variable, MultiPoly(value.get_num()), value.get_den());
  for (MultiPoly& f : polynomials) f = f.coefficient(variable, 0);
}

void stretch_variable(std::span<MultiPoly> polynomials, int variable, const Rational& start,
                      const Rational& length) {
  const Integer common = lcm(start.get_den(), length.get_den());
  substitute(polynomials, variable,
             MultiPoly(IntPoly{Integer(start * common), Integer(length * common)}, variable), common);
}

MultiPoly put_into(const MultiPoly& equation, std::span<const MultiPoly> values) {
  const auto degree = static_cast<double>(surface::degree_in_space(equation));
  // The result is no larger than a dense polynomial, nor than the products of the values' terms.
  double dense = 1, terms = 1;
  for (int x = 0; x < MultiPoly::variables; ++x) {
    long most = 0;
    for (const MultiPoly& value : values.first(4)) most = std::max(most, value.degree(x));
    dense *= degree * static_cast<double>(most) + 1;
  }
  for (const MultiPoly& value : values.first(4))
    terms *= std::pow(degree + 1, static_cast<double>(std::max(value.size() - 1, 0L)));
  const auto size = static_cast<double>(equation.size());
  if (degree * size * std::min(dense, terms * size) > 2e9)
    throw Undecided("the degree of the implicit surface is too high");
  return equation.composed(values);
}

bool are_same_point(const Homogeneous& a, const Homogeneous& b) {
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int c) { return a[c] * b[3] == b[c] * a[3]; });
}

Integer constant_of(const MultiPoly& polynomial) {
  const std::vector<MultiPoly::Term> terms = polynomial.terms();
  return !terms.empty() && terms.back().exponents == MultiPoly::Exponents{} ? terms.back().coefficient
                                                                            : Integer(0);
}

surface::Point3 constant_of(const Homogeneous& point) {
  const Integer weight = constant_of(point[3]);
  return {fraction(constant_of(point[0]), weight), fraction(constant_of(point[1]), weight),
          fraction(constant_of(point[2]), weight)};
}

}  // namespace verisect::deform
