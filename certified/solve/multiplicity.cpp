#include "certified/solve/multiplicity.hpp"

#include <algorithm>
#include <deque>
#include <stdexcept>

#include "kernel/algebra/algebra.hpp"
#include "kernel/algebra/multivariate.hpp"

namespace verisect::solve {
namespace {

/// Requires that the point is among `candidates`, which are distinct.
int multiplicity_among(std::vector<RealZero>& candidates, RealZero& point, Effort& effort) {
  for (long bits = 32;; bits *= 2) {
    std::vector<int> close;
    for (RealZero& candidate : candidates) {
      const auto meet = [](const RationalInterval& a, const RationalInterval& b) { return a.meets(b); };
      if (std::ranges::equal(candidate.box(bits, effort), point.box(bits, effort), meet))
        close.push_back(candidate.multiplicity());
    }
    if (close.empty()) throw std::logic_error("a zero is missing from a larger scheme");
    if (close.size() == 1) return close[0];
  }
}

/// The local rings of one system at the zeros of one stratum. Computes each ideal when it is first needed.
class LocalRings {
 public:
  LocalRings(const Problem& problem, const std::vector<Polynomial>& cuts, Effort& effort)
      : n_(problem.box.size()), cuts_(cuts), effort_(effort), common_(n_, 1) {
    std::ranges::remove_copy_if(problem.equations, std::back_inserter(equations_), &Polynomial::is_zero);
    if (n_ == 1 || equations_.size() < n_) return;
    common_ = equations_[0];
    for (const Polynomial& equation : equations_) common_ = gcd(common_, equation);
    for (Polynomial& equation : equations_) equation = exact_quotient(equation, common_);
  }

  std::optional<int> length_at(RealZero& zero) {
    // Krull's theorem: too few equations, or one common factor, leave no zero isolated.
    if (equations_.size() < n_ || zero.sign_of(common_, effort_) == 0) return std::nullopt;
    // Nakayama's lemma (theorem 3): once squaring the cuts adds nothing, they are zero in the local ring.
    for (std::size_t step = 0;; ++step) {
      const int length = multiplicity_among(thickened(step), zero, effort_);
      if (length == multiplicity_among(thickened(step + 1), zero, effort_)) return length;
      if (step == 0 && lies_on_a_curve(zero)) return std::nullopt;
    }
  }

 private:
  /// The real zeros of the equations and the cuts to the power 2^step.
  std::vector<RealZero>& thickened(std::size_t step) {
    while (thickenings_.size() <= step) {
      std::vector<Polynomial> generators = equations_;
      for (const Polynomial& cut : cuts_) generators.push_back(power(cut, thickenings_.size()));
      thickenings_.push_back(Ideal(n_, generators, effort_).real_zeros(effort_));
    }
    return thickenings_[step];
  }

  Polynomial power(Polynomial base, std::size_t squarings) {
    for (std::size_t k = 0; k < squarings; ++k) {
      const auto terms = static_cast<double>(base.terms().size());
      if (terms > 4096) throw Undecided("a multiplicity needs too large a power");
      effort_.spend(300 * terms * terms);
      base = base * base;
    }
    return base;
  }

  /// Some cut does not vanish on all of a complex curve through the zero, as together they leave finitely
  /// many points.
  bool lies_on_a_curve(RealZero& zero) {
    if (remainders_.empty()) {
      const Ideal ideal(n_, equations_, effort_);
      if (ideal.dimension() == 0) return false;
      for (const Polynomial& cut : cuts_) remainders_.push_back(ideal.saturation(cut, effort_));
    }
    return std::ranges::any_of(remainders_, [&](const std::vector<Polynomial>& remainder) {
      return std::ranges::all_of(
          remainder, [&](const Polynomial& member) { return zero.sign_of(member, effort_) == 0; });
    });
  }

  std::size_t n_;
  const std::vector<Polynomial>& cuts_;
  Effort& effort_;
  /// Without `common_`, which is a unit wherever it is not zero.
  std::vector<Polynomial> equations_;
  Polynomial common_;
  std::deque<std::vector<RealZero>> thickenings_;
  /// For each cut, the closure of the zeros that are off it.
  std::vector<std::vector<Polynomial>> remainders_;
};

}  // namespace

std::vector<std::optional<int>> multiplicities(const Problem& problem, Stratum& stratum, Effort& effort) {
  std::vector<std::optional<int>> result;
  if (stratum.cuts.empty()) {
    for (const RealZero& zero : stratum.zeros) result.emplace_back(zero.multiplicity());
    return result;
  }
  LocalRings rings(problem, stratum.cuts, effort);
  for (RealZero& zero : stratum.zeros) result.push_back(rings.length_at(zero));
  return result;
}

}  // namespace verisect::solve
