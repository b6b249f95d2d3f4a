#include "certified/intersect/sampling.hpp"

#include <algorithm>

#include "certified/contact/chords.hpp"
#include "certified/intersect/locate.hpp"

namespace verisect::intersect {
namespace {

constexpr double most_points = 1 << 22;

/// Beyond this many steps at once, looking at the parts again gives tighter bounds and so fewer points.
constexpr int most_steps = 12;

void require_few(double points) {
  if (!(points < most_points)) throw InvalidProblem("polyline", "this tolerance needs millions of points");
}

class Sampler {
 public:
  Sampler(const Scene& scene, const Pair& pair, const Fineness& fineness)
      : scene_(scene), pair_(pair), fineness_(fineness), tolerance_(fineness.distance.get_d()) {}

  /// Adds the points after `from` and before `to`. `bound` is what is known of the distance from their chord.
  void add_between(const trace::Piece& piece, trace::Point& from, trace::Point& to, double bound) {
    const double strides = strides_between(from, to);
    if (bound > tolerance_) bound = std::min(bound, deviation(piece, from, to));
    if (bound <= tolerance_ && strides <= 1) return;
    scene_.budget().poll();
    const double needed = bound < HUGE_VAL ? 1.01 * std::max(strides, std::sqrt(bound / tolerance_)) : 2;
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

  void add(const trace::PointPtr& point) { points_.emplace_back(point, pair_.system->layout()); }

  std::vector<Site> take() { return std::move(points_); }

 private:
  /// How many of the longest allowed steps lie between two points.
  [[nodiscard]] double strides_between(trace::Point& from, trace::Point& to) const {
    double strides = 0;
    for (int j = 0; j < 4; ++j) {
      if (fineness_.steps[j] >= 1) continue;
      const Frame& root = pair_.system->system().root();
      const int unknown = pair_.system->layout().parameters[j];
      strides = std::max(
          strides, std::fabs(to.in(root)[unknown].mid() - from.in(root)[unknown].mid()) / fineness_.steps[j]);
    }
    return strides;
  }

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
    if (const surface::Box3* space = space_of(scene_, pair_)) {
      double sum = 0;
      for (int c = 0; c < 3; ++c)
        sum += motion->acceleration[c] * Interval::enclosing({0, (*space)[c].width()}).hi;
      return safe_bound(sum / 8);
    }
    const Box ends =
        piece.is_monotone ? hull(from.in(root), to.in(root)) : root.local(motion->place.global());
    double longest = 0x1p-24;
    for (const Interval& side : ends) longest = std::max(longest, side.width());
    double best = HUGE_VAL, worst = 0;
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
      if (!ranges_.load(model_)) {
        worst = HUGE_VAL;
        continue;
      }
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
      const double bound = squares < HUGE_VAL ? safe_bound(std::sqrt(squares) / 8) : HUGE_VAL;
      best = std::min(best, bound);
      worst = std::max(worst, bound);
    }
    // The terms with first derivatives alone bound the image of the chord in that domain.
    return fineness_.in_domains ? worst : best;
  }

  const Scene& scene_;
  const Pair& pair_;
  const Fineness& fineness_;
  double tolerance_;
  /// Each piece by itself.
  std::array<std::optional<System>, 2> pieces_;
  Model model_;
  Ranges ranges_;
  std::vector<Site> points_;
};

/// Halves a branch until its chords are close enough.
void sample_branch(const contact::Branch& branch, const contact::Chords& chords, const contact::Point& from,
                   const contact::Point& to, const Fineness& fineness, std::vector<Site>& sites) {
  from[0]->budget().poll();
  const auto is_short = [&](int j) {
    return std::fabs(to[j]->quick().lo - from[j]->quick().lo) <= fineness.steps[j];
  };
  if (std::ranges::all_of(std::array{0, 1, 2, 3}, is_short) &&
      chords.are_within(from, to, fineness.distance, fineness.in_domains))
    return;
  require_few(static_cast<double>(sites.size()));
  const contact::Point middle = branch.between(from, to);
  sample_branch(branch, chords, from, middle, fineness, sites);
  sites.emplace_back(middle);
  sample_branch(branch, chords, middle, to, fineness, sites);
}

}  // namespace

std::vector<Site> sample(const Scene& scene, const Graph& graph, const Strand& strand,
                         const Fineness& fineness) {
  const Node &start = graph.nodes[strand.from], &end = graph.nodes[strand.to];
  if (strand.branch != nullptr) {
    std::vector<Site> sites;
    sample_branch(*strand.branch, contact::Chords(*strand.branch), *start.site.exact(), *end.site.exact(),
                  fineness, sites);
    return sites;
  }
  Sampler sampler(scene, *start.pair, fineness);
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
