// The real solutions of a polynomial system in a box.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kernel/limits/limits.hpp"
#include "kernel/number/rational.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::solve {

struct Proof;

/// A closed range; a missing end leaves that side unbounded.
struct Side {
  std::optional<Rational> lo;
  std::optional<Rational> hi;
};

struct Problem {
  /// Each in `box.size()` variables.
  std::vector<Polynomial> equations;
  std::vector<Side> box;
};

struct Options {
  /// No side of a root's box is wider than 2^-bits.
  long bits = 53;
  /// Keep what a certificate needs.
  bool certify = false;
  Limits limits;
};

struct Root {
  /// Holds exactly one solution, and meets no other root's box.
  RationalBox box;
  int multiplicity = 1;
};

struct Result {
  Status status = Status::undecided;
  /// Why it is undecided.
  std::string reason;
  /// Sorted by their lower corners. Each is proved, whatever the status; `certified` adds that there is no
  /// other.
  std::vector<Root> roots;
  /// Every solution that is not in `roots` lies in one of these. Empty when certified.
  std::vector<std::vector<Side>> open_regions;
  /// With `certify`, unless the method that settled the problem leaves no proof that can be replayed.
  std::shared_ptr<const Proof> proof;
  Stats stats;
};

/// Certifies bounded problems whose solutions are finitely many regular roots of a square system, or none.
/// Throws InvalidProblem on an inverted box or an equation in the wrong number of variables.
[[nodiscard]] Result solve(const Problem& problem, const Options& options = {});

}  // namespace verisect::solve
