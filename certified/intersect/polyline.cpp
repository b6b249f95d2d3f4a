#include "certified/intersect/polyline.hpp"

#include <algorithm>

namespace verisect::intersect {
namespace {

constexpr double most_points = 1 << 22;

/// Beyond this many steps at once, looking at the parts again gives tighter bounds and so fewer points.
constexpr int most_steps = 12;

/// The decimal with the fewest digits that a side's width justifies, within that width of its middle.
Rational decimal_in(const RationalInterval& side, long bits_if_exact) {
  const long bits = side.lo == side.hi ? bits_if_exact : -magnitude(side.width()) + 2;
  Integer scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, std::max(bits, 0L) * 30103 / 100000 + 1);
  const Rational shifted = side.midpoint() * scale + Rational(1, 2);
  Integer digits;
  mpz_fdiv_q(digits.get_mpz_t(), shifted.get_num_mpz_t(), shifted.get_den_mpz_t());
  return fraction(digits, scale);
}

class Sampler {
 public:
  Sampler(const Scene& scene, const Pair& pair, const Rational& tolerance, long bits)
      : scene_(scene), pair_(pair), bits_(bits) {
    // An eighth of the tolerance is left for rounding the points.
    const Rational placed = scaled(tolerance * 7 / 8, -scene.placement().exponent);
    tolerance_ = Interval::enclosing({placed, placed}).lo;
  }

  /// Adds the points after `from` and before `to`. `bound` is what is known of the distance from their chord.
  void add_between(const trace::Piece& piece, trace::Point& from, trace::Point& to, double bound) {
    if (bound <= tolerance_) return;
    scene_.budget().poll();
    bound = std::min(bound, deviation(piece, from, to));
    if (bound <= tolerance_) return;
    const double needed = bound < HUGE_VAL ? 1.01 * std::sqrt(bound / tolerance_) : 2;
    if (!(needed + static_cast<double>(points_.size()) < most_points)) {
      throw InvalidProblem("polyline", "this tolerance needs millions of points");
    }
    const int steps = needed > most_steps ? 4 : static_cast<int>(std::ceil(needed));
    trace::PointPtr previous;
    for (int step = 1; step <= steps; ++step) {
      trace::Point& start = previous ? *previous : from;
      const trace::PointPtr next =
          step < steps ? trace::point_between(piece, start, to, 1.0 / (steps - step + 1)) : nullptr;
      trace::Point& end = next ? *next : to;
      const double share = share_of(piece.chart->axis, start, end, from, to);
      add_between(piece, start, end, safe_bound(bound * share * share));
      if (next) add(*next);
      previous = next;
    }
  }

  void add(trace::Point& point) {
    Location location;
    locate(scene_, pair_, point, 0, bits_, location);
    points_.push_back(rounded_point(location.xyz, location.parameters));
  }

  std::vector<PolylinePoint> take() { return std::move(points_); }

 private:
  /// At least the ratio of two lengths along `axis`, and at most 1.
  static double share_of(int axis, trace::Point& start, trace::Point& end, trace::Point& from,
                         trace::Point& to) {
    const auto at = [&](trace::Point& point) { return point.in(end.frame())[axis]; };
    return std::min(((at(end) - at(start)) / (at(to) - at(from))).magnitude(), 1.0);
  }

  /// A curve strays from its chord by at most an eighth of its acceleration. That comes from the chain rule.
  double deviation(const trace::Piece& piece, trace::Point& from, trace::Point& to) {
    const std::optional<trace::Motion> motion = trace::motion_between(piece, from, to);
    if (!motion) return HUGE_VAL;
    const Frame& root = pair_.system->root();
    Place place{&root, hull(from.in(root), to.in(root))};
    double longest = 0x1p-24;
    for (const Interval& side : place.box) longest = std::max(longest, side.width());
    // Some width keeps the derivatives above the rounding error. Outside the cube a weight may vanish.
    for (Interval& side : place.box) side = overlap(side.widened(std::min(0x1p-14, longest)), {0, 1});
    model_.restrict(place);
    if (!ranges_.load(model_)) return HUGE_VAL;
    double best = HUGE_VAL;
    TermJets<Interval> jets;
    for (int side = 0; side < 2; ++side) {
      ranges_.differentiate_term(side, jets);
      const auto unit = [&](const Vector<double>& rates, int a) {
        return rates[2 * side + a] / place.box[2 * side + a].width();
      };
      double squares = 0;
      for (int c = 0; c < 3; ++c) {
        double sum = 0;
        for (int a = 0; a < 2; ++a) sum += jets(1 + a, c).magnitude() * unit(motion->acceleration, a);
        each_second_derivative(2, [&](int row, int a, int b) {
          sum +=
              (a == b ? 1 : 2) * jets(row, c).magnitude() * unit(motion->speed, a) * unit(motion->speed, b);
        });
        squares += safe_bound(sum) * safe_bound(sum);
      }
      if (squares < HUGE_VAL) best = std::min(best, safe_bound(std::sqrt(squares) / 8));
    }
    return best;
  }

  const Scene& scene_;
  const Pair& pair_;
  long bits_;
  double tolerance_ = 0;
  Model model_;
  Ranges ranges_;
  std::vector<PolylinePoint> points_;
};

}  // namespace

PolylinePoint rounded_point(const std::array<RationalInterval, 3>& xyz,
                            const std::array<ParameterBox, 2>& parameters) {
  long bits = 64;
  for (const ParameterBox& box : parameters) {
    for (const RationalInterval& side : box)
      bits = side.lo == side.hi ? bits : std::max(bits, -magnitude(side.width()));
  }
  PolylinePoint point;
  for (std::size_t c = 0; c < 3; ++c) point.xyz[c] = decimal_in(xyz[c], bits);
  for (std::size_t j = 0; j < 4; ++j)
    point.parameters[j / 2][j % 2] = decimal_in(parameters[j / 2][j % 2], bits);
  return point;
}

std::vector<PolylinePoint> inner_points(const Scene& scene, const Graph& graph, const Strand& strand,
                                        const Rational& tolerance, long bits) {
  Sampler sampler(scene, *graph.nodes[strand.from].pair, tolerance, bits);
  const std::vector<trace::Station>& stations = strand.arc->stations;
  for (std::size_t k = strand.first; k < strand.last; ++k) {
    trace::Point& from = k == strand.first ? *graph.nodes[strand.from].point : *stations[k].point;
    trace::Point& to = k + 1 == strand.last ? *graph.nodes[strand.to].point : *stations[k + 1].point;
    if (k > strand.first) sampler.add(from);
    sampler.add_between(*stations[k].onward, from, to, HUGE_VAL);
  }
  return sampler.take();
}

}  // namespace verisect::intersect
