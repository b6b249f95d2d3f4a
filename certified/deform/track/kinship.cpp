#include "certified/deform/track/kinship.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <set>

namespace verisect::deform {
namespace {

/// So many beads of each thread speak for it.
constexpr std::size_t voters = 24;

struct Nearest {
  double gap = HUGE_VAL;
  std::size_t name = 0;
  Bead foot;
};

/// Components of different patches may cross in space, so those of the bead's own come first.
Nearest nearest_to(const Stage& stage, const Bead& bead, std::span<const Thread> threads) {
  const auto is_alike = [&](const Bead& other) {
    return stage.piece(0, other.pieces[0]).patch == stage.piece(0, bead.pieces[0]).patch &&
           stage.piece(1, other.pieces[1]).patch == stage.piece(1, bead.pieces[1]).patch;
  };
  std::array<Nearest, 2> best;
  for (const Thread& thread : threads) {
    const std::size_t count = thread.beads.size();
    for (std::size_t k = 0; k < count; ++k) {
      const Bead &from = thread.beads[k], &to = thread.beads[k + 1 < count      ? k + 1
                                                             : thread.is_closed ? 0
                                                                                : k];
      const Arrow chord = plus(to.xyz, -1, from.xyz);
      const double length = dot(chord, chord),
                   share = length > 0 ? dot(plus(bead.xyz, -1, from.xyz), chord) / length : 0;
      const Arrow foot = plus(from.xyz, std::clamp(share, 0.0, 1.0), chord);
      const double gap = distance(foot, bead.xyz);
      Nearest& own = best[is_alike(from) || is_alike(to) ? 0 : 1];
      if (gap >= own.gap) continue;
      own = {gap, thread.name, is_alike(from) ? from : to};
      own.foot.xyz = foot;
    }
  }
  return best[best[0].gap < HUGE_VAL ? 0 : 1];
}

template <class Visit>
void each_voter(const Thread& thread, Visit visit) {
  for (std::size_t k = 0; k < thread.beads.size(); k += thread.beads.size() / voters + 1)
    visit(thread.beads[k]);
}

/// Takes out the thread that stays closest to the point.
void take_smallest(std::array<std::vector<Thread>, 2>& sides, const Arrow& point) {
  double least = HUGE_VAL;
  std::pair<std::size_t, std::size_t> smallest;
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Thread& thread : sides[side]) {
      double radius = 0;
      for (const Bead& bead : thread.beads) radius = std::max(radius, distance(bead.xyz, point));
      if (radius < least) smallest = {side, thread.name};
      least = std::min(least, radius);
    }
  }
  std::erase_if(sides[smallest.first], [&](const Thread& thread) { return thread.name == smallest.second; });
}

}  // namespace

std::vector<Kin> kinship(const Stage& stage, const Threads& before, const Threads& after,
                         const std::vector<Arrow>& births) {
  std::array sides{before.list, after.list};
  for (const Arrow& point : births) take_smallest(sides, point);
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> numbers;
  for (const std::size_t name : before.names()) numbers.try_emplace({0, name}, numbers.size());
  for (const std::size_t name : after.names()) numbers.try_emplace({1, name}, numbers.size());
  boost::disjoint_sets_with_storage<> classes(numbers.size());
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Thread& thread : sides[side]) {
      stage.budget.poll();
      std::map<std::size_t, std::size_t> votes;
      each_voter(thread, [&](const Bead& bead) {
        const Nearest other = nearest_to(stage, bead, sides[1 - side]);
        // The nearness must be mutual: a new curve is nearest to some old one too.
        if (other.gap < HUGE_VAL && nearest_to(stage, other.foot, sides[side]).gap >= other.gap / 2 - 1e-12)
          ++votes[other.name];
      });
      for (const auto& [name, count] : votes) {
        if (count > 1 || votes.size() == 1)
          classes.union_set(numbers.at({side, thread.name}), numbers.at({1 - side, name}));
      }
    }
  }
  std::map<std::size_t, Kin> found;
  for (const auto& [key, number] : numbers) {
    Kin& kin = found[classes.find_set(number)];
    (key.first == 0 ? kin.before : kin.after).push_back(key.second);
  }
  std::vector<Kin> list;
  list.reserve(found.size());
  for (auto& [number, kin] : found) list.push_back(std::move(kin));
  return list;
}

void rename_after(const Stage& stage, const std::vector<Thread>& known, bool one_to_one, Threads& threads) {
  // The mean gap, the component and the name.
  std::vector<std::tuple<double, std::size_t, std::size_t>> offers;
  for (const Thread& thread : threads.list) {
    stage.budget.poll();
    for (const Thread& other : known) {
      double sum = 0, count = 0;
      each_voter(thread, [&](const Bead& bead) {
        sum += nearest_to(stage, bead, {&other, 1}).gap;
        ++count;
      });
      offers.emplace_back(sum / count, thread.name, other.name);
    }
  }
  std::ranges::sort(offers);
  std::map<std::size_t, std::size_t> names;
  std::set<std::size_t> taken;
  for (const auto& [gap, own, name] : offers) {
    if (!names.contains(own) && (taken.insert(name).second || !one_to_one)) names[own] = name;
  }
  for (Thread& thread : threads.list) {
    if (const auto name = names.find(thread.name); name != names.end()) thread.name = name->second;
  }
}

double distance_to(const Threads& threads, const std::vector<std::size_t>& names, const Arrow& point) {
  double least = HUGE_VAL;
  for (const Thread& thread : threads.list) {
    if (std::ranges::count(names, thread.name) == 0) continue;
    for (const Bead& bead : thread.beads) least = std::min(least, distance(bead.xyz, point));
  }
  return least;
}

}  // namespace verisect::deform
