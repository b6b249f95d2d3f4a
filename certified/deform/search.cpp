#include "certified/deform/search.hpp"

#include <algorithm>

#include "certified/deform/eliminant.hpp"
#include "certified/deform/instant.hpp"
#include "certified/deform/zeros.hpp"

namespace verisect::deform {
namespace {

/// Subdivision gets some work, and then elimination that costs about as much.
struct Round {
  double work;
  double most_terms;
};
constexpr std::array<Round, 4> rounds{{{3e7, 400}, {5e8, 3000}, {5e9, 2e4}, {6e10, 1e5}}};

bool is_deep(const Encounter& encounter) {
  return std::ranges::any_of(encounter.roots.cover.open, [&](const RationalBox& box) {
    return box[encounter.time_unknown()].width() < scaled(1, -20);
  });
}

/// The checker has no rule for an event there.
bool is_open_on_side(const Encounter& encounter) {
  const auto is_on_side = [](const RationalInterval& side) {
    return side.hi < scaled(1, -4) ? side.lo <= 0 : side.lo > 1 - scaled(1, -4) && side.hi >= 1;
  };
  return std::ranges::any_of(encounter.roots.cover.open, [&](const RationalBox& box) {
    return std::any_of(box.begin(), box.begin() + encounter.time_unknown(), is_on_side);
  });
}

class Searcher {
 public:
  Searcher(const Stage& stage, bool record) : stage_(stage), record_(record) {}

  Exceptions run(Encounters& encounters) {
    std::vector<Encounter*> open;
    open.reserve(encounters.all.size());
    for (Encounter& encounter : encounters.all) open.push_back(&encounter);
    for (const Round& round : rounds) {
      for (Encounter* encounter : open) {
        if (is_deep(*encounter)) unshare(stage_, *encounter);
      }
      stage_.budget.set_ration(round.work);
      stage_.budget.for_each(open.size(), [&](std::size_t k) {
        open[k]->roots = solve::find_roots(*open[k]->system, record_, fences_of(*open[k]));
      });
      stage_.budget.set_ration(HUGE_VAL);
      stage_.budget.poll();
      std::erase_if(open, [&](const Encounter* encounter) {
        // A certificate needs the cover, which a regular system completes in the end.
        const bool is_patient = record_ && &round == rounds.data() && !is_open_on_side(*encounter);
        return encounter->roots.cover.open.empty() || (!is_patient && is_settled(*encounter, round));
      });
    }
    for (const Encounter* encounter : open)
      leave_open(*encounter,
                 "a contact is degenerate, or too nearly so, and its time is not known to be rational");
    return std::move(found_);
  }

 private:
  void leave_open(const Encounter& encounter, const std::string& reason,
                  const std::optional<Rational>& contact = {}) {
    for (const RationalBox& box : encounter.roots.cover.open)
      found_.open.push_back({box[encounter.time_unknown()], reason, contact});
  }

  bool is_settled(const Encounter& encounter, const Round& round) {
    const std::vector<RationalBox>& boxes = encounter.roots.cover.open;
    const int clock = encounter.time_unknown();
    const RationalBox hull = hull_of(boxes);
    Eliminant eliminant{Eliminant::Outcome::too_large, {}};
    try {
      eliminant = times_in(stage_, encounter, hull, round.most_terms);
    } catch (const Undecided&) {
      stage_.budget.poll();
    }
    if (eliminant.outcome != Eliminant::Outcome::found) return lasts(encounter, hull[clock]);
    bool is_all_rational = true;
    for (RealAlgebraic& time : eliminant.times) {
      const auto holds = [&](const RationalBox& box) {
        return time.compare(box[clock].lo) >= 0 && time.compare(box[clock].hi) <= 0;
      };
      if (std::ranges::none_of(boxes, holds)) continue;
      if (!time.is_rational(stage_.budget)) {
        is_all_rational = false;
        continue;
      }
      found_.instants.insert(time.interval().lo);
      // The next round need not spend its share here.
      RationalBox& fence = fenced_[&encounter].emplace_back(hull.begin(), hull.begin() + clock);
      fence.push_back(window_around(Rational(time.interval().lo), hull[clock], eliminant.times));
    }
    return is_all_rational;
  }

  /// A part of `during` that holds no other of the times.
  [[nodiscard]] RationalInterval window_around(const Rational& time, RationalInterval during,
                                               std::vector<RealAlgebraic>& times) const {
    for (RealAlgebraic& other : times) {
      const int order = other.compare(time);
      while (order != 0 && other.interval().contains(time)) other.sharpen(stage_.budget);
      if (order < 0) during.lo = std::max<Rational>(during.lo, (time + other.interval().hi) / 2);
      if (order > 0) during.hi = std::min<Rational>(during.hi, (time + other.interval().lo) / 2);
    }
    return during;
  }

  [[nodiscard]] std::vector<solve::Fence> fences_of(const Encounter& encounter) const {
    std::vector<solve::Fence> fences;
    const auto known = fenced_.find(&encounter);
    for (RationalBox box : known != fenced_.end() ? known->second : std::vector<RationalBox>()) {
      // A fence is rounded inward, and nothing beyond the cube matters.
      for (RationalInterval& side : box) side = {side.lo <= 0 ? -1 : side.lo, side.hi >= 1 ? 2 : side.hi};
      box.resize(encounter.system->unknowns(), {-1, 2});
      fences.push_back({box, box, box});
    }
    return fences;
  }

  /// A contact at an arbitrary time all but proves that more work is useless.
  bool lasts(const Encounter& encounter, const RationalInterval& during) {
    if (during.width() < scaled(1, -6)) return false;
    const auto known =
        std::ranges::find_if(contacts_, [&](const Rational& time) { return during.contains(time); });
    const Rational time = known != contacts_.end() ? *known : sample_in(during, 0);
    if (known == contacts_.end()) {
      if (!without_contact_.insert(time).second || !is_in_contact(stage_, time)) return false;
      without_contact_.erase(time);
      contacts_.push_back(time);
    }
    leave_open(encounter, "the surfaces stay in contact", time);
    return true;
  }

  const Stage& stage_;
  bool record_;
  Exceptions found_;
  /// Boxes of the parameters and the time, in which all roots are at instants.
  std::map<const Encounter*, std::vector<RationalBox>> fenced_;
  std::vector<Rational> contacts_;
  std::set<Rational> without_contact_;
};

}  // namespace

Exceptions search(const Stage& stage, Encounters& encounters, bool record) {
  return Searcher(stage, record).run(encounters);
}

}  // namespace verisect::deform
