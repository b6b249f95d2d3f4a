#include "certified/sweep/spans.hpp"

#include <algorithm>

#include "certified/contact/sections.hpp"

namespace verisect::sweep {
namespace {

/// Times that agree this far are left together. Proving them equal could take hours, and would add no span.
constexpr long bits_for_ties = 512;

struct Timed {
  Moment* moment = nullptr;
  long bits = 0;
  RationalInterval time{};

  void enclose(long wanted) {
    const intersect::Site& site = moment->site;
    const long scale = magnitude(moment->span.width());
    if (site.side(contact::time_axis, moment->faces).width() != 0) site.refine(wanted + scale + 2);
    time = moment->span.part(site.side(contact::time_axis, moment->faces));
    // A point of a tiny feature is known better than asked, and has needed it.
    bits = time.width() == 0
               ? LONG_MAX
               : std::max(wanted,
                          site.traced() && site.traced()->is_beyond_twofold() ? site.bits() - scale - 2 : 0);
    if (time.width() != 0) time = rounded_outward(time, bits + 8);
  }
};

}  // namespace

void order_in_time(std::vector<Moment> moments, const RationalInterval& time, long bits, const Budget& budget,
                   std::vector<Critical>& critical, std::vector<Span>& spans) {
  std::vector<Timed> all;
  all.reserve(moments.size());
  for (Moment& moment : moments) all.emplace_back(&moment).enclose(bits);
  for (bool is_sharper = true; std::exchange(is_sharper, false);) {
    std::ranges::stable_sort(all, [](const Timed& a, const Timed& b) { return a.time.lo < b.time.lo; });
    std::vector<bool> is_tied(all.size());
    for (std::size_t k = 0; k < all.size(); ++k) {
      for (std::size_t next = k + 1; next < all.size() && all[next].time.lo <= all[k].time.hi; ++next)
        is_tied[k] = is_tied[next] = true;
    }
    for (std::size_t k = 0; k < all.size(); ++k) {
      budget.poll();
      if (!is_tied[k] || all[k].bits >= bits_for_ties) continue;
      all[k].enclose(std::min(4 * all[k].bits, bits_for_ties));
      is_sharper = true;
    }
  }

  long points = 0, overlaps = 0;
  Rational start = time.lo;
  std::size_t listed = 0;
  const auto end_span = [&](const Rational& end) {
    if (start >= end) return;
    const auto count = overlaps > 0 ? std::nullopt : std::optional<std::size_t>(points);
    const bool goes_on = !spans.empty() && listed == critical.size() && spans.back().points == count &&
                         (!count || spans.back().time.hi == start);
    if (!goes_on) spans.push_back({{start, end}, count});
    spans.back().time.hi = end;
    listed = critical.size();
  };
  for (Timed& timed : all) {
    end_span(timed.time.lo);
    start = std::max(start, timed.time.hi);
    points += timed.moment->points;
    overlaps += timed.moment->overlaps;
    if (!timed.moment->entry) continue;
    critical.push_back(std::move(*timed.moment->entry));
    critical.back().time = std::move(timed.time);
  }
  end_span(time.hi);
}

}  // namespace verisect::sweep
