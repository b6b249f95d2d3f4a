// The critical sections, and the points on the sections between them (proofs/sweep.md, "Critical sections").
#pragma once

#include "certified/intersect/analysis.hpp"
#include "certified/sweep/rulings.hpp"

namespace verisect::sweep {

struct Findings {
  std::vector<Critical> critical;
  std::vector<Span> spans;
  /// The vertices at which unbounded rulings were cut.
  std::vector<std::size_t> at_infinity;
  std::vector<std::size_t> on_cut;
};

/// `cut` is given for unbounded rulings. Throws Undecided.
[[nodiscard]] Findings find_critical(const intersect::Analysis& analysis, const RationalInterval& time,
                                     const Cut* cut, long bits);

}  // namespace verisect::sweep
