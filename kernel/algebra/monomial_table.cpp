#include "kernel/algebra/monomial_table.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

#include "kernel/limits/limits.hpp"

namespace verisect {
namespace {

constexpr MonomialTable::Id vacant = std::numeric_limits<MonomialTable::Id>::max();
/// These keep sums of exponents and the numbers of monomials far from overflow.
constexpr std::uint64_t highest_degree = 1U << 28U;
constexpr std::size_t most_exponents = std::size_t{1} << 27U;

}  // namespace

TermOrder graded_order(std::size_t variables) {
  TermOrder order{std::vector<std::size_t>(variables)};
  std::iota(order[0].begin(), order[0].end(), 0);
  return order;
}

bool precedes(std::span<const unsigned> a, std::span<const unsigned> b, const TermOrder& order) {
  for (const std::vector<std::size_t>& group : order) {
    long excess = 0, last = 0;
    for (const std::size_t j : group) {
      const long difference = static_cast<long>(a[j]) - static_cast<long>(b[j]);
      excess += difference;
      if (difference != 0) last = difference;
    }
    if (excess != 0) return excess < 0;
    if (last != 0) return last > 0;
  }
  return false;
}

bool divides(std::span<const unsigned> a, std::span<const unsigned> b) {
  return std::ranges::equal(a, b, std::less_equal{});
}

MonomialTable::MonomialTable(TermOrder order) : order_(std::move(order)), slots_(64, vacant) {
  for (const std::vector<std::size_t>& group : order_) variables_ += group.size();
  scratch_.resize(variables_);
}

MonomialTable::Id MonomialTable::make(const Monomial& monomial) {
  std::uint64_t hash = 0;
  for (const unsigned exponent : monomial) hash = (hash + exponent) * 0x9e3779b97f4a7c15U;
  hash ^= hash >> 32U;
  std::size_t slot = hash & (slots_.size() - 1);
  for (; slots_[slot] != vacant; slot = (slot + 1) & (slots_.size() - 1)) {
    const Id known = slots_[slot];
    if (entries_[known].hash == hash && std::ranges::equal(exponents(known), monomial)) return known;
  }
  std::uint64_t support = 0, degree = 0;
  for (std::size_t j = 0; j < variables_; ++j) {
    degree += monomial[j];
    if (monomial[j] > 0) support |= std::uint64_t{1} << (j % 64);
  }
  if (degree > highest_degree || exponents_.size() > most_exponents) {
    throw Undecided("the elimination needs too many monomials");
  }
  const auto id = static_cast<Id>(entries_.size());
  slots_[slot] = id;
  entries_.push_back({hash, support, static_cast<unsigned>(degree)});
  exponents_.insert(exponents_.end(), monomial.begin(), monomial.end());
  if (2 * entries_.size() > slots_.size()) grow();
  return id;
}

void MonomialTable::grow() {
  slots_.assign(4 * slots_.size(), vacant);
  for (Id id = 0; id < entries_.size(); ++id) {
    std::size_t slot = entries_[id].hash & (slots_.size() - 1);
    while (slots_[slot] != vacant) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = id;
  }
}

template <class Operation>
MonomialTable::Id MonomialTable::combine(Id a, Id b, Operation operation) {
  std::ranges::transform(exponents(a), exponents(b), scratch_.begin(), operation);
  return make(scratch_);
}

MonomialTable::Id MonomialTable::product(Id a, Id b) { return combine(a, b, std::plus{}); }

MonomialTable::Id MonomialTable::quotient(Id a, Id b) { return combine(a, b, std::minus{}); }

MonomialTable::Id MonomialTable::lcm(Id a, Id b) {
  return combine(a, b, [](unsigned x, unsigned y) { return std::max(x, y); });
}

}  // namespace verisect
