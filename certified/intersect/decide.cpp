// Which method gets a pair of pieces, and when. Either the tracer or exact algebra may be the fast one, so
// they take turns on growing shares of work. Shares count operations, so the result does not depend on a
// clock.
#include <algorithm>
#include <limits>
#include <mutex>

#include "certified/contact/contact.hpp"
#include "certified/intersect/centers.hpp"
#include "certified/intersect/isolines.hpp"
#include "certified/intersect/pairs.hpp"

namespace verisect::intersect {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The tracer gets some work, and then algebra is tried that costs about as much.
struct Turn {
  double work = 0;
  /// Without one, a common chart is looked for.
  std::optional<contact::Reach> reach;
};

/// These take milliseconds, and the tracer goes on from one to the next.
constexpr std::array<Turn, 5> short_turns{
    {{6e5, {{2, 36}}}, {1e6, {{4, 144}}}, {2e6, {}}, {8e6, {{4, 300}}}, {3e7, {{6, 600}}}}};
/// These wait until all pairs have had the turn before, so that one hard pair cannot use up a time limit.
constexpr std::array<Turn, 4> long_turns{
    {{2e8, {{12, 1500}}}, {2e9, {{18, 8000}}}, {2e10, {{18, 8000}}}, {2e11, {{18, 8000}}}}};
/// Sets how deep the tracer may go in the short turns.
constexpr double first_ration = 5e7;
/// A certificate needs the tracer, so it gets this much for a pair that algebra has found to be regular.
constexpr double ration_for_certificate = 1e9;

/// Whether the tracer could, in time, follow all of a graph.
bool is_regular(const contact::Graph& graph) {
  const auto is_plain_node = [&](const contact::Node& node) {
    return !node.is_singular && (node.faces & graph.poles()) == 0;
  };
  const auto is_plain_strand = [](const contact::Strand& strand) {
    return strand.faces == 0 && strand.branch->component->order == 1;
  };
  return std::ranges::all_of(graph.nodes, is_plain_node) &&
         std::ranges::all_of(graph.strands, is_plain_strand);
}

/// Both tracing and planning cost more at higher degrees, and a regular pair should not have to plan.
double patience_for(const surface::Piece& a, const surface::Piece& b) {
  const auto area = [](const surface::Piece& piece) {
    return piece.net == nullptr ? 1 : piece.net->shape().degrees[0] * piece.net->shape().degrees[1];
  };
  if (b.sections != nullptr) return a.net == nullptr ? 200 : std::min(4.0 * area(a), 100.0);
  const double least = std::min(area(a), area(b));
  return least <= 4 ? 1 : std::min(least * std::max(area(a), area(b)) / 10, 100.0);
}

/// What is known of a pair that the tracer has not decided at once.
struct Search {
  [[nodiscard]] bool can_afford(double work) const { return !plans.empty() && plans.front().work <= work; }

  /// Those not yet followed, the cheapest first.
  std::vector<contact::Plan> plans;
  bool has_elimination = false;
  std::optional<contact::Thin> thin;
  Centers centers;
  /// Why algebra failed, which says more than why the tracer did.
  std::string obstacle;
};

class Decision {
 public:
  Decision(const Scene& scene, std::vector<Pair>& pairs, const Options& options, Budget& budget)
      : scene_(scene), pairs_(pairs), record_(options.certify), budget_(budget), searches_(pairs.size()) {
    if (options.polyline_tolerance) {
      // The last step of a polyline into a fence's center is straight.
      const Rational placed = scaled(*options.polyline_tolerance / 2, -scene.placement().exponent);
      fence_reach_ = Interval::enclosing({placed, placed}).lo;
    }
    for (int side = 0; side < 2; ++side) patches_[side].resize(scene.pieces(side).size());
  }

  void run() {
    each_pair([](const Pair&) { return true; }, first_ration, [&](Pair& pair) { take_short_turns(pair); });
    for (const Turn& turn : long_turns) {
      each_pair(&Pair::is_open, turn.work, [&](Pair& pair) { trace_around_centers(pair); });
      each_pair(&Pair::is_open, unlimited, [&](Pair& pair) {
        Search& search = search_of(pair);
        plan(pair, turn, search);
        if (search.can_afford(&turn == &long_turns.back() ? unlimited : 4 * turn.work)) follow(pair, search);
      });
    }
    each_pair(&Pair::is_open, unlimited, [&](Pair& pair) { trace_around_centers(pair); });
    if (record_) {
      each_pair([](const Pair& pair) { return pair.exact && is_regular(*pair.exact); },
                ration_for_certificate,
                [&](Pair& pair) {
                  // The nets of sections are several times as large.
                  trace(pair, {},
                        solve::Share(budget_.ration() * (scene_.piece(pair, 1).sections != nullptr ? 8 : 1)));
                });
    }
    budget_.set_ration(unlimited);
    for (Pair& pair : pairs_) {
      if (pair.is_open() && !search_of(pair).obstacle.empty())
        pair.reason = search_of(pair).obstacle + "; " + pair.reason;
    }
  }

 private:
  /// A method that fails leaves its reason with an open pair.
  template <class Method>
  void attempt(Pair& pair, Method method) {
    try {
      budget_.poll();
      method(pair);
    } catch (const Undecided& error) {
      if (!pair.exact) pair.reason = error.what();
    }
  }

  template <class Wanted, class Method>
  void each_pair(Wanted wanted, double ration, Method method) {
    std::vector<Pair*> chosen;
    for (Pair& pair : pairs_) {
      if (std::invoke(wanted, pair)) chosen.push_back(&pair);
    }
    budget_.set_ration(ration);
    budget_.for_each(chosen.size(), [&](std::size_t index) { attempt(*chosen[index], method); });
  }

  contact::Patches patches_of(const Pair& pair) {
    const std::lock_guard lock(mutex_);
    contact::Patches patches;
    for (int side = 0; side < 2; ++side) {
      auto& patch = patches_[side][pair.pieces[side]];
      if (!patch)
        patch = std::make_shared<const contact::Patch>(scene_.piece(pair, side), budget_,
                                                       side == 1 && scene_.is_sweep());
      patches[side] = patch;
    }
    return patches;
  }

  Search& search_of(const Pair& pair) {
    std::unique_ptr<Search>& search = searches_[&pair - pairs_.data()];
    if (!search) search = std::make_unique<Search>();
    return *search;
  }

  void plan(Pair& pair, const Turn& turn, Search& search) {
    if (turn.reach && search.has_elimination) return;
    const bool has_sections = scene_.piece(pair, 1).sections != nullptr;
    if (has_sections && !turn.reach) return;
    std::optional<contact::Plan> found = has_sections ? contact::plan_sections(patches_of(pair), *turn.reach)
                                         : turn.reach
                                             ? contact::plan_elimination(patches_of(pair), *turn.reach)
                                             : contact::plan_common_chart(patches_of(pair));
    if (!found && !turn.reach) search.thin = contact::find_thin(patches_of(pair));
    if (!found) return;
    search.has_elimination = search.has_elimination || turn.reach.has_value();
    search.plans.insert(std::ranges::upper_bound(search.plans, found->work, {}, &contact::Plan::work),
                        std::move(*found));
  }

  void take_short_turns(Pair& pair) {
    const Turn* turn = short_turns.data();
    double spent = 0;
    // A ruling has degree 1, which makes the equation of its surface look lower than it is.
    const double patience =
        std::max(patience_for(scene_.piece(pair, 0), scene_.piece(pair, 1)), scene_.is_sweep() ? 4.0 : 1.0);
    const auto end_turn = [&] {
      spent += turn->work;
      attempt(pair, [&](Pair&) { plan(pair, *turn, search_of(pair)); });
      ++turn;
      return search_of(pair).can_afford(2 * spent) || search_of(pair).thin;
    };
    const auto renew = [&] { return end_turn() || turn == short_turns.end() ? 0 : turn->work; };
    attempt(pair, [&](Pair&) { trace(pair, {}, solve::Share(patience * turn->work, std::ref(renew))); });
    // The tracer may have stopped early, at something that no work gets past.
    while (pair.is_open()) {
      if (search_of(pair).can_afford(2 * spent)) {
        attempt(pair, [&](Pair&) { follow(pair, search_of(pair)); });
      } else if (const std::optional<contact::Thin> thin = std::exchange(search_of(pair).thin, {})) {
        forget_trace(pair);
        attempt(pair, [&](Pair&) {
          pair.system = std::make_unique<PairSystem>(patches_of(pair), *thin);
          trace(pair, {}, solve::Share(first_ration));
        });
      } else if (turn != short_turns.end()) {
        end_turn();
      } else {
        break;
      }
    }
  }

  [[nodiscard]] std::unique_ptr<PairSystem> system_for(const Pair& pair) {
    const surface::Piece &a = scene_.piece(pair, 0), &b = scene_.piece(pair, 1);
    if (b.sections != nullptr)
      return std::make_unique<PairSystem>(a, *b.sections, scene_.placement(), budget_);
    if (a.kind == surface::Piece::Kind::square && b.kind == a.kind)
      return std::make_unique<PairSystem>(a, b, budget_);
    return std::make_unique<PairSystem>(patches_of(pair));
  }

  void trace(Pair& pair, const Centers& centers, solve::Share share) {
    if (!pair.system) pair.system = system_for(pair);
    Isolines isolines(pair.system->system());
    const trace::Implies implies = [&](trace::Point& point, trace::Facts facts,
                                       const solve::Condition& other) {
      if (pair.system->is_plain()) return isolines(point, facts, other);
      return other.is_turning() && pair.system->runs_along_isoline(point, other.axis);
    };
    const Mask watched = scene_.is_sweep() ? bit(pair.system->layout().parameters[3]) : trace::all_unknowns;
    auto curve = trace::trace(pair.system->system(), implies, record_ && centers.fences.empty(), share,
                              centers.boxes(*pair.system), watched);
    const bool is_open = !curve->cover.open.empty();
    if (is_open && pair.exact) return;
    // An attempt that a limit cut short may have proved less than the one before.
    if (is_open && pair.curve) budget_.poll();
    pair.reason = is_open ? curve->cover.reason : "";
    pair.curve = std::move(curve);
    pair.centers.clear();
    for (const contact::Fence& fence : centers.fences) pair.centers.push_back(fence.center);
    pair.exact = nullptr;
    if (pair.curve->arcs.empty() && pair.centers.empty() && !is_open && !record_) forget_trace(pair);
  }

  void trace_around_centers(Pair& pair) {
    if (!pair.curve) return;
    Centers& centers = search_of(pair).centers;
    const auto extend = [&] {
      return scene_.piece(pair, 1).sections == nullptr &&
             centers.extend(patches_of(pair), pair.system->layout(), *pair.curve, fence_reach_);
    };
    extend();
    do {
      trace(pair, centers, solve::Share(budget_.ration()));
    } while (pair.is_open() && extend());
  }

  static void follow(Pair& pair, Search& search) {
    const contact::Plan cheapest = std::move(search.plans.front());
    search.plans.erase(search.plans.begin());
    try {
      pair.exact = std::make_unique<contact::Graph>(cheapest.follow());
    } catch (const Exhausted&) {
      throw;
    } catch (const Undecided& error) {
      search.obstacle = error.what();
      return;
    }
    pair.reason.clear();
    forget_trace(pair);
  }

  static void forget_trace(Pair& pair) {
    pair.curve = nullptr;
    pair.system = nullptr;
    pair.centers.clear();
  }

  const Scene& scene_;
  std::vector<Pair>& pairs_;
  bool record_;
  Budget& budget_;
  std::vector<std::unique_ptr<Search>> searches_;
  double fence_reach_ = unlimited;
  std::mutex mutex_;
  std::array<std::vector<std::shared_ptr<const contact::Patch>>, 2> patches_;
};

}  // namespace

void decide_pairs(const Scene& scene, std::vector<Pair>& pairs, const Options& options, Budget& budget) {
  Decision(scene, pairs, options, budget).run();
}

}  // namespace verisect::intersect
