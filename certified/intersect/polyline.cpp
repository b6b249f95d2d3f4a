#include "certified/intersect/polyline.hpp"

#include <algorithm>

#include "certified/contact/chords.hpp"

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

/// An eighth of the tolerance is left for rounding the points.
Rational placed_tolerance(const Scene& scene, const Rational& tolerance) {
  return scaled(tolerance * 7 / 8, -scene.placement().exponent);
}

PolylinePoint point_at(const Scene& scene, const Pair& pair, const Site& site, long bits) {
  Location location;
  locate(scene, pair, site, 0, bits, location);
  return rounded_point(location.xyz, location.parameters, bits);
}

void require_few(double points) {
  if (!(points < most_points)) throw InvalidProblem("polyline", "this tolerance needs millions of points");
}

class Sampler {
 public:
  Sampler(const Scene& scene, const Pair& pair, const Rational& tolerance, long bits)
      : scene_(scene), pair_(pair), bits_(bits), tolerance_(placed_tolerance(scene, tolerance).get_d()) {}

  /// Adds the points after `from` and before `to`. `bound` is what is known of the distance from their chord.
  void add_between(const trace::Piece& piece, trace::Point& from, trace::Point& to, double bound) {
    if (bound <= tolerance_) return;
    scene_.budget().poll();
    bound = std::min(bound, deviation(piece, from, to));
    if (bound <= tolerance_) return;
    const double needed = bound < HUGE_VAL ? 1.01 * std::sqrt(bound / tolerance_) : 2;
    require_few(needed + static_cast<double>(points_.size()));
    const int steps = needed > most_steps ? 4 : static_cast<int>(std::ceil(needed));
    trace::PointPtr previous;
    for (int step = 1; step <= steps; ++step) {
      trace::Point& start = previous ? *previous : from;
      const trace::PointPtr next =
          step < steps ? trace::point_between(piece, start, to, 1.0 / (steps - step + 1)) : nullptr;
      trace::Point& end = next ? *next : to;
      const double share = share_of(piece.chart->axis, start, end, from, to);
      add_between(piece, start, end, safe_bound(bound * share * share));
      if (next) add(next);
      previous = next;
    }
  }

  void add(const trace::PointPtr& point) {
    points_.push_back(point_at(scene_, pair_, {point, pair_.system->layout()}, bits_));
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
    const Frame& root = pair_.system->system().root();
    const Box ends = hull(from.in(root), to.in(root));
    double longest = 0x1p-24;
    for (const Interval& side : ends) longest = std::max(longest, side.width());
    double best = HUGE_VAL;
    TermJets<Interval> jets;
    for (int side = 0; side < 2; ++side) {
      const Net* net = scene_.piece(pair_, side).net;
      if (net == nullptr) continue;
      if (!pieces_[side]) pieces_[side].emplace(2, Vector<Term, 2>{{net, {0, 1}, false}}, scene_.budget());
      const auto unknown = [&](int a) { return pair_.system->layout().parameters[2 * side + a]; };
      Place place{&pieces_[side]->root(), {}};
      // Some width keeps the derivatives above the rounding error. Outside the cube a weight may vanish.
      for (int a = 0; a < 2; ++a)
        place.box.push_back(overlap(ends[unknown(a)].widened(std::min(0x1p-14, longest)), {0, 1}));
      model_.restrict(place);
      if (!ranges_.load(model_)) continue;
      ranges_.differentiate_term(0, jets);
      const auto unit = [&](const Vector<double>& rates, int a) {
        return rates[unknown(a)] / place.box[a].width();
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
  double tolerance_;
  /// Each piece by itself.
  std::array<std::optional<System>, 2> pieces_;
  Model model_;
  Ranges ranges_;
  std::vector<PolylinePoint> points_;
};

/// Halves a branch until its chords are close enough.
class BranchSampler {
 public:
  BranchSampler(const Scene& scene, const Pair& pair, const contact::Branch& branch,
                const Rational& tolerance, long bits)
      : scene_(scene),
        pair_(pair),
        branch_(branch),
        chords_(*branch.component),
        bits_(bits),
        tolerance_(placed_tolerance(scene, tolerance)) {}

  void add_between(const contact::Point& from, const contact::Point& to,
                   std::vector<PolylinePoint>& points) const {
    scene_.budget().poll();
    if (chords_.are_within(from, to, tolerance_)) return;
    require_few(static_cast<double>(points.size()));
    const contact::Point middle = branch_.between(from, to);
    add_between(from, middle, points);
    points.push_back(point_at(scene_, pair_, Site(middle), bits_));
    add_between(middle, to, points);
  }

 private:
  const Scene& scene_;
  const Pair& pair_;
  const contact::Branch& branch_;
  contact::Chords chords_;
  long bits_;
  Rational tolerance_;
};

}  // namespace

PolylinePoint rounded_point(const std::array<RationalInterval, 3>& xyz,
                            const std::array<ParameterBox, 2>& parameters, long bits) {
  bits = std::max(bits + 2, 64L);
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
  const Node &start = graph.nodes[strand.from], &end = graph.nodes[strand.to];
  if (strand.branch != nullptr) {
    std::vector<PolylinePoint> points;
    BranchSampler(scene, *start.pair, *strand.branch, tolerance, bits)
        .add_between(*start.site.exact(), *end.site.exact(), points);
    return points;
  }
  Sampler sampler(scene, *start.pair, tolerance, bits);
  const std::vector<trace::Station>& stations = strand.arc->stations;
  for (std::size_t k = strand.first; k < strand.last; ++k) {
    const trace::PointPtr& from = k == strand.first ? start.site.traced() : stations[k].point;
    const trace::PointPtr& to = k + 1 == strand.last ? end.site.traced() : stations[k + 1].point;
    if (k > strand.first) sampler.add(from);
    // A step inside a fence is shorter than the tolerance.
    if (stations[k].onward) sampler.add_between(*stations[k].onward, *from, *to, HUGE_VAL);
  }
  return sampler.take();
}

}  // namespace verisect::intersect
