#include "certified/solve/elimination.hpp"

#include <algorithm>

#include "certified/solve/multiplicity.hpp"
#include "certified/solve/real_set.hpp"

namespace verisect::solve {
namespace {

/// Enclosures are this much narrower than asked, so that the last digit of a decimal is nearly always known.
constexpr long extra_bits = 10;

/// In the domain, with short ends.
RationalBox enclosure(RealZero& zero, const std::vector<Side>& domain, long bits, Effort& effort) {
  RationalBox box;
  for (const Side& range : domain) {
    // A small coordinate gets the accuracy that shows its digits.
    const std::size_t j = box.size();
    const RationalInterval first = zero.box(bits + extra_bits, effort)[j];
    const long grid = bits + extra_bits + (first.contains(0) ? 0 : std::max(0L, -magnitude(first.lo)));
    RationalInterval& side = box.emplace_back(rounded_outward(zero.box(grid, effort)[j], grid));
    if (range.lo) side.lo = std::max(side.lo, *range.lo);
    if (range.hi) side.hi = std::min(side.hi, *range.hi);
  }
  return box;
}

/// Makes exact each coordinate that is a short fraction, or an end of its side.
void recognize(RealZero& zero, const std::vector<Side>& domain, Effort& effort) {
  zero.recognize_rationals(effort);
  for (std::size_t j = 0; j < domain.size(); ++j) {
    for (const std::optional<Rational>& end : {domain[j].lo, domain[j].hi}) {
      if (end) zero.recognize(j, *end, effort);
    }
  }
}

Root describe(RealZero& zero, const Problem& problem, const Options& options, Effort& effort) {
  recognize(zero, problem.box, effort);
  Root root;
  for (std::size_t j = 0; options.minimal_polynomials && j < problem.box.size(); ++j) {
    const IntPoly& minimal = root.minimal_polynomials.emplace_back(zero.minimal_polynomial(j, effort));
    if (degree(minimal) == 1) zero.recognize(j, fraction(-minimal[0], minimal[1]), effort);
  }
  for (const Polynomial& polynomial : options.evaluate) {
    Value& value = root.values.emplace_back(Value{zero.sign_of(polynomial, effort), {0, 0}});
    for (long bits = options.bits + extra_bits; value.sign != 0 && value.enclosure.contains(0); bits *= 2) {
      value.enclosure = rounded_outward(zero.value_of(polynomial, bits, effort), bits);
    }
  }
  root.box = enclosure(zero, problem.box, options.bits, effort);
  return root;
}

/// Narrows the boxes until no two meet.
void separate_zeros(std::vector<Root>& roots, const std::vector<RealZero*>& zeros,
                    const std::vector<Side>& domain, long bits, Effort& effort) {
  const auto meet = [](const RationalInterval& a, const RationalInterval& b) { return a.meets(b); };
  for (bool crowded = true; crowded;) {
    crowded = false;
    bits *= 2;
    std::vector<bool> meets_another(roots.size());
    for (std::size_t a = 0; a < roots.size(); ++a) {
      effort.spend(50 * static_cast<double>(a));
      for (std::size_t b = 0; b < a; ++b) {
        if (std::ranges::equal(roots[a].box, roots[b].box, meet))
          crowded = meets_another[a] = meets_another[b] = true;
      }
    }
    for (std::size_t a = 0; a < roots.size(); ++a) {
      if (meets_another[a]) roots[a].box = enclosure(*zeros[a], domain, bits, effort);
    }
  }
}

}  // namespace

Result solve_by_elimination(const Problem& problem, const Options& options, Effort& effort) {
  RealSet set = real_set(problem, effort);
  Result result;
  result.status = Status::certified;
  result.dimension = set.dimension;
  if (set.witness) {
    recognize(*set.witness, problem.box, effort);
    result.witness = enclosure(*set.witness, problem.box, options.bits, effort);
  }
  std::vector<RealZero*> zeros;
  for (Stratum& stratum : set.strata) {
    const std::vector<std::optional<int>> lengths = multiplicities(problem, stratum, effort);
    for (std::size_t k = 0; k < lengths.size(); ++k) {
      zeros.push_back(&stratum.zeros[k]);
      result.roots.push_back(describe(stratum.zeros[k], problem, options, effort));
      result.roots.back().multiplicity = lengths[k];
    }
  }
  separate_zeros(result.roots, zeros, problem.box, options.bits, effort);
  return result;
}

}  // namespace verisect::solve
