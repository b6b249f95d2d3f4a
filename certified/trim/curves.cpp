#include "certified/trim/curves.hpp"

#include <algorithm>
#include <cmath>

#include "certified/trim/loops.hpp"

namespace verisect::trimming {
namespace {

/// The parameters on a and on b, and then the position.
using Sample = std::array<double, 7>;
using Cubic = std::array<Sample, 4>;

Sample blend(const Sample& a, const Sample& b, double share) {
  Sample result{};
  for (std::size_t k = 0; k < result.size(); ++k) result[k] = a[k] + share * (b[k] - a[k]);
  return result;
}

/// The arcs of one edge, over [0, 1].
class Fit {
 public:
  Fit(std::vector<Sample> samples, const std::array<double, 4>& speeds, std::array<bool, 2> triangles,
      double allowed)
      : samples_(std::move(samples)), speeds_(speeds), triangles_(triangles), allowed_(allowed), times_{0} {
    for (std::size_t k = 1; k < samples_.size(); ++k)
      times_.push_back(times_.back() + size_of(samples_[k], samples_[k - 1]));
    // A step that doubles cannot resolve still needs a span of its own.
    const double least = times_.back() * 0x1p-20 + 0x1p-400,
                 whole = times_.back() + least * static_cast<double>(times_.size() - 1);
    for (std::size_t k = 0; k < times_.size(); ++k)
      times_[k] = (times_[k] + least * static_cast<double>(k)) / whole;
    fit(0, samples_.size() - 1);
  }

  std::vector<Cubic> arcs;
  /// Where each arc ends.
  std::vector<double> ends;
  double distance = 0;

 private:
  /// Bounds the distance in space, and that between the images of the parameters on each surface.
  [[nodiscard]] double size_of(const Sample& a, const Sample& b) const {
    const auto apart = [&](int k) { return std::fabs(a[k] - b[k]); };
    return std::max({speeds_[0] * apart(0) + speeds_[1] * apart(1),
                     speeds_[2] * apart(2) + speeds_[3] * apart(3),
                     std::sqrt(apart(4) * apart(4) + apart(5) * apart(5) + apart(6) * apart(6))});
  }

  /// Of the parabola through a sample and its neighbours. Only a guess.
  [[nodiscard]] Sample velocity(std::size_t k) const {
    const std::size_t middle = std::clamp<std::size_t>(k, 1, samples_.size() - 2);
    const double before = times_[middle] - times_[middle - 1], after = times_[middle + 1] - times_[middle];
    Sample first{}, second{};
    for (std::size_t c = 0; c < first.size(); ++c) {
      first[c] = (samples_[middle][c] - samples_[middle - 1][c]) / before;
      second[c] = (samples_[middle + 1][c] - samples_[middle][c]) / after;
    }
    return blend(first, second, (2 * (times_[k] - times_[middle]) + before) / (before + after));
  }

  [[nodiscard]] Cubic hermite(std::size_t first, std::size_t last) const {
    Cubic arc{samples_[first], samples_[first], samples_[last], samples_[last]};
    const double third = (times_[last] - times_[first]) / 3;
    const Sample start = velocity(first), end = velocity(last);
    for (std::size_t c = 0; c < start.size(); ++c) {
      arc[1][c] += third * start[c];
      arc[2][c] -= third * end[c];
    }
    // The hull of the control points keeps the arc in the domains.
    for (Sample* inner : {&arc[1], &arc[2]}) {
      for (int j = 0; j < 4; ++j)
        (*inner)[j] =
            std::clamp((*inner)[j], 0.0, triangles_[j / 2] && j % 2 == 1 ? 1 - (*inner)[j - 1] : 1.0);
    }
    return arc;
  }

  /// Between two samples the gap to the polyline is at most its larger end, and an eighth of its second
  /// derivative times the squared step.
  [[nodiscard]] double gap_of(const Cubic& arc, std::size_t first, std::size_t last) const {
    double gap = 0, before = 0, bend_before = 0, at_before = 0;
    for (std::size_t k = first; k <= last; ++k) {
      const double at = (times_[k] - times_[first]) / (times_[last] - times_[first]);
      const Sample a = blend(arc[0], arc[1], at), b = blend(arc[1], arc[2], at),
                   c = blend(arc[2], arc[3], at);
      const double here = size_of(blend(blend(a, b, at), blend(b, c, at), at), samples_[k]),
                   bend = 12 * size_of(blend(a, c, 0.5), b);
      if (k > first)
        gap = std::max(gap, std::max(before, here) +
                                std::max(bend_before, bend) * (at - at_before) * (at - at_before) / 8);
      before = here;
      bend_before = bend;
      at_before = at;
    }
    return safe_bound(gap);
  }

  void fit(std::size_t first, std::size_t last) {
    const Sample &from = samples_[first], &to = samples_[last];
    Cubic arc{from, blend(from, to, 1.0 / 3), blend(from, to, 2.0 / 3), to};
    if (samples_.size() > 2) {
      const Cubic smooth = hermite(first, last);
      const double gap = gap_of(smooth, first, last);
      if (gap <= allowed_) {
        arc = smooth;
        distance = std::max(distance, gap);
      } else if (last > first + 1) {
        fit(first, (first + last) / 2);
        return fit((first + last) / 2, last);
      }
    }
    arcs.push_back(arc);
    ends.push_back(last + 1 == samples_.size() ? 1 : times_[last]);
  }

  std::vector<Sample> samples_;
  std::array<double, 4> speeds_;
  std::array<bool, 2> triangles_;
  double allowed_;
  std::vector<double> times_;
};

class Joining {
 public:
  Joining(const intersect::Analysis& analysis, const Seam& seam, const Grids& grids, const Vertices& vertices,
          double known, double allowed)
      : analysis_(analysis),
        seam_(seam),
        grids_(grids),
        vertices_(vertices),
        known_(known),
        allowed_(allowed),
        ends_(analysis.result.vertices.size()),
        is_used_(seam.polylines.size()) {
    for (std::size_t edge = 0; edge < is_used_.size(); ++edge) {
      ends_[analysis.result.edges[edge].from].emplace_back(edge, false);
      ends_[analysis.result.edges[edge].to].emplace_back(edge, true);
    }
  }

  std::vector<Curve> run() {
    std::vector<Curve> curves;
    for (std::size_t edge = 0; edge < is_used_.size(); ++edge) {
      if (is_used_[edge]) continue;
      Step first(edge, true);
      for (std::optional<Step> back = after(first); back && back->first != edge; back = after(first))
        first = *back;
      Curve& curve = curves.emplace_back();
      for (std::optional<Step> step = Step(first.first, !first.second); step && !is_used_[step->first];
           step = after(*step))
        append(curve, *step);
      curve.knots.push_back(curve.knots.back());
    }
    return curves;
  }

 private:
  /// An edge, and whether it is walked backward.
  using Step = std::pair<std::size_t, bool>;

  /// Nothing at a branch point, and where the parameters jump.
  [[nodiscard]] std::optional<Step> after(Step step) const {
    const intersect::Result& result = analysis_.result;
    const std::size_t vertex = step.second ? result.edges[step.first].from : result.edges[step.first].to;
    if (ends_[vertex].size() != 2 || result.vertices[vertex].kind == intersect::VertexKind::singular)
      return std::nullopt;
    const Step next = ends_[vertex][ends_[vertex][0] == Step(step.first, !step.second) ? 1 : 0];
    for (int side = 0; side < 2; ++side) {
      const intersect::Rectangle &own = result.cells[step.first].rectangles[side],
                                 &other = result.cells[next.first].rectangles[side];
      if (own.patch != other.patch ||
          (step.second ? own.from : own.to) != (next.second ? other.to : other.from))
        return std::nullopt;
    }
    return next;
  }

  [[nodiscard]] Fit fit(Step step) const {
    std::vector<Sample> samples;
    for (const std::size_t index : seam_.polylines[step.first]) {
      const SeamPoint& point = seam_.points[index];
      const auto& [x, y, z] = vertices_[vertices_.name_of(point.vertex)];
      samples.push_back(
          {point.places[0][0], point.places[0][1], point.places[1][0], point.places[1][1], x, y, z});
    }
    if (step.second) std::ranges::reverse(samples);
    const intersect::Pair& pair = *seam_.points[seam_.polylines[step.first][0]].pair;
    std::array<double, 4> speeds{};
    for (int j = 0; j < 4; ++j) {
      if (const std::optional<Grid>& grid = grids_[j / 2][pair.pieces[j / 2]]) speeds[j] = grid->speed(j % 2);
    }
    const auto is_triangle = [&](int side) {
      return analysis_.scene.piece(pair, side).kind == surface::Piece::Kind::triangle;
    };
    return {std::move(samples), speeds, {is_triangle(0), is_triangle(1)}, allowed_};
  }

  void append(Curve& curve, Step step) {
    analysis_.scene.budget().poll();
    const Fit fitted = fit(step);
    const intersect::Pair& pair = *seam_.points[seam_.polylines[step.first][0]].pair;
    const surface::Placement& placement = analysis_.scene.placement();
    const auto add_point = [&](const Sample& sample) {
      for (int side = 0; side < 2; ++side) {
        const surface::Piece& piece = analysis_.scene.piece(pair, side);
        curve.patches[side] = piece.patch;
        if (piece.net != nullptr)
          curve.parameters[side].push_back(parameters_at(piece, {sample[2 * side], sample[2 * side + 1]}));
      }
      surface::Point3& point = curve.xyz.emplace_back();
      for (int c = 0; c < 3; ++c)
        point[c] = placement.origin[c] + scaled(Rational(sample[4 + c]), placement.exponent);
    };
    if (curve.edges.empty()) {
      curve.knots.assign(4, 0);
      add_point(fitted.arcs[0][0]);
    }
    for (std::size_t k = 0; k < fitted.arcs.size(); ++k) {
      for (int point = 1; point < 4; ++point) add_point(fitted.arcs[k][point]);
      curve.knots.insert(curve.knots.end(), 3, static_cast<double>(curve.edges.size()) + fitted.ends[k]);
    }
    curve.distance =
        std::max(curve.distance, scaled(Rational(safe_bound(known_ + fitted.distance)), placement.exponent));
    curve.edges.push_back(step);
    is_used_[step.first] = true;
  }

  const intersect::Analysis& analysis_;
  const Seam& seam_;
  const Grids& grids_;
  const Vertices& vertices_;
  double known_;
  double allowed_;
  /// For each vertex, the steps that leave it.
  std::vector<std::vector<Step>> ends_;
  std::vector<bool> is_used_;
};

}  // namespace

std::vector<Curve> fit_curves(const intersect::Analysis& analysis, const Seam& seam, const Grids& grids,
                              const Vertices& vertices, double known, double allowed) {
  return Joining(analysis, seam, grids, vertices, known, allowed).run();
}

}  // namespace verisect::trimming
