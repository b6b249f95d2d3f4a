// From one patch to its pieces, with the proof that no denominator vanishes.
#include <algorithm>

#include "read/surface.hpp"

namespace verisect::checker {
namespace {

constexpr int most_boxes = 1 << 16;

/// How far apart neighbouring coefficients are along an axis.
Dyadic steepness(const Net& net, std::size_t axis) {
  Degrees degrees = net.degrees;
  const Interval slope = range_of(derivative(net.numerators[0], degrees, axis));
  return std::max(-slope.lo, slope.hi);
}

/// Requires a denominator without a zero.
Net with_positive_denominator(Net net) {
  if (net.weights[0] < 0) {
    for (Integer& x : net.weights) x = -x;
    for (Column& column : net.numerators) {
      for (Integer& x : column) x = -x;
    }
  }
  if (std::ranges::count(net.weights, net.weights[0]) == std::ssize(net.weights)) net.weights.resize(1);
  return net;
}

/// Where a piece lies along one parameter.
struct Span {
  Closed<Rational> range;
  /// The first of its degree + 1 control points.
  std::size_t first = 0;
  std::optional<Blend> to_bezier;
};

/// The Bézier point i of the span that starts at knot `k` is the blossom at its ends, by de Boor's
/// recurrence.
Blend knot_blend(const std::vector<Rational>& knots, std::size_t degree, std::size_t k) {
  Matrix<Rational> rows;
  for (std::size_t i = 0; i <= degree; ++i) {
    std::vector<Rational>& row = rows.emplace_back(1, 1);
    for (std::size_t level = 1; level <= degree; ++level) {
      const Rational& argument = knots[level <= i ? k + 1 : k];
      row.emplace_back();
      for (std::size_t at = level; at-- > 0;) {
        const Rational &from = knots[k + 1 + at - level], &to = knots[k + 1 + at];
        const Rational moved = row[at] * (argument - from) / (to - from);
        row[at + 1] += moved;
        row[at] -= moved;
      }
    }
  }
  Net cleared = integer_net({}, rows, false);
  return {std::move(cleared.numerators), cleared.weights[0]};
}

std::vector<Span> spans_of(const std::vector<Rational>& knots, std::size_t degree) {
  if (knots.empty()) return {Span{{0, 1}, 0, std::nullopt}};
  std::vector<Span> spans;
  for (std::size_t k = degree; k + degree + 1 < knots.size(); ++k) {
    if (knots[k] < knots[k + 1])
      spans.push_back({{knots[k], knots[k + 1]}, k - degree, knot_blend(knots, degree, k)});
  }
  return spans;
}

/// A triangle's x w, y w, z w and w where its first two barycentric weights are these polynomials. `points`
/// has those four numbers for each control point.
Net triangle_net(const Matrix<Rational>& points, unsigned degree, const Polynomial& first,
                 const Polynomial& second) {
  Polynomial third = constant(2, 1);
  add_multiple(third, -1, first);
  add_multiple(third, -1, second);
  std::vector<Polynomial> thirds{constant(2, 1)}, columns(4);
  while (thirds.size() <= degree) thirds.push_back(times(thirds.back(), third));
  // Horner's rule in the first weight, and inside it in the second.
  for (std::size_t c = 0; c < 4; ++c) {
    auto point = points.begin();
    for (std::size_t i = degree + 1; i-- > 0;) {
      Polynomial row;
      for (std::size_t j = degree - i + 1; j-- > 0; ++point) {
        row = times(row, second);
        add_multiple(row, (*point)[c] * binomial(degree - i, j), thirds[degree - i - j]);
      }
      columns[c] = times(columns[c], first);
      add_multiple(columns[c], binomial(degree, i), row);
    }
  }
  return net_of(columns, true, {0, 1}, {{0, 1}, {0, 1}}, {degree, degree});
}

std::size_t next_patch(const Surface& surface) { return surface.empty() ? 0 : surface.back().patch + 1; }

}  // namespace

void require_no_zero(const Column& polynomial, const Degrees& degrees, const std::string& place,
                     const std::string& what) {
  const int expected = sgn(polynomial[0]);
  if (sign(range_of(polynomial)) != 0) return;
  std::vector<Net> pending{{degrees, {polynomial}, {1}}};
  const auto says = [&](const char* finding) { return place + ": " + what + finding; };
  for (int boxes = 0; !pending.empty(); ++boxes) {
    const Net net = std::move(pending.back());
    pending.pop_back();
    const Column& values = net.numerators[0];
    // The coefficients at the corners are values.
    const std::array corners{std::size_t{0}, degrees[1], values.size() - 1 - degrees[1], values.size() - 1};
    if (std::ranges::any_of(corners, [&](std::size_t at) { return sgn(values[at]) * expected <= 0; }))
      throw Malformed(says(" vanishes in the domain"));
    if (sign(range_of(values)) != 0) continue;
    if (boxes > most_boxes || pending.size() > 4096) throw NoRule(says(" may vanish"));
    require_room(values.size() * (pending.size() + 2), net.bits());
    pending.resize(pending.size() + 2);
    halve(net, steepness(net, 0) >= steepness(net, 1) ? 0 : 1, pending.back(), *(pending.end() - 2));
  }
}

void add_spline(const Spline& spline, const std::string& place, Surface& surface) {
  const auto [p, q] = spline.degrees;
  const std::array spans{spans_of(spline.knots[0], p), spans_of(spline.knots[1], q)};
  const std::size_t patch = next_patch(surface), row = spans[1].size();
  // At a knot of full multiplicity, the spline is continuous by construction only if a row is repeated.
  const auto continues = [&](std::size_t axis, std::size_t k, const Span& across) {
    if (k == 0) return false;
    const std::size_t before = spans[axis][k - 1].first + spline.degrees[axis], after = spans[axis][k].first;
    for (std::size_t j = across.first; after > before && j <= across.first + spline.degrees[1 - axis]; ++j) {
      for (const auto& net : spline.points) {
        if (axis == 0 ? net[before][j] != net[after][j] : net[j][before] != net[j][after]) return false;
      }
    }
    return true;
  };
  for (std::size_t at = 0; at < spans[0].size() * row; ++at) {
    const Span &u = spans[0][at / row], &v = spans[1][at % row];
    Matrix<Rational> columns(4);
    for (std::size_t c = 0; c < 4; ++c) {
      columns[c].reserve((p + 1) * (q + 1));
      for (std::size_t i = u.first; i <= u.first + p; ++i) {
        for (std::size_t j = v.first; j <= v.first + q; ++j) {
          Rational& x = columns[c].emplace_back(spline.points[c][i][j]);
          if (c < 3 && spline.points[3][i][j] != 1) x *= spline.points[3][i][j];
        }
      }
    }
    Net net = integer_net({p, q}, columns, true);
    if (u.to_bezier) net = blended(blended(net, 0, *u.to_bezier), 1, *v.to_bezier);
    require_no_zero(net.weights, net.degrees, place);
    require_room(4 * net.size() * (surface.size() + 1), net.bits());
    const std::size_t index = surface.size();
    surface.push_back({patch, {u.range, v.range}, with_positive_denominator(std::move(net)), {}});
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (!continues(axis, axis == 0 ? at / row : at % row, axis == 0 ? v : u)) continue;
      const std::size_t before = index - (axis == 0 ? row : 1);
      surface[index].neighbours[2 * axis] = before;
      surface[before].neighbours[2 * axis + 1] = index;
    }
  }
}

void add_parametric(const Json& patch, Literals literals, const Closed<Rational>* time, Surface& surface) {
  patch.allow_keys({"type", "parameters", "xyz", "domain"});
  std::vector<std::string_view> names = read_names(patch["parameters"]);
  if (names.size() != 2) patch["parameters"].refuse("expected two names");
  Domain domain;
  for (const Json& side : patch["domain"].items(2)) {
    domain.push_back({read_number(side.items(2)[0], literals), read_number(side.items(2)[1], literals)});
    if (domain.back().lo >= domain.back().hi) side.refuse("expected a range of positive width");
  }
  std::vector<std::size_t> axes{0, 1};
  if (time != nullptr && std::ranges::count(names, "t") == 0) {
    names.emplace_back("t");
    axes.push_back(2);
    domain.push_back(*time);
  }
  std::vector<Quotient> xyz;
  std::vector<Polynomial> divisors, denominators;
  for (const Json& text : patch["xyz"].items(3)) {
    xyz.push_back(read_expression(text, names, literals, &divisors));
    if (std::ranges::count(denominators, xyz.back().denominator) == 0)
      denominators.push_back(xyz.back().denominator);
  }
  // Each denominator is a product of divisors.
  for (const Polynomial& divisor : divisors) {
    const auto has_time = [](const auto& term) { return term.first.size() > 2 && term.first[2] > 0; };
    if (std::ranges::any_of(divisor, has_time)) {
      if (sign(range_of(net_of({divisor}, false, axes, domain).numerators[0])) != 0) continue;
      throw NoRule(patch.place() + ": a denominator may vanish during the motion");
    }
    const Net net = net_of({divisor}, false, {0, 1}, domain);
    require_no_zero(net.numerators[0], net.degrees, patch.place());
  }
  std::vector<Polynomial> columns{xyz[0].numerator, xyz[1].numerator, xyz[2].numerator,
                                  constant(axes.size(), 1)};
  for (std::size_t c = 0; c < 4; ++c) {
    for (const Polynomial& denominator : denominators) {
      if (c == 3 || denominator != xyz[c].denominator) columns[c] = times(columns[c], denominator);
    }
  }
  surface.push_back(
      {next_patch(surface), domain, with_positive_denominator(net_of(columns, true, axes, domain)), {}});
}

void add_triangle(const Json& patch, Literals literals, Surface& surface) {
  patch.allow_keys({"type", "degree", "points", "weights"});
  const Rational stated = read_number(patch["degree"], literals);
  if (stated.get_den() != 1 || stated < 1 || stated > highest_patch_degree)
    patch["degree"].refuse("the degree is out of range");
  const auto degree = static_cast<unsigned>(stated.get_num().get_ui());
  const std::vector<Json> items = patch["points"].items((degree + 1) * (degree + 2) / 2);
  const std::optional<Json> listed = patch.find("weights");
  const std::vector<Json> weights = listed ? listed->items(items.size()) : std::vector<Json>();
  Matrix<Rational> points(items.size());
  for (std::size_t k = 0; k < items.size(); ++k) {
    const Rational weight = listed ? read_number(weights[k], literals) : 1;
    for (const Json& x : items[k].items(3)) points[k].emplace_back(weight * read_number(x, literals));
    points[k].push_back(weight);
  }
  const Polynomial u = variable(2, 0), v = variable(2, 1);
  const Net fan = triangle_net(points, degree, times(u, v), {{{1, 0}, 1}, {{1, 1}, -1}});
  require_no_zero(fan.weights, fan.degrees, patch.place());
  require_room(8 * fan.size() * (surface.size() + 1), fan.bits());
  surface.push_back({.patch = next_patch(surface),
                     .domain = {{0, 1}, {0, 1}},
                     .net = with_positive_denominator(triangle_net(points, degree, u, v)),
                     .fan = with_positive_denominator(fan)});
}

void add_implicit(Polynomial equation, Surface& surface) {
  surface.push_back({.patch = next_patch(surface), .domain = {}, .net = {}, .equation = std::move(equation)});
}

}  // namespace verisect::checker
