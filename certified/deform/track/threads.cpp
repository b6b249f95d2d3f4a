#include "certified/deform/track/threads.hpp"

#include <algorithm>
#include <set>

#include "certified/deform/slice.hpp"

namespace verisect::deform {
namespace {

/// The sine of the largest angle between a chord and the curve at its ends.
constexpr double widest_turn = 0.15;
constexpr int most_halvings = 8;

/// Chains the edges of a slice through its vertices of degree 2.
class Seeder {
 public:
  Seeder(const Mover& mover, const intersect::Analysis& analysis)
      : mover_(mover),
        analysis_(analysis),
        edges_(analysis.result.edges),
        ends_(analysis.result.vertices.size()),
        is_used_(edges_.size()),
        components_(ends_.size()) {
    for (std::size_t k = 0; k < edges_.size(); ++k) {
      ends_[edges_[k].from].push_back({k, true});
      ends_[edges_[k].to].push_back({k, false});
      components_.union_set(edges_[k].from, edges_[k].to);
    }
  }

  std::vector<Thread> run() {
    for (const bool of_loops : {false, true}) {
      for (std::size_t vertex = 0; vertex < ends_.size(); ++vertex) {
        if ((ends_[vertex].size() == 2) != of_loops) continue;
        if (ends_[vertex].empty()) add_point(vertex);
        for (const intersect::HalfBranch& start : ends_[vertex]) {
          if (!is_used_[start.edge]) follow(vertex, start, of_loops);
        }
      }
    }
    return std::move(threads_);
  }

 private:
  std::size_t name_of(std::size_t vertex) {
    return names_.try_emplace(components_.find_set(vertex), names_.size()).first->second;
  }

  [[nodiscard]] Bead bead_at(const intersect::Pair& pair, const intersect::PolylinePoint& point) const {
    Bead bead{pair.pieces};
    for (int j = 0; j < 4; ++j) {
      const MovingPiece& piece = mover_.stage().piece(j / 2, pair.pieces[j / 2]);
      if (!piece.is_implicit())
        bead.at[j / 2][j % 2] = nearest_double((point.parameters[j / 2][j % 2] - piece.domain[j % 2].lo) /
                                               piece.domain[j % 2].width());
    }
    bead.xyz = mover_.placed(point.xyz);
    return bead;
  }

  void add_point(std::size_t vertex) {
    const intersect::Vertex& shown = analysis_.result.vertices[vertex];
    intersect::PolylinePoint point;
    for (int c = 0; c < 3; ++c) point.xyz[c] = shown.xyz[c].lo;
    for (int j = 0; j < 4; ++j) point.parameters[j / 2][j % 2] = shown.parameters[j / 2][j % 2].lo;
    threads_.push_back({name_of(vertex),
                        false,
                        {bead_at(*analysis_.graph.nodes[analysis_.numbering.shown[vertex]].pair, point)}});
  }

  void mark_end(Bead& bead, std::size_t node) const {
    const intersect::Node& end = analysis_.graph.nodes[node];
    contact::each_face(end.faces & ~end.glued, [&](int face) { bead.border = face; });
  }

  void follow(std::size_t vertex, intersect::HalfBranch next, bool is_loop) {
    Thread& thread = threads_.emplace_back(Thread{name_of(vertex), is_loop, {}});
    while (!is_used_[next.edge]) {
      is_used_[next.edge] = true;
      const intersect::Strand& strand = analysis_.graph.strands[next.edge];
      const std::vector<intersect::PolylinePoint>& line = edges_[next.edge].polyline;
      const bool is_first = thread.beads.empty();
      for (std::size_t k = is_first ? 0 : 1; k < line.size(); ++k)
        thread.beads.push_back(
            bead_at(*analysis_.graph.nodes[strand.from].pair, line[next.is_start ? k : line.size() - 1 - k]));
      if (is_first && !is_loop) mark_end(thread.beads.front(), next.is_start ? strand.from : strand.to);
      const std::vector<intersect::HalfBranch>& there =
          ends_[next.is_start ? edges_[next.edge].to : edges_[next.edge].from];
      if (there.size() != 2) return mark_end(thread.beads.back(), next.is_start ? strand.to : strand.from);
      next = there[there[0] == intersect::HalfBranch{next.edge, !next.is_start} ? 1 : 0];
    }
    thread.beads.pop_back();
  }

  const Mover& mover_;
  const intersect::Analysis& analysis_;
  const std::vector<intersect::Edge>& edges_;
  std::vector<std::vector<intersect::HalfBranch>> ends_;
  std::vector<bool> is_used_;
  boost::disjoint_sets_with_storage<> components_;
  std::map<std::size_t, std::size_t> names_;
  std::vector<Thread> threads_;
};

/// 1 where the chord is just fine enough. An arc that leaves it at a small angle strays by about a quarter of
/// that times its length.
double coarseness(const Bead& from, const Bead& to, double tolerance) {
  const Arrow chord = plus(to.xyz, -1, from.xyz), first = cross(chord, from.tangent),
              second = cross(chord, to.tangent);
  const double length = std::sqrt(dot(chord, chord)),
               lean = std::sqrt(std::max(dot(first, first), dot(second, second)));
  return length < 1e-11 ? 0 : std::max(lean / (3 * tolerance), lean / (length * widest_turn));
}

void add_between(Mover& mover, const Bead& from, const Bead& to, double tolerance, int halvings,
                 std::vector<Bead>& beads) {
  if (halvings == most_halvings || coarseness(from, to, tolerance) <= 1) return;
  const Arrow aim = plus(from.xyz, 0.5, plus(to.xyz, -1, from.xyz));
  for (Bead middle : {from, to}) {
    middle.border = -1;
    if (mover.settle(middle, &aim) != Mover::Outcome::settled ||
        distance(middle.xyz, aim) > 0.45 * distance(from.xyz, to.xyz))
      continue;
    add_between(mover, from, middle, tolerance, halvings + 1, beads);
    beads.push_back(middle);
    return add_between(mover, middle, to, tolerance, halvings + 1, beads);
  }
}

/// A correction that is not small beside the move may have jumped to another branch.
bool move_thread(Mover& mover, Thread& thread, double step, double tolerance) {
  std::size_t kept = 0, lost = 0;
  for (const Bead& old : thread.beads) {
    Bead bead = old;
    Mover::predict(bead, step);
    const Arrow predicted = bead.xyz;
    const Mover::Outcome outcome = mover.settle(bead);
    const Arrow correction = plus(bead.xyz, -1, predicted),
                across = bead.border >= 0 ? correction : cross(correction, bead.tangent);
    const bool is_sound =
        outcome == Mover::Outcome::settled && std::fabs(dot(bead.tangent, old.tangent)) > 0.8 &&
        std::sqrt(dot(across, across)) <= 0.35 * distance(predicted, old.xyz) + tolerance / 4;
    if (!is_sound && old.border >= 0) return false;
    lost += is_sound || outcome == Mover::Outcome::has_left ? 0 : 1;
    if (is_sound) thread.beads[kept++] = bead;
  }
  // A few beads may be lost at a crease, which resampling makes good.
  const bool is_whole = 16 * lost <= thread.beads.size() && kept >= (thread.is_closed ? 4 : 2);
  thread.beads.resize(kept);
  return is_whole;
}

}  // namespace

std::vector<std::size_t> Threads::names() const {
  std::set<std::size_t> distinct;
  for (const Thread& thread : list) distinct.insert(thread.name);
  return {distinct.begin(), distinct.end()};
}

Threads seed_threads(Mover& mover, const Rational& time, double tolerance) {
  const Stage& stage = mover.stage();
  intersect::Options options;
  options.polyline_tolerance = scaled(tolerance, stage.placement.exponent);
  Threads threads{time, {}};
  const intersect::Summary summary = slice(stage, time, options, [&](const intersect::Analysis& analysis) {
                                       threads.list = Seeder(mover, analysis).run();
                                     }).summary;
  threads.can_move = summary.branch_points.empty() && summary.isolated_points + summary.overlaps == 0;
  mover.set_time(nearest_double(time));
  for (Thread& thread : threads.list) {
    for (Bead& bead : thread.beads) {
      Bead settled = bead;
      threads.can_move = threads.can_move && mover.settle(settled) == Mover::Outcome::settled &&
                         distance(settled.xyz, bead.xyz) < tolerance;
      if (threads.can_move) bead = settled;
    }
  }
  return threads;
}

void resample(Mover& mover, Thread& thread, double tolerance) {
  const std::vector<Bead> old = std::move(thread.beads);
  std::vector<Bead>& beads = thread.beads = {old[0]};
  beads.reserve(old.size() + 8);
  const std::size_t end = old.size() + (thread.is_closed ? 1 : 0);
  for (std::size_t k = 1; k < end; ++k) {
    const Bead& bead = old[k % old.size()];
    if (k + 1 < end) {
      const Bead& next = old[(k + 1) % old.size()];
      const bool is_between = dot(plus(bead.xyz, -1, beads.back().xyz), plus(next.xyz, -1, bead.xyz)) > 0;
      if (coarseness(beads.back(), next, tolerance) < 0.7 &&
          (!is_between || coarseness(beads.back(), bead, tolerance) < 0.7) && end - k + beads.size() > 6)
        continue;
    }
    add_between(mover, Bead(beads.back()), bead, tolerance, 0, beads);
    if (k < old.size()) beads.push_back(bead);
  }
}

bool step_threads(Mover& mover, Threads& threads, const Rational& time, double tolerance) {
  const double step = nearest_double(time - threads.time);
  mover.set_time(nearest_double(time));
  for (Thread& thread : threads.list) {
    if (!move_thread(mover, thread, step, tolerance)) return false;
    resample(mover, thread, tolerance);
  }
  threads.time = time;
  threads.has_moved = true;
  return true;
}

}  // namespace verisect::deform
