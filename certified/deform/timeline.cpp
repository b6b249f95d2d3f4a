#include "certified/deform/timeline.hpp"

#include <algorithm>

#include "certified/deform/classify.hpp"
#include "certified/deform/report.hpp"

namespace verisect::deform {
namespace {

class Chronicler {
 public:
  Chronicler(const Stage& stage, Exceptions exceptions, const intersect::Options& options, long bits)
      : stage_(stage), instants_(std::move(exceptions.instants)), options_(options), bits_(bits) {
    line_.open = std::move(exceptions.open);
  }

  Timeline run(const Encounters& encounters) {
    gather(encounters);
    line_.is_regular = instants_.empty();
    for (const Rational& time : instants_) {
      attempt({time, time},
              [&] { read_exactly(moments_.emplace_back(Moment{Clock(stage_, time), {}}), time); });
    }
    sort_moments();
    // Whatever fails widens the open spans, and the rest is laid out again around them.
    for (std::size_t open = SIZE_MAX; open != line_.open.size();) {
      merge_open_spans();
      open = line_.open.size();
      lay_out();
      if (open == line_.open.size()) name_saddles();
    }
    line_.moments = std::move(moments_);
    return std::move(line_);
  }

 private:
  template <class Step>
  void attempt(const RationalInterval& time, Step step) {
    try {
      step();
    } catch (const Undecided& error) {
      stage_.budget.require_unspent();
      line_.open.push_back({time.within_unit(), error.what()});
    }
  }

  void gather(const Encounters& encounters) {
    Gauge gauge(stage_);
    for (const Encounter& encounter : encounters.all) {
      for (const solve::PointPtr& root : encounter.roots.points) {
        attempt(root->side(encounter.time_unknown()), [&] {
          Verdict verdict = classify(stage_, gauge, encounter, root);
          if (verdict.is_special) {
            instants_.insert(rational_time(Clock(stage_, encounter, root), "a special contact"));
          } else if (verdict.finding) {
            moments_.push_back({Clock(stage_, encounter, root), {std::move(*verdict.finding)}});
          }
        });
      }
    }
  }

  static Rational rational_time(Clock clock, const std::string& what) {
    std::optional<Rational> time = clock.rational();
    if (!time) throw Undecided(what + " comes at a time that is not known to be rational");
    return std::move(*time);
  }

  void read_exactly(Moment& moment, const Rational& time) const {
    Instant instant = examine_instant(stage_, time, 2 * bits_ + 200);
    moment.findings = std::move(instant.findings);
    moment.junctions = std::move(instant.junctions);
  }

  static void absorb(Moment& into, Moment other) {
    if (other.junctions)
      into = std::move(other);
    else if (!into.junctions)
      std::ranges::move(other.findings, std::back_inserter(into.findings));
  }

  void sort_moments() {
    for (Moment& moment : moments_) moment.clock.refine(40);
    std::ranges::stable_sort(moments_, {}, [](const Moment& moment) { return moment.clock.interval().lo; });
    std::vector<Moment> sorted;
    for (Moment& moment : moments_) {
      attempt(moment.clock.interval(), [&] {
        auto place = sorted.end();
        int order = -1;
        while (place != sorted.begin() && (order = moment.clock.compare(std::prev(place)->clock)) < 0)
          --place;
        if (order == 0) return absorb(*std::prev(place), std::move(moment));
        sorted.insert(place, std::move(moment));
      });
    }
    std::erase_if(sorted, [](const Moment& moment) { return moment.findings.empty(); });
    moments_ = std::move(sorted);
    enclose_times();
  }

  void enclose_times() {
    std::vector<long> bits(moments_.size(), bits_ + 2);
    const auto enclose = [&](std::size_t k) {
      moments_[k].clock.refine(bits[k] + 4);
      moments_[k].time = padded(moments_[k].clock.interval(), bits[k]);
    };
    for (std::size_t k = 0; k < moments_.size(); ++k) enclose(k);
    for (std::size_t k = 0; k <= moments_.size() && !moments_.empty(); ++k) {
      const auto is_clear = [&] {
        const Rational end = k > 0 ? moments_[k - 1].time.hi : 0,
                       start = k < moments_.size() ? moments_[k].time.lo : 1;
        const Rational blur = (k > 0 ? moments_[k - 1].time.width() : Rational(0)) +
                              (k < moments_.size() ? moments_[k].time.width() : Rational(0));
        return start - end >= 4 * blur;
      };
      while (!is_clear()) {
        for (std::size_t j = std::max<std::size_t>(k, 1) - 1; j <= k && j < moments_.size(); ++j) {
          bits[j] += bits[j] / 2;
          enclose(j);
        }
      }
    }
  }

  /// An event whose time may be in an open span becomes a part of it.
  void merge_open_spans() {
    std::erase_if(moments_, [&](const Moment& moment) {
      const auto span = std::ranges::find_if(
          line_.open, [&](const OpenSpan& open) { return open.time.meets(moment.time); });
      if (span == line_.open.end()) return false;
      span->time = {std::min(span->time.lo, moment.time.lo), std::max(span->time.hi, moment.time.hi)};
      return true;
    });
    std::ranges::stable_sort(line_.open, {}, [](const OpenSpan& open) { return open.time.lo; });
    std::vector<OpenSpan> merged;
    for (OpenSpan& open : line_.open) {
      if (merged.empty() || merged.back().time.hi < open.time.lo) {
        merged.push_back(std::move(open));
        continue;
      }
      merged.back().time.hi = std::max(merged.back().time.hi, open.time.hi);
      if (open.contact && !merged.back().contact)
        merged.back() = {merged.back().time, open.reason, open.contact};
    }
    line_.open = std::move(merged);
  }

  /// Thom's first isotopy lemma: between two events, one slice has the topology of all.
  void lay_out() {
    std::vector<RationalInterval> stops{{1, 1}};
    for (const Moment& moment : moments_) stops.push_back(moment.time);
    for (const OpenSpan& open : line_.open) stops.push_back(open.time);
    std::ranges::sort(stops, {}, &RationalInterval::lo);
    std::vector<Interlude> known = std::exchange(line_.interludes, {});
    Rational start = 0;
    for (const RationalInterval& stop : stops) {
      const RationalInterval time{std::exchange(start, std::max(start, stop.hi)), stop.lo};
      if (time.lo >= time.hi) continue;
      const auto same = std::ranges::find(known, time, &Interlude::time);
      attempt(time, [&] {
        line_.interludes.push_back(same != known.end() ? std::move(*same) : interlude_over(time));
      });
    }
  }

  [[nodiscard]] Interlude interlude_over(const RationalInterval& time) const {
    for (int attempt = 0;; ++attempt) {
      try {
        const Rational sample = sample_in(time, attempt);
        return {time, sample, slice(stage_, sample, options_)};
      } catch (const Undecided&) {
        stage_.budget.require_unspent();
        if (attempt == 1) throw;
      }
    }
  }

  void name_saddles() {
    for (Moment& moment : moments_) {
      if (std::ranges::all_of(moment.findings,
                              [](const Finding& finding) { return finding.kind.has_value(); }))
        continue;
      std::optional<std::size_t> before, after;
      for (const Interlude& interlude : line_.interludes) {
        if (interlude.time.hi == moment.time.lo) before = interlude.slice.summary.components;
        if (interlude.time.lo == moment.time.hi) after = interlude.slice.summary.components;
      }
      if (before && after && name_by_counting(moment, static_cast<long>(*after) - static_cast<long>(*before)))
        continue;
      attempt(moment.time, [&] {
        line_.is_regular = false;
        if (!moment.junctions)
          read_exactly(moment, rational_time(moment.clock, "a saddle that is not alone"));
        const std::vector<Kind> named = saddle_kinds(*moment.junctions, before, after);
        auto next = named.begin();
        for (Finding& finding : moment.findings) {
          if (!finding.kind) finding.kind = *next++;
        }
      });
    }
  }

  /// Each saddle changes the count by at most one, in whatever order they are applied.
  static bool name_by_counting(Moment& moment, long change) {
    long saddles = 0;
    for (const Finding& finding : moment.findings) {
      if (finding.kind == Kind::boundary || finding.kind == Kind::degenerate) return false;
      saddles += finding.kind ? 0 : 1;
      change += finding.kind == Kind::creation ? -1 : finding.kind == Kind::annihilation ? 1 : 0;
    }
    if (std::abs(change) != saddles && (saddles != 1 || change != 0)) return false;
    for (Finding& finding : moment.findings) finding.kind = finding.kind.value_or(kind_by_change(change));
    return true;
  }

  const Stage& stage_;
  std::set<Rational> instants_;
  const intersect::Options& options_;
  long bits_;
  std::vector<Moment> moments_;
  Timeline line_;
};

}  // namespace

Timeline order_events(const Stage& stage, const Encounters& encounters, Exceptions exceptions,
                      const intersect::Options& options, long bits) {
  return Chronicler(stage, std::move(exceptions), options, bits).run(encounters);
}

}  // namespace verisect::deform
