// What all rules share: the system of equations, the numbers of a certificate, and how a step fails.
#pragma once

#include "math/net.hpp"
#include "read/json.hpp"

namespace verisect::checker {

class Rejected : public std::runtime_error {
 public:
  Rejected(Condition failed, const Json& step) : std::runtime_error(step.place()), condition(failed) {}
  Condition condition;
};

inline void require(bool holds, Condition condition, const Json& step) {
  if (!holds) throw Rejected(condition, step);
}

/// An index into a list of `size` things.
[[nodiscard]] std::size_t read_reference(const Json& index, std::size_t size);
[[nodiscard]] Integer read_integer(const Json& number);
/// Like "-0x1bp-7".
[[nodiscard]] Dyadic read_dyadic(const Json& number);
/// No side is inverted.
[[nodiscard]] Box read_box(const Json& sides, std::size_t dimension);
/// An enclosure as a result gives it, with ends "p/q" or "p".
[[nodiscard]] std::vector<Range> read_enclosure(const Json& sides, std::size_t dimension);

/// Linear combinations of the equations: factors * 2^exponent.
struct Rows {
  Matrix<Integer> factors;
  long exponent = 0;
};

struct Term {
  Net net;
  /// The unknown along each axis of the net.
  std::vector<std::size_t> unknowns;
};

/// Equation c is the sum of function c of all terms. Each unknown belongs to at least one term.
class System {
 public:
  /// `bases` is the certificate's list of the matrices in which rows are written.
  System(std::vector<Term> terms, const Json& bases);

  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] std::size_t unknowns() const { return uses_.size(); }
  [[nodiscard]] std::size_t equations() const { return terms_[0].net.numerators.size(); }
  /// Whether several terms have this unknown.
  [[nodiscard]] bool is_shared(std::size_t unknown) const { return uses_[unknown] > 1; }
  [[nodiscard]] Box cube() const { return Box(unknowns(), {0, 1}); }

  /// Reads [basis, exponent, entries...], which has `count` rows.
  [[nodiscard]] Rows read_rows(const Json& list, std::size_t count) const;

 private:
  std::vector<Term> terms_;
  /// For each unknown, how many terms have it.
  std::vector<int> uses_;
  std::vector<Rows> bases_;
};

/// Makes lemma 1 apply to the net.
void require_positive_weights(const Net& net, const Json& step);

}  // namespace verisect::checker
