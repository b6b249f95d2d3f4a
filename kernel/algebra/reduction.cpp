#include "kernel/algebra/reduction.hpp"

#include "kernel/algebra/univariate.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>
#include <utility>

namespace verisect {
namespace {

using Id = MonomialTable::Id;

constexpr std::size_t most_entries = std::size_t{1} << 27U;

/// A polynomial's coefficients, in rising columns.
struct Line {
  const Row* row = nullptr;
  std::vector<Id> columns;
};

/// The rows, and for each reducible monomial that can turn up a multiple of a reducer that cancels it
/// (Faugère's symbolic preprocessing). Columns run from the greatest monomial down.
class RowMatrix {
 public:
  RowMatrix(const std::vector<Multiple>& rows, const std::vector<const Row*>& reducers, MonomialTable& table,
            Effort& effort)
      : table_(table), effort_(effort) {
    for (const Multiple& multiple : rows) lines_.push_back(expand(multiple));
    // A pivot may bring new monomials, which need pivots in turn.
    while (pivots_.size() < monomials_.size()) {
      const Id monomial = monomials_[pivots_.size()];
      effort_.spend(static_cast<double>(reducers.size()));
      const auto reducer = std::ranges::find_if(
          reducers, [&](const Row* row) { return table_.is_divisor(row->leading(), monomial); });
      pivots_.push_back(reducer == reducers.end()
                            ? Line{}
                            : expand({table_.quotient(monomial, (*reducer)->leading()), *reducer}));
    }
    sort_columns();
    values_.resize(monomials_.size());
  }

  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }

  [[nodiscard]] bool vanishes_modulo_prime(const Line& line) {
    constexpr std::uint64_t square = screening_prime * screening_prime;
    residues_.assign(monomials_.size(), 0);
    for (std::size_t k = 0; k < line.columns.size(); ++k) residues_[line.columns[k]] = line.row->residues[k];
    for (std::size_t column = line.columns[0]; column < residues_.size(); ++column) {
      const std::uint64_t value = residues_[column] % screening_prime;
      if (value == 0) continue;
      const Line& pivot = pivots_[column];
      if (pivot.row == nullptr) return false;
      effort_.spend(static_cast<double>(pivot.columns.size()));
      for (std::size_t k = 1; k < pivot.columns.size(); ++k) {
        std::uint64_t& target = residues_[pivot.columns[k]];
        const std::uint64_t sum = target + (screening_prime - value) * pivot.row->residues[k];
        target = std::min(sum, sum - square);
      }
    }
    return true;
  }

  /// Cancels every term that has a pivot, apart from the first `kept`. The result has no row if it is zero.
  [[nodiscard]] Line reduced(const Line& line, std::size_t kept) {
    for (std::size_t k = 0; k < line.columns.size(); ++k) {
      values_[line.columns[k]] = line.row->coefficients[k];
    }
    effort_.spend(static_cast<double>(values_.size()));
    for (std::size_t column = line.columns[0] + kept; column < values_.size(); ++column) {
      if (sgn(values_[column]) != 0 && pivots_[column].row != nullptr) cancel(column, line.columns[0]);
    }
    Line result;
    std::vector<Id> monomials;
    std::vector<Integer> coefficients;
    for (Id column = line.columns[0]; column < values_.size(); ++column) {
      if (sgn(values_[column]) == 0) continue;
      result.columns.push_back(column);
      monomials.push_back(monomials_[column]);
      coefficients.push_back(values_[column]);
      values_[column] = 0;
    }
    if (monomials.empty()) return result;
    result.row = &made_.emplace_back(std::move(monomials), std::move(coefficients), effort_);
    return result;
  }

  [[nodiscard]] Line& pivot(Id column) { return pivots_[column]; }

 private:
  /// Numbers the columns in the order in which they are first seen.
  Line expand(const Multiple& multiple) {
    Line line{multiple.row, {}};
    entries_ += multiple.row->monomials.size();
    if (entries_ > most_entries) throw Undecided("the elimination needs too large a matrix");
    effort_.spend(static_cast<double>(multiple.row->monomials.size() * (10 + 3 * table_.variables())));
    line.columns.reserve(multiple.row->monomials.size());
    for (const Id monomial : multiple.row->monomials) {
      const Id product = table_.product(multiple.factor, monomial);
      if (product >= column_after_.size()) column_after_.resize(2 * table_.size());
      if (column_after_[product] == 0) {
        monomials_.push_back(product);
        column_after_[product] = static_cast<Id>(monomials_.size());
      }
      line.columns.push_back(column_after_[product] - 1);
    }
    return line;
  }

  void sort_columns() {
    std::ranges::sort(monomials_, [&](Id a, Id b) { return table_.less(b, a); });
    std::vector<Id> sorted(monomials_.size());
    for (Id column = 0; column < monomials_.size(); ++column) {
      sorted[column_after_[monomials_[column]] - 1] = column;
    }
    const auto renumber = [&](Line& line) {
      for (Id& column : line.columns) column = sorted[column];
    };
    std::ranges::for_each(lines_, renumber);
    std::vector<Line> pivots(pivots_.size());
    for (std::size_t column = 0; column < pivots_.size(); ++column) {
      renumber(pivots_[column]);
      pivots[sorted[column]] = std::move(pivots_[column]);
    }
    pivots_ = std::move(pivots);
  }

  /// No value before column `first` is in use.
  void cancel(std::size_t column, std::size_t first) {
    const Line& pivot = pivots_[column];
    const std::vector<Integer>& coefficients = pivot.row->coefficients;
    const double size = words(values_[column]);
    effort_.spend(static_cast<double>(coefficients.size() + 20) *
                  Effort::product(size, words(coefficients.back())));
    common_ = gcd(values_[column], coefficients[0]);
    mpz_divexact(multiplier_.get_mpz_t(), values_[column].get_mpz_t(), common_.get_mpz_t());
    values_[column] = 0;
    if (common_ != coefficients[0]) {
      mpz_divexact(common_.get_mpz_t(), coefficients[0].get_mpz_t(), common_.get_mpz_t());
      const double work = Effort::product(size, words(common_));
      for (std::size_t other = first; other < values_.size(); ++other) {
        if (sgn(values_[other]) == 0) continue;
        values_[other] *= common_;
        effort_.spend(work);
      }
    }
    for (std::size_t k = 1; k < coefficients.size(); ++k) {
      mpz_submul(values_[pivot.columns[k]].get_mpz_t(), multiplier_.get_mpz_t(), coefficients[k].get_mpz_t());
    }
  }

  MonomialTable& table_;
  Effort& effort_;
  std::vector<Id> monomials_;
  /// For each monomial of the table, one more than its column before sorting, or 0.
  std::vector<Id> column_after_;
  std::size_t entries_ = 0;
  std::vector<Line> lines_;
  std::vector<Line> pivots_;
  std::deque<Row> made_;
  /// All zero between reductions.
  std::vector<Integer> values_;
  std::vector<std::uint64_t> residues_;
  Integer common_;
  Integer multiplier_;
};

}  // namespace

Row::Row(std::vector<Id> sorted, std::vector<Integer> values, Effort& effort)
    : monomials(std::move(sorted)), coefficients(std::move(values)) {
  const double work = Effort::product(words(coefficients[0]), words(coefficients[0]));
  Integer content = abs(coefficients[0]);
  for (const Integer& value : coefficients) {
    if (content == 1) break;
    effort.spend(2 * work);
    if (mpz_divisible_p(value.get_mpz_t(), content.get_mpz_t()) == 0) content = gcd(content, value);
  }
  if (coefficients[0] < 0) content = -content;
  for (Integer& value : coefficients) {
    mpz_divexact(value.get_mpz_t(), value.get_mpz_t(), content.get_mpz_t());
    mpz_realloc2(value.get_mpz_t(), mpz_sizeinbase(value.get_mpz_t(), 2));
  }
  Integer inverse;
  if (mpz_invert(inverse.get_mpz_t(), coefficients[0].get_mpz_t(), Integer(screening_prime).get_mpz_t()) ==
      0) {
    inverse = 1;  // The guesses then go wrong, which costs time and nothing else.
  }
  residues.reserve(coefficients.size());
  for (const Integer& value : coefficients) {
    residues.push_back(mpz_fdiv_ui(value.get_mpz_t(), screening_prime) * inverse.get_ui() % screening_prime);
  }
}

std::vector<Row> reduce_rows(const std::vector<Multiple>& rows, const std::vector<const Row*>& reducers,
                             Screening screening, MonomialTable& table, Effort& effort) {
  RowMatrix matrix(rows, reducers, table, effort);
  std::vector<Id> fresh;
  for (const Line& line : matrix.lines()) {
    if (screening == Screening::drop && matrix.vanishes_modulo_prime(line)) continue;
    Line rest = matrix.reduced(line, 0);
    if (rest.row == nullptr) continue;
    fresh.push_back(rest.columns[0]);
    matrix.pivot(fresh.back()) = std::move(rest);
  }
  // Back substitution, from the least leading monomial up.
  std::ranges::sort(fresh, std::greater{});
  std::vector<Row> result;
  for (const Id column : fresh) {
    matrix.pivot(column) = matrix.reduced(matrix.pivot(column), 1);
    result.push_back(*matrix.pivot(column).row);
  }
  std::ranges::reverse(result);
  return result;
}

std::vector<Row> reduce_tails(const std::vector<const Row*>& rows, MonomialTable& table, Effort& effort) {
  std::vector<Multiple> multiples;
  multiples.reserve(rows.size());
  const Id one = table.make(Monomial(table.variables()));
  for (const Row* row : rows) multiples.push_back({one, row});
  RowMatrix matrix(multiples, rows, table, effort);
  std::vector<Row> result;
  for (const Line& line : matrix.lines()) {
    Line& pivot = matrix.pivot(line.columns[0]);
    pivot = matrix.reduced(line, 1);
    result.push_back(*pivot.row);
  }
  return result;
}

}  // namespace verisect
