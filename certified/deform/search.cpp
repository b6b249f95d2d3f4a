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
  return std::ranges::any_of(encounter.roots.cover.open, [&](const RationalBox& box) { return box[encounter.time_unknown()].width() < scaled(1, -20); });
}

class Searcher {
 public:
  Searcher(const Stage& stage, bool record) : stage_(stage), record_(record) {}

  Exceptions run(Encounters& encounters) {
    std::vector<Encounter*> open;
    for (Encounter& encounter : encounters.all) open.push_back(&encounter);
    for (const Round& round : rounds) {
      for (Encounter* encounter : open) {
        if (is_deep(*encounter)) unshare(stage_, *encounter);
      }
      stage_.budget.set_ration(round.work);
      stage_.budget.for_each(
          open.size(), [&](std::size_t k) { open[k]->roots = solve::find_roots(*open[k]->system, record_); });
      stage_.budget.set_ration(HUGE_VAL);
      stage_.budget.poll();
      std::erase_if(open, [&](const Encounter* encounter) {
        // A certificate needs the cover, which a regular system completes in the end.
        const bool is_patient = record_ && &round == rounds.data();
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
    std::set<Rational> instants;
    for (RealAlgebraic& time : eliminant.times) {
      const auto holds = [&](const RationalBox& box) {
        return time.compare(box[clock].lo) >= 0 && time.compare(box[clock].hi) <= 0;
      };
      if (std::ranges::none_of(boxes, holds)) continue;
      if (!time.is_rational(stage_.budget)) return false;
      instants.insert(time.interval().lo);
    }
    found_.instants.merge(instants);
    return true;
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
  std::vector<Rational> contacts_;
  std::set<Rational> without_contact_;
};

}  // namespace

Exceptions search(const Stage& stage, Encounters& encounters, bool record) {
  return Searcher(stage, record).run(encounters);
}

}  // namespace verisect::deform
