// Puts the moments at which something happens in order, and counts the points between them.
#pragma once

#include "certified/intersect/site.hpp"
#include "certified/sweep/sweep.hpp"

namespace verisect::sweep {

/// A point of the intersection at one time.
struct Moment {
  intersect::Site site;
  intersect::Mask faces = 0;
  /// The span of time whose share the site's last coordinate is.
  RationalInterval span;
  /// How many more arcs, and edges of overlaps, leave it forward in time than backward.
  long points = 0;
  long overlaps = 0;
  /// What to list for it, if anything. Its time is still to be filled in.
  std::optional<Critical> entry{};
};

/// Requires all moments at which a count changes.
void order_in_time(std::vector<Moment> moments, const RationalInterval& time, long bits, const Budget& budget,
                   std::vector<Critical>& critical, std::vector<Span>& spans);

}  // namespace verisect::sweep
