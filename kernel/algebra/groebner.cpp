#include "kernel/algebra/groebner.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <set>
#include <utility>

#include "kernel/algebra/reduction.hpp"

namespace verisect {
namespace {

using Id = MonomialTable::Id;

/// Buchberger's algorithm, with all the pairs of the lowest degree in one matrix.
class Completion {
 public:
  Completion(const TermOrder& order, Screening screening, Effort& effort)
      : table_(order), screening_(screening), effort_(effort) {}

  Basis run(const std::vector<Polynomial>& generators, const Basis& start) {
    for (const Polynomial& member : start.members) insert(row_of(member));
    for (const Polynomial& generator : generators) {
      if (!generator.is_zero()) waiting_.push_back(row_of(generator));
    }
    while (!(pairs_.empty() && waiting_.empty()) && !has_unit()) step();
    return finish();
  }

 private:
  struct Pair {
    std::size_t first;
    std::size_t second;
    Id lcm;
  };

  [[nodiscard]] Id leading(std::size_t index) const { return rows_[index].leading(); }
  [[nodiscard]] bool has_unit() const { return !rows_.empty() && table_.degree(rows_.back().leading()) == 0; }

  Row row_of(const Polynomial& polynomial) {
    effort_.spend(300 * static_cast<double>(polynomial.terms().size()));
    Integer denominator = 1;
    std::vector<std::pair<Id, const Rational*>> terms;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      denominator = lcm(denominator, coefficient.get_den());
      terms.emplace_back(table_.make(monomial), &coefficient);
    }
    std::ranges::sort(terms, [&](const auto& a, const auto& b) { return table_.less(b.first, a.first); });
    std::vector<Id> monomials;
    std::vector<Integer> coefficients;
    for (const auto& [monomial, coefficient] : terms) {
      monomials.push_back(monomial);
      coefficients.emplace_back(denominator / coefficient->get_den() * coefficient->get_num());
    }
    return {std::move(monomials), std::move(coefficients), effort_};
  }

  /// By rising leading monomials.
  [[nodiscard]] std::vector<const Row*> reducers() const {
    std::vector<const Row*> result;
    result.reserve(active_.size());
    for (const std::size_t index : active_) result.push_back(&rows_[index]);
    std::ranges::sort(result,
                      [&](const Row* a, const Row* b) { return table_.less(a->leading(), b->leading()); });
    return result;
  }

  void step() {
    unsigned degree = std::numeric_limits<unsigned>::max();
    for (const Pair& pair : pairs_) degree = std::min(degree, table_.degree(pair.lcm));
    for (const Row& row : waiting_) degree = std::min(degree, table_.degree(row.leading()));
    const auto is_due = [&](const Row& row) { return table_.degree(row.leading()) == degree; };
    std::vector<Multiple> multiples;
    for (const Row& row : waiting_) {
      if (is_due(row)) multiples.push_back({table_.make(Monomial(table_.variables())), &row});
    }
    const auto due = std::ranges::stable_partition(
        pairs_, [&](const Pair& pair) { return table_.degree(pair.lcm) != degree; });
    std::ranges::stable_sort(due, [&](const Pair& a, const Pair& b) { return table_.less(a.lcm, b.lcm); });
    std::set<std::pair<std::size_t, Id>> seen;
    for (const Pair& pair : due) {
      // Both halves meet the same pivot at the lcm, so reducing them reduces their S-polynomial.
      for (const std::size_t index : {pair.first, pair.second}) {
        if (!seen.emplace(index, pair.lcm).second) continue;
        multiples.push_back({table_.quotient(pair.lcm, leading(index)), &rows_[index]});
      }
    }
    pairs_.erase(due.begin(), due.end());
    std::vector<Row> fresh = reduce_rows(multiples, reducers(), screening_, table_, effort_);
    std::erase_if(waiting_, is_due);
    for (Row& row : fresh) insert(std::move(row));
  }

  /// The update of Gebauer and Möller. Requires that no active leading monomial divides the new one.
  void insert(Row row) {
    const std::size_t index = rows_.size();
    const Id head = rows_.emplace_back(std::move(row)).leading();
    effort_.spend(static_cast<double>(3 * active_.size() * (active_.size() + 20) + 5 * pairs_.size()));
    std::erase_if(pairs_, [&](const Pair& pair) {
      return table_.is_divisor(head, pair.lcm) && table_.lcm(leading(pair.first), head) != pair.lcm &&
             table_.lcm(leading(pair.second), head) != pair.lcm;
    });
    std::vector<Pair> candidates, kept;
    candidates.reserve(active_.size());
    for (const std::size_t other : active_)
      candidates.push_back({other, index, table_.lcm(leading(other), head)});
    const auto is_coprime = [&](const Pair& pair) {
      return table_.degree(pair.lcm) == table_.degree(leading(pair.first)) + table_.degree(head);
    };
    while (!candidates.empty()) {
      const Pair pair = candidates.back();
      candidates.pop_back();
      const auto covers = [&](const Pair& other) { return table_.is_divisor(other.lcm, pair.lcm); };
      if (is_coprime(pair) ||
          (std::ranges::none_of(candidates, covers) && std::ranges::none_of(kept, covers))) {
        kept.push_back(pair);
      }
    }
    std::ranges::remove_copy_if(kept, std::back_inserter(pairs_), is_coprime);
    std::erase_if(active_, [&](std::size_t other) { return table_.is_divisor(head, leading(other)); });
    active_.push_back(index);
  }

  Basis finish() {
    const auto monomial = [&](Id id) {
      return Monomial(table_.exponents(id).begin(), table_.exponents(id).end());
    };
    Basis basis;
    for (const Row& row : reduce_tails(reducers(), table_, effort_)) {
      effort_.spend(300 * static_cast<double>(row.monomials.size()));
      Polynomial& member = basis.members.emplace_back(table_.variables(), 0);
      for (std::size_t k = 0; k < row.monomials.size(); ++k) {
        member.add_term(monomial(row.monomials[k]), row.coefficients[k]);
      }
      basis.leading.push_back(monomial(row.leading()));
    }
    return basis;
  }

  MonomialTable table_;
  Screening screening_;
  Effort& effort_;
  std::deque<Row> rows_;
  /// The rows whose leading monomials are minimal.
  std::vector<std::size_t> active_;
  std::vector<Pair> pairs_;
  /// Generators wait for their degree.
  std::vector<Row> waiting_;
};

}  // namespace

Basis draft_basis(const std::vector<Polynomial>& generators, const TermOrder& order, Effort& effort) {
  return Completion(order, Screening::drop, effort).run(generators, {});
}

Basis groebner_basis(const std::vector<Polynomial>& generators, const Basis& draft, const TermOrder& order,
                     Effort& effort) {
  return Completion(order, Screening::reduce, effort).run(generators, draft);
}

}  // namespace verisect
