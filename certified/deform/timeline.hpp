// The events in order of time, and the topology between them (proofs/deform.md, "Times").
#pragma once

#include "certified/deform/clock.hpp"
#include "certified/deform/instant.hpp"
#include "certified/deform/search.hpp"

namespace verisect::deform {

/// The events at one time.
struct Moment {
  Clock clock;
  std::vector<Finding> findings;
  /// If the findings come from the exact intersection.
  std::optional<Junctions> junctions{};
  /// Holds the time. Disjoint from the others, from the open spans, and from 0 and 1 unless it is one of
  /// them.
  RationalInterval time{};
};

struct Interlude {
  RationalInterval time;
  Rational sample;
  intersect::Result slice;
};

/// All times are in [0, 1], and all lists are in their order.
struct Timeline {
  std::vector<Moment> moments;
  std::vector<Interlude> interludes;
  std::vector<OpenSpan> open;
  /// Whether the regular roots alone gave all events.
  bool is_regular = true;
};

/// `options` are those of the slices. Each time is enclosed to `bits`.
[[nodiscard]] Timeline order_events(const Stage& stage, const Encounters& encounters, Exceptions exceptions,
                                    const intersect::Options& options, long bits);

}  // namespace verisect::deform
