// Prints the comparison of one job as a Markdown table, each row as soon as it is measured.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "benchmarks/harness/job.hpp"
#include "benchmarks/harness/measure.hpp"

namespace verisect::benchmarks {

class Table {
 public:
  /// verisect, if it takes part, is the first of `contenders`.
  Table(std::vector<std::string> contenders, const std::vector<Case>& cases);

  void print_header() const;
  /// `row` has one measurement for each contender.
  void print_row(const std::string& case_name, const std::vector<Measurement>& row);
  /// The means, the score and the remarks.
  void print_footer() const;

 private:
  void print_spread(std::size_t peer) const;
  struct Column {
    std::string title;
    std::size_t width = 0;
  };

  [[nodiscard]] bool has_own() const { return contenders_.front() == own_name; }
  [[nodiscard]] bool has_ratio() const { return has_own() && contenders_.size() > 1; }
  [[nodiscard]] std::optional<std::string> certified_answer(const std::vector<Measurement>& row) const;
  /// The faster peer's time over verisect's. Missing unless verisect certified and a peer finished.
  [[nodiscard]] std::optional<double> ratio(const std::vector<Measurement>& row) const;
  [[nodiscard]] std::string verdict(const std::vector<Measurement>& row, std::size_t contender) const;
  [[nodiscard]] std::string mean_time(std::size_t contender) const;
  void print_cells(const std::vector<std::string>& cells) const;

  std::vector<std::string> contenders_;
  std::vector<Column> columns_;
  std::vector<std::vector<Measurement>> rows_;
  std::vector<double> ratios_;
  std::vector<std::string> remarks_;
};

}  // namespace verisect::benchmarks
