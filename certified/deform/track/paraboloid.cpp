#include "certified/deform/track/paraboloid.hpp"

#include <algorithm>
#include <numbers>

namespace verisect::deform {
namespace {

using Pair = std::array<double, 2>;

/// The beads within this radius of a saddle are replaced.
constexpr double reach = 3;

/// Coordinates in the tangent plane in which the curve is x^2 + y^2 = 1 on one side of the event, or x^2 -
/// y^2 = 1 before it and y^2 - x^2 = 1 after.
class Contours {
 public:
  Contours(Mover& mover, const Spot& spot, double delay) : mover_(mover), center_{spot.pieces} {
    const Stage& stage = mover.stage();
    const int side = stage.piece(0, spot.pieces[0]).is_implicit() ? 1 : 0;
    for (int j = 0; j < 4; ++j) center_.at[j / 2][j % 2] = spot.cubes[j / 2][j % 2].interval().mid();
    mover.set_time(spot.cubes[0][clock_axis].interval().mid());
    plane_ = mover.plane(center_, side);
    center_.xyz = plane_.point;
    if (!stage.piece(1 - side, spot.pieces[1 - side]).is_implicit())
      velocity_ = mover.plane(center_, 1 - side).velocity;
    const auto [uu, uv, vv] = Gauge(stage).paraboloid(spot, side);
    const double angle = std::atan2(2 * uv, uu - vv) / 2, mean = (uu + vv) / 2,
                 spread = std::hypot((uu - vv) / 2, uv);
    for (int k = 0; k < 2; ++k) {
      const double size = std::sqrt(2 * delay / std::fabs(k == 0 ? mean + spread : mean - spread)),
                   turn = angle + k * std::numbers::pi / 2;
      axes_[k] = plus(plus({}, size * std::cos(turn), plane_.tangents[0]), size * std::sin(turn),
                      plane_.tangents[1]);
    }
  }

  /// Of a bead at the time `delay` from the event.
  [[nodiscard]] Pair of(const Bead& bead, double delay) const {
    return in_plane(plus(bead.xyz, -1, origin(delay)), axes_[0], axes_[1]);
  }

  [[nodiscard]] bool is_near(const Bead& bead, double delay) const {
    const auto [x, y] = of(bead, delay);
    return std::hypot(x, y) < reach &&
           distance(bead.xyz, origin(delay)) < 2 * reach * (distance(axes_[0], {}) + distance(axes_[1], {}));
  }

  /// Requires the mover at that time.
  [[nodiscard]] bool add(const Pair& at, double delay, std::vector<Bead>& beads) const {
    Bead bead = center_;
    const Arrow step = plus(plus({}, at[0], axes_[0]), at[1], axes_[1]), aim = plus(origin(delay), 1, step);
    for (int side = 0; side < 2; ++side) {
      const Mover::Plane own = mover_.plane(center_, side);
      if (own.tangents[0] == Arrow{}) continue;
      const Pair change = in_plane(plus(aim, -1, own.point), own.tangents[0], own.tangents[1]);
      bead.at[side] = {bead.at[side][0] + change[0], bead.at[side][1] + change[1]};
    }
    if (mover_.settle(bead) != Mover::Outcome::settled) return false;
    const auto [x, y] = of(bead, delay);
    beads.push_back(bead);
    return std::hypot(x - at[0], y - at[1]) < 0.5;
  }

 private:
  /// Good to first order in the delay only across the tangent plane, but the contours are of the order of its
  /// root.
  [[nodiscard]] Arrow origin(double delay) const {
    return plus(plus(center_.xyz, delay / 2, plane_.velocity), delay / 2, velocity_);
  }

  Mover& mover_;
  Bead center_;
  Mover::Plane plane_;
  Arrow velocity_{};
  std::array<Arrow, 2> axes_{};
};

/// The open parts of the threads outside a saddle.
struct Stubs {
  std::vector<Thread> parts;
  /// For each part, the quadrant in which it starts and in which it ends: 1 for x > 0, plus 2 for y > 0. Or
  /// -1.
  std::vector<std::array<int, 2>> quadrants;
};

Stubs cut_out(std::vector<Thread>& threads, const Contours& contours, double delay) {
  Stubs stubs;
  const auto is_near = [&](const Bead& bead) { return bead.border < 0 && contours.is_near(bead, -delay); };
  const auto quadrant = [&](const Bead& bead) {
    const auto [x, y] = contours.of(bead, -delay);
    return (x > 0 ? 1 : 0) + (y > 0 ? 2 : 0);
  };
  std::erase_if(threads, [&](const Thread& thread) {
    std::vector<Bead> beads = thread.beads;
    const auto first = std::ranges::find_if(beads, is_near);
    if (first == beads.end()) return false;
    if (thread.is_closed) std::ranges::rotate(beads, first);
    for (auto start = std::ranges::find_if_not(beads, is_near); start != beads.end();) {
      const auto end = std::find_if(start, beads.end(), is_near);
      stubs.parts.push_back({unnamed, false, {start, end}});
      stubs.quadrants.push_back({start == beads.begin() ? -1 : quadrant(*start),
                                 end == beads.end() && !thread.is_closed ? -1 : quadrant(*std::prev(end))});
      start = std::find_if_not(end, beads.end(), is_near);
    }
    return true;
  });
  return stubs;
}

/// Joins each quadrant to its neighbour in x, through a branch of the hyperbola after the saddle.
bool reconnect(Stubs stubs, const Contours& contours, double delay, std::vector<Thread>& threads) {
  for (const int left : {0, 2}) {
    std::array<std::size_t, 2> owners{};
    for (int k = 0; k < 2; ++k) {
      const auto has = [&](const std::array<int, 2>& ends) {
        return std::ranges::count(ends, left + k) == 1;
      };
      if (std::ranges::count_if(stubs.quadrants, has) != 1) return false;
      owners[k] = std::ranges::find_if(stubs.quadrants, has) - stubs.quadrants.begin();
      if (stubs.quadrants[owners[k]][1 - k] == left + k) continue;
      std::ranges::reverse(stubs.parts[owners[k]].beads);
      std::ranges::reverse(stubs.quadrants[owners[k]]);
    }
    Thread& joined = stubs.parts[owners[0]];
    for (const double x : {-1.2, -0.6, 0.0, 0.6, 1.2}) {
      if (!contours.add({x, (left - 1) * std::hypot(1, x)}, delay, joined.beads)) return false;
    }
    joined.is_closed = owners[0] == owners[1];
    stubs.quadrants[owners[0]][1] = joined.is_closed ? -1 : stubs.quadrants[owners[1]][1];
    stubs.quadrants[owners[1]][0] = -1;
    if (joined.is_closed) continue;
    std::ranges::move(std::exchange(stubs.parts[owners[1]].beads, {}), std::back_inserter(joined.beads));
    stubs.quadrants[owners[1]][1] = -1;
  }
  std::ranges::copy_if(stubs.parts, std::back_inserter(threads),
                       [](const Thread& part) { return !part.beads.empty(); });
  return true;
}

/// Moves the beads of the stubs, without the resampling that would need whole threads.
bool move_stubs(Mover& mover, Stubs& stubs, double step) {
  for (Thread& part : stubs.parts) {
    std::size_t kept = 0;
    for (Bead bead : part.beads) {
      Mover::predict(bead, step);
      const Mover::Outcome outcome = mover.settle(bead);
      if (outcome == Mover::Outcome::failed || (outcome == Mover::Outcome::has_left && bead.border >= 0))
        return false;
      if (outcome == Mover::Outcome::settled) part.beads[kept++] = bead;
    }
    part.beads.resize(kept);
  }
  return true;
}

}  // namespace

bool pass_tangency(Mover& mover, Threads& threads, const Finding& finding, const Rational& after,
                   double tolerance) {
  const double delay = nearest_double(after - threads.time) / 2;
  const Contours contours(mover, finding.spot(64), delay);
  Stubs stubs;
  if (finding.kind == Kind::annihilation) {
    const auto is_dying = [&](const Thread& thread) {
      return thread.is_closed && std::ranges::all_of(thread.beads, [&](const Bead& bead) {
               return contours.is_near(bead, -delay);
             });
    };
    if (std::erase_if(threads.list, is_dying) != 1) return false;
  } else if (finding.kind != Kind::creation) {
    stubs = cut_out(threads.list, contours, delay);
  }
  if (!step_threads(mover, threads, after, tolerance)) return false;
  const std::size_t old = threads.list.size();
  if (finding.kind == Kind::creation) {
    constexpr int samples = 12;
    Thread& loop = threads.list.emplace_back(Thread{unnamed, true, {}});
    for (int k = 0; k < samples; ++k) {
      const double angle = 2 * std::numbers::pi * k / samples;
      if (!contours.add({std::cos(angle), std::sin(angle)}, delay, loop.beads)) return false;
    }
  } else if (finding.kind != Kind::annihilation) {
    if (!move_stubs(mover, stubs, 2 * delay) || !reconnect(std::move(stubs), contours, delay, threads.list))
      return false;
  }
  for (Thread& thread : std::span(threads.list).subspan(old)) resample(mover, thread, tolerance);
  return true;
}

}  // namespace verisect::deform
