// The methods that work in intervals, and take turns with elimination.
#pragma once

#include <optional>

#include "certified/solve/pruning.hpp"
#include "certified/solve/solve.hpp"
#include "kernel/limits/budget.hpp"

namespace verisect::solve {

/// Subdivision of the whole box, and subdivision of what pruning leaves. They settle regular roots only.
class NumericalMethods {
 public:
  /// Requires a well-formed problem. All three must outlive this.
  NumericalMethods(const Problem& problem, const Options& options, Budget& budget);

  /// Gives each method that suits the problem about this much work, and says whether one has settled it.
  [[nodiscard]] bool try_with(double work);
  /// The certified result, or else the most that a turn has proved.
  [[nodiscard]] Result& result() { return result_; }

 private:
  [[nodiscard]] Result subdivide_clusters(double work);
  [[nodiscard]] bool accept(Result result);

  const Problem& problem_;
  const Options& options_;
  /// With the accuracy that the values at the roots need.
  Options finer_;
  Budget& budget_;
  bool is_bounded_;
  std::optional<Pruning> pruning_;
  Result result_;
};

/// `solve_by_subdivision`, which gives up after about this much work.
[[nodiscard]] Result subdivide_within(double work, const Problem& problem, const Options& options,
                                      Budget& budget);

[[nodiscard]] bool is_bounded(const Problem& problem);

}  // namespace verisect::solve
