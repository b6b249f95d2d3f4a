#include "certified/curve/polyline.hpp"

#include <algorithm>
#include <map>

#include "certified/curve/events.hpp"

namespace verisect::curve {
namespace {

/// A point of an arc.
struct Knot {
  /// Holds its x, and no x of another knot.
  RationalInterval x;
  /// Within 1/32 of the tolerance in each coordinate, and with few digits.
  Position near;
};

/// A multiple of f(x, slope * x + intercept).
IntPoly along_line(const BivariatePoly& f, const Rational& slope, const Rational& intercept) {
  const Integer denominator = lcm(slope.get_den(), intercept.get_den());
  const Integer rise(slope * denominator), start(intercept * denominator);
  IntPoly sum(f.size() + degree_in_x(f) + 1);
  Integer scale = 1;
  for (auto row = f.rbegin(); row != f.rend(); ++row, scale *= denominator) {
    for (std::size_t i = sum.size(); i-- > 0;) {
      sum[i] *= start;
      if (i > 0) mpz_addmul(sum[i].get_mpz_t(), sum[i - 1].get_mpz_t(), rise.get_mpz_t());
      if (i < row->size()) mpz_addmul(sum[i].get_mpz_t(), (*row)[i].get_mpz_t(), scale.get_mpz_t());
    }
  }
  trim(sum);
  return sum;
}

Rational rounded(const Rational& x, long bits) { return rounded_outward({x, x + 1}, bits).lo; }

class Plotter {
 public:
  Plotter(const Reduced& curve, const Sweep& sweep, const Rational& tolerance, const Rectangle& frame)
      : curve_(curve), sweep_(sweep), half_(tolerance / 2), bits_(polyline_bits(tolerance)), frame_(frame) {}

  std::vector<Position> plot(const Vertex& from, const Vertex& to, const std::optional<Course>& course) {
    if (!course) return {near(from.position), near(to.position)};
    if (course->strip != course_.strip) heights_.clear();
    course_ = *course;
    // The walk starts at the finite end, so that it can stop where the arc leaves the frame.
    const bool backward = from.kind == VertexKind::infinity;
    const Vertex &start = backward ? to : from, &end = backward ? from : to;
    Knot here{start.xy[0], near(start.position)};
    std::vector<Position> points{here.near};
    std::vector<Knot> ahead{end.kind == VertexKind::infinity ? leave_frame(here, backward ? 0 : 1)
                                                             : Knot{end.xy[0], near(end.position)}};
    while (!ahead.empty() && !is_beyond_frame(here)) {
      curve_.budget.poll();
      const Knot &left = backward ? ahead.back() : here, &right = backward ? here : ahead.back();
      if (follows_chord(left, right)) {
        here = std::move(ahead.back());
        ahead.pop_back();
        points.push_back(here.near);
      } else {
        ahead.push_back(knot_at(between(left.x.hi, right.x.lo)));
      }
    }
    if (backward) std::ranges::reverse(points);
    return points;
  }

 private:
  [[nodiscard]] Position near(const Position& p) const {
    return {rounded(p[0], bits_), rounded(p[1], bits_)};
  }

  [[nodiscard]] bool is_beyond_frame(const Knot& knot) const {
    return knot.near[1] < frame_[1].lo - 2 * half_ || knot.near[1] > frame_[1].hi + 2 * half_;
  }

  Knot knot_at(const Rational& x) {
    const auto [heights, is_new] = heights_.try_emplace(x);
    if (is_new)
      heights->second = real_roots(at_x(curve_.f, x), curve_.budget, curve_.box[1].lo, curve_.box[1].hi);
    RealAlgebraic& y = heights->second.at(course_.arc);
    y.refine(bits_, curve_.budget);
    return {{x, x}, near({x, y.interval().lo})};
  }

  /// A point of an unbounded arc on the frame's border or beyond it.
  Knot leave_frame(Knot knot, int side) {
    if (side == 0 ? course_.strip == 0 : course_.strip == sweep_.columns.size()) {
      return knot_at(side == 0 ? frame_[0].lo : frame_[0].hi);
    }
    RealAlgebraic asymptote = sweep_.columns[course_.strip + side - 1].x;
    while (!is_beyond_frame(knot)) {
      curve_.budget.poll();
      asymptote.refine(4 - magnitude(asymptote.interval().lo - knot.x.lo), curve_.budget);
      const RationalInterval& x = asymptote.interval();
      knot = knot_at(side == 0 ? between(x.hi, knot.x.lo) : between(knot.x.hi, x.lo));
    }
    return knot;
  }

  /// A monotone arc stays in the rectangle of its ends. It also stays between two lines, one above the chord
  /// and one below, if the curve meets neither.
  [[nodiscard]] bool follows_chord(const Knot& left, const Knot& right) const {
    const Rational width = right.near[0] - left.near[0], rise = right.near[1] - left.near[1];
    if (width <= half_ || abs(rise) <= half_) return true;
    const Rational exact_slope = rise / width,
                   offset = half_ * std::max(Rational(1), Rational(abs(exact_slope)));
    // Rounding moves each line by less than an eighth of the offset.
    const Rational slope = rounded(exact_slope, 6 - magnitude(offset / width));
    return std::ranges::all_of(std::array{-1, 1}, [&](int side) {
      const Rational intercept = rounded(left.near[1] + side * offset - slope * left.near[0], bits_);
      const IntPoly on_line = along_line(curve_.f, slope, intercept);
      return !on_line.empty() && real_roots(on_line, curve_.budget, left.x.lo, right.x.hi).empty();
    });
  }

  const Reduced& curve_;
  const Sweep& sweep_;
  Rational half_;
  long bits_;
  const Rectangle& frame_;
  Course course_;
  /// The arcs of the present strip over each x that has been asked for.
  std::map<Rational, std::vector<RealAlgebraic>> heights_;
};

}  // namespace

void add_polylines(const Reduced& curve, const Sweep& sweep, const Rational& tolerance, Graph& graph) {
  Result& result = graph.result;
  Plotter plotter(curve, sweep, tolerance, result.frame);
  for (std::size_t e = 0; e < result.edges.size(); ++e) {
    Edge& edge = result.edges[e];
    edge.polyline = plotter.plot(result.vertices[edge.from], result.vertices[edge.to], graph.courses[e]);
  }
}

}  // namespace verisect::curve
