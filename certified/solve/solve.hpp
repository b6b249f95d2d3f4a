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
  /// Find the minimal polynomial of each coordinate of each root.
  bool minimal_polynomials = false;
  /// Polynomials whose signs and values at each root are wanted, in the problem's variables.
  std::vector<Polynomial> evaluate;
  Limits limits;
};

struct Value {
  int sign = 0;
  /// No wider than 2^-bits. It holds 0 only if it is [0, 0].
  RationalInterval enclosure;
};

struct Root {
  /// Holds exactly one solution, and meets no other root's box.
  RationalBox box;
  /// The length of the complex local ring: 1 exactly if the Jacobian has full column rank. None if the root
  /// is not isolated over the complex numbers.
  std::optional<int> multiplicity = 1;
  /// If asked for, one for each variable: coprime integers, from the constant term up.
  std::vector<std::vector<Integer>> minimal_polynomials = {};
  /// If certified, one for each of `Options::evaluate`.
  std::vector<Value> values = {};
};

struct Result {
  Status status = Status::undecided;
  /// Why it is undecided.
  std::string reason;
  /// If certified: of the real solutions in the box, or -1 if there is none.
  int dimension = -1;
  /// In a positive dimension: holds a solution at which the set has that dimension. `roots` is then empty.
  RationalBox witness;
  /// Sorted by their lower corners. Each is proved, whatever the status; `certified` in dimension 0 adds that
  /// there is no other.
  std::vector<Root> roots;
  /// If undecided, every solution that is not in `roots` lies in one of these.
  std::vector<std::vector<Side>> open_regions;
  /// With `certify`, unless the method that settled the problem leaves no proof that can be replayed.
  std::shared_ptr<const Proof> proof;
  Stats stats;
};

/// Takes any system, and chooses the method itself; it is undecided only at a limit of time, memory or size.
/// Throws InvalidProblem on a box that is inverted or has no side, or a polynomial in the wrong number of
/// variables.
[[nodiscard]] Result solve(const Problem& problem, const Options& options = {});

}  // namespace verisect::solve
