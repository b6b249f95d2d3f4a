#include "read/moving.hpp"

#include <set>

namespace verisect::checker {
namespace {

using Cells = std::vector<MovingPiece>;

Polynomial over(const Polynomial& f, const Rational& divisor) {
  Polynomial result;
  add_multiple(result, 1 / divisor, f);
  return result;
}

Homogeneous with_unit_weight(Homogeneous point) {
  const Rational start = point[3].at(Monomial(3));
  for (Polynomial& column : point) column = over(column, start);
  return point;
}

/// For each patch, its pieces. The time of an equation is still the problem's.
std::vector<Cells> cells_of(const Surface& surface) {
  std::vector<Cells> patches(surface.back().patch + 1);
  for (const Piece& piece : surface) {
    MovingPiece& cell =
        patches[piece.patch].emplace_back(MovingPiece{piece.patch, piece.domain, piece.is_triangle(), {}});
    if (!piece.is_implicit()) cell.point = polynomials_of(piece.fan ? *piece.fan : piece.net);
    for (const auto& [monomial, coefficient] : piece.equation.value_or(Polynomial())) {
      Monomial wider = monomial;
      wider.resize(4);
      cell.equation.emplace(std::move(wider), coefficient);
    }
  }
  return patches;
}

/// Requires weights that start at 1.
Homogeneous moved(const Homogeneous& point, const Homogeneous& offset, const Closed<Rational>& time) {
  const bool shares = point[3] == offset[3];
  const Polynomial now = line_in(3, 2, time.lo, time.hi - time.lo),
                   second = shares ? now : times(now, point[3]);
  Homogeneous sum = point;
  for (std::size_t c = 0; c < 4; ++c) {
    if (!shares) sum[c] = times(sum[c], offset[3]);
    if (c < 3) add_multiple(sum[c], 1, times(offset[c], second));
  }
  return sum;
}

Homogeneous point_over(const Cells& cells, const Domain& domain) {
  const MovingPiece& cell = *std::ranges::find_if(cells, [&](const MovingPiece& other) {
    return other.domain[0].contains(domain[0]) && other.domain[1].contains(domain[1]);
  });
  const auto along = [&](std::size_t j) {
    const Rational width = cell.domain[j].hi - cell.domain[j].lo;
    return line_in(3, j, (domain[j].lo - cell.domain[j].lo) / width, (domain[j].hi - domain[j].lo) / width);
  };
  return with_unit_weight(composed(cell.point, {along(0), along(1), variable(3, 2)}));
}

Cells with_field(const Cells& own, const Cells& field, const Closed<Rational>& time, const Json& offset) {
  if (own[0].point.empty() || field[0].point.empty()) offset.refuse("an implicit surface has no domain");
  std::array<std::set<Rational>, 2> knots;
  for (std::size_t j = 0; j < 2; ++j) {
    if (own[0].is_fan != field[0].is_fan || own[0].domain[j].lo != field[0].domain[j].lo ||
        own.back().domain[j].hi != field.back().domain[j].hi)
      offset.refuse("the offset has another domain than its surface");
    for (const MovingPiece& cell : own) knots[j].insert({cell.domain[j].lo, cell.domain[j].hi});
    for (const MovingPiece& cell : field) knots[j].insert(cell.domain[j].lo);
  }
  require_room(256 * knots[0].size() * knots[1].size(), 64);
  Cells sum;
  for (auto u = knots[0].begin(); std::next(u) != knots[0].end(); ++u) {
    for (auto v = knots[1].begin(); std::next(v) != knots[1].end(); ++v) {
      const Domain domain{{*u, *std::next(u)}, {*v, *std::next(v)}};
      sum.push_back({own[0].patch, domain, own[0].is_fan,
                     moved(point_over(own, domain), point_over(field, domain), time)});
    }
  }
  return sum;
}

void add_drift(MovingPiece& piece, const std::vector<Rational>& drift, const Closed<Rational>& time) {
  if (!piece.point.empty()) {
    Homogeneous offset(4, piece.point[3]);
    for (std::size_t c = 0; c < 3; ++c) offset[c] = times(offset[c], constant(3, drift[c]));
    piece.point = moved(piece.point, offset, time);
    return;
  }
  std::vector<Polynomial> back(4, line_in(4, 3, time.lo, time.hi - time.lo));
  for (std::size_t c = 0; c < 3; ++c) add_multiple(back[c] = variable(4, c), -drift[c], back[3]);
  const Polynomial equation = composed({piece.equation}, back)[0];
  if (equation.empty()) throw NoRule("there is no rule for an equation that is zero");
  piece.equation = over(equation, equation.rbegin()->second);
}

}  // namespace

Polynomial line_in(std::size_t variables, std::size_t j, const Rational& start, const Rational& length) {
  Polynomial line = constant(variables, start);
  add_multiple(line, length, variable(variables, j));
  return line;
}

std::vector<Polynomial> composed(std::vector<Polynomial> polynomials, const std::vector<Polynomial>& values) {
  std::size_t variables = 3;
  for (const Polynomial& value : values) variables = value.empty() ? variables : value.begin()->first.size();
  for (Polynomial& f : polynomials) f = substituted(f, values, constant(variables, 1));
  return polynomials;
}

std::vector<MovingPiece> read_moving(const Json& moving, Literals literals, const Closed<Rational>& time) {
  moving.allow_keys({"surface", "offset"});
  std::vector<Cells> patches = cells_of(read_surface(moving["surface"], literals, &time));
  std::vector<Rational> drift(3);
  if (const std::optional<Json> offset = moving.find("offset"); offset && offset->is_object()) {
    const std::vector<Cells> fields = cells_of(read_surface(*offset, literals));
    if (fields.size() != patches.size()) offset->refuse("the offset has another number of patches");
    for (std::size_t k = 0; k < patches.size(); ++k)
      patches[k] = with_field(patches[k], fields[k], time, *offset);
  } else if (offset) {
    for (std::size_t c = 0; c < 3; ++c) drift[c] = read_number(offset->items(3)[c], literals);
  }
  std::vector<MovingPiece> pieces;
  for (Cells& cells : patches) {
    for (MovingPiece& cell : cells) add_drift(pieces.emplace_back(std::move(cell)), drift, time);
  }
  return pieces;
}

Surface slice_of(const std::vector<MovingPiece>& pieces, const Rational& time) {
  Surface surface;
  for (const MovingPiece& piece : pieces) {
    Piece& still = surface.emplace_back(Piece{piece.patch, piece.domain, {}});
    if (piece.point.empty()) {
      const Polynomial now =
          composed({piece.equation}, {variable(3, 0), variable(3, 1), variable(3, 2), constant(3, time)})[0];
      if (now.empty()) throw NoRule("there is no rule for an equation that is zero");
      still.equation = over(now, now.rbegin()->second);
      continue;
    }
    // The degrees are those of the family, though a leading term may vanish at this time.
    Degrees degrees{1, 1};
    Homogeneous point(4);
    for (std::size_t c = 0; c < 4; ++c) {
      for (const auto& [powers, coefficient] : piece.point[c]) {
        Rational value = coefficient;
        for (unsigned k = 0; k < powers[2]; ++k) value *= time;
        add_term(point[c], {powers[0], powers[1]}, value);
        for (std::size_t j = 0; j < 2; ++j) degrees[j] = std::max<std::size_t>(degrees[j], powers[j]);
      }
    }
    const bool is_rational = !is_constant(piece.point[3]);
    point.resize(is_rational ? 4 : 3);
    still.net = net_of(point, is_rational, {0, 1}, Domain(2, {0, 1}), degrees);
  }
  return surface;
}

}  // namespace verisect::checker
