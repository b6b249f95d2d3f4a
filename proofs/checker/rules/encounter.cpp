#include "rules/encounter.hpp"

namespace verisect::checker {
namespace {

/// Requires that the polynomial vanishes where variable j is `end`. Divides it by the distance from there.
Polynomial without_side(const Polynomial& f, std::size_t j, std::size_t end) {
  std::vector<Polynomial> flip{variable(3, 0), variable(3, 1), variable(3, 2)};
  if (end == 1) flip[j] = line_in(3, j, 1, -1);
  Polynomial result;
  for (const std::vector<Polynomial> flipped = composed({f}, flip);
       const auto& [monomial, coefficient] : flipped[0]) {
    Monomial lower = monomial;
    --lower[j];
    result.emplace(std::move(lower), coefficient);
  }
  return composed({result}, flip)[0];
}

std::vector<Vector> tangents_of(const Strata& surface, const Part& part, const Homogeneous& point) {
  std::vector<Vector> tangents;
  for (std::size_t axis = 0; axis < part.dimension(); ++axis) {
    Vector& tangent = tangents.emplace_back(jet(point, {axis}));
    for (std::size_t end = 0; end < 2 && part.faces == 0; ++end) {
      if (surface.edge_of[part.piece][2 * (1 - axis) + end]) continue;
      for (Polynomial& f : tangent) f = without_side(f, 1 - axis, end);
    }
  }
  return tangents;
}

/// W^degree f(X / W, Y / W, Z / W, t).
Polynomial along_point(const Polynomial& f, unsigned degree, const Homogeneous& point) {
  Polynomial result = substituted(f, std::vector{point[0], point[1], point[2], variable(3, 2)}, point[3]);
  for (unsigned k = degree_in_space(f); k < degree; ++k) result = times(result, point[3]);
  return result;
}

Vector gradient_along(const Polynomial& f, const Homogeneous& point) {
  Vector gradient;
  for (std::size_t c = 0; c < 3; ++c)
    gradient.push_back(along_point(derivative(f, c), std::max(degree_in_space(f), 1U) - 1, point));
  return gradient;
}

/// With two more variables.
Polynomial widened(const Polynomial& f) {
  Polynomial result;
  for (const auto& [powers, coefficient] : f)
    result.emplace(Monomial{powers[0], powers[1], powers[2], 0, 0}, coefficient);
  return result;
}

Vector normal_in(std::size_t chart) {
  constexpr std::array<std::array<int, 3>, 3> basis{{{13, 2, -1}, {-2, 13, 3}, {1, -3, 13}}};
  Vector normal(3);
  for (std::size_t c = 0; c < 3; ++c) {
    for (std::size_t step = 0; step < 3; ++step)
      add_multiple(normal[c], Rational(basis[(chart + step) % 3][c]) / 16,
                   step == 0 ? constant(5, 1) : line_in(5, 2 + step, -1, 2));
  }
  return normal;
}

Box cross_of(const Box& a, const Box& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
Interval dot_of(const Box& a, const Box& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// Of one piece over the other: the slopes by u and v, the bends by uu, uv and vv, and the rate in time.
struct Height {
  Box normal;
  Box slopes;
  Box bends;
  Interval rate;
};

Box values_on(const std::vector<Polynomial>& polynomials, const Box& cube) {
  Box values;
  for (const Polynomial& f : polynomials)
    values.push_back(shortened(value_over(f, cube, bits_for(cube)), bits_for(cube)));
  return values;
}

std::vector<Box> jets_at(const Spot& spot, std::size_t side) {
  const Homogeneous& p = spot.pieces[side]->point;
  std::vector<Box> values;
  for (const Vector& vector : {jet(p, {0}), jet(p, {1}), jet(p, {0, 0}), jet(p, {0, 1}), jet(p, {1, 1}),
                               jet(p, {2}), Vector{times(p[3], p[3])}})
    values.push_back(values_on(vector, spot.cubes[side]));
  return values;
}

Height height_at(const Spot& spot, std::size_t side) {
  if (const Polynomial& equation = spot.pieces[1 - side]->equation; !equation.empty()) {
    const Box& cube = spot.cubes[side];
    const Polynomial gap = along_point(equation, 0, spot.pieces[side]->point), by_u = derivative(gap, 0),
                     by_v = derivative(gap, 1);
    return {values_on(gradient_along(equation, spot.pieces[side]->point), cube),
            values_on({by_u, by_v}, cube),
            values_on({derivative(by_u, 0), derivative(by_u, 1), derivative(by_v, 1)}, cube),
            values_on({derivative(gap, 2)}, cube)[0]};
  }
  const std::vector<Box> own = jets_at(spot, side), other = jets_at(spot, 1 - side);
  const Box normal = cross_of(other[0], other[1]);
  const auto up = [&](const Box& vector) { return dot_of(normal, vector); };
  const auto in_other = [&](const Box& tangent) {
    return Box{up(cross_of(tangent, other[1])), up(cross_of(other[0], tangent))};
  };
  Height height{normal, {up(own[0]), up(own[1])}, {}, other[6][0] * up(own[5]) - own[6][0] * up(other[5])};
  for (std::size_t k = 0; k < 3; ++k) {
    const Box x = in_other(own[k / 2]), y = in_other(own[(k + 1) / 2]);
    const Interval below =
        x[0] * y[0] * up(other[2]) + (x[0] * y[1] + x[1] * y[0]) * up(other[3]) + x[1] * y[1] * up(other[4]);
    height.bends.push_back(up(normal) * up(normal) * own[6][0] * up(own[2 + k]) - other[6][0] * below);
  }
  return height;
}

class Classifier {
 public:
  Classifier(const Encounter& encounter, const Box& root, const Json& step)
      : encounter_(encounter), root_(root), step_(step) {}

  [[nodiscard]] std::optional<std::string_view> run() const {
    const std::size_t side =
        first(0).dimension() < 2 || (first(1).dimension() == 2 && encounter_.parameters(0) > 0) ? 0 : 1;
    if (first(side).dimension() == 2) return tangency(side);
    const Stratum &own = *encounter_.strata[side], &other = *encounter_.strata[1 - side];
    const bool is_edge = first(side).dimension() == 1;
    if (own.is_corner ||
        (is_edge && own.borders == 1 && (first(1 - side).dimension() == 2 || other.borders == 1)))
      return "boundary";
    std::size_t branches = 0;
    for (const Part& part : own.parts) {
      for (const Part& opposite : other.parts) branches += branches_on(side, part, opposite);
    }
    if (!own.has_fork && !other.has_fork && branches == (own.borders + other.borders > 0 ? 1 : 2))
      return std::nullopt;
    return "degenerate";
  }

 private:
  [[nodiscard]] const Part& first(std::size_t side) const { return encounter_.strata[side]->parts[0]; }
  [[nodiscard]] Spot spot(std::size_t side, const Part& own, const Part& other) const {
    return encounter_.spot(root_, side == 0 ? std::array{own, other} : std::array{other, own});
  }
  [[nodiscard]] int sign_of(const Interval& value) const {
    if (sign(value) == 0) throw NoRule(step_.place() + ": there is no rule for a sign that may be zero");
    return sign(value);
  }

  /// Morse's lemma.
  [[nodiscard]] std::string_view tangency(std::size_t side) const {
    const Spot at = encounter_.spot(root_, {first(0), first(1)});
    const Height height = height_at(at, side);
    const std::vector<Box> own = jets_at(at, side);
    const int rate = sign_of(height.rate * dot_of(height.normal, height.normal) *
                             dot_of(cross_of(own[0], own[1]), cross_of(own[0], own[1])));
    if (sign_of(height.bends[0] * height.bends[2] - height.bends[1] * height.bends[1]) < 0) return "saddle";
    return sign_of(height.bends[0]) != rate ? "creation" : "annihilation";
  }

  /// Whether the direction N_a x N_b of the curve leads into the piece across a side.
  [[nodiscard]] bool leads_in(const Spot& at, std::size_t side, std::size_t face) const {
    return (sign_of(height_at(at, side).slopes[1 - face / 2]) > 0) ==
           ((side + face + (face < 2 ? 1 : 0)) % 2 == 0);
  }

  /// The half-branches that leave the root on these two pieces.
  [[nodiscard]] std::size_t branches_on(std::size_t side, const Part& part, const Part& other) const {
    const Spot at = spot(side, part, other);
    const std::size_t face = part.first_side(), last = std::bit_width(part.faces) - 1;
    if (other.dimension() == 1)
      return leads_in(at, side, face) == leads_in(at, 1 - side, other.first_side()) ? 1 : 0;
    if (part.dimension() == 1) {
      const int bend = sign_of(
          height_at(spot(side, first(side), other), side).bends[first(side).first_side() < 2 ? 2 : 0]);
      return (sign_of(height_at(at, side).slopes[face / 2]) != bend) == (face % 2 == 0) ? 2 : 0;
    }
    const auto& edges = encounter_.surfaces[side]->edge_of[part.piece];
    if (edges[face] && edges[last]) return leads_in(at, side, face) == leads_in(at, side, last) ? 1 : 0;
    if (!at.pieces[side]->is_fan || face != 0 || !edges[last])
      throw NoRule(step_.place() + ": there is no rule for a pole that is not flat");
    // The spokes at a triangle's corner are linear between the two sides. They are counted at the first.
    if (last == 3) return 0;
    const Spot far = spot(side, {part.piece, 9}, other);
    return sign_of(height_at(at, side).slopes[0]) != sign_of(height_at(far, side).slopes[0]) ? 1 : 0;
  }

  const Encounter& encounter_;
  const Box& root_;
  const Json& step_;
};

}  // namespace

long bits_for(const Box& enclosure) {
  long bits = 0;
  for (const Interval& side : enclosure) bits = std::max(bits, -side.lo.exponent);
  return bits + 128;
}

Term Encounter::term(std::size_t side, std::size_t chart) const {
  const Part& part = strata[side]->parts[0];
  const Homogeneous point = composed(piece(side).point, part.variables());
  const std::vector<Vector> tangents = tangents_of(*surfaces[side], part, point);
  std::vector<std::size_t> variables, unknowns;
  for (std::size_t k = 0; k < tangents.size() + (charts() > 1 ? 3 : 1); ++k) {
    variables.push_back(k < tangents.size() ? k : k - tangents.size() + 2);
    unknowns.push_back(k < tangents.size() ? side * parameters(0) + k : time_unknown() + k - tangents.size());
  }
  std::vector<Polynomial> columns;
  if (const Polynomial& equation = piece(1 - side).equation; !equation.empty()) {
    columns.push_back(along_point(equation, 0, point));
    for (const Vector& tangent : tangents) columns.push_back(dot(gradient_along(equation, point), tangent));
    return {net_of(columns, false, variables, Domain(3, {0, 1})), unknowns};
  }
  columns.resize(charts() > 1 ? 3 + time_unknown() : 3);
  for (std::size_t c = 0; c < 3; ++c) columns[c] = widened(point[c]);
  for (std::size_t k = 0; k < tangents.size() && charts() > 1; ++k)
    columns[3 + side * parameters(0) + k] =
        dot(normal_in(chart), {widened(tangents[k][0]), widened(tangents[k][1]), widened(tangents[k][2])});
  for (Polynomial& column : columns) column = times(column, constant(5, side == 0 ? 1 : -1));
  const bool is_rational = !is_constant(piece(side).point[3]);
  if (is_rational) columns.push_back(widened(point[3]));
  return {net_of(columns, is_rational, variables, Domain(5, {0, 1})), unknowns};
}

Spot Encounter::spot(const Box& root, const std::array<Part, 2>& parts) const {
  Spot spot;
  for (std::size_t side = 0; side < 2; ++side) {
    spot.pieces[side] = &surfaces[side]->pieces[parts[side].piece];
    Box own(3, root[time_unknown()]);
    for (std::size_t k = 0; k < parameters(side); ++k) own[k] = root[side * parameters(0) + k];
    spot.cubes[side] = values_on(parts[side].variables(), own);
  }
  return spot;
}

std::optional<std::string_view> Encounter::kind(const Box& root, const Json& step) const {
  return Classifier(*this, root, step).run();
}

}  // namespace verisect::checker
