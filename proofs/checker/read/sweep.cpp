// A problem's sweep as a spline, or as spans of sections (proofs/certificate.md, "Sweeps").
#include <algorithm>
#include <set>

#include "read/surface.hpp"
#include "rules/step.hpp"

namespace verisect::checker {
namespace {

// All polynomials here are in x, y, z and a span's share of its range.
constexpr std::size_t share = 3;
const Domain& unit_cube() {
  static const Domain cube(4, {0, 1});
  return cube;
}

using Triple = std::array<Polynomial, 3>;

Polynomial sum(Polynomial a, const Rational& factor, const Polynomial& b) {
  add_multiple(a, factor, b);
  return a;
}

Polynomial monic(const Polynomial& a) { return a.empty() ? a : sum({}, 1 / a.rbegin()->second, a); }

Polynomial dot(const Triple& a, const Triple& b) {
  return sum(sum(times(a[0], b[0]), 1, times(a[1], b[1])), 1, times(a[2], b[2]));
}

Triple cross(const Triple& a, const Triple& b) {
  const auto minor = [&](std::size_t i, std::size_t j) {
    return sum(times(a[i], b[j]), -1, times(a[j], b[i]));
  };
  return {minor(1, 2), minor(2, 0), minor(0, 1)};
}

void refuse_zeros(const Polynomial& polynomial, const Json& place, const std::string& what) {
  const Net net = net_of({polynomial}, false, {share, 0}, unit_cube(), {1, 0});
  require_no_zero(net.numerators[0], net.degrees, place.place(), what);
}

/// An expression, or one coordinate of a spline.
class Function {
 public:
  Function(const Json& node, std::optional<std::size_t> coordinate, std::string_view name, Literals literals)
      : node_(node) {
    if (!node.is_object()) {
      given_ = read_expression(node, {name}, literals, &divisors_);
      return;
    }
    node.allow_keys({"degree", "knots", "points", "weights"});
    for (const Json& point : node["points"].items())
      values_.push_back(read_number(coordinate ? point.items(3)[*coordinate] : point, literals));
    const Rational degree = read_number(node["degree"], literals);
    if (degree.get_den() != 1 || degree < 1 || degree > highest_patch_degree || degree >= values_.size())
      node.refuse("the degree is out of range");
    degree_ = degree.get_num().get_ui();
    for (const Json& knot : node["knots"].items(values_.size() + degree_ + 1))
      knots.push_back(read_number(knot, literals));
    if (!std::ranges::is_sorted(knots)) node["knots"].refuse("the knots decrease");
    weights_.assign(values_.size(), 1);
    if (const std::optional<Json> weights = node.find("weights"))
      std::ranges::transform(weights->items(values_.size()), weights_.begin(),
                             [&](const Json& weight) { return read_number(weight, literals); });
  }
  Function(const Json& place, const Rational& value)
      : node_(place), given_{constant(1, value), constant(1, 1)} {}

  [[nodiscard]] Closed<Rational> domain() const { return {knots[degree_], knots[values_.size()]}; }

  /// Requires a span without a knot inside. `line` is the variable there.
  [[nodiscard]] Quotient on(const Closed<Rational>& span, const Polynomial& line) const {
    if (knots.empty()) {
      for (const Polynomial& divisor : divisors_)
        refuse_zeros(composed(divisor, line), node_, "a denominator");
      return {composed(given_.numerator, line), composed(given_.denominator, line)};
    }
    if (!domain().contains(span)) node_["knots"].refuse("the spline does not cover its range");
    Quotient quotient{de_boor(true, span, line), de_boor(false, span, line)};
    refuse_zeros(quotient.denominator, node_, "a denominator");
    return quotient;
  }

  std::vector<Rational> knots;

 private:
  static Polynomial composed(const Polynomial& f, const Polynomial& line) {
    Polynomial result;
    for (unsigned power = f.empty() ? 0 : f.rbegin()->first[0] + 1; power-- > 0;)
      result = sum(times(result, line), f.contains({power}) ? f.at({power}) : 0, constant(4, 1));
    return result;
  }

  [[nodiscard]] Polynomial de_boor(bool with_values, const Closed<Rational>& span,
                                   const Polynomial& line) const {
    const std::size_t first = std::ranges::upper_bound(knots, span.lo) - knots.begin() - 1 - degree_;
    std::vector<Polynomial> row;
    for (std::size_t k = first; k <= first + degree_; ++k)
      row.push_back(constant(4, with_values ? weights_[k] * values_[k] : weights_[k]));
    for (std::size_t level = 1; level <= degree_; ++level) {
      for (std::size_t j = degree_; j >= level; --j) {
        const Rational &from = knots[first + j], &to = knots[first + j + degree_ + 1 - level];
        row[j] = sum(row[j - 1], 1 / (to - from),
                     times(sum(line, -from, constant(4, 1)), sum(row[j], -1, row[j - 1])));
      }
    }
    return row[degree_];
  }

  Json node_;
  Quotient given_;
  std::vector<Polynomial> divisors_;
  std::size_t degree_ = 0;
  std::vector<Rational> values_;
  std::vector<Rational> weights_;
};

using Functions = std::vector<Function>;
/// The numerators, and then the product of the distinct denominators.
using Stretch = std::vector<Polynomial>;

Polynomial line_over(const Closed<Rational>& span) {
  return sum(constant(4, span.lo), span.hi - span.lo, variable(4, share));
}

Stretch stretch_of(std::span<const Function> functions, const Closed<Rational>& span) {
  std::vector<Quotient> quotients;
  std::set<Polynomial> distinct;
  for (const Function& function : functions)
    distinct.insert(monic(quotients.emplace_back(function.on(span, line_over(span))).denominator));
  quotients.push_back({constant(4, 1), {}});
  Stretch stretch;
  for (const auto& [above, below] : quotients) {
    Polynomial& column =
        stretch.emplace_back(sum({}, below.empty() ? Rational(1) : 1 / below.rbegin()->second, above));
    for (const Polynomial& other : distinct) column = other == monic(below) ? column : times(column, other);
  }
  return stretch;
}

Triple row_of(const Stretch& stretch, std::size_t row) {
  return {stretch[3 * row], stretch[3 * row + 1], stretch[3 * row + 2]};
}

/// The point less a row, times the denominator.
Triple offset_from(const Stretch& stretch, std::size_t row) {
  Triple offset;
  for (std::size_t c = 0; c < 3; ++c)
    offset[c] = sum(times(variable(4, c), stretch.back()), -1, stretch[3 * row + c]);
  return offset;
}

Domain cut_at_knots(const Functions& functions, const Closed<Rational>& range) {
  std::set<Rational> cuts{range.lo, range.hi};
  for (const Function& function : functions) {
    std::ranges::copy_if(function.knots, std::inserter(cuts, cuts.end()),
                         [&](const Rational& knot) { return range.lo < knot && knot < range.hi; });
  }
  Domain spans;
  for (auto cut = cuts.begin(); std::next(cut) != cuts.end(); ++cut) spans.push_back({*cut, *std::next(cut)});
  return spans;
}

/// Lemma 1, on halves of halves.
bool stays_inside(const Net& reach, const Domain& space, int& boxes) {
  bool is_inside = reach.has_positive_weights();
  for (std::size_t c = 0; c < 6 && is_inside; ++c)
    is_inside = Range{Fraction(space[c % 3].lo), Fraction(space[c % 3].hi)}.surrounds(
        range_of(reach, reach.numerators[c]));
  if (is_inside || --boxes < 0) return is_inside;
  std::array<Net, 2> halves;
  halve(reach, 0, halves[0], halves[1]);
  return stays_inside(halves[0], space, boxes) && stays_inside(halves[1], space, boxes);
}

class SweepReader {
 public:
  SweepReader(const Json& sweep, Literals literals, const Json& certificate)
      : sweep_(sweep), literals_(literals), certificate_(certificate), time_(read_range(sweep["time"])) {}

  Surface read() && {
    const std::string_view type = sweep_["type"].text();
    if (type == "ringed") {
      sweep_.allow_keys({"type", "time", "center", "normal", "radius"});
      add_rings();
    } else if (type == "implicit-sweep") {
      sweep_.allow_keys({"type", "time", "equations", "linear", "translation"});
      add_implicit_sections();
    } else if (type == "parametric-sweep") {
      sweep_.allow_keys({"type", "time", "curve", "range", "linear", "translation"});
      add_template();
    } else if (type == "extrusion" || type == "ruled") {
      add_lines(type == "ruled");
    } else {
      sweep_["type"].refuse("unknown type of sweep");
    }
    return std::move(surface_);
  }

 private:
  [[nodiscard]] Closed<Rational> read_range(const Json& ends) const {
    Closed<Rational> range{read_number(ends.items(2)[0], literals_),
                           read_number(ends.items(2)[1], literals_)};
    if (range.lo >= range.hi) ends.refuse("expected a range of positive width");
    return range;
  }

  void add_curve(Functions& functions, const Json& curve, std::string_view name = "t") const {
    for (std::size_t c = 0; c < 3; ++c) {
      curve.is_object() ? functions.emplace_back(curve, c, name, literals_)
                        : functions.emplace_back(curve.items(3)[c], std::nullopt, name, literals_);
    }
  }

  /// The rows of the linear part, and the translation.
  [[nodiscard]] Functions motion() const {
    Functions functions;
    for (std::size_t row = 0; row < 4; ++row) {
      const std::optional<Json> given = sweep_.find(row < 3 ? "linear" : "translation");
      if (given) add_curve(functions, row < 3 ? given->items(3)[row] : *given);
      for (std::size_t c = 0; c < 3 && !given; ++c) functions.emplace_back(sweep_, row == c ? 1 : 0);
    }
    return functions;
  }

  [[nodiscard]] Polynomial determinant_of(const Stretch& motion) const {
    Polynomial determinant = dot(row_of(motion, 0), cross(row_of(motion, 1), row_of(motion, 2)));
    refuse_zeros(determinant, sweep_, "the motion's determinant");
    return determinant;
  }

  /// Each control point is one of the template's, under one of the motion's. All knots have full
  /// multiplicity.
  void add_product(const std::array<Domain, 2>& spans, const std::array<std::vector<Stretch>, 2>& stretches) {
    Spline spline;
    std::array<Matrix<Rational>, 2> controls;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Json stated = certificate_["degrees"].items(2)[axis];
      const std::size_t degree = spline.degrees[axis] = stated.natural(highest_patch_degree);
      for (std::size_t k = 0; k < spans[axis].size(); ++k) {
        spline.knots[axis].insert(spline.knots[axis].end(), degree + 1, spans[axis][k].lo);
        const Net net = net_of(stretches[axis][k], true, {share}, unit_cube(), {degree});
        require(degree > 0 && net.degrees[0] == degree && std::ranges::count(net.weights, 0) == 0,
                Condition::positive_weights, stated);
        const Rational scale = (k == 0 ? Rational(1) : controls[axis].back().back()) / net.weights[0];
        for (std::size_t i = 0; i <= degree; ++i) {
          std::vector<Rational>& control = controls[axis].emplace_back();
          for (const Column& column : net.numerators)
            control.emplace_back(Rational(column[i]) / net.weights[i]);
          control.emplace_back(scale * net.weights[i]);
        }
      }
      spline.knots[axis].insert(spline.knots[axis].end(), degree + 1, spans[axis].back().hi);
    }
    require_room(4 * controls[0].size() * controls[1].size(), 256);
    for (const std::vector<Rational>& point : controls[0]) {
      for (Matrix<Rational>& coordinate : spline.points) coordinate.emplace_back();
      for (const std::vector<Rational>& map : controls[1]) {
        for (std::size_t c = 0; c < 3; ++c)
          spline.points[c].back().emplace_back(point[0] * map[c] + point[1] * map[3 + c] +
                                               point[2] * map[6 + c] + map[9 + c]);
        spline.points[3].back().emplace_back(point.back() * map.back());
      }
    }
    add_spline(spline, sweep_.place(), surface_);
  }

  void add_template() {
    Functions curve;
    add_curve(curve, sweep_["curve"], "s");
    const bool has_own_range = sweep_["curve"].is_object() && !sweep_.find("range");
    const Functions moves = motion();
    const std::array spans{
        cut_at_knots(curve, has_own_range ? curve[0].domain() : read_range(sweep_["range"])),
        cut_at_knots(moves, time_)};
    if (spans[0].empty()) sweep_["curve"].refuse("the domain is empty");
    std::array<std::vector<Stretch>, 2> stretches;
    for (const Closed<Rational>& span : spans[0]) stretches[0].push_back(stretch_of(curve, span));
    for (const Closed<Rational>& span : spans[1])
      static_cast<void>(determinant_of(stretches[1].emplace_back(stretch_of(moves, span))));
    add_product(spans, stretches);
  }

  void add_lines(bool is_ruled) {
    is_ruled ? sweep_.allow_keys({"type", "time", "from", "to", "range"})
             : sweep_.allow_keys({"type", "time", "curve", "direction", "range"});
    if (!sweep_.find("range")) throw NoRule(sweep_.place() + ": there is no rule for unbounded rulings");
    Functions ends;
    add_curve(ends, sweep_[is_ruled ? "from" : "curve"]);
    if (is_ruled) add_curve(ends, sweep_["to"]);
    for (std::size_t c = 0; c < 3 && !is_ruled; ++c)
      ends.emplace_back(sweep_, read_number(sweep_["direction"].items(3)[c], literals_));
    const std::array spans{Domain{read_range(sweep_["range"])}, cut_at_knots(ends, time_)};
    std::array<std::vector<Stretch>, 2> stretches{{{{line_over(spans[0][0]), {}, {}, constant(4, 1)}}, {}}};
    for (const Closed<Rational>& span : spans[1]) {
      const Stretch both = stretch_of(ends, span);
      Stretch& motion = stretches[1].emplace_back(13);
      for (std::size_t c = 0; c < 3; ++c) {
        motion[c] = sum(both[3 + c], is_ruled ? -1 : 0, both[c]);
        motion[9 + c] = both[c];
      }
      motion.back() = both.back();
      refuse_zeros(dot(row_of(motion, 0), row_of(motion, 0)), sweep_, "the direction");
    }
    add_product(spans, stretches);
  }

  /// The side before it is a knot line if no function jumps there.
  Sections& add_sections(const Functions& functions, const Closed<Rational>& span, const Polynomial& first,
                         const Polynomial& second) {
    const std::size_t index = surface_.size();
    surface_.push_back({.domain = {{0, 0}, span},
                        .net = {},
                        .sections = Sections{{monic(first), monic(second)}, std::nullopt, {}}});
    const auto continues = [&](const Function& function) {
      const Quotient before = function.on(surface_[index - 1].domain[1], constant(4, span.lo)),
                     after = function.on(span, constant(4, span.lo));
      return times(before.numerator, after.denominator) == times(after.numerator, before.denominator);
    };
    if (index > 0 && std::ranges::all_of(functions, continues)) {
      surface_[index].neighbours[2] = index - 1;
      surface_[index - 1].neighbours[3] = index;
    }
    return *surface_.back().sections;
  }

  void add_rings() {
    Functions all;
    add_curve(all, sweep_["center"]);
    add_curve(all, sweep_["normal"]);
    all.emplace_back(sweep_["radius"], std::nullopt, "t", literals_);
    for (const Closed<Rational>& span : cut_at_knots(all, time_)) {
      const Stretch center = stretch_of({&all[0], 3}, span), radius = stretch_of({&all[6], 1}, span);
      const Triple normal = row_of(stretch_of({&all[3], 3}, span), 0), offset = offset_from(center, 0);
      refuse_zeros(dot(normal, normal), sweep_["normal"], "the normal");
      const Polynomial reach = times(radius[0], center[3]);
      Sections& sections =
          add_sections(all, span, dot(offset, normal),
                       sum(times(times(radius[1], radius[1]), dot(offset, offset)), -1, times(reach, reach)));
      Stretch columns;
      for (std::size_t c = 0; c < 6; ++c)
        columns.push_back(sum(times(center[c % 3], radius[1]), c < 3 ? -1 : 1, reach));
      columns.push_back(times(center[3], radius[1]));
      const Rational at_start = columns.back().begin()->second;
      for (Polynomial& column : columns) column = sum({}, 1 / at_start, column);
      sections.reach = net_of(columns, true, {share}, unit_cube());
      const std::optional<Json> space = certificate_.find("space");
      if (!space) continue;
      for (const Range& side : read_enclosure(*space, 3))
        sections.space.push_back(
            {Rational(side.lo.top) / side.lo.bottom, Rational(side.hi.top) / side.hi.bottom});
      int boxes = 1000;
      require(stays_inside(*sections.reach, sections.space, boxes), Condition::space_holds_sweep, *space);
    }
  }

  void add_implicit_sections() {
    const Functions moves = motion();
    std::vector<Polynomial> given;
    for (const Json& equation : sweep_["equations"].items(2))
      given.push_back(read_expression(equation, {"x", "y", "z", "t"}, literals_, nullptr).numerator);
    for (const Closed<Rational>& span : cut_at_knots(moves, time_)) {
      const Stretch stretch = stretch_of(moves, span);
      // Cramer's rule gives the template's point.
      Stretch back;
      for (std::size_t c = 0; c < 3; ++c)
        back.push_back(
            dot(offset_from(stretch, 3), cross(row_of(stretch, (c + 1) % 3), row_of(stretch, (c + 2) % 3))));
      back.push_back(line_over(span));
      const Polynomial determinant = determinant_of(stretch);
      add_sections(moves, span, substituted(given[0], back, determinant),
                   substituted(given[1], back, determinant));
    }
  }

  Json sweep_;
  Literals literals_;
  Json certificate_;
  Closed<Rational> time_;
  Surface surface_;
};

}  // namespace

Surface read_sweep(const Json& sweep, Literals literals, const Json& certificate) {
  return SweepReader(sweep, literals, certificate).read();
}

}  // namespace verisect::checker
